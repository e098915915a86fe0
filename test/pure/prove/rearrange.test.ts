import { expect, test } from "vitest";
import { Normaliser } from "../../../src/pure/prove/search/polynomials.js";
import { answersTo } from "./proving.js";

const NUMBERS = `nat[v] = [atom[v] → eq[v; NIL]; equal[car[v]; I] → nat[cdr[v]]; T → F]
plus[m; n] = [null[m] → n; T → cons[I; plus[cdr[m]; n]]]
times[m; n] = [null[m] → NIL; T → plus[n; times[cdr[m]; n]]]
`;

test("terms have the same normal form if they differ only by order, grouping and multiplying out", () => {
  const normaliser = new Normaliser({ sum: { fn: "+" }, product: { fn: "×" } }, () => -1);
  const expected = [
    [1, 3],
    [2, 3],
  ];
  expect(normaliser.normalForm(["×", ["+", 2, 1], 3])).toEqual(expected);
  expect(normaliser.normalForm(["+", ["×", 3, 1], ["×", 2, 3]])).toEqual(expected);
  expect(normaliser.normalForm(["+", 1, ["+", 2, 1]])).toEqual([[1], [1], [2]]);
});

test("the square of a sum is multiplied out, by steps that the kernel replays", () => {
  const square = "times[plus[m; n]; plus[m; n]] ≡ plus[plus[times[m; m]; times[n; n]]; ";
  const laws = `${square}plus[times[m; n]; times[m; n]]] when nat[m] ∧ nat[n]
${square}times[m; n]] when nat[m] ∧ nat[n]`;
  expect(answersTo(NUMBERS + laws, { timeout: 60 })).toEqual(["holds", "fails"]);
});

test("an accumulator may multiply in another order than the recursion does", () => {
  const program = `fact[n] = [null[n] → (I); T → times[n; fact[cdr[n]]]]
onto[n; a] = [null[n] → a; T → onto[cdr[n]; times[n; a]]]
onto[n; a] ≡ times[a; fact[n]] when nat[n] ∧ nat[a]`;
  expect(answersTo(NUMBERS + program, { timeout: 60 })).toEqual(["holds"]);
});
