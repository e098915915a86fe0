import { describe, expect, test } from "vitest";
import { limitsOf } from "../../../src/core/request.js";
import { nodesOf } from "../../../src/pure/syntax/tree.js";
import { usedBothWays } from "../../../src/pure/translate/usage.js";
import { answers, records } from "../../support/experiments.js";
import { DIALECTS, searched, trials } from "./searching.js";

describe("the generator", () => {
  const sample = trials(2000, { unruly: true });

  test.each(DIALECTS)("gives a value in at least a third of its %s programs, and seldom loops", (dialect) => {
    const outcomes = trials(600, { dialect }).map(({ referee }) => referee.outcome);
    expect(outcomes.filter((outcome) => outcome === "value").length).toBeGreaterThan(200);
    expect(outcomes.filter((outcome) => outcome === "unfinished").length).toBeLessThan(30);
  });

  test("reaches every rule in programs that have a value", () => {
    const rules = new Set();
    for (const { subject } of sample.filter(({ referee }) => referee.outcome === "value").slice(0, 400)) {
      subject.trace({}, limitsOf({}), (_, step) => rules.add(step().rule));
    }
    expect([...rules].sort()).toEqual(["P1", "P2", "P3", "P4", "P5", "P6", "P7", "P8", "P9"]);
  });

  test.each([
    "part-of-atom",
    "eq-of-pair",
    "not-a-truth-value",
    "no-true-test",
    "argument-count",
    "unbound-variable",
    "unbound-function",
    "function-as-variable",
    "data-as-function",
  ])("makes programs that are undefined by %s", (cause) => {
    expect(sample.map(({ referee }) => referee.cause)).toContain(cause);
  });

  test("uses a function as data in the funarg dialect", () => {
    expect(trials(1500, { dialect: "funarg" }).map(({ referee }) => referee.cause)).toContain("function-as-data");
  });

  test.each([
    ["a label", ({ form }) => form.kind === "call" && form.fn.kind === "label"],
    ["the alist", ({ form, bindings }) => bindings.length > 0 && nodesOf(form).every((node) => !("body" in node))],
  ])("makes long recursions through %s that end", (_, isOfKind) => {
    const long = sample.filter(({ referee }) => referee.outcome === "value" && referee.steps > 20);
    expect(long.some(({ program }) => isOfKind(program))).toBe(true);
  });

  test("keeps to nice programs unless it is told not to", () => {
    const notNice = (some) => some.filter(({ subject }) => usedBothWays(subject.linked().usages)).length / some.length;
    // The library's own names can spoil a few.
    expect(notNice(trials(1000))).toBeLessThan(0.005);
    expect(notNice(sample)).toBeGreaterThan(0.02);
  });
});

describe.each(DIALECTS)("in the %s dialect", (dialect) => {
  test.each(["eval", "calculus", "mu", "alist", "clock", "approximants"])("the claim %s survives", (theorem) => {
    const { findings, tried, withValue, inconclusive } = searched({ theorem, dialect, count: 300 });
    expect({ findings, tried }).toEqual({ findings: [], tried: 300 });
    expect(withValue).toBeGreaterThan(100);
    expect(inconclusive).toBeLessThan(30);
  });
});

test("the naive semantics is refuted by a program on which it does differ", () => {
  const [{ kind, program }] = searched({ theorem: "naive", count: 300 }).findings;
  expect(kind).toBe("counterexample");
  expect(answers(program, { engine: "naive" })).not.toEqual(answers(program, { engine: "denotational" }));
});

test("without its hypotheses Theorem 5 has both kinds of exception, and check explains each", () => {
  const { findings } = searched({ dropHypotheses: true, count: 1500 });
  expect(findings.map(({ kind }) => kind).sort()).toEqual(["captured-name", "not-nice"]);
  for (const { kind, program } of findings) {
    const explanation = expect.stringContaining(kind === "not-nice" ? "not nice" : "is captured");
    expect(records(program)).toMatchObject([{ verdict: "explained", explanation }]);
  }
});

test("Theorem 4 fails if the alists agree only on the names in the form", () => {
  const [{ program }] = searched({ theorem: "alist", dropHypotheses: true, count: 500 }).findings;
  // It takes an entry that the form names, and another that only that entry names.
  expect(program.split("\n")).toHaveLength(3);
});

test("a seed fixes the programs, and another seed gives others", () => {
  const forms = (seed) => trials(50, { seed }).map(({ referee }) => referee.form);
  expect(forms(7)).toEqual(forms(7));
  expect(forms(7)).not.toEqual(forms(8));
});
