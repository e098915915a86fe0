// Free-variable analysis: how one form or function uses identifiers, judged by its own text alone. Linking and the
// hypotheses of Theorem 5 both start from this. needs.ts differs in following calls into other functions.
import type { SExpr } from "../../core/data/sexpr.js";
import { type Binding, type Fn, type Form, type Name, partsOf } from "../syntax/tree.js";

export interface Usage {
  /** FORMVARS and FUNVARS (Gordon 1975, Definition 3). */
  readonly variables: Set<Name>;
  readonly functions: Set<Name>;
  /** Those that occur where no λ, label or μ around them binds them. */
  readonly freeVariables: Set<Name>;
  readonly freeFunctions: Set<Name>;
  readonly parameters: Set<Name>;
  /** The names that a label, a μ or the alist binds to a function. */
  readonly defined: Set<Name>;
  /** The names that a μ binds. */
  readonly fixedPoints: Set<Name>;
  /** The names at the head of a call. */
  readonly called: Set<Name>;
  readonly constants: SExpr[];
}

const known = new WeakMap<Form | Fn | Binding, Usage>();

export function usageOf(root: Form | Fn | Binding): Usage {
  let usage = known.get(root);
  if (usage) return usage;
  usage = {
    variables: new Set(),
    functions: new Set(),
    freeVariables: new Set(),
    freeFunctions: new Set(),
    parameters: new Set(),
    defined: new Set(),
    fixedPoints: new Set(),
    called: new Set(),
    constants: [],
  };
  if (root.kind === "binding") {
    const isVariable = root.value.kind === "constant";
    (isVariable ? usage.variables : usage.functions).add(root.name);
    if (!isVariable) usage.defined.add(root.name);
  }
  gather(root.kind === "binding" ? root.value : root, new Set(), usage);
  known.set(root, usage);
  return usage;
}

function gather(node: Form | Fn, bound: Set<Name>, usage: Usage): void {
  let binds: readonly Name[] = [];
  switch (node.kind) {
    case "constant":
      usage.constants.push(node.value);
      break;
    case "variable":
      usage.variables.add(node.name);
      if (!bound.has(node.name)) usage.freeVariables.add(node.name);
      break;
    case "name":
      usage.functions.add(node.name);
      if (!bound.has(node.name)) usage.freeFunctions.add(node.name);
      break;
    case "call":
      if (node.fn.kind === "name") usage.called.add(node.fn.name);
      break;
    case "lambda":
      binds = node.params;
      for (const name of binds) {
        usage.variables.add(name);
        usage.parameters.add(name);
      }
      break;
    case "label":
    case "mu":
      binds = [node.name];
      usage.functions.add(node.name);
      usage.defined.add(node.name);
      if (node.kind === "mu") usage.fixedPoints.add(node.name);
      break;
    case "funarg":
    case "conditional":
    case "primitive":
      break;
  }
  // A quoted function may be called after the binders around it have gone.
  const inner = node.kind === "funarg" && !node.closed ? new Set<Name>() : bound;
  const fresh = binds.filter((name) => !inner.has(name));
  for (const name of fresh) inner.add(name);
  for (const part of partsOf(node)) gather(part, inner, usage);
  for (const name of fresh) inner.delete(name);
}

/** One set of names, taken over several usages. */
export const namesIn = (usages: readonly Usage[], set: Exclude<keyof Usage, "constants">): Set<Name> =>
  new Set(usages.flatMap((usage) => [...usage[set]]));

/** An identifier that is used both as a variable and as a function name. A program with none is nice. */
export function usedBothWays(usages: readonly Usage[]): Name | undefined {
  const functions = namesIn(usages, "functions");
  return [...namesIn(usages, "variables")].find((name) => functions.has(name));
}
