import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { traceCalls } from "../../../src/experiments/calls/calls.js";
import { profileForms } from "../../../src/experiments/calls/profile.js";
import { ANSWERS } from "../../../src/experiments/page.js";
import { runForms } from "../../../src/experiments/run.js";
import { gradeSubmission } from "../../../src/pure/grade/grade.js";
import { describeFile } from "../../../src/pure/jobs/describe.js";
import { answers, experiment } from "../../support/experiments.js";
import { DYNAMIC, EVALS, edited, entryOf, LEXICAL, textOf } from "./evals.js";

function resultOf(job, name, text, options = {}) {
  const results = [];
  job(
    { file: { name, text }, entry: entryOf(name), ...options },
    { emit: (each) => results.push(each), tell() {}, progress() {} },
  );
  return results[0];
}

const under = (name) => ({ level: 1, interpreter: textOf(name), entry: entryOf(name) });

test.each([
  ["lists.lisp", { entry: "eval.", scope: "dynamic", environment: "lists", passing: "quoted", gordon: true }],
  ["evalquote.mx", { scope: "dynamic", environment: "pairs", truth: { true: "t", false: "f" }, gordon: true }],
  ["actions.scm", { call: "value[e]", scope: "lexical", spelling: { eq: "eq?", atom: "atom?", cond: "cond" } }],
  ["frames.scm", { scope: "lexical", environment: "other", spelling: { if: "if", pair: "pair?" } }],
  ["closures.rkt", { entry: "interpret", scope: "lexical", curried: true, traits: { surplusArgument: "error" } }],
  [
    "optional.lisp",
    { entry: "evaluate", scope: "lexical", spelling: { lambda: "fn", car: "first", cdr: "rest", eq: "is" } },
  ],
])("%s is described as it is written", (name, expected) => {
  expect(resultOf(describeFile, name, textOf(name))).toMatchObject({ ...expected, lacks: [] });
});

const PARITY = "ev[x] = [null[x] → T; T → od[cdr[x]]]\nod[x] = [null[x] → F; T → ev[cdr[x]]]\n";
const PROGRAMS = [
  ["recursion", "ff[x] = [atom[x] → x; T → ff[car[x]]]\nff[((A) B)]", ["A"]],
  ["the library", "reverse[(A B C)]\nappend[(A); (B)]", ["(C B A)", "(A B)"]],
  ["mutual recursion", `${PARITY}ev[(A B)]\nev[(A B C)]`, ["T", "F"]],
  ["label", "label[g; λ[[x]; [atom[cdr[x]] → car[x]; T → g[cdr[x]]]]][(A B C)]", ["C"]],
  ["no parameters", "k[] = A\nk[]", ["A"]],
  ["T, F and NIL as data", "cons[T; cons[F; cons[NIL; NIL]]]\neq[F; NIL]\neq[atom[A]; T]", ["(T F NIL)", "F", "T"]],
  ["a truth value in a variable", "λ[[p]; [p → A; T → B]][atom[(A)]]", ["B"]],
  ["variables that the eval has words for", "λ[[first; if; fn]; cons[first; cons[if; fn]]][A; B; C]", ["(A B . C)"]],
  ["NIL as false", "# dialect: lenient\n[cdr[(A)] → A; (B) → B]\ncar[NIL]", ["B", "NIL"]],
];
const ADDER = "# dialect: funarg\ncall[g; x] = g[x]\nλ[[x]; call[λ[[y]; cons[x; y]]; B]][A]";
const FREE_VARIABLE = "g[] = x\nλ[[x]; g[]][A]";

/** The messages with which a program is refused. */
function refusalOf(text, options) {
  try {
    return experiment(runForms, text, options)
      .diagnostics.map(({ message }) => message)
      .join("\n");
  } catch (error) {
    return error.message;
  }
}

