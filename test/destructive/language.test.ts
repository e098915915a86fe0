import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bundled } from "../../src/core/bundled.js";
import { limitsOf } from "../../src/core/request.js";
import { InputError } from "../../src/core/text/diagnostic.js";
import { recall, translateItems } from "../../src/experiments/languages.js";
import { runForms } from "../../src/experiments/run.js";
import { packageFile } from "../../src/host/package.js";
import { answers, experiment, records, runs, translation } from "../support/experiments.js";

const DL = { language: "destructive" };
const REVERSE = "in:rev(u, v) <- if(u, in:rev(cdr(u), rplacd(u, v)), v)\ninplace:reverse(u) <- in:rev(u, NIL)\n";

describe.each([
  ["reduction", 0],
  ["evaluator", 0],
  ["evaluator", 1],
  ["evaluator", 2],
])("%s at level %i", (engine, level) => {
  test.each([
    [`${REVERSE}inplace:reverse('(A B C))`, "(C B A)"],
    ["let{c ← cons(A, NIL)} rplacd(c, c)", "#1=(A . #1#)"],
    ["g() <- '(A)\nseq(rplaca(g(), B), g())", "(A)"],
    ["g() <- '#1=(#2=(A) #2# . #1#)\nlet{x <- g()} list(eq(car(x), cadr(x)), eq(x, cddr(x)), eq(x, g()))", "(T T NIL)"],
    ["m(x) <- MINE\nlist(m(A), f(setf(cons(A, B), 1)))", "(MINE 1)"],
    ["setm(cons(A, B), 2)", "undefined"],
    ["list(and(), or(), and(A, B), not(A), ifn(NIL, A, B), ifs())", "(T NIL B NIL A NIL)"],
    ["let{found <- A} or(NIL, found)", "A"],
    ["let{x <- A} list(x, X)", "(A X)"],
    ["let{t <- A, nil <- B} list(t, T, nil, NIL)", "(A T B NIL)"],
    ["eval(x) <- quote(x)\nquote(x) <- t(x)\nt(x) <- cons(x, T)\neval(A)", "(A . T)"],
    ["swap(x, y, n) <- if(eq(n, 0), cons(x, y), swap(y, x, sub1(n)))\nswap(A, B, 3)", "(B . A)"],
    ["let{x <- let{y <- A} y, y <- let{z <- B} z} cons(x, y)", "(A . B)"],
    ["list(int(-1), int(A), atom(1), eq(add1(99999999999999999999), 100000000000000000000))", "(T NIL T T)"],
    ["read()", "undefined"],
  ])("%s gives %s", (text, value) => expect(answers(text, { ...DL, engine, level })).toEqual([value]));
});

test("steps are calls of defined functions", () => {
  // One call of inplace:reverse, and one of in:rev for each of the three cells and for NIL.
  for (const engine of ["reduction", "evaluator"]) {
    expect(runs(`${REVERSE}inplace:reverse('(A B C))`, { ...DL, engine })).toMatchObject([{ steps: 5 }]);
  }
});

test("a definition is coded as a DEFUN, and a datum as a construction", () => {
  const text = "g(x) <- let{y <- not(x)} seq(y, '(A . 1))";
  expect(translation(text, { ...DL, canonical: true })).toBe(
    "(DEFUN G (X) (LET ((Y (IF X NIL T))) (SEQ Y (CONS (QUOTE A) 1))))",
  );
  expect(translation("(DEFUN G (X) (IF X (CAR X) 'B))", DL)).toBe("g(x) <- if(x, car(x), B)");
});

test.each([
  ["cons(A, add1(1))", "pure"],
  ["atom:eq(A, A)", "pure"],
  ["g(x) <- eq(x, x)\nh(x) <- rplaca(x, x)\ng('(#1=(A) #1#))", "pure+"],
  ["'#1=(A . #1#)", "full"],
  ["m(cons(A, B))", "full"],
  [`${REVERSE}inplace:reverse(NIL)`, "full"],
])("%s lies in the %s language", (text, fragment) => expect(records(text, DL)).toMatchObject([{ fragment }]));

test("a name that is both a variable and a function is explained", () => {
  const [record] = records("g(x) <- x\nlet{g <- A} g(g)", DL);
  expect(record).toMatchObject({ verdict: "explained", explanation: expect.stringContaining("The name g") });
});

