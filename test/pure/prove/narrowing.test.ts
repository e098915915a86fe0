import { expect, test } from "vitest";
import { limitsOf } from "../../../src/core/request.js";
import { loadPure } from "../../../src/pure/jobs/load.js";
import { Narrowing } from "../../../src/pure/prove/search/narrowing.js";
import { onWorkClock } from "./proving.js";

const STRICT = { lenient: false, falsity: "F", functions: new Map([["LOOP", { arity: 1, body: ["LOOP", 0] }]]) };
const candidates = (left, right, when = "T") =>
  [...new Narrowing(STRICT, 2, ["A1"]).candidates(left, right, when)].filter(Boolean);

test("a part that nothing looks at is not enumerated", () => {
  expect(candidates(["atom", 0], "T")).toMatchObject([[{ car: "NIL", cdr: "NIL" }, "NIL"]]);
  expect(candidates(["cons", 0, 1], ["cons", 0, 1])).toEqual([]);
});

test("atoms are equal or apart as the run needs, and new ones are not the law's", () => {
  expect(candidates(["eq", 0, 1], "F")).toEqual([["A2", "A2"]]);
  expect(candidates(["eq", 0, 1], "T")).toEqual([["A2", "A3"]]);
  expect(candidates(["eq", 0, 1], "F", ["eq", 0, "RARE"])).toEqual([["RARE", "RARE"]]);
});

test("nothing is proposed where the when cannot be met, or a side never ends", () => {
  expect(candidates("A", "B", ["if", ["atom", 0], ["if", ["atom", 0], "F", "T"], "F"])).toEqual([]);
  expect(candidates(["LOOP", 0], "B")).toEqual([]);
});

const PATHS = `graph[g] = [atom[g] → eq[g; NIL]; T → ~atom[car[g]] ∧ atom[caar[g]] ∧ atom[cdar[g]] ∧ graph[cdr[g]]]
path[n; p; q; g] = eq[p; q] ∨ ~null[n] ∧ via[cdr[n]; p; q; g; g]
via[n; p; q; h; g] = ~null[h] ∧ [eq[caar[h]; p] ∧ path[n; cdar[h]; q; g] → T; T → via[n; p; q; cdr[h]; g]]
path[(S S S S); p; q; g] ≡ path[(S S S S S); p; q; g] when atom[p] ∧ atom[q] ∧ graph[g]`;

test.each(["strict", "lenient"])("in %s, the refuter finds a graph whose shortest path has five edges", (dialect) => {
  const [law] = loadPure({ files: [{ name: "law", text: PATHS }], expressions: [], dialect }).laws;
  const { counterexample } = onWorkClock(() => law.steps().refute("thorough", limitsOf({}), Infinity));
  expect(counterexample.bindings.g.match(/\(\w+( \. \w+)?\)/g)).toHaveLength(5);
});
