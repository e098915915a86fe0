import { expect, test } from "vitest";
import { runForms } from "../../src/experiments/run.js";
import { evalquote } from "../support/command.js";
import { answers, experiment } from "../support/experiments.js";

const run = (text, ...flags) => evalquote(["run", "-e", text, ...flags]);

test.each([
  ["car[(P . Q R)]", "1:12", "only one thing may follow the dot"],
  ["(LABEL G (LAMBDA (X) X) Y)", "1:25", "LABEL takes a name and a function"],
  ["f[x] = [atom[x] -> x; T -> f[car[x]]\ng[x] = x", "1:8", "[ is never closed"],
  ["(car '(a)", "1:1", "( is never closed"],
  ["(car '(a)))", "1:11", "closes nothing"],
  ["CAR[(A B)]", "1:1", "function names are in lower case"],
  ["Car[(A B)]", "1:1", "mixes upper and lower case"],
  ["car(x)", "1:4", "square brackets"],
  ["CONS (A (B))", "1:6", "--from doublets"],
  ["λ[x; x][A]", "1:3", "λ[[x; y]; …]"],
  ["maplist[(A B); λ[[j]; j]]", "1:16", "--dialect funarg"],
  ["f[n] = n + 1", "1:10", "no arithmetic"],
  ["[x > y -> x; T -> y]", "1:4", "no arithmetic"],
  ["[p & q -> A]", "1:4", "p ∧ q"],
  ["f[x] := x", "1:6", "a plain ="],
  ["car[x] = x", "1:1", "primitive"],
  ["car[(C# D\nE)]", "1:7", "# cannot be part"],
  ["(car '(c# d\ne))", "1:9", "# cannot be part"],
  ["f[x'] = A", "1:3", "quote mark"],
  ["f[|1|] = A", "1:3", "an integer is a constant"],
  ["#| note\ncar[(A)]", "1:1", "never closed"],
  ['(car "a")', "1:6", "no strings"],
  ["# dialect: lenent.\nA", "1:12", 'no dialect "lenent"'],
  ["# dialect: lenient\n# dialect: strict\nA", "2:12", "one dialect"],
])("%j is refused at %s: %s", (text, place, message) => {
  expect(() => answers(text)).toThrow(`test:${place}: error:`);
  expect(() => answers(text)).toThrow(message);
});

test.each([
  ["λ[[x]; x][P; Q]", ["P"], "surplus argument"],
  ["λ[[x; x]; x][P; Q]", ["P"], "x is repeated"],
  ["cdr[(A. B)]", ["(B)"], "the dot is part of the atom"],
  ["cdr[(1.5)]", ["5"], "no decimal numbers"],
  ["cdr[(DON'T)]", ["((QUOTE T))"], "ends at the quote mark"],
  ["(use m-expr)\ncar[(A)]", ["(USE M-EXPR)", "A"], "is not run"],
  ["car[(A)]\n# expect: B", ["A"], "not checked"],
  ["car[(A)] = A # expect: B", ["A"], "not checked"],
  ["(setq y 'a)", ["undefined"], "setq is not defined"],
])("%j gives %j, with the warning: %s", (text, values, message) => {
  expect(answers(text)).toEqual(values);
  expect(experiment(runForms, text).diagnostics).toMatchObject([
    { severity: "warning", message: expect.stringContaining(message) },
  ]);
});

test.each([
  ["parlis[(A); (B); NIL]", /did you mean pairlis\?/],
  ["cons[A; nil]", /nil is an unbound variable.*constants are in upper case/s],
  ["null[x] = eq[x; NIL]\nnull[(A)]", /eq of the non-atom.*in null\[\(A\)\].*--dialect lenient/s],
  ["[NIL -> A; T -> B]", /--dialect lenient/],
  ["plus[1; 2]", /no arithmetic/],
  ["(eq? 'a 'a)", /no question mark/],
])("%j is undefined, and the message helps", (text, message) => {
  expect(run(text)).toMatchObject({ status: 1, lines: ["undefined"], stderr: expect.stringMatching(message) });
});

test("the lenient dialect gives what those messages promise", () => {
  expect(answers("null[x] = eq[x; NIL]\nnull[(A)]\n[NIL -> A; T -> B]", { dialect: "lenient" })).toEqual(["NIL", "B"]);
});

test.each(["strict", "lenient", "funarg", "lenient,funarg"])(
  "a missing function is undefined at every level of %s",
  (dialect) => {
    for (const level of [0, 1, 2]) {
      expect(answers("f[A]\ng[A]", { dialect, level })).toEqual(["undefined", "undefined"]);
    }
  },
);

test.each([0, 1])("the argument of a label is evaluated once at level %i", (level) => {
  expect(answers("label[g; λ[[x]; [atom[x] → x; T → g[car[x]]]]][(P)]", { level })).toEqual(["P"]);
});

test("two definitions of one name are both shown", () => {
  expect(() => answers("f[x] = x\nf[y] = y")).toThrow(/test:2:1: error: f is defined twice.*test:1:1: note/s);
});

test("one pass reports each bad item with its line and a caret, runs nothing, and exits 2", () => {
  const { status, stdout, stderr } = run("car[(A)]\ncons[A B]\nf[x] = [x\nCDR[x]");
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr.match(/\d+:\d+(?=: error)/g)).toEqual(["2:8", "3:8", "4:1"]);
  expect(stderr).toContain("  cons[A B]\n         ^\n");
});
