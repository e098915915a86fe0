// Compares the sides of claims as trees. An alias is a function that only passes its arguments on to another, in order.
import { keyOf } from "../../syntax/shape.js";
import { type Expr, substituted, withArgs } from "../../syntax/tree.js";
import type { Claim, Theory } from "./theory.js";

/** With `isKept`, the outermost call stays as it is. */
export function withoutAliases(theory: Theory, e: Expr, isKept = false): Expr {
  if (e.kind === "seq" || e.kind === "operation")
    return withArgs(
      e,
      e.args.map((arg) => withoutAliases(theory, arg, isKept)),
    );
  if (e.kind !== "call") return e;
  const args = e.args.map((arg) => withoutAliases(theory, arg));
  const { params = [], body = e } = theory.definitions.get(e.name) ?? {};
  // Each argument must be evaluated once, and in its turn.
  const passed = body.kind === "call" && body.args.filter((arg) => arg.kind !== "constant");
  const isAlias =
    passed &&
    passed.length === params.length &&
    passed.every((arg, i) => arg.kind === "variable" && arg.name === params[i]?.name);
  if (isKept || !isAlias || theory.recurs(e.name) || theory.unsettled.has(e.name)) return withArgs(e, args);
  return withoutAliases(theory, substituted(body, new Map(params.map(({ name }, i) => [name, args[i] as Expr]))));
}

/**
 * Whether two resolved expressions are one tree, but for aliases and the names that a let binds.
 * All their free variables must be the claim's, since any others would be compared only up to renaming.
 */
export function isSameTree(theory: Theory, { variables }: Claim, a: Expr, b: Expr): boolean {
  return keyOf([withoutAliases(theory, a)], variables) === keyOf([withoutAliases(theory, b)], variables);
}

/** Whether a lemma can be the next link in a chain of equivalences that has come to this expression. */
export const goesOnFrom = (theory: Theory, claim: Claim, text: Expr, lemma: Claim): boolean =>
  lemma.variables.every((name) => claim.variables.includes(name)) && isSameTree(theory, claim, lemma.left, text);
