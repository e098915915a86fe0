// Compares the sides of claims as trees, after inlining aliases. An alias is a function that only passes its arguments
// on to another, in order and perhaps with constants, as in reverse(x) <- rev(x, NIL).
import { keyOf } from "../../syntax/shape.js";
import { type Expr, substituted, withArgs } from "../../syntax/tree.js";
import type { ProgramAnalysis } from "./analysis.js";
import type { Claim } from "./claims.js";

/** Inlines the aliases in an expression. With `keepsOutermost`, a call that is inside no other call is not inlined. */
export function withoutAliases(analysis: ProgramAnalysis, e: Expr, keepsOutermost = false): Expr {
  if (e.kind === "seq" || e.kind === "operation")
    return withArgs(
      e,
      e.args.map((arg) => withoutAliases(analysis, arg, keepsOutermost)),
    );
  if (e.kind !== "call") return e;
  const args = e.args.map((arg) => withoutAliases(analysis, arg));
  const { params = [], body = e } = analysis.definitions.get(e.name) ?? {};
  // Inlining keeps the meaning only if each argument is still evaluated exactly once, and in the same order.
  const passed = body.kind === "call" && body.args.filter((arg) => arg.kind !== "constant");
  const isAlias =
    passed &&
    passed.length === params.length &&
    passed.every((arg, i) => arg.kind === "variable" && arg.name === params[i]?.name);
  if (keepsOutermost || !isAlias || analysis.recurs(e.name) || analysis.changeable.has(e.name))
    return withArgs(e, args);
  return withoutAliases(analysis, substituted(body, new Map(params.map(({ name }, i) => [name, args[i] as Expr]))));
}

/**
 * Whether two resolved expressions are one tree, but for aliases and the names that a let binds.
 * All their free variables must be the claim's, since any others would be compared only up to renaming.
 */
export function isSameTree(analysis: ProgramAnalysis, { variables }: Claim, a: Expr, b: Expr): boolean {
  return keyOf([withoutAliases(analysis, a)], variables) === keyOf([withoutAliases(analysis, b)], variables);
}

/** Whether a lemma can be the next link in a chain of equivalences: its left side is the whole of `text`. */
export const isLinkFrom = (analysis: ProgramAnalysis, claim: Claim, text: Expr, lemma: Claim): boolean =>
  lemma.variables.every((name) => claim.variables.includes(name)) && isSameTree(analysis, claim, lemma.left, text);
