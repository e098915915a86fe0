// The program as the interpreter is given it: S-expressions, each marked as code or as data. In (CONS X (QUOTE (A B))),
// the list (A B) is data and the rest is code. The marks only decide binding times (see `Origin`), so a wrong mark
// costs speed and never correctness.
import { cons, isAtom, NIL, type Pair, type SExpr } from "../../core/data/sexpr.js";
import { encodeFor, type Foreign } from "../conventions/foreign.js";
import { codeOf, isMarked } from "../conventions/writer.js";
import { binding, constant, type Fn, type Form, isPrimitive, type Name, nodesOf, substituted } from "../syntax/tree.js";
import { code, type Origins } from "../translate/code.js";
import type { Term } from "../translate/program.js";
import { namesIn, usageOf, usedBothWays } from "../translate/usage.js";
import { type PartialValue, type StaticValue, staticValue } from "./values.js";

type CodedNode = readonly [code: SExpr, node: Form | Fn];

const piecesIn = (origins: Origins): CodedNode[] => [...origins].map(([cell, node]) => [cell.car, node]);

/** A placeholder holds these, so that the encoder allows for an input that has numbers or strings in it. */
const ANY_NUMBER = "0";
const ANY_STRINGS = cons('""', NIL);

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
  /** Whether the program is written in the convention of another eval. */
  private readonly isEncoded: boolean;

  /** `inputs` are the free variables whose values are dynamic. If they are `quoted`, they stand for constants. */
  constructor(term: Term, inputs: readonly Name[], quoted: boolean, foreign: Foreign | undefined) {
    // An encoded program takes its inputs as definitions, since it may have no alist on which to put them.
    const withPlaceholders = quoted || foreign ? inputs : [];
    this.placeholders = new Map(withPlaceholders.map((name) => [name, cons(ANY_NUMBER, ANY_STRINGS)]));
    this.isEncoded = foreign !== undefined;
    const usages = [term.form, ...term.alist].map(usageOf);
    this.functions = namesIn(usages, "defined");
    this.mayRunConstants = usedBothWays(usages) !== undefined;
    const constants = new Map([...this.placeholders].map(([name, placeholder]) => [name, constant(placeholder)]));
    const form = quoted ? substituted(term.form, constants) : term.form;
    if (!foreign) {
      this.form = this.coded(form);
      this.entries = term.alist.map(({ name, value }) => [
        name,
        value.kind === "constant" ? this.datum(value.value) : this.coded(value, name),
      ]);
      return;
    }
    const defined = quoted ? [] : [...constants].map(([name, value]) => binding(name, value));
    const origins: Origins = new Map();
    const encoded = encodeFor(foreign, { ...term, form, alist: [...defined, ...term.alist] }, origins);
    const marks = [encoded.form, ...encoded.entries.map(([, piece]) => piece)].filter(isMarked);
    this.record(
      [...marks.map(({ code, node }) => [code, node] as const), ...piecesIn(origins)],
      [[undefined, encoded.program.form], ...encoded.program.alist.map(({ name, value }) => [name, value] as const)],
    );
    this.form = staticValue(codeOf(encoded.form), "code");
    this.entries = encoded.entries.map(([name, piece]) => [
      name,
      isMarked(piece) ? staticValue(piece.code, "code") : this.datum(piece),
    ]);
  }

  /** Translates a form, or the function called `name`, to an S-expression. */
  private coded(root: Form | Fn, name?: Name): StaticValue {
    const origins: Origins = new Map();
    const whole = code(root, origins);
    this.record([[whole, root], ...piecesIn(origins)], [[name, root]]);
    return staticValue(whole, "code");
  }

  /** Records which pieces of code are quotations, and in which of the `roots` each piece lies. */
  private record(pieces: readonly CodedNode[], roots: readonly (readonly [Name | undefined, Form | Fn])[]): void {
    const ownerOfNode = new Map<Form | Fn, Name | undefined>();
    for (const [name, root] of roots) {
      // Outer nodes come first, so the innermost label or μ around a node is the last to claim it.
      for (const node of nodesOf(root)) {
        const isRecursion = node.kind === "label" || node.kind === "mu";
        if (node !== root && !isRecursion) continue;
        for (const inner of nodesOf(node)) ownerOfNode.set(inner, isRecursion ? node.name : name);
      }
    }
    for (const [text, node] of pieces) {
      if (node.kind === "constant") this.quoting.add((text as Pair).cdr as Pair);
      const owner = ownerOfNode.get(node);
      if (owner !== undefined && !isAtom(text)) this.owners.set(text, owner);
    }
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

  /**
   * The function of an encoded program whose code lies nearest the top of some values. A closure holds its own code
   * nearer than that of the closures in its environment, often as the tail `(parameters body)` of a λ-expression.
   */
  encodedFunctionIn(values: readonly PartialValue[]): Name | undefined {
    if (!this.isEncoded) return undefined;
    // A set visits what is added to it during the loop, so this is a breadth-first search.
    const reached = new Set(values);
    for (const value of reached) {
      if (value.kind === "pair") reached.add(value.car).add(value.cdr);
      if (value.kind === "closure") for (const captured of value.captured) reached.add(captured);
      if (value.kind !== "static" || value.origin !== "code") continue;
      for (let rest = value.value; !isAtom(rest); rest = rest.cdr) {
        const owner = this.owners.get(rest) ?? this.owners.get(rest.car);
        if (owner !== undefined) return owner;
      }
    }
    return undefined;
  }

  /** The program's function that a piece of its code names, or lies in. */
  functionOf(piece: SExpr): Name | undefined {
    if (!isAtom(piece)) return this.owners.get(piece);
    return this.functions.has(piece) ? piece : undefined;
  }
}
