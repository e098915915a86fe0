import { expect, test } from "vitest";
import { runs } from "../../support/experiments.js";

const FF = "λ[[x]; [atom[x] → x; T → f[car[x]]]]";
const at = (approximant, program, dialect?) =>
  runs(program, { engine: "calculus", approximant, dialect, fuel: 5000 })[0];

// Each program enters f three times. By thesis 5.4.7 the first entry is free at index 0, except through a μ.
test.each([
  ["the alist", `f = ${FF}\nf[((A))]`, 2],
  ["a label", `label[f; ${FF}][((A))]`, 2],
  ["a μ", `μ[f; ${FF}][((A))]`, 3],
])("a recursion through %s, %j, has its value from index %i on", (_, program, least) => {
  for (let index = 0; index < 6; index++) {
    expect(at(index, program)).toMatchObject(index < least ? { cause: "index-spent" } : { value: "A" });
  }
});

test.each([
  ["label[f; f][A]", "strict"],
  ["μ[f; f][A]", "strict"],
  ["f[x] = g[x]\ng[x] = f[cons[x; x]]\nf[A]", "strict"],
  ["λ[[g]; g[g]][function[λ[[g]; g[g]]]]", "funarg"],
])("the endless %j ends at every index", (program, dialect) => {
  for (const index of [0, 1, 50]) expect(at(index, program, dialect)).toMatchObject({ cause: "index-spent" });
});

test("at index 0 a function cannot see even a variable of its caller (5.4.5)", () => {
  const program = "g[] = x\nλ[[x]; g[]][A]";
  expect([at(0, program), at(1, program)]).toMatchObject([{ cause: "index-spent" }, { value: "A" }]);
});
