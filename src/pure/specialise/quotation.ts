// The program as the interpreter is given it: S-expressions, each marked as code or as data. In (CONS X (QUOTE (A B))),
// the list (A B) is data and the rest is code. The marks only decide binding times (see `Origin`), so a wrong mark
// costs speed and never correctness.
import { cons, isAtom, NIL, type Pair, type SExpr } from "../../core/data/sexpr.js";
import {
  type Binding,
  constant,
  type Fn,
  type Form,
  isPrimitive,
  type Name,
  nodesOf,
  substituted,
} from "../syntax/tree.js";
import { code, type Origins } from "../translate/code.js";
import { namesIn, usageOf, usedBothWays } from "../translate/usage.js";
import { type StaticValue, staticValue } from "./values.js";

export class QuotedProgram {
  /** For each quoted input, the pair that stands in the code for the input's value. Only the pair's identity matters. */
  readonly placeholders: ReadonlyMap<Name, Pair>;
  readonly form: StaticValue;
  readonly entries: readonly (readonly [name: Name, value: StaticValue])[];
  /** The cdr of each (QUOTE x) in the code. The car of such a pair is data. */
  private readonly quoting = new Set<Pair>();
  /** The program's function in which each piece of code lies. Residual functions are named after these. */
  private readonly owners = new Map<SExpr, Name>();
  private readonly functions: ReadonlySet<Name>;
  /** Whether the program uses a name both as a variable and as a function, and so may call a quoted function. */
  private readonly mayRunConstants: boolean;

  constructor(form: Form, alist: readonly Binding[], quotedInputs: readonly Name[]) {
    this.placeholders = new Map(quotedInputs.map((name) => [name, cons(NIL, NIL)]));
    const usages = [form, ...alist].map(usageOf);
    this.functions = namesIn(usages, "defined");
    this.mayRunConstants = usedBothWays(usages) !== undefined;
    const constants = new Map([...this.placeholders].map(([name, placeholder]) => [name, constant(placeholder)]));
    this.form = this.coded(substituted(form, constants));
    this.entries = alist.map(({ name, value }) => [
      name,
      value.kind === "constant" ? this.datum(value.value) : this.coded(value, name),
    ]);
  }

  /** Translates a form, or the function called `name`, to an S-expression, and records its quotations and owners. */
  private coded(root: Form | Fn, name?: Name): StaticValue {
    const origins: Origins = new Map();
    const whole = code(root, origins);
    const ownerOfNode = new Map<Form | Fn, Name | undefined>();
    // Outer nodes come first, so the innermost label or μ around a node is the last to claim it.
    for (const node of nodesOf(root)) {
      const isRecursion = node.kind === "label" || node.kind === "mu";
      if (node !== root && !isRecursion) continue;
      for (const inner of nodesOf(node)) ownerOfNode.set(inner, isRecursion ? node.name : name);
    }
    const pieces = [[whole, root] as const, ...[...origins].map(([cell, node]) => [cell.car, node] as const)];
    for (const [text, node] of pieces) {
      if (node.kind === "constant") this.quoting.add((text as Pair).cdr as Pair);
      const owner = ownerOfNode.get(node);
      if (owner !== undefined && !isAtom(text)) this.owners.set(text, owner);
    }
    return staticValue(whole, "code");
  }

  /** A constant of the program. It is data, unless it looks like a function and the program may call it. */
  private datum(value: SExpr): StaticValue {
    const isFunction = isAtom(value)
      ? isPrimitive(value) || this.functions.has(value)
      : value.car === "LAMBDA" || value.car === "LABEL";
    return staticValue(value, this.mayRunConstants && isFunction ? "code" : "data");
  }

  /** The car or cdr of a static pair. The part has the pair's origin, except where it is quoted. */
  select({ value, origin }: StaticValue, which: "car" | "cdr"): StaticValue {
    const pair = value as Pair;
    return which === "car" && origin === "code" && this.quoting.has(pair)
      ? this.datum(pair.car)
      : staticValue(pair[which], origin);
  }

  /** The program's function that a piece of its code names, or lies in. */
  functionOf(piece: SExpr): Name | undefined {
    if (!isAtom(piece)) return this.owners.get(piece);
    return this.functions.has(piece) ? piece : undefined;
  }
}
