// The proof search itself, with no stored certificate and no earlier lemma, on a sample of the corpus's laws.
// The budgets are of work and not of time: see the work clock in proving.ts.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Matcher } from "../../../src/pure/prove/search/match.js";
import { answersTo, MS_PER_READING, settled } from "./proving.js";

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

const SORTS = readFileSync("corpus/laws/sorts.mx", "utf8").replace(/^.*[≡⊑].*$/gm, "");

test.each([
  ["a sum that the program does not define", "len[merge-sort[x]] ≡ len[x] when nats[x]"],
  ["bounds on the elements", "sorted[quicksort[x]] ≡ T when nats[x]"],
  ["a step of the recursion", "count[n; selection-sort[x]] ≡ count[n; x] when nat[n] ∧ nats[x]"],
  ["a tree that the law does not mention", "len[tree-sort[x]] ≡ len[x] when nats[x]"],
])("the search proves a law of sorting with %s", (_, law) => {
  expect(answersTo(SORTS + law, { work: 6 })).toEqual(["holds"]);
});

test("an outline names the recursion that it follows, and defines what the search invented", () => {
  const [{ outline }] = settled(`${SORTS}len[merge-sort[x]] ≡ len[x] when nats[x]`, { work: 6 });
  expect(JSON.stringify(outline)).toContain("LISP-induction on the computation of merge-sort[x]");
  expect(JSON.stringify(outline)).toContain("The proof defines append[x; y]");
});

test("a recursion on a list that is no longer, but may be as long, is not proved to end", () => {
  const stall = "stall[x] = [null[x] → NIL; T → stall[lows[car[x]; x]]]\n";
  expect(answersTo(`${SORTS}${stall}stall[x] ≡ NIL when nats[x]`, { timeout: 1 })).toEqual(["unknown"]);
});

test("the budget ends a search, at the same place every time", () => {
  const starved = () => settled(alone("rotate[len[x]; x] ≡"), { work: 0.02 })[0];
  const first = starved();
  expect([first.answer, first.limit]).toEqual(["unknown", "timeout"]);
  expect(starved()).toEqual(first);
});

test("matching lemmas never goes on for long without reading the clock", () => {
  const { now } = performance;
  const { matches } = Matcher.prototype;
  let readings = 0;
  let sinceReading = 0;
  let longest = 0;
  performance.now = () => {
    sinceReading = 0;
    return MS_PER_READING * readings++;
  };
  Matcher.prototype.matches = function (...args) {
    longest = Math.max(longest, ++sinceReading);
    return matches.apply(this, args);
  };
  try {
    answersTo(`${SORTS}len[tree-sort[x]] ≡ len[x] when nats[x]`, { timeout: 6 });
  } finally {
    performance.now = now;
    Matcher.prototype.matches = matches;
  }
  expect(longest).toBeGreaterThan(0);
  expect(longest).toBeLessThan(500);
});
