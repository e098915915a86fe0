import { describe, expect, it } from "vitest";
import { answersTo, settled } from "./proving.js";

const OWN_TEST = "ok[v] = [atom[v] → eq[v; NIL]; T → ok[cdr[v]]]\n";
const SCHEME = "; dialect: extended\n(define (app a b) (if (null? a) b (cons (car a) (app (cdr a) b))))\n";
const IN_FULL = "label[ends-in-nil; λ[[l]; [atom[l] → eq[l; NIL]; T → ends-in-nil[cdr[l]]]]]";

describe("a law that fails", () => {
  it.each([
    ["", "reverse[reverse[x]] == x", "reverse[reverse[x]] == x when proper-list[x]"],
    ["", "append[x; NIL] == x", "append[x; NIL] == x when proper-list[x]"],
    ["# dialect: lenient\n", "append[x; NIL] ≡ x", "append[x; NIL] ≡ x when proper-list[x]"],
    ["", "(≡ (APPEND X NIL) X)", "(≡ (APPEND X NIL) X (PROPER-LIST X))"],
    ["", "(≡ (cons (car x) (cdr x)) x)", "(≡ (cons (car x) (cdr x)) x (not (atom x)))"],
    ["", "ff[x] << x", "ff[x] << x when atom[x]"],
    ["", "car[cons[x; caar[y]]] == x", "car[cons[x; caar[y]]] << x"],
    ["", "append[x; y] == x when null[y]", "append[x; y] == x when proper-list[x] /\\ null[y]"],
    ["", "(≡ (APPEND X Y) X (NULL Y))", "(≡ (APPEND X Y) X (AND (PROPER-LIST X) (NULL Y)))"],
    ["", "ff[x] ⊑ x when atom[y] ∨ atom[x]", "ff[x] ⊑ x when [atom[x] → atom[y] ∨ atom[x]]"],
    ["# dialect: funarg\n", "append[x; NIL] == x", "append[x; NIL] == x when proper-list[x]"],
    [SCHEME, "(≡ (app xs '()) xs)", "(≡ (app xs '()) xs (list? xs))"],
    [OWN_TEST, "append[x; NIL] ≡ x", "append[x; NIL] ≡ x when ok[x]"],
    ["proper-list[x] = T\n", "append[x; NIL] ≡ x", `append[x; NIL] ≡ x when ${IN_FULL}[x]`],
  ])("%s%s is mended, and the suggestion holds in its place", (definitions, law, suggestion) => {
    expect(settled(definitions + law)).toMatchObject([{ answer: "fails", suggestion }]);
    expect(answersTo(definitions + suggestion)).toEqual(["holds"]);
  });

  it("is not narrowed to a single value", () => {
    expect(settled("reverse[x] == NIL when proper-list[x]")[0]).not.toHaveProperty("suggestion");
  });

  // The last two would hold with ⊑, or for atoms, but only because the left side then has no value.
  it.each(["cons[x; x] == x", "A == B", "car[A] == x", "car[x] == cons[x; x]"])("%s gets no suggestion", (law) => {
    const [answer] = settled(law);
    expect(answer.answer).toBe("fails");
    expect(answer).not.toHaveProperty("suggestion");
  });
});
