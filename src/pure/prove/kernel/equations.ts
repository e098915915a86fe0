// From a program to closed first-order equations, by S1–S9. What a function sees of its caller's bindings becomes further
// parameters, and it is translated once for each way in which the function names that it sees are bound.

import { isAtom, NIL, type SExpr } from "../../../core/data/sexpr.js";
import { demand, Rejection, reject } from "../../../core/proof/rejection.js";
import { LENIENT_DEFAULTS } from "../../engines/value.js";
import {
  ARITY,
  type Binding,
  type Constant,
  call,
  constant,
  type Fn,
  type Form,
  isPrimitive,
  lambda,
  type Name,
  named,
} from "../../syntax/tree.js";
import { Needs } from "../../translate/needs.js";
import type { Term as Program } from "../../translate/program.js";
import { usageOf } from "../../translate/usage.js";
import type { Claim, Equation, Equations, Expression } from "./expressions.js";
import type { Statement } from "./statement.js";

/** A name is bound to one of the equation's variables, to what the alist or a label gave it, or to nothing. */
type Meaning = number | Fn | Constant | undefined;
type Scope = ReadonlyMap<Name, Meaning>;

const BOTTOM: Expression = ["bottom"];
const MOST_FUNCTIONS = 5000;

const termOf = (x: SExpr): Expression => (isAtom(x) ? x : ["cons", termOf(x.car), termOf(x.cdr)]);
const upTo = (count: number, from = 0): number[] => Array.from({ length: count }, (_, i) => from + i);

const areSame = <T>(xs: readonly T[], ys: readonly T[]): boolean =>
  xs.length === ys.length && xs.every((x, i) => x === ys[i]);

export class EquationBuilder implements Equations {
  readonly functions = new Map<string, Equation>();
  private readonly globals: Scope;
  private readonly needs: Needs;
  private nesting = 0;
  private readonly made: { fn: Fn; arity: number; needed: readonly Name[]; seen: readonly Meaning[]; name: string }[] =
    [];

  constructor(
    alist: readonly Binding[],
    laws: readonly Statement[],
    readonly lenient: boolean,
  ) {
    this.globals = new Map(alist.toReversed().map(({ name, value }) => [name, value]));
    this.needs = new Needs(
      alist,
      laws.flatMap(({ variables, left, right, when }) => [left, right, when].map((e) => lambda(variables, e))),
    );
  }

  /** What a law says: claims about the functions "left", "right" and "when", which these equations define. */
  meaningOf({ variables, left, right, when, isBothWays }: Statement): { equations: Equations; claims: Claim[] } {
    const n = variables.length;
    const scope = new Map<Name, Meaning>([...this.needs.rebound].map((name) => [name, this.globals.get(name)]));
    for (const [i, name] of variables.entries()) scope.set(name, i);
    const [l, r, p] = this.allOrNothing(() => [left, right, when].map((e) => this.form(e, scope, n))) as [
      Expression,
      Expression,
      Expression,
    ];
    const own = Object.entries({ left: l, right: r, when: ["if", p, "T", BOTTOM] as Expression });
    const functions = new Map([...this.functions, ...own.map(([name, body]) => [name, { arity: n, body }] as const)]);
    const approximates = (less: string, more: string): Claim => ({
      variables: n + 1,
      given: [
        [["when", ...upTo(n)], "T"],
        [[less, ...upTo(n)], n],
      ],
      show: [[[more, ...upTo(n)], n]],
    });
    const claims = [approximates("left", "right"), ...(isBothWays ? [approximates("right", "left")] : [])];
    return { equations: { lenient: this.lenient, functions }, claims };
  }

  /** A law that cannot be translated leaves no half-made function behind, so that it holds up no other law. */
  private allOrNothing<T>(translate: () => T): T {
    const count = this.made.length;
    try {
      return translate();
    } catch (error) {
      for (const { name } of this.made.splice(count)) this.functions.delete(name);
      this.nesting = 0;
      throw error;
    }
  }

  /** A scope may leave out any name, since looking up one that it leaves out rejects the law. */
  private lookUp(name: Name, scope: Scope): Meaning {
    demand(scope.has(name) || !this.needs.rebound.has(name), `the binding of ${name} cannot be followed`);
    return scope.has(name) ? scope.get(name) : this.globals.get(name);
  }

  /** `depth` is the number of variables that are bound here. */
  private form(e: Form, scope: Scope, depth: number): Expression {
    switch (e.kind) {
      case "constant": // S1
        return termOf(e.value);
      case "variable": {
        // S2
        const meaning = this.lookUp(e.name, scope);
        if (meaning === undefined)
          return this.lenient && LENIENT_DEFAULTS.has(e.name) ? termOf(LENIENT_DEFAULTS.get(e.name) ?? NIL) : BOTTOM;
        return typeof meaning === "number" ? meaning : meaning.kind === "constant" ? termOf(meaning.value) : BOTTOM;
      }
      case "call": // S3
        return this.call(e.fn, e.args, scope, depth);
      case "conditional": // S4
        return e.clauses.reduceRight(
          (rest: Expression, { test, result }): Expression => {
            const [p, yes] = [this.form(test, scope, depth), this.form(result, scope, depth)];
            return p === "T" ? yes : ["if", p, yes, rest];
          },
          this.lenient ? NIL : BOTTOM,
        );
      case "funarg":
        return reject("functions as values are not covered");
    }
  }

