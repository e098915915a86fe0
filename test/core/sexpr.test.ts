import { expect, test } from "vitest";
import { brief, show, showUpTo } from "../../src/core/data/print.js";
import { atomsOf, cons, equal, list, type SExpr } from "../../src/core/data/sexpr.js";

const iterate = (times: number, step: (x: SExpr) => SExpr, start: SExpr = "A") =>
  Array.from({ length: times }).reduce<SExpr>(step, start);

test.each([
  ["(A . B)", cons("A", "B")],
  ["(A)", cons("A", "NIL")],
  ["(NIL (A) B . C)", list(["NIL", list(["A"]), "B"], "C")],
  ["NIL", list([])],
])("the canonical form %s uses list notation as far as it can", (text, value) => {
  expect(show(value)).toBe(text);
});

test("printing, comparing and listing atoms take no stack", () => {
  const nest = (atom: string) => iterate(100_000, (x) => list([x]), atom);
  expect(show(nest("A"))).toBe(`${"(".repeat(100_000)}A${")".repeat(100_000)}`);
  expect([equal(nest("A"), nest("A")), equal(nest("A"), nest("B"))]).toEqual([true, false]);
  expect([...atomsOf(nest("A"))]).toHaveLength(100_001);
});

test("a value is whole at exactly the limit, and not below it", () => {
  expect([5, 4].map((limit) => showUpTo(list(["A", "B"]), limit).whole)).toEqual([true, false]);
});

test("a value of 2¹⁰⁰ atoms is cut short", () => {
  const huge = iterate(100, (x) => cons(x, x));
  expect(brief(huge, 5)).toBe("((((…");
});