describe.each(EVALS)("under %s", (name) => {
  // An eval in int's own convention and dialect runs a lenient program only if it is lenient itself.
  const programs = PROGRAMS.filter(([topic]) => name !== "evalquote.mx" || topic !== "NIL as false");
  test.each(programs)("a program with %s has its value", (_, text, values) => {
    expect(answers(text)).toEqual(values);
    expect(answers(text, under(name))).toEqual(values);
  });

  test("generated forms have the values that they have at level 0", () => {
    const { form } = fc.letrec((tie) => {
      const of = (count, write) => fc.tuple(...Array(count).fill(tie("form"))).map((parts) => write(...parts));
      return {
        form: fc.oneof(
          { maxDepth: 3 },
          fc.constantFrom("x", "y", "A", "T", "F", "NIL", "(A . F)", "(NIL T)"),
          of(2, (a, b) => `cons[${a}; ${b}]`),
          of(3, (a, b, c) => `[atom[${a}] → ${b}; T → ${c}]`),
          of(2, (a, b) => `equal[${a}; ${b}]`),
          of(3, (a, b, c) => `λ[[y; x]; ${a}][${b}; ${c}]`),
          of(1, (a) => `mirror[${a}]`),
        ),
      };
    });
    const forms = fc.sample(form, { seed: 1960, numRuns: 40 }).map((each) => `λ[[x; y]; ${each}][B; (C)]`);
    const text = ["mirror[z] = [atom[z] → z; T → cons[mirror[cdr[z]]; mirror[car[z]]]]", ...forms].join("\n");
    const expected = answers(text);
    expect(expected).toHaveLength(forms.length);
    expect(expected).not.toContain("undefined");
    expect(answers(text, under(name))).toEqual(expected);
  });

  test("grade passes it", () => {
    expect(resultOf(gradeSubmission, name, textOf(name), { count: 40 })).toMatchObject({
      result: "passes",
      faults: [],
    });
  });
});

test.each(LEXICAL)("a function that is passed keeps its variables under %s", (name) => {
  expect(answers(ADDER, under(name))).toEqual(["(A . B)"]);
});

test("a closure is not given to an eval with dynamic scope", () => {
  expect(refusalOf(ADDER, under("lists.lisp"))).toMatch(/cannot run this program: it lacks/);
});

test.each(DYNAMIC)("a function sees its caller's variable under %s", (name) => {
  expect(answers(FREE_VARIABLE, under(name))).toEqual(["A"]);
});

test.each(LEXICAL)("dynamic binding is refused under %s, with the variable's name", (name) => {
  expect(refusalOf(FREE_VARIABLE, under(name))).toMatch(/lacks dynamic binding.* x$/m);
});

test.each([
  ["lists.lisp", "(cdar args)", "(caar args)"],
  ["evalquote.mx", "cons[car[args]; cadr[args]]", "cons[cadr[args]; car[args]]"],
  ["actions.scm", "(cons (car args) (cadr args))", "(cons (cadr args) (car args))"],
  ["frames.scm", "(in-frame (cdr names) (cdr vals))", "(in-frame (cdr names) vals)"],
  ["closures.rkt", "(eq? name parameter)", "(symbol? name)"],
  ["optional.lisp", "(bind-all (cdr names) (cdr vals) env)", "(bind-all (cdr names) vals env)"],
])("grade fails %s when %s becomes %s", (name, from, to) => {
  expect(resultOf(gradeSubmission, name, edited(name, from, to), { count: 40 }).result).toBe("fails");
});

test("an eval of the bare λ-calculus is told that it has too little to be judged", () => {
  const text = `(define (eval term env)
  (cond ((symbol? term) (cdr (assq term env)))
        ((eq? (car term) 'lambda) (lambda (v) (eval (caddr term) (cons (cons (caadr term) v) env))))
        (else ((eval (car term) env) (eval (cadr term) env)))))`;
  expect(resultOf(gradeSubmission, "bare.scm", text)).toMatchObject({
    result: "fails",
    faults: [{ feature: "too little to judge" }],
  });
});

test("what no probe could tell of an eval with no cons is marked as unknown", () => {
  const withoutCons = edited("evalquote.mx", "CONS", "KONS");
  expect(resultOf(describeFile, "mine.mx", withoutCons)).toMatchObject({ lacks: ["cons"], unknown: ["dottedPairs"] });
  expect(resultOf(describeFile, "mine.mx", textOf("evalquote.mx"))).toMatchObject({ dottedPairs: true, unknown: [] });
});

test.each([
  ["actions.scm", "value"],
  ["frames.scm", "eval"],
  ["optional.lisp", "evaluate"],
])("the calls, moments and costs under %s start at its own function %s", (name, root) => {
  const form = "car[(A B)]";
  const calls = experiment(traceCalls, form, { ...under(name), shape: "data" }).flatMap(({ call }) => call ?? []);
  expect(calls.filter(({ depth }) => depth === 0).at(-1)).toMatchObject({ function: root, value: "A" });

  const { moments } = ANSWERS.steps({ source: form, ...under(name) }, { tell() {}, emit() {} });
  expect(moments.at(-1).sentence).toMatch(new RegExp(`^${root} has finished with .* to the top level`));

  const [{ functions, run }] = experiment(profileForms, form, under(name));
  expect(functions.reduce((sum, { steps }) => sum + steps, 0)).toBe(run.steps);
  expect(JSON.stringify([calls, moments.map(({ call }) => call), functions])).not.toMatch(/"entry(-form)?["[]/);
});
