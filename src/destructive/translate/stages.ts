// A derivation changes the program for the items after it. This follows what its steps state; prove/ asks whether they may.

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
export type State = ReadonlyMap<string, Equation>;

export function firstState({ name, span }: Derivation, written: readonly Definition[]): State {
  const { params, body } =
    written.find((each) => each.name === name) ?? fail(span, `there is no function ${spell(name)} to derive from`);
  const head: Expr = { kind: "call", name, args: params, span };
  return new Map([[nameOf(head), { head, body }]]);
}

export function stateAfter(before: State, { rule, subjects, results }: Step): State {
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

/** An equation, with the names that another way of writing its left side gives the variables. */
export function restatedAs(head: Expr, equation: Equation): Equation {
  const names = freeVariables([head]);
  const values = new Map(
    freeVariables([equation.head]).map((name, i) => [name, variable(names[i] ?? name, head.span)]),
  );
  return { head, body: substituted(equation.body, values), when: equation.when && substituted(equation.when, values) };
}

const definitionsIn = (state: State): Definition[] =>
  [...state.values()].flatMap((equation) =>
    functionOf(equation) ? [definitionOf({ ...equation, when: undefined })] : [],
  );

/** The definitions as they are written, with those of a state in their places. */
export function withState(written: readonly Definition[], state: State): Definition[] {
  return [
    ...new Map([...written, ...definitionsIn(state)].map((definition) => [definition.name, definition])).values(),
  ];
}