test("an expectation is met under Lisp equality, and by nothing less", () => {
  const verdicts = (expected) => records(`'#1=(A B . #1#) = ${expected}`, DL).map(({ verdict }) => verdict);
  expect(verdicts("(A . #1=(B A B A . #1#))")).toEqual(["agree"]);
  expect(verdicts("#1=(A B A . #1#)")).toEqual(["disagree"]);
});

test("a comment can hold an expectation in either language, and one that no form takes is warned of", () => {
  const verdicts = (text) => records(text, DL).map(({ verdict }) => verdict);
  expect(verdicts("cons(A, B) # expect: C\nT ; expect: T")).toEqual(["disagree", "agree"]);
  expect(verdicts("(QUOTE (QUOTE A)) ; expect: 'A")).toEqual(["agree"]);
  for (const form of ["(CONS A B)", "cons(A, B)"]) {
    expect(experiment(runForms, `${form}\n; expect: C`, DL).diagnostics).toMatchObject([{ place: { line: 2 } }]);
  }
});

test.each([
  ["(LET ((X (CONS A B))) (RPLACA X C) X)", "(C . B)"],
  ["(DEFUN G (X) (RPLACA X C) X)\n(G '(A))", "(C)"],
  ["'(A)\n  (CAR '(B))", "B"],
  ["(PLUS 1 20000)", "20001"],
  ["(PLUS 1 -3)", "-2"],
  ["(LIST (AND) (OR) (AND A B) (OR NIL C) (IFS NIL A T D) (IFN NIL E F))", "(T NIL B C D E)"],
  ["(CONS A B C)", "too many arguments for CONS"],
  ["(DEFUN G (X) X)\n(G A B)", "too many arguments for G"],
  ["(IF NIL A)", "too few arguments for IF"],
  ["(LET ((G 1)) (G))", "a variable hides the function G"],
])("in the internal language, %s gives %s", (text, answer) => {
  const { value, reason } = runs(text, DL).at(-1);
  expect(value ?? reason).toBe(answer);
});

test.each([
  ["(DEFUN INNER () Y)\n(DEFUN OUTER (Y) (INNER))", "Y becomes a constant"],
  ["(DEFUN G () (RPLACA '(A) B))", "afresh each time"],
  ["(PLUS 1 2)", "no function plus"],
])("translating %s back warns that its meaning changes", (text, words) => {
  expect(experiment(translateItems, text, DL).diagnostics).toMatchObject([{ message: expect.stringContaining(words) }]);
});

test("a record with odd atoms can be run again", () => {
  const stored = records("cons('A. , 'B=C )\nlet{x <- 'Q. , y <- 'R} list(x, y, '{ )", DL);
  expect(stored.map((record) => recall(record).run({ engine: "evaluator", level: 0 }, limitsOf({})).run.value)).toEqual(
    ["(A. . B=C)", "(Q. R {)"],
  );
});

test("a level above 0 runs the interpreter's source", () => {
  const interpreter = bundled("interpreters/eval.dl").text.replace("cdr(only(", "car(only(");
  expect(records("cdr('(A . B))", { ...DL, interpreter })).toMatchObject([{ verdict: "disagree" }]);
});

test("in a check, nothing is known of the forms after one that was cut short", () => {
  const verdicts = records("(DEFUN G () (G))\n(G)\n'A", { ...DL, fuel: 1 }).map(({ verdict }) => verdict);
  expect(verdicts).toEqual(["agree", "inconclusive", "inconclusive"]);
});

