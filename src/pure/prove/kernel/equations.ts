// Translates a program to closed first-order equations, following the semantic equations S1–S9. Dynamic binding is
// removed by lambda lifting: the variables that a function reads from its caller's alist become further parameters. So
// g[] = x, called in λ[[x]; g[]], becomes G(x) = x. A function is translated once for each way in which the function
// names that it reads are bound.

import { isAtom, NIL, type SExpr } from "../../../core/data/sexpr.js";
import { demand, Rejection } from "../../../core/proof/rejection.js";
import { LENIENT_DEFAULTS } from "../../engines/value.js";
import type { Dialect } from "../../syntax/dialect.js";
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
import { addedPrimitive, checkConstant, reportedAt, uncovered } from "./data-only.js";
import type { Claim, Equation, Equations, Expression } from "./expressions.js";
import type { Statement } from "./statement.js";

/** A name is bound to one of the equation's variables, to what the alist or a label gave it, or to nothing. */
type NameMeaning = number | Fn | Constant | undefined;
/** What is known of the alist at one place in the program, before the program runs. */
type StaticAlist = ReadonlyMap<Name, NameMeaning>;

const BOTTOM: Expression = ["bottom"];
/** Bounds the number of translated functions, since rebinding function names can multiply them. */
const MOST_FUNCTIONS = 5000;

/** One translation of a function. A call with the same function, arity and bindings shares its equation. */
interface Instance {
  readonly fn: Fn;
  readonly arity: number;
  /** The names that the function reads from its caller's alist, and what each means inside the equation. */
  readonly needed: readonly Name[];
  readonly meanings: readonly NameMeaning[];
  /** The name of the equation. */
  readonly name: string;
}

const expressionOf = (x: SExpr): Expression => (isAtom(x) ? x : ["cons", expressionOf(x.car), expressionOf(x.cdr)]);
const upTo = (count: number, from = 0): number[] => Array.from({ length: count }, (_, i) => from + i);

const areSame = <T>(xs: readonly T[], ys: readonly T[]): boolean =>
  xs.length === ys.length && xs.every((x, i) => x === ys[i]);

/** Builds the equations of one program, adding each function when a law first reaches it. */
export class EquationBuilder implements Equations {
  readonly functions = new Map<string, Equation>();
  readonly lenient: boolean;
  private readonly globals: StaticAlist;
  private readonly needs: Needs;
  /** How many function bodies are being translated. It is 0 in a law's own forms. */
  private nesting = 0;
  private readonly instances: Instance[] = [];

  constructor(
    alist: readonly Binding[],
    laws: readonly Statement[],
    private readonly dialect: Dialect,
  ) {
    this.lenient = dialect.lenient;
    this.globals = new Map(alist.toReversed().map(({ name, value }) => [name, value]));
    this.needs = new Needs(
      alist,
      laws.flatMap(({ variables, left, right, when }) => [left, right, when].map((e) => lambda(variables, e))),
    );
  }

  /**
   * A law as claims about three further functions, "left", "right" and "when". The claim for left ⊑ right is: if
   * when(xs) = T and left(xs) = v, then right(xs) = v. The three names are in lower case, so no program can clash with
   * them.
   */
  meaningOf({ variables, left, right, when, isBothWays }: Statement): { equations: Equations; claims: Claim[] } {
    const n = variables.length;
    const scope = new Map<Name, NameMeaning>([...this.needs.rebound].map((name) => [name, this.globals.get(name)]));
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
    const count = this.instances.length;
    try {
      return translate();
    } catch (error) {
      for (const { name } of this.instances.splice(count)) this.functions.delete(name);
      this.nesting = 0;
      throw error;
    }
  }

  /**
   * Invariant: a name that the program rebinds is never taken from the globals. If the scope lacks such a name, the law
   * is rejected. So a name that `Needs` overlooks can lose a proof, but cannot give a false one.
   */
  private lookUp(name: Name, scope: StaticAlist): NameMeaning {
    demand(scope.has(name) || !this.needs.rebound.has(name), `the binding of ${name} cannot be followed`);
    return scope.has(name) ? scope.get(name) : this.globals.get(name);
  }

  /** `depth` is the number of variables that are bound here. */
  private form(e: Form, scope: StaticAlist, depth: number): Expression {
    switch (e.kind) {
      case "constant": // S1
        return this.constant(e);
      case "variable": {
        // S2
        const meaning = this.lookUp(e.name, scope);
        if (meaning === undefined) {
          const hasDefault = this.lenient && LENIENT_DEFAULTS.has(e.name);
          if (!hasDefault && this.dialect.extended) uncovered("needs a variable that is not defined", e.span);
          return hasDefault ? expressionOf(LENIENT_DEFAULTS.get(e.name) ?? NIL) : BOTTOM;
        }
        if (typeof meaning === "number") return meaning;
        if (meaning.kind === "constant") return this.constant(meaning);
        return this.dialect.funarg ? uncovered("uses a function as a value", e.span) : BOTTOM;
      }
      case "call": // S3
        return reportedAt(e.span, () => this.call(e.fn, e.args, scope, depth));
      case "conditional": // S4
        return e.clauses.reduceRight(
          (rest: Expression, { test, result }): Expression => {
            const p = this.form(test, scope, depth);
            const yes = this.form(result, scope, depth);
            return p === "T" ? yes : ["if", p, yes, rest];
          },
          this.lenient ? NIL : BOTTOM,
        );
      case "funarg":
        return uncovered("uses a function as a value", e.span);
    }
  }

