// The program at each stage of a derivation, which changes it for the items that follow. This file only does what the
// steps state; prove/kernel/steps.ts checks that they are valid.

import { fail } from "../../core/text/diagnostic.js";
import { definitionOf } from "../syntax/reader.js";
import { keyOf } from "../syntax/shape.js";
import {
  type Definition,
  type Derivation,
  type Equation,
  type Expr,
  type Name,
  type Step,
  spell,
  substituted,
  variable,
} from "../syntax/tree.js";
import { freeVariables, isReserved } from "./resolve.js";

/** An equation is named by its left side as it is written, up to the renaming of variables. */
export const nameOf = (head: Expr): string => keyOf([head]);

/** The name that an equation defines, if its left side is a call on distinct variables. */
export function functionOf({ head }: Pick<Equation, "head">): Name | undefined {
  const names: (Name | false)[] =
    head.kind === "call" ? head.args.map((arg) => arg.kind === "variable" && arg.name) : [false];
  return head.kind === "call" &&
    !isReserved(head.name) &&
    !names.includes(false) &&
    new Set(names).size === names.length
    ? head.name
    : undefined;
}

/** The equations that may change, by name. */
export type DerivationState = ReadonlyMap<string, Equation>;

export function firstState({ name, span }: Derivation, written: readonly Definition[]): DerivationState {
  const { params, body } =
    written.find((each) => each.name === name) ?? fail(span, `there is no function ${spell(name)} to derive from`);
  const head: Expr = { kind: "call", name, args: params, span };
  return new Map([[nameOf(head), { head, body }]]);
}

export function stateAfter(before: DerivationState, { rule, subjects, results }: Step): DerivationState {
  const state = new Map(before);
  for (const subject of rule === "drop" ? subjects : []) state.delete(nameOf(subject));
  // An equation that is restated keeps its when, and a function that is abstracted from it inherits that.
  const kept = results.map(({ head, when }) => {
    const earlier = before.get(nameOf(head));
    return when ?? (earlier && restatedAs(head, earlier).when);
  });
  const inherited = rule === "abstract" ? kept.find(Boolean) : undefined;
  for (const [i, equation] of results.entries())
    state.set(nameOf(equation.head), { ...equation, when: kept[i] ?? (i === 0 ? inherited : undefined) });
  return state;
}

/** An equation with its variables renamed, to agree with another spelling of its left side. */
export function restatedAs(head: Expr, equation: Equation): Equation {
  const names = freeVariables([head]);
  const values = new Map(
    freeVariables([equation.head]).map((name, i) => [name, variable(names[i] ?? name, head.span)]),
  );
  return { head, body: substituted(equation.body, values), when: equation.when && substituted(equation.when, values) };
}

const definitionsIn = (state: DerivationState): Definition[] =>
  [...state.values()].flatMap((equation) =>
    functionOf(equation) ? [definitionOf({ ...equation, when: undefined })] : [],
  );

/** The definitions as they are written, with those of a state in their places. */
export function withState(written: readonly Definition[], state: DerivationState): Definition[] {
  return [
    ...new Map([...written, ...definitionsIn(state)].map((definition) => [definition.name, definition])).values(),
  ];
}
