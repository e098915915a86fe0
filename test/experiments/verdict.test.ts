import { expect, test } from "vitest";
import { judge } from "../../src/experiments/verdict.js";

/** `native:A:3` is a run that gives A in 3 steps. A digit is that level, `⊥` is undefined and `?` is unfinished. */
function run(text) {
  const [who, answer, steps = "0"] = text.split(":");
  const way = /\d/.test(who) ? { engine: "compiled", level: Number(who) } : { engine: who, level: 0 };
  const outcomes = {
    "⊥": { outcome: "undefined", reason: who, cause: "part-of-atom" },
    "⊥fn": { outcome: "undefined", reason: who, cause: "function-as-data" },
    "?": { outcome: "unfinished", limit: "fuel" },
  };
  return { form: "e", ...way, ...(outcomes[answer] ?? { outcome: "value", value: answer }), steps: Number(steps) };
}

test.each([
  ["one value everywhere", "denotational:A native:A 1:A", {}, "agree"],
  ["undefined everywhere, for different reasons", "denotational:⊥ 1:⊥", {}, "agree"],
  ["a met expectation", "denotational:A 1:A", { expected: "A" }, "agree"],
  ["a naive run that differs", "denotational:A naive:B", {}, "agree"],
  ["more steps at a higher level", "denotational:A:1 1:A:9", {}, "agree"],
  ["native counting a μ as a label", "denotational:A:4 native:A:3", { allows: "steps" }, "agree"],
  ["an unfinished run", "denotational:A 1:?", {}, "inconclusive"],
  ["nothing but unfinished runs", "denotational:? 1:?", {}, "inconclusive"],
  ["an expectation with an unfinished referee", "denotational:? 1:B", { expected: "A" }, "inconclusive"],
  ["no referee", "native:A 1:A", {}, "inconclusive"],
  ["level 1 more defined, when not nice", "denotational:⊥ native:A 1:A", { allows: "more-defined" }, "explained"],
  ["another value, with a captured name", "denotational:A 1:B", { allows: "anything" }, "explained"],
  ["an excused difference beside an unfinished run", "denotational:⊥ 1:A 2:?", { allows: "more-defined" }, "explained"],
  ["eval opening a function", "denotational:⊥fn 1:A", { allows: "confusion" }, "explained"],
  ["eval passing any other error, in the funarg dialect", "denotational:⊥ 1:A", { allows: "confusion" }, "disagree"],
  ["two values", "denotational:A 1:B", {}, "disagree"],
  ["level 1 more defined, when nice", "denotational:⊥ 1:A", {}, "disagree"],
  ["level 1 losing a value, even when not nice", "denotational:A 1:⊥", { allows: "more-defined" }, "disagree"],
  ["level 2 losing the value of level 1", "denotational:⊥ 1:A 2:⊥", { allows: "more-defined" }, "disagree"],
  ["the calculus differing, whatever the hypotheses", "denotational:A calculus:B", { allows: "anything" }, "disagree"],
  ["different counts at one level", "denotational:A:1 clocked:A:2", {}, "disagree"],
  ["an unmet expectation", "denotational:A 1:A", { expected: "B" }, "disagree"],
  ["a difference beside an unfinished run", "denotational:A native:? 1:B", {}, "disagree"],
])("%s (%s, %j) has the verdict %s", (_, runs, { expected, allows }, verdict) => {
  const caveats = allows ? [{ allows, why: "" }] : [];
  expect(judge({ language: "pure", expected, caveats, runs: runs.split(" ").map(run) }).verdict).toBe(verdict);
});
