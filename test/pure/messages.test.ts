// What a message says besides the outcome: hints that help, the user's own place, and what an interpreter borrows.
import { describe, expect, test } from "vitest";
import { asFlag } from "../../src/cli/hints.js";
import { bundled } from "../../src/core/bundled.js";
import { formatDiagnostic, worded } from "../../src/core/text/diagnostic.js";
import { checkForms } from "../../src/experiments/check.js";
import { runForms } from "../../src/experiments/run.js";
import { verifyRecords } from "../../src/experiments/verify.js";
import { answers, experiment, records, runs, translation } from "../support/experiments.js";

const [L, LF] = [{ dialect: "lenient" }, { dialect: "lenient,funarg" }];
const DL = { language: "destructive" };

/** All that `run` would write to standard error. */
function said(text, options = {}) {
  try {
    const results = experiment(runForms, text, options);
    const problems = results.flatMap(({ problem }) => (problem ? worded(problem, asFlag) : []));
    return [...results.diagnostics, ...problems].map((each) => formatDiagnostic(each)).join("\n");
  } catch (error) {
    return error.message;
  }
}

test.each([
  ["(or (cdr '(p q)) 'none)", L, /1:1: warning: this or gives T/],
  ["(defun pick (a b) (or a b))\n(cons (pick 'x 'y) nil)", L, /1:19: warning: this or gives T/],
  ["member[F; (E F G)]", L, /1:8: warning: this F is NIL/],
  ["(assoc f '((f . 1)))", L, /1:8: warning: this F is NIL/],
  ["[cdr[(P Q)] ⇒ λ[[r]; car[r]]; T → NONE]", LF, /1:13: warning: the arrows are mixed/],
  ["[A => cdr; T -> B]", LF, /1:4: warning: the arrows are mixed/],
  ["(cdr '(7 .5))", {}, /no decimal numbers/],
  ["cdr('(A -.5))", DL, /no decimal numbers/],
  ["(car 2.5)", {}, /1:6: error: the dot in 2.5 .* no decimal numbers/],
  ["(cdr '(k ,@m))", L, /1:10: warning: this comma is only a space/],
  ["cdr[(K (,M))]", {}, /1:9: warning: this comma is only a space/],
  ["(mapcar '(p) (lambda (v) (quote a b)))", LF, /^test:1:35: error: QUOTE takes exactly one(?!.*--).*$/s],
  [
    "(defun g (x) (cond ((null x) 'empty) (car x)))\n(g '(p))",
    L,
    /^test:1:39: warning: this clause lacks a test[^-]*$/,
  ],
  ["(defun g (x) (cond ((null x) nil) (g x)))", L, /1:36: warning: this clause lacks a test/],
  ["(defun node.left (n) (car n))", {}, /1:8: error: the dot in node.left/],
  ["(defun f (a.b) a)", {}, /1:11: error: the dot in a.b/],
  ["(cond [(atom 'k) 'yes] [t 'no])", L, /1:7: error: these brackets are square/],
  ["car[(A; B)]", {}, /1:7: error: a semicolon cannot be part of a list/],
  ["(eval 'zed '((y . b)))", L, /^test:1:2: undefined: ZED is unbound: eval sees only the alist/],
  ["evalquote[G; (A)]", {}, /^test:1:1: undefined: G is unbound/],
  ["eval[(COND); NIL]", {}, /no test of the COND/],
  ["(defun k (x) (lambda (y) x))\n((k 'p) 'q)", LF, /bind it first/],
  ["((a b) c)", {}, /put a ' before/],
  ["(mapcar #'car '((p) (q)))", LF, /^test:1:2: .*the list comes first/s],
  ["maplist[λ[[x]; x]; (A)]", { dialect: "funarg" }, /the list comes first/],
  ["(mul 2 3)", {}, /arithmetic/],
  ["(div 6 3)", L, /arithmetic/],
  ["f[x] = cons[h[x]; g[x]]\ng[x] = f[x]\nh[x] = x\nf[A]", { fuel: 1000 }, /: f and g kept recurring/],
  ["l[x] = l[x]\nl[A]", { fuel: 10_000, level: 1 }, /: l kept recurring/],
  ["l[x] = l[x]\nl[A]", { fuel: 100, engine: "calculus" }, /: l kept recurring/],
  ["f(x) <- g(h(x))\ng(x) <- f(x)\nh(x) <- x\nf(1)", { ...DL, fuel: 1000 }, /: [fg] and [fg] kept recurring/],
  ["(DEFUN H (X) X) (DEFUN F (X) (F (H X))) (F 1)", { ...DL, fuel: 10_000 }, /: f kept recurring/],
])("%j with %j is met with %s", (text, options, message) => {
  expect(said(text, options)).toMatch(message);
});

test.each([
  ["(cond ((or (cdr '(p)) 'x) 'yes))", L],
  ["(defun in (x l) (and l (or (eq x (car l)) (in x (cdr l)))))\n(or (in 'a '(b)) (in 'a '(a)))", L],
  ["f[x] = [null[x] → F; T → x]\nf[(E F)]", L],
  ["[F ⇒ A; T ⇒ B]", {}],
  ["cdr[(A , B, C,D)]", {}],
])("%j gets no warning", (text, options) => {
  expect(said(text, options)).toBe("");
});

describe("a hint", () => {
  test("is left out where following it would not help", () => {
    expect(said("car[NIL]")).toContain("use --dialect lenient");
    expect(said("car[cons[car[NIL]; car[A]]]")).not.toContain("--dialect");
    expect(said("f[x] = f[cdr[x]]\nf[(A)]")).not.toContain("--dialect");
  });

  test("keeps what is in force, and adds all that the program needs", () => {
    expect(said("(mapcar '(p) (lambda (v) v))", L)).toMatch(/use --dialect lenient,funarg$/);
    expect(said("g[h] = h[car[NIL]]\ng[atom]")).toMatch(/use --dialect lenient,funarg$/);
  });
});

describe("a user's interpreter", () => {
  const INT = bundled("interpreters/int.mx").text;
  const misspelt = INT.replace(/^evlis\[/m, "evlist[");
  const renamed = INT.replace(/\beval\[/g, "eval.[");

  test.each(["compiled", "denotational", "native", "calculus"])("is where %s points when it sticks", (engine) => {
    const interpreter = "eval[e; a] = pick[e]\npick[e] = caddr[e]";
    expect(said("A", { interpreter, engine, level: 1 })).toMatch(
      /^interpreter:2:11: undefined: at level 1 .*\n.*\n.*\n {2}in caddr.*\n {2}in pick\[\(QUOTE A\)\], called at interpreter:1:14/m,
    );
  });

  test("comes second when the program is undefined too", () => {
    expect(said("car[A]", { interpreter: INT, level: 1 })).toMatch(
      /^test:1:1: undefined.*\ninterpreter:\d+:\d+: note/s,
    );
  });

  test("is told what it borrows and never reaches, unless it has nothing to be told", () => {
    expect(said("A", { interpreter: misspelt, level: 1 })).toMatch(
      /takes evlis from int.*defines evlist.*mean evlis\?/s,
    );
    expect(said("A", { interpreter: INT, level: 1 })).toBe("");
    expect(said("A", { interpreter: "# extends: int\nnull[x] = equal[x; NIL]", level: 1 })).toBe("");
  });

  test("is lent nothing if it may not borrow", () => {
    const options = { interpreter: misspelt, level: 1 };
    expect(answers("car[(A)]", options)).toEqual(["A"]);
    expect(runs("car[(A)]", { ...options, borrow: false })).toMatchObject([
      { reason: "evlis is an unbound function name" },
    ]);
  });

  test("may call its eval something else, at the same cost, and its records verify", () => {
    expect(said("A", { interpreter: renamed, level: 1 })).toContain("so eval. is taken for that");
    expect(runs("car[(A B)]", { interpreter: renamed, entry: "eval.", level: 2 })).toMatchObject([{ steps: 1532 }]);
    const stored = records("car[(A B)]", { interpreter: `# entry: eval.\n${renamed}` });
    expect([...experiment(verifyRecords, "", { records: stored })]).toMatchObject([{ verdict: "agree" }]);
  });

  test("is the eval that borrowed functions call", () => {
    const interpreter = "mine[e; a] = [atom[e] → MINE; T → evlis[cdr[e]; a]]";
    expect(answers("g[x]", { interpreter, entry: "mine", level: 1 })).toEqual(["(MINE)"]);
  });

  test("of destructive Lisp may name its entry too", () => {
    const options = { ...DL, interpreter: "my-eval(form, alist) <- 7", level: 1 };
    expect(said("car(1)", options)).toContain("use --entry my-eval");
    expect(answers("car(1)", { ...options, entry: "my-eval" })).toEqual(["7"]);
  });
});

test.each(["lenient", "funarg"])("what translate prints in the %s dialect runs as it stands", (dialect) => {
  const text = dialect === "lenient" ? "[NIL → A; B → C]" : "λ[[g]; g[(C)]][car]";
  expect(answers(translation(text, { dialect }))).toEqual(["C"]);
});

test("a check warns of a law whose assumption nothing meets", () => {
  const { diagnostics } = experiment(checkForms, "car(x) ≃ x when not(eq(x, x))", DL);
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining("true in no memory") }]);
});
