// Laws of the funarg and extended dialects: what is proved, what must not be, and the words of the answer.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadPure } from "../../../src/pure/jobs/load.js";
import { evalquote, newFolder } from "../../support/command.js";
import { answersTo, settled } from "./proving.js";

const EXTENDED = { dialect: "extended" };
const inScheme = (text) => `; lisp: scheme\n${text}`;
const linesOf = (outline) => outline.flatMap(({ text, parts = [] }) => [text, ...linesOf(parts)]);
const said = (text) => linesOf(settled(text, EXTENDED).at(-1).outline).join("\n");
const associativity = (f) => `(≡ (${f} (${f} x y) z) (${f} x (${f} y z)))`;
const schemeAppend = (f) => `(define (${f} a b) (if (null? a) b (cons (car a) (${f} (cdr a) b))))\n`;

test.each([
  ["Scheme", schemeAppend("append") + associativity("append")],
  ["Scheme, under another name", schemeAppend("glue") + associativity("glue")],
  ["Common Lisp", `(defun app (a b) (if (endp a) b (cons (first a) (app (rest a) b))))\n${associativity("app")}`],
])("append is associative in %s, and the proof is stored and verified", (_, text) => {
  const cwd = newFolder();
  writeFileSync(join(cwd, "law.lisp"), text);
  const checked = evalquote(["check", "law.lisp", "--dialect", "extended", "--timeout", "30"], { cwd });
  expect(checked.stdout).toContain("1 agree");
  expect(evalquote(["corpus", "verify"], { cwd }).stdout).toContain("1 record: 1 agree");
});

describe("a name that nothing defines may be a built-in of the real language", () => {
  const answerTo = (text, options = EXTENDED) => settled(text, { ...options, timeout: 1 })[0];

  test.each([
    ["called in Scheme", "(≡ (exact-rational? 1) #t)", "exact-rational?"],
    ["called in Common Lisp", "(defun f (x) (tailp x x))\n(≡ t (f x))", "tailp"],
    [
      "passed as a value",
      "(define (id f) f)\n(define (g) (id exact-rational?))\n(≡ (pair? (g)) #f)",
      "exact-rational?",
    ],
  ])("so a law in which it is %s stays open, and the answer names it", (_, text, name) => {
    const { answer, outline } = answerTo(text);
    expect(answer).toBe("unknown");
    expect(outline[0].text).toContain(name);
  });

  test("a run that does not reach the name can still refute the law", () => {
    expect(answerTo("(≡ (if (pair? x) (exact-rational? x) 1) 2)").answer).toBe("fails");
  });

  test("pure LISP has no other built-ins, so there the call is undefined", () => {
    expect(answerTo("missing[A] ≡ A", {}).answer).toBe("fails");
  });
});

test("a stored proof keeps the library's test that another law brought in", () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, "laws.scm"), "(≡ (append x '()) x (list? x))\n(≡ (memq x (list x)) (list x))");
  evalquote(["check", "laws.scm", "--dialect", "extended", "--timeout", "30"], { cwd });
  expect(evalquote(["corpus", "verify"], { cwd }).stdout).toContain("2 records: 2 agree");
});

test.each([
  ["data is no function", "(≡ (procedure? x) #f)", "holds"],
  ["but asking needs a value", "(≡ (procedure? (car x)) #f)", "fails"],
  ["an error has no value", '(⊑ (error "no" x) y)', "holds"],
  ["and is not false", '(≡ (error "no") #f)', "fails"],
  ["a numeral has one spelling", "(≡ (eq? 007 +7) #t)\n(≡ (eq? -0 0) #f)", "holds,fails"],
  ["a string is not a number or a symbol", `(≡ (or (eq? "1" 1) (eq? "A" 'a)) #f)`, "holds"],
  ["an escape may spell another string", String.raw`(≡ (equal? "\x41;" "A") #f)`, "unknown"],
  ["but not that of a backslash or a quote mark", String.raw`(≡ (equal? "\\n" "\"") #f)`, "holds"],
  ["a refusal refutes nothing", "(≡ (pair? '#(1 2)) #f)\n(⊑ #f (pair? 2.5))", "unknown,unknown"],
  ["variables range over numbers", "(≡ (number? x) #f)\n(≡ (eq? x 41) #f)", "fails,fails"],
  ["a law sees the definition above it", "(define (g) 1)\n(≡ (g) 2)\n(define (g) 2)\n(≡ (g) 2)", "fails,holds"],
])("%s", (_, text, expected) => {
  expect(String(answersTo(inScheme(text), EXTENDED))).toBe(expected);
});

