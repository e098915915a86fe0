// Reduces ≅ to ≃ by copying an unshared list. If nothing but the variable x leads to the spine of x, a program cannot
// tell x from a copy of that spine: e ≅ let{x <- copy(x)} e. So let{x <- copy(x)} e ≃ r implies e ≅ r.
// docs/kernel-destructive.md has the argument.

import { reject } from "../../../core/proof/rejection.js";
import { NIL } from "../../data/memory.js";
import { type Comparison, call, type Expr, type Name, type Relation, variable } from "../../syntax/tree.js";
import { usageOfComparison, usesBits } from "../../translate/usage.js";
import type { ProgramAnalysis } from "./analysis.js";
import { hasStandardDefinition } from "./premises.js";

/** Which side of a law runs on a copy, of which list, made by which function. Stored certificates fix these names. */
export interface Copying {
  readonly side: "left" | "right";
  readonly list: Name;
  readonly by: Name;
}

/** A law in the core language, with the whole of its `when`. */
export type ResolvedLaw = Comparison & { readonly variables: readonly Name[]; readonly relation: Relation };

/** The tests that are true of the memory at the start if the condition is. A test after a write is left out. */
function conjunctsOf(analysis: ProgramAnalysis, condition: Expr): Expr[] {
  if (condition.kind !== "if") return [condition];
  const [first, second, otherwise] = condition.args;
  if (otherwise.kind !== "constant" || otherwise.value !== NIL) return [];
  return [...conjunctsOf(analysis, first), ...(analysis.writes([first]) ? [] : conjunctsOf(analysis, second))];
}

/** Whether the `when` says is:pure(list), and avoids(y, spine(list, NIL)) of every other variable y. */
function isUnshared(analysis: ProgramAnalysis, { variables, assumption }: ResolvedLaw, list: Name): boolean {
  type Test = (e: Expr) => boolean;
  const isVariable = (name: Name) => (e: Expr) => e.kind === "variable" && e.name === name;
  const isNil: Test = (e) => e.kind === "constant" && e.value === NIL;
  const isCall = (standard: Name, args: readonly Test[]) => (e: Expr) =>
    e.kind === "call" &&
    hasStandardDefinition(analysis, e.name, standard) &&
    args.every((test, i) => test(e.args[i] as Expr));

  const conjuncts = assumption ? conjunctsOf(analysis, assumption) : [];
  const isSpine = isCall("SPINE", [isVariable(list), isNil]);
  return (
    conjuncts.some(isCall("IS:PURE", [isVariable(list)])) &&
    variables.every((other) => other === list || conjuncts.some(isCall("AVOIDS", [isVariable(other), isSpine])))
  );
}

/** Why the rule does not apply, or nothing if it does. */
export function objectionTo(analysis: ProgramAnalysis, law: ResolvedLaw, { list, by }: Copying): string | undefined {
  if (law.relation === "strong") return "a copy keeps only ≅, which is less than the law says";
  if (!hasStandardDefinition(analysis, by, "REC:COPY:LIST")) return "the function is not known to copy a spine";
  if (usesBits(usageOfComparison(law, analysis.definitions))) return "a copy does not keep the bits";
  if (!isUnshared(analysis, law, list)) return "the `when` does not say that the spine is unshared";
  return undefined;
}

/** The law's sides, of which one now runs on a copy. Throws a `Rejection` unless that keeps ≅. */
export function sidesWithCopy(analysis: ProgramAnalysis, law: ResolvedLaw, copying: Copying): Comparison {
  const objection = objectionTo(analysis, law, copying);
  if (objection) reject(objection);
  const list = variable(copying.list);
  const body = law[copying.side];
  const onCopy: Expr = { kind: "let", names: [list], args: [call(copying.by, [list])], body, span: body.span };
  return { left: law.left, right: law.right, [copying.side]: onCopy };
}
