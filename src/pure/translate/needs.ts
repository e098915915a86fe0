// Interprocedural free-variable analysis, by iteration to a fixed point (Gordon 1975, Theorem 4). Binding is dynamic, so a
// function depends on the free names of every function that it calls: if g uses a free x and f calls g, then f needs x.
// usage.ts differs in reading one function's text alone, and in including the names that no λ, label or μ rebinds.
import { memoised } from "../../core/lazy.js";
import { type Binding, type Fn, type Form, type Name, nodesOf, partsOf } from "../syntax/tree.js";

function bindersOf(node: Form | Fn): readonly Name[] {
  if (node.kind === "lambda") return node.params;
  return node.kind === "label" || node.kind === "mu" ? [node.name] : [];
}

export class Needs {
  /** The names that some λ, label or μ binds. Any other always means what the alist says. */
  readonly rebound: ReadonlySet<Name>;
  /** What calling a name may need, whichever of its definitions is in force. */
  private readonly reach = new Map<Name, Set<Name>>();

  constructor(alist: readonly Binding[], others: readonly (Form | Fn)[] = []) {
    const nodes = [...alist.map(({ value }) => value), ...others].flatMap(nodesOf);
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

  /** The rebound names whose bindings a function may see, apart from its own parameters. */
  readonly of = memoised((fn: Fn): readonly Name[] => this.freeIn(fn));
}
