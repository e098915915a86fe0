// The proof search itself, with no stored certificate and no earlier lemma, on a sample of the textbook's laws.
// The budgets are of work and not of time: see the work clock in proving.ts.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { answersTo, settled } from "./proving.js";

const LINES = readFileSync("corpus/laws/textbook.mx", "utf8").split("\n");
const DEFINITIONS = LINES.filter((line) => !line.includes("≡")).join("\n");
const alone = (start) => `${DEFINITIONS}\n${LINES.find((line) => line.startsWith(start))}`;

test.each([
  ["a list and a number together", "app[take[n; x]; drop[n; x]] ≡"],
  ["a premise", "sorted[insert[n; x]] ≡"],
  ["a tree", "height[mirror[u]] ≡"],
  ["commutativity", "add[m; n] ≡"],
  ["an accumulator", "rev-onto[x; NIL] ≡"],
  ["a generalisation", "rotate[len[x]; x] ≡"],
])("the search proves a law with %s", (_, start) => {
  expect(answersTo(alone(start), { work: 6 })).toEqual(["holds"]);
});

test("the budget ends a search, at the same place every time", () => {
  const starved = () => settled(alone("rotate[len[x]; x] ≡"), { work: 0.02 })[0];
  const first = starved();
  expect([first.answer, first.limit]).toEqual(["unknown", "timeout"]);
  expect(starved()).toEqual(first);
});
