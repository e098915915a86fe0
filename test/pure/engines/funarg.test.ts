import { describe, expect, test } from "vitest";
import { answers, records, runs, translation } from "../../support/experiments.js";

const CALL = "call[g] = λ[[x]; g[x]][NIL]\n";

describe.each(["funarg", "lenient,funarg"])("in the dialect %s", (dialect) => {
  test.each([0, 1, 2])("a closure keeps its bindings and a quoted function does not, at level %i", (level) => {
    const program = `${CALL}λ[[x]; call[λ[[y]; x]]][A]\nλ[[x]; call[quote[λ[[y]; x]]]][A]\nλ[[f]; NIL][μ[g; g]]`;
    expect(answers(program, { dialect, level })).toEqual(["A", "NIL", "NIL"]);
  });

  test.each([
    ["a primitive opens a closure", "car[function[cdr]]", /car of a function/],
    ["a constant is called", "λ[[g]; g[(A)]][CAR]", /name g is bound to an S-expression/],
    ["a function is named function", "function[x; y] = x\nfunction[A; B]", /name function is captured/],
    ["a variable finds a label", "h[] = k\nlabel[k; λ[[]; h[]]][]", /variable k/],
    ["a constant looks like a closure", "cons[FUNARG; (CAR NIL)]", /atom FUNARG/],
  ])("the verdict is explained when %s", (_, program, why) => {
    expect(records(program, { dialect })).toMatchObject([
      { verdict: "explained", explanation: expect.stringMatching(why) },
    ]);
  });

  test("an approximant ends a loop that has no label in it", () => {
    expect(runs("λ[[g]; g[g]][λ[[g]; g[g]]]", { dialect, approximant: 5 })).toMatchObject([{ cause: "index-spent" }]);
  });
});

test.each([
  ["a function of the file", "k[x] = x\nk", "(FUNCTION K)"],
  ["a function of the library", "cadr", "(FUNCTION CADR)"],
  ["a primitive", "car", "(FUNCTION CAR)"],
  ["the name of an enclosing label", "label[k; λ[[]; k]][]", "((LABEL K (LAMBDA NIL (FUNCTION K))))"],
  ["a name that an enclosing λ rebinds", "k[x] = x\nλ[[k]; k][A]", "((LAMBDA (K) K) (QUOTE A))"],
  ["a variable of the file", "k = A\nk", "K"],
  ["a quoted function", "quote[λ[[x]; x]]", "(QUOTE (LAMBDA (X) X))"],
])("%s, as a form, is coded as the dialect says", (_, program, coded) => {
  expect(translation(program, { dialect: "funarg" }).split("\n").at(-1)).toBe(coded);
});

test("the naive engine refuses the dialect", () => {
  expect(() => runs("A", { dialect: "funarg", engine: "naive" })).toThrow(/naive engine does not take the funarg/);
});
