// What the interpreter's own names mean.
import { memoised } from "../../core/lazy.js";
import type { Binding, Fn, Name } from "../syntax/tree.js";
import { Needs } from "../translate/needs.js";
import { usageOf } from "../translate/usage.js";
import { known, type Value } from "./values.js";

/** The names that some λ, label or μ has bound. Any other means what the alist says. */
export type Scope = ReadonlyMap<Name, Value>;

const UNBOUND: Value = { kind: "unbound" };

export const definition = (fn: Fn): Value => ({ kind: "definition", fn, held: [] });

export class Names {
  private readonly globals: Scope;
  readonly needs: Needs["of"];

  constructor(alist: readonly Binding[]) {
    this.needs = new Needs(alist).of;
    this.globals = new Map(
      alist
        .toReversed()
        .map(({ name, value }) => [name, value.kind === "constant" ? known(value.value, "own") : definition(value)]),
    );
  }

  readonly isLeaf = memoised((fn: Fn): boolean => usageOf(fn).functions.size + usageOf(fn).freeVariables.size === 0);

  get(name: Name, scope: Scope): Value {
    return scope.get(name) ?? this.globals.get(name) ?? UNBOUND;
  }
}
