// The environment in which the interpreter's source is evaluated: the meanings of the interpreter's names, and not of
// the program's. The program's alist is just a value that the interpreter passes about.
import { memoised } from "../../core/lazy.js";
import type { Binding, Fn, Name } from "../syntax/tree.js";
import { Needs } from "../translate/needs.js";
import { usageOf } from "../translate/usage.js";
import { type PartialValue, staticValue } from "./values.js";

/** The names that some λ, label or μ has bound. Any other name means what the interpreter's own alist says. */
export type InterpreterScope = ReadonlyMap<Name, PartialValue>;

const UNBOUND: PartialValue = { kind: "unbound" };

export const definition = (fn: Fn): PartialValue => ({ kind: "definition", fn, captured: [] });

export class InterpreterNames {
  private readonly globals: InterpreterScope;
  /** The names that a function may take from its caller's bindings. */
  readonly needs: Needs["of"];

  constructor(alist: readonly Binding[]) {
    this.needs = new Needs(alist).of;
    this.globals = new Map(
      alist
        .toReversed()
        .map(({ name, value }) => [
          name,
          value.kind === "constant" ? staticValue(value.value, "interpreter") : definition(value),
        ]),
    );
  }

  /** Whether a function uses only its parameters and the primitives. */
  readonly isLeaf = memoised((fn: Fn): boolean => usageOf(fn).functions.size + usageOf(fn).freeVariables.size === 0);

  get(name: Name, scope: InterpreterScope): PartialValue {
    return scope.get(name) ?? this.globals.get(name) ?? UNBOUND;
  }
}