  private constant({ value, span }: Constant): Expression {
    if (this.dialect.extended) checkConstant(value, span);
    return expressionOf(value);
  }

  private call(fn: Fn, args: readonly Form[], scope: StaticAlist, depth: number): Expression {
    // A function that calls no other, such as null, is written out in place (S6).
    const meaning = fn.kind === "name" && this.nesting > 0 ? this.lookUp(fn.name, scope) : undefined;
    if (typeof meaning === "object" && meaning.kind === "lambda" && usageOf(meaning).functions.size === 0)
      return this.call(meaning, args, scope, depth);
    const evaluatesEveryArgument = fn.kind !== "lambda" && (fn.kind !== "primitive" || args.length === ARITY[fn.name]);
    if (evaluatesEveryArgument) {
      const translated = args.map((arg) => this.form(arg, scope, depth));
      return this.apply(fn, translated, scope, depth);
    }
    // LISP evaluates every argument, even an argument that is then dropped, so each is first bound by a `let`.
    const body = this.apply(fn, upTo(args.length, depth), scope, depth + args.length);
    return args.reduceRight(
      (rest: Expression, arg, i): Expression => ["let", this.form(arg, scope, depth + i), rest],
      body,
    );
  }

  /**
   * Invariant: for a λ, or a primitive with the wrong number of arguments, `args` are all variables (see `call`).
   * Dropping or copying an argument therefore cannot hide that it is ⊥.
   */
  private apply(fn: Fn, args: readonly Expression[], scope: StaticAlist, depth: number): Expression {
    switch (fn.kind) {
      case "primitive": // S5
        if (!isPrimitive(fn.name)) return addedPrimitive(fn, args);
        if (args.length < ARITY[fn.name] && !this.lenient) return BOTTOM;
        return [fn.name.toLowerCase(), ...upTo(ARITY[fn.name]).map((i) => args[i] ?? NIL)];
      case "name": {
        // S6
        const meaning = this.lookUp(fn.name, scope);
        if (typeof meaning === "object" && meaning.kind !== "constant")
          return this.enter(fn.name, meaning, args, scope);
        if (meaning !== undefined && this.dialect.funarg) uncovered("calls a value as a function", fn.span);
        return this.dialect.extended ? uncovered("needs a function that is not defined", fn.span) : BOTTOM;
      }
      case "lambda": {
        // S7. The first of a repeated parameter wins.
        if (args.length < fn.params.length && !this.lenient) return BOTTOM;
        const missing: Constant = { kind: "constant", value: NIL, span: fn.span };
        const bound = fn.params.map((name, i): [Name, NameMeaning] => [
          name,
          (args[i] as number | undefined) ?? missing,
        ]);
        return this.form(fn.body, new Map([...scope, ...bound.reverse()]), depth);
      }
      case "label": // S8
      case "mu": // S9, by Theorem 3
        return this.enter(fn.name, fn.body, args, new Map(scope).set(fn.name, fn.body));
    }
  }

  /** A call of the equation for `fn`, which is made now unless an earlier call had the same bindings. */
  private enter(called: Name, fn: Fn, args: readonly Expression[], scope: StaticAlist): Expression {
    // Needs lumps together all the functions of one name, so it may ask for a name that is out of sight here.
    const needed = this.needs.of(fn).filter((name) => scope.has(name));
    const passed = [...args];
    const meanings = needed.map((name): NameMeaning => {
      const meaning = this.lookUp(name, scope);
      if (typeof meaning === "number") passed.push(meaning);
      else if (meaning?.kind === "constant") passed.push(this.constant(meaning));
      else return meaning;
      // Inside the equation, a name that is bound to data means the parameter that has just been added.
      return passed.length - 1;
    });
    const known = this.instances.find(
      (each) =>
        each.fn === fn &&
        each.arity === args.length &&
        areSame(each.needed, needed) &&
        areSame(each.meanings, meanings),
    );
    if (known) return [known.name, ...passed];
    demand(this.instances.length < MOST_FUNCTIONS, "function names are rebound in too many ways");
    let name = called.toUpperCase();
    // Certificates refer to functions by these names, so the way of making them is fixed.
    const names = new Set(this.instances.map((each) => each.name));
    while (names.has(name)) name += "′";
    // The instance is recorded before its body is translated, so that a recursive call finds it.
    this.instances.push({ fn, arity: args.length, needed, meanings, name });
    const inner = new Map(needed.map((need, i) => [need, meanings[i]]));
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
  const translation = new EquationBuilder(alist, laws, dialect);
  // Each function of one parameter is translated too, since a lemma may use it as a premise though no law mentions it.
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