  private call(fn: Fn, args: readonly Form[], scope: Scope, depth: number): Expression {
    // A function that calls no other, such as null, is written out in place (S6).
    const meaning = fn.kind === "name" && this.nesting > 0 ? this.lookUp(fn.name, scope) : undefined;
    if (typeof meaning === "object" && meaning.kind === "lambda" && usageOf(meaning).functions.size === 0)
      return this.call(meaning, args, scope, depth);
    const isExact = fn.kind !== "lambda" && (fn.kind !== "primitive" || args.length === ARITY[fn.name]);
    if (isExact)
      return this.apply(
        fn,
        args.map((arg) => this.form(arg, scope, depth)),
        scope,
        depth,
      );
    // Every argument is evaluated, even one that is then dropped.
    const body = this.apply(fn, upTo(args.length, depth), scope, depth + args.length);
    return args.reduceRight(
      (rest: Expression, arg, i): Expression => ["let", this.form(arg, scope, depth + i), rest],
      body,
    );
  }

  /** Unless each of `args` is sure to be passed on, all are variables. */
  private apply(fn: Fn, args: readonly Expression[], scope: Scope, depth: number): Expression {
    switch (fn.kind) {
      case "primitive": // S5
        demand(isPrimitive(fn.name), "only the papers' five primitives are covered");
        if (args.length < ARITY[fn.name] && !this.lenient) return BOTTOM;
        return [fn.name.toLowerCase(), ...upTo(ARITY[fn.name]).map((i) => args[i] ?? NIL)];
      case "name": {
        // S6
        const meaning = this.lookUp(fn.name, scope);
        return typeof meaning === "object" && meaning.kind !== "constant"
          ? this.enter(fn.name, meaning, args, scope)
          : BOTTOM;
      }
      case "lambda": {
        // S7. The first of a repeated parameter wins.
        if (args.length < fn.params.length && !this.lenient) return BOTTOM;
        const missing: Constant = { kind: "constant", value: NIL, span: fn.span };
        const bound = fn.params.map((name, i): [Name, Meaning] => [name, (args[i] as number | undefined) ?? missing]);
        return this.form(fn.body, new Map([...scope, ...bound.reverse()]), depth);
      }
      case "label": // S8
      case "mu": // S9, by Theorem 3
        return this.enter(fn.name, fn.body, args, new Map(scope).set(fn.name, fn.body));
    }
  }

  private enter(called: Name, fn: Fn, args: readonly Expression[], scope: Scope): Expression {
    // Needs lumps together all the functions of one name, so it may ask for a name that is out of sight here.
    const needed = this.needs.of(fn).filter((name) => scope.has(name));
    const passed = [...args];
    const seen = needed.map((name): Meaning => {
      const meaning = this.lookUp(name, scope);
      if (typeof meaning === "number") return passed.push(meaning) - 1;
      return meaning?.kind === "constant" ? passed.push(termOf(meaning.value)) - 1 : meaning;
    });
    const known = this.made.find(
      (each) =>
        each.fn === fn && each.arity === args.length && areSame(each.needed, needed) && areSame(each.seen, seen),
    );
    if (known) return [known.name, ...passed];
    demand(this.made.length < MOST_FUNCTIONS, "function names are rebound in too many ways");
    let name = called.toUpperCase();
    // Certificates refer to functions by these names, so the way of making them is fixed.
    const names = new Set(this.made.map((each) => each.name));
    while (names.has(name)) name += "′";
    this.made.push({ fn, arity: args.length, needed, seen, name });
    const inner = new Map(needed.map((need, i) => [need, seen[i]]));
    this.nesting++;
    this.functions.set(name, { arity: passed.length, body: this.apply(fn, upTo(args.length), inner, passed.length) });
    this.nesting--;
    return [name, ...passed];
  }
}

/**
 * The equations of a program with all its laws. Functions are named in the order in which they are reached, so the
 * search and the kernel agree on the names by each starting from this.
 */
export function translationOf({ alist, dialect }: Omit<Program, "form">, laws: readonly Statement[]): EquationBuilder {
  const translation = new EquationBuilder(alist, laws, dialect.lenient);
  // A lemma may use any test of one value as a premise, though no law mentions it.
  const any = constant("T");
  const tests = alist
    .filter(({ value }) => value.kind === "lambda" && value.params.length === 1)
    .map(({ name }) => ({ variables: [], left: any, right: any, when: call(named(name), [any]), isBothWays: false }));
  for (const law of [...laws, ...tests]) {
    try {
      translation.meaningOf(law);
    } catch (error) {
      // The law will meet the same rejection when its own turn comes.
      if (!(error instanceof Rejection)) throw error;
    }
  }
  return translation;
}
