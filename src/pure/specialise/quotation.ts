// A program as the interpreter is given it, with its code told from its data. That only decides what is done now
// and what is left for later, so a wrong guess costs speed and never correctness.
import { cons, isAtom, NIL, type Pair, type SExpr } from "../../core/data/sexpr.js";
import {
  type Binding,
  constant,
  type Fn,
  type Form,
  isPrimitive,
  lambda,
  mapForm,
  type Name,
  nodesOf,
  recursion,
} from "../syntax/tree.js";
import { code, type Origins } from "../translate/code.js";
import { namesIn, usageOf, usedBothWays } from "../translate/usage.js";
import { type Known, known } from "./values.js";

/** The form with a constant in place of each free occurrence of the given variables. */
function withConstants(e: Form, constants: ReadonlyMap<Name, SExpr>): Form {
  const inFn = (fn: Fn, outer: ReadonlyMap<Name, SExpr>): Fn => {
    if (!("body" in fn)) return fn;
    const bound = fn.kind === "lambda" ? fn.params : [fn.name];
    const inner = new Map([...outer].filter(([name]) => !bound.includes(name)));
    if (fn.kind === "lambda") return lambda(fn.params, withConstants(fn.body, inner), fn.span);
    return recursion(fn.kind, fn.name, inFn(fn.body, inner), fn.span);
  };
  const value = e.kind === "variable" ? constants.get(e.name) : undefined;
  if (value !== undefined) return constant(value, e.span);
  return mapForm(
    e,
    (part) => withConstants(part, constants),
    (fn) => inFn(fn, constants),
  );
}

export class Quotation {
  /** For each quoted input, the cell that stands in the code where its constant will be. Only its identity matters. */
  readonly blanks: ReadonlyMap<Name, Pair>;
  readonly form: Known;
  readonly entries: readonly (readonly [name: Name, value: Known])[];
  /** The cells of code whose car is a constant. */
  private readonly quoting = new Set<Pair>();
  /** The function in whose text each cell of code lies. */
  private readonly owners = new Map<SExpr, Name>();
  private readonly functions: ReadonlySet<Name>;
  private readonly mayRunConstants: boolean;

  constructor(form: Form, alist: readonly Binding[], quotedInputs: readonly Name[]) {
    this.blanks = new Map(quotedInputs.map((name) => [name, cons(NIL, NIL)]));
    const usages = [form, ...alist].map(usageOf);
    this.functions = namesIn(usages, "defined");
    this.mayRunConstants = usedBothWays(usages) !== undefined;
    this.form = this.coded(withConstants(form, this.blanks));
    this.entries = alist.map(({ name, value }) => [
      name,
      value.kind === "constant" ? this.datum(value.value) : this.coded(value, name),
    ]);
  }

  private coded(root: Form | Fn, name?: Name): Known {
    const origins: Origins = new Map();
    const whole = code(root, origins);
    const owners = new Map<Form | Fn, Name | undefined>();
    for (const node of nodesOf(root)) {
      if (node === root || node.kind === "label" || node.kind === "mu")
        for (const inner of nodesOf(node)) owners.set(inner, "body" in node && "name" in node ? node.name : name);
    }
    for (const [text, node] of [
      [whole, root] as const,
      ...[...origins].map(([cell, node]) => [cell.car, node] as const),
    ]) {
      if (node.kind === "constant") this.quoting.add((text as Pair).cdr as Pair);
      const owner = owners.get(node);
      if (owner !== undefined && !isAtom(text)) this.owners.set(text, owner);
    }
    return known(whole, "code");
  }

  /** A program that is not nice may pass a quoted function about, and call it. */
  private datum(value: SExpr): Known {
    const isFunction = isAtom(value)
      ? isPrimitive(value) || this.functions.has(value)
      : value.car === "LAMBDA" || value.car === "LABEL";
    return known(value, this.mayRunConstants && isFunction ? "code" : "data");
  }

  half({ value, origin }: Known, which: "car" | "cdr"): Known {
    const pair = value as Pair;
    return which === "car" && origin === "code" && this.quoting.has(pair)
      ? this.datum(pair.car)
      : known(pair[which], origin);
  }

  /** The program's function that a piece of its code names, or lies in. */
  functionOf(piece: SExpr): Name | undefined {
    return isAtom(piece) ? (this.functions.has(piece) ? piece : undefined) : this.owners.get(piece);
  }
}
