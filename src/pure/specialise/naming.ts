// Renames the residual program's numbered functions and variables after the user's own, and drops the functions that are
// never called. The residual program is dynamically scoped, so no variable may have the name of a function or an input.

import { memoised } from "../../core/lazy.js";
import { freshNames } from "../../core/names.js";
import type { Dialect } from "../syntax/dialect.js";
import {
  type Binding,
  binding,
  type Fn,
  type Form,
  isPrimitive,
  lambda,
  type Name,
  nodesOf,
  renamed,
} from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";
import type { ResidualProgram } from "./parameters.js";
import { simplify } from "./tidy.js";
import { GaveUp } from "./values.js";

/** Names that have a special meaning to a reader or to an interpreter. */
const RESERVED = ["QUOTE", "COND", "LAMBDA", "LABEL", "FUNCTION", "T", "NIL"];

/** A supply of names. Each is the hint or a numbered variant of the hint, and is neither in use nor a primitive. */
function namer(taken: Iterable<Name>, dialect: Dialect): (hint: Name) => Name {
  return freshNames([...RESERVED, ...taken], (name) => isPrimitive(name, dialect));
}

/**
 * The finished residual program, simplified and named. `inputs` gives the name of each variable that is free in `main`.
 * Functions come in the order in which a breadth-first walk from `main` reaches them.
 */
export function withNames(
  { functions, main }: ResidualProgram,
  nameHints: ReadonlyMap<Name, Name>,
  inputs: ReadonlyMap<Name, Name>,
  taken: readonly Name[],
  dialect: Dialect,
): { form: Form; alist: Binding[] } {
  const bodies = new Map(functions.map(({ name, params, body }) => [name, lambda(params, simplify(body, dialect))]));
  const form = simplify(main, dialect);
  const globals = new Map(inputs);
  const nameFunction = namer([...inputs.values(), ...taken], dialect);
  const reached: [Name, Form | Fn][] = [["", form]];
  // The loop adds to `reached`, and so goes on until it has seen every function that can be called.
  for (const [, code] of reached) {
    for (const node of nodesOf(code)) {
      if (node.kind !== "name" || globals.has(node.name)) continue;
      globals.set(node.name, nameFunction(nameHints.get(node.name) ?? "G"));
      reached.push([globals.get(node.name) as Name, bodies.get(node.name) as Fn]);
    }
  }
  const nameVariablesIn = <Code extends Form | Fn>(code: Code): Code => {
    // Each function names its variables independently. That is right only if no function uses another's variable.
    if ([...usageOf(code).freeVariables].some((id) => !inputs.has(id)))
      throw new GaveUp("a residual function would use a variable that it is not given");
    const nameVariable = namer([...globals.values(), ...taken], dialect);
    return renamed(
      code,
      memoised((id: Name) => globals.get(id) ?? nameVariable(nameHints.get(id) ?? "V")),
    );
  };
  return {
    form: nameVariablesIn(form),
    alist: reached.slice(1).map(([name, fn]) => binding(name, nameVariablesIn(fn as Fn))),
  };
}