test.each([
  ["g(x) <- car(y)", 1, 13, "the variable y is unbound"],
  ["length(u) <- 0\nlenght(NIL)", 2, 1, "did you mean length?"],
  ["cons(A)", 1, 1, "cons takes 2 arguments, but is given 1"],
  ["g(x) <- x\nif(T, A, g())", 2, 10, "g takes 1 argument, but is given 0"],
  ["g(x, x) <- x", 1, 6, "x is bound twice"],
  ["g() <- A\ng() <- B", 2, 1, "g is defined twice"],
  ["car(x) <- x", 1, 1, "car is built in"],
  ["ifs(T, A, B)", 1, 1, "in pairs"],
  ["g(x) = car(x)", 1, 8, "a definition is written with an arrow"],
  ["car((A B))", 1, 5, "a list needs a quote mark"],
  ["cons(A; B)", 1, 7, "parted by commas"],
  ["car[A]", 1, 4, "square brackets belong to pure LISP"],
  ["CAR(A)", 1, 1, "function names are in lower case"],
  ["let{x = A} x", 1, 7, "to bind, use <-"],
  ["let{x <- A) x", 1, 11, "expected a comma or }"],
  ["cons(A, car(B)", 1, 5, "never closed"],
  ["car(A))", 1, 7, "closes nothing"],
  ["(LIST A #'CAR\n B)", 1, 9, "from another Lisp"],
  ["g(n) <- n + 1", 1, 11, "add1"],
  ["(CAR '(A)\n(CDR '(A))", 1, 1, "never closed"],
])("%s is refused at its place", (text, line, column, words) => {
  const error = { message: expect.stringContaining(words), diagnostics: [{ place: { line, column } }] };
  expect(catching(() => runs(text, DL))).toMatchObject(error);
});

function catching(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return { message: error.message, diagnostics: error.diagnostics };
    throw error;
  }
}

/** Text that uses x and y, and calls g and h. g recurses down a cdr chain, so it may not end. */
const { expr } = fc.letrec((tie) => {
  const applied = (names, count) =>
    fc.tuple(fc.constantFrom(...names), ...Array(count).fill(tie("expr"))).map(([name, ...args]) => `${name}(${args})`);
  return {
    expr: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.constantFrom("x", "y", "x", "y", "x", "NIL", "A", "1", "'(A B)", "'#1=(#1# . 0)"),
      applied(["car", "cdr", "atom", "int", "not", "m", "g"], 1),
      applied(["cons", "cons", "eq", "atom:eq", "rplaca", "rplacd", "seq", "or", "and", "h"], 2),
      applied(["if", "seq"], 3),
      fc.tuple(fc.constantFrom("x", "y"), tie("expr"), tie("expr")).map(([name, a, b]) => `let{${name} <- ${a}} ${b}`),
    ),
  };
});

const programs = fc.tuple(expr, expr, expr).map(([inG, inH, form]) => {
  const noCalls = (text) => text.replaceAll(/\bg\(/g, "atom(").replaceAll(/\bh\(/g, "cons(");
  return `g(x) <- if(atom(x), x, let{y <- g(cdr(x))} ${noCalls(inG)})
h(x, y) <- ${noCalls(inH)}
let{x <- '((A) (B) C), y <- '((D . E) . #1=(#1#))} list(${form}, x, y)`;
});

test("both engines, the level above and the coded program give one graph, and the engines one count", () => {
  let withValue = 0;
  const property = fc.property(programs, (text) => {
    const options = { ...DL, sharing: true };
    const [{ engine: _, ...referee }] = runs(text, { ...options, engine: "reduction", fuel: 100 });
    expect(runs(text, { ...options, fuel: 100 })).toMatchObject([referee]);
    if (referee.outcome === "unfinished") return;
    const answer = referee.value ?? "undefined";
    expect(answers(text, { ...options, level: 1 })).toEqual([answer]);
    const coded = translation(text, DL);
    expect(answers(coded, options).at(-1)).toBe(answer);
    expect(answers(translation(coded, DL), options)).toEqual([answer]);
    expect(answers(translation(text, { ...DL, to: "m" }), options)).toEqual([answer]);
    if (referee.value) withValue++;
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
  expect(withValue).toBeGreaterThan(100);
});

test("damaged programs give only results and diagnostics", () => {
  const texts = ["destructive-rules.dl", "self-modifying.dl"].map(
    (name) => packageFile(`corpus/programs/${name}`).text,
  );
  const pieces = [..."(){}[]',.;=#\n ", "<-", "#1=", "#1#", "≃", " when ", "let", "|", "\0", ""];
  let refused = 0;
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...pieces)), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(...texts), fc.noBias(edits), (original, edits) => {
    const text = edits.reduce((text, [n, cut, piece]) => {
      const at = n % text.length;
      return text.slice(0, at) + piece + text.slice(at + cut);
    }, original);
    if (catching(() => runs(text, { ...DL, fuel: 300 }))) refused++;
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
  expect(refused).toBeGreaterThan(50);
});