describe("the kernel, with no referee to save it,", () => {
  const limits = { fuel: 1e6, seconds: 20, megabytes: 512 };
  const stepsOf = (text, dialect) =>
    loadPure({ files: [{ name: "law", text }], expressions: [], dialect }).laws[0].steps();
  // This proves any law whose left side the kernel takes for ⊥, or whose sides it takes for one constant.
  const proofOf = (dialect) => stepsOf("car[A] ⊑ x", dialect).search(limits).certificate;
  const replayed = (text, dialect) => {
    try {
      return stepsOf(text, dialect).check(JSON.parse(JSON.stringify(proofOf(dialect))), limits)[0].text;
    } catch (rejection) {
      return rejection.reason;
    }
  };

  test("takes the author's error for ⊥", () => {
    expect(replayed(inScheme("(⊑ (error 'no) x)"), "extended")).toMatch(/has replayed/);
  });

  test.each([
    ["(⊑ (display 1) x)", /refused/],
    ["(⊑ 2.5 x)", /refused/],
    ["(⊑ '(a 2.5) x)", /refused/],
    ["(define (g) (set-car! '(1) 2))\n(⊑ (g) x)", /refused/],
    ['(define why "refused: so")\n(⊑ (error why) x)', /refused/],
    ["(⊑ (procedure? car) x)", /function as a value/],
    ["(⊑ (procedure? reverse) x)", /function as a value/],
    ["(define (g) 1)\n(⊑ g x)", /function as a value/],
    ["(define g (lambda () (lambda () 1)))\n(⊑ (procedure? (g)) x)", /function as a value/],
    ["(⊑ (p 1) x p)", /calls a value/],
    ["(⊑ (no-such-function 1) x)", /not defined/],
    ["(define (g) no-such-variable)\n(⊑ (g) x)", /not defined/],
    ["(⊑ (+ 1 1) x)", /arithmetic/],
    ["(⊑ (number? x) #f)", /is a number/],
    ["(⊑ (string? x) #f)", /is a string/],
  ])("refuses %s", (text, reason) => {
    expect(replayed(inScheme(text), "extended")).toMatch(reason);
  });

  test.each(["g[] = A\ng ⊑ x", "label[g; λ[[]; g]][] ⊑ x", "function[car] ⊑ x"])("refuses %s with funargs", (text) => {
    expect(replayed(text, "funarg")).toMatch(/function as a value/);
  });
});

test("a first-order law of the funarg dialect is the strict law", () => {
  expect(answersTo("cdr[cons[x; y]] ≡ y\neq[x; x] ≡ T", { dialect: "funarg" })).toEqual(["holds", "fails"]);
});

test("an obstacle in the library is reported at the author's call", () => {
  expect(said("(define (g x)\n  (length x))\n(≡ (g x) (g x))")).toMatch(
    /\(length x\) at .*:2:3, which does arithmetic/,
  );
});

test("an outline has the author's notation and names, and no needless word of Scheme", () => {
  const text = said(`(define (copy l) (let walk ((l l)) (if (pair? l) (cons (car l) (walk (cdr l))) l)))
(≡ (copy x) x)`);
  expect(text).toContain("(cdr x)");
  expect(text).not.toMatch(/\[|NIL|copy-walk|consp|Scheme/);
});

test("so has a counterexample", () => {
  expect(said(inScheme("(≡ (cons x 'b) x)"))).toBe("With x = '(), the left side is '(() . b) and the right is '().");
});

test.each([
  ["(≡ (if x 1 2) (if (null? x) 2 1))", /In Scheme \(\) counts as true/],
  ["(≡ (eq? x y) #f (pair? x))", /In Scheme a pair is the same as itself/],
  ["(≡ (car '()) '())", /In Scheme it is an error/],
])("%s comes with a word of what Scheme does", (law, remark) => {
  expect(said(inScheme(law))).toMatch(remark);
});

test("Common Lisp takes the car of nil too, so nothing is said", () => {
  expect(said("; lisp: common-lisp\n(≡ (car nil) nil)")).toBe("By the definitions.");
});
