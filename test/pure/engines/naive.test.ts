import { expect, test } from "vitest";
import { answers } from "../../support/experiments.js";

const FN3 = "label[fn; λ[[x]; [y → 1; x → 2; T → λ[[y]; fn[y]][T]]]]";

// The examples are those of Gordon's thesis, 3.8.4.
test.each([
  ["a surplus argument (example 1)", "cons[1; NIL; NIL]", "undefined", "(1)"],
  ["an endless argument that is not used (example 4)", "λ[[x]; NIL][label[f; f][NIL]]", "NIL", "unfinished"],
  ["a free variable that a recursive call rebinds (example 7)", `λ[[y]; ${FN3}[F]][F]`, "2", "1"],
  ["a call that does not recur (example 6)", `λ[[y]; ${FN3}[T]][F]`, "2", "2"],
  ["a variable that only the caller binds", "g[] = x\nλ[[x]; g[]][A]", "undefined", "A"],
  ["a closed recursion", "ff[((A B) C)]", "A", "A"],
])("on %s, %j, the naive semantics gives %s and LISP gives %s", (_, program, naive, lisp) => {
  expect(answers(program, { engine: "naive", fuel: 200 })).toEqual([naive]);
  expect(answers(program, { engine: "denotational", fuel: 200 })).toEqual([lisp]);
});

test("the naive engine refuses the funarg dialect", () => {
  expect(() => answers("A", { engine: "naive", dialect: "funarg" })).toThrow(/funarg dialect/);
});
