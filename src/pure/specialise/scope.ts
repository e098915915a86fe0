// Binding is dynamic, so a function of the interpreter may depend on more than its arguments. This finds out on what.

import { memoised } from "../../core/lazy.js";
import { type Binding, type Fn, type Form, type Name, nodesOf, partsOf } from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";
import { known, type Value } from "./values.js";

/** The names that some λ, label or μ has bound. Any other means what the alist says. */
export type Scope = ReadonlyMap<Name, Value>;

const UNBOUND: Value = { kind: "unbound" };

const bindersOf = (node: Form | Fn): readonly Name[] =>
  node.kind === "lambda" ? node.params : node.kind === "label" || node.kind === "mu" ? [node.name] : [];

export const definition = (fn: Fn): Value => ({ kind: "definition", fn, held: [] });

export class Names {
  private readonly globals: ReadonlyMap<Name, Value>;
  private readonly rebound: ReadonlySet<Name>;
  /** What calling a name may need, whichever of its definitions is in force. */
  private readonly reach = new Map<Name, Set<Name>>();

  constructor(alist: readonly Binding[]) {
    this.globals = new Map(
      alist
        .toReversed()
        .map(({ name, value }) => [name, value.kind === "constant" ? known(value.value, "own") : definition(value)]),
    );
    const nodes = alist.flatMap(({ value }) => nodesOf(value));
    this.rebound = new Set(nodes.flatMap(bindersOf));
    const labels = nodes.flatMap((node) =>
      node.kind === "label" || node.kind === "mu" ? [{ name: node.name, value: node.body }] : [],
    );
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (const { name, value } of [...alist, ...labels]) {
        const before = this.reach.get(name) ?? new Set();
        const after = new Set([...before, ...this.freeIn(value)]);
        this.reach.set(name, after);
        hasGrown ||= after.size > before.size;
      }
    }
  }

  private freeIn(node: Form | Fn): Name[] {
    const free = new Set<Name>();
    const scan = (part: Form | Fn, bound: readonly Name[]): void => {
      if ((part.kind === "variable" || part.kind === "name") && !bound.includes(part.name)) {
        for (const name of [part.name, ...(this.reach.get(part.name) ?? [])])
          if (this.rebound.has(name) && !bound.includes(name)) free.add(name);
      }
      for (const inner of partsOf(part)) scan(inner, [...bound, ...bindersOf(part)]);
    };
    scan(node, []);
    return [...free];
  }

  /** The names whose bindings a function may see, apart from its own parameters. */
  readonly needs = memoised((fn: Fn): readonly Name[] => this.freeIn(fn));

  readonly isLeaf = memoised((fn: Fn): boolean => usageOf(fn).functions.size + usageOf(fn).freeVariables.size === 0);

  get(name: Name, scope: Scope): Value {
    return scope.get(name) ?? this.globals.get(name) ?? UNBOUND;
  }
}
