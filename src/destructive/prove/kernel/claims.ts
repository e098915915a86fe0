// What the kernel proves: an equivalence of two expressions, under premises about their variables.
import type { Expr, Name } from "../../syntax/tree.js";

/** What is assumed of a law's variables. Whatever else its `when` says is left out, which only makes the law stronger. */
export type Premise =
  | { readonly kind: "list" | "well-founded"; readonly of: Expr }
  /** The bit f is 0 in each unmarked cell that `of` reaches through unmarked cells. */
  | { readonly kind: "clear"; readonly of: Expr }
  /** No path leads from `of` to the cell `other`; or the two are lists whose spines share no cell. */
  | { readonly kind: "avoids" | "separate"; readonly of: Expr; readonly other: Expr }
  /** The expression `of` is true, and writes nothing. Only a recursive test calls a recursive function. */
  | { readonly kind: "test" | "recursive test"; readonly of: Expr };

/** The kinds of premise that describe the shape of the memory. */
export type Domain = Exclude<Premise["kind"], "test" | "recursive test">;

export const expressionsOf = (premise: Premise): Expr[] =>
  "other" in premise ? [premise.of, premise.other] : [premise.of];

/** left ≃ right, for all values of the variables and all memories that meet the premises. */
export interface Claim {
  readonly variables: readonly Name[];
  readonly left: Expr;
  readonly right: Expr;
  readonly premises: readonly Premise[];
  /** Only ≡ is claimed. */
  readonly isWeak: boolean;
}
