import { call, type Expr, substituted, variable, withArgs } from "../../syntax/tree.js";
import { nameOf } from "../../translate/stages.js";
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

/** Whether two expressions in a claim's variables are one text, but for aliases and the names that a let binds. */
export function isSameText(theory: Theory, { variables }: Claim, a: Expr, b: Expr): boolean {
  const all = variables.map((name) => variable(name));
  const textOf = (e: Expr): string => nameOf(call("", [...all, withoutAliases(theory, e)]));
  return textOf(a) === textOf(b);
}

/** Whether a lemma can be the next link in a chain of equivalences that has come to this text. */
export const goesOnFrom = (theory: Theory, claim: Claim, text: Expr, lemma: Claim): boolean =>
  lemma.variables.every((name) => claim.variables.includes(name)) && isSameText(theory, claim, lemma.left, text);
