// Alists as the calculus and the 2007 relations have them: syntax, a ::= NIL | a[A/z] | a[fn/z].
import type { Binding, Fn, Name } from "../syntax/tree.js";
import { Environment } from "./environment.js";
import type { Value } from "./value.js";

/** `a[fn/z]`, as a label or the program makes it. */
export class BoundFunction {
  constructor(readonly fn: Fn) {}
}

export type Bound = Value<Alist> | BoundFunction;

export class Alist {
  private constructor(
    /** The newest entry, and the alist that it extends. `NIL` has none. */
    readonly top: { readonly name: Name; readonly value: Bound; readonly rest: Alist } | undefined,
    readonly length: number,
    /** The entries that are not shadowed, so that a lookup need not walk past the rest. */
    private readonly visible: Environment<Bound>,
  ) {}

  static of(bindings: readonly Binding[]): Alist {
    const entries = bindings.map(({ name, value }): [Name, Bound] => [
      name,
      value.kind === "constant" ? value.value : new BoundFunction(value),
    ]);
    const visible = new Environment(new Map(entries));
    return entries.reduceRight(
      (rest, [name, value]) => new Alist({ name, value, rest }, rest.length + 1, visible),
      new Alist(undefined, 0, visible),
    );
  }

  /** a(z) */
  get(name: Name): Bound | undefined {
    return this.visible.get(name);
  }

  /** a[w/z] */
  with(name: Name, value: Bound): Alist {
    return new Alist({ name, value, rest: this }, this.length + 1, this.visible.with(name, value));
  }

  /** Binds parameters, so that the first of a repeated name wins. */
  withAll(names: readonly Name[], values: readonly Bound[]): Alist {
    return values.reduceRight<Alist>((extended, value, i) => extended.with(names[i] ?? "", value), this);
  }
}
