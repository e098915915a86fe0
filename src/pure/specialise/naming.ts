// Gives the residual program the user's names. It is dynamically scoped too, so no variable may hide a function or an input.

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
import type { Residual } from "./residual.js";
import { simplify } from "./tidy.js";
import { GaveUp } from "./values.js";

/** Some reader, or some interpreter, takes these for something else. */
const RESERVED = ["QUOTE", "COND", "LAMBDA", "LABEL", "FUNCTION", "T", "NIL"];

/** Gives the hint itself or a numbered variant, and never a name that is in use or that the dialect builds in. */
function namer(taken: Iterable<Name>, dialect: Dialect): (hint: Name) => Name {
  return freshNames([...RESERVED, ...taken], (name) => isPrimitive(name, dialect));
}

/** `inputs` gives the name of each variable that is free in `main`. Functions come in the order in which they are first called. */
export function withNames(
  { functions, hints }: Residual,
  main: Form,
  inputs: ReadonlyMap<Name, Name>,
  taken: readonly Name[],
  dialect: Dialect,
): { form: Form; alist: Binding[] } {
  const bodies = new Map(functions.map(({ name, params, body }) => [name, lambda(params, simplify(body, dialect))]));
  const form = simplify(main, dialect);
  const globals = new Map(inputs);
  const nameFunction = namer([...inputs.values(), ...taken], dialect);
  const reached: [Name, Form | Fn][] = [["", form]];
  for (const [, code] of reached) {
    for (const node of nodesOf(code)) {
      if (node.kind !== "name" || globals.has(node.name)) continue;
      globals.set(node.name, nameFunction(hints.get(node.name) ?? "G"));
      reached.push([globals.get(node.name) as Name, bodies.get(node.name) as Fn]);
    }
  }
  const local = <Code extends Form | Fn>(code: Code): Code => {
    // Each function's variables are named apart from the others', which is right only if it uses none of theirs.
    if ([...usageOf(code).freeVariables].some((id) => !inputs.has(id)))
      throw new GaveUp("a residual function would use a variable that it is not given");
    const nameVariable = namer([...globals.values(), ...taken], dialect);
    return renamed(
      code,
      memoised((id: Name) => globals.get(id) ?? nameVariable(hints.get(id) ?? "V")),
    );
  };
  return { form: local(form), alist: reached.slice(1).map(([name, fn]) => binding(name, local(fn as Fn))) };
}
