// What the search knows of one program: its functions, the helper functions that the search defines, and the lemmas
// proved so far. It lasts from one law to the next, so that later laws can use earlier lemmas.

import { memoised } from "../../../core/lazy.js";
import type { Meter } from "../../../core/limits.js";
import type { EquationBuilder } from "../kernel/equations.js";
import {
  argsOf,
  type Claim,
  type Equation,
  type Equations,
  type Expression,
  isCall,
  type Proof,
} from "../kernel/expressions.js";
import { functionsIn, keyOf, subexpressions, substitute, variablesIn } from "./claims.js";

/** A claim with a number. Until it has a proof, it can serve only as an induction hypothesis. */
export interface Lemma {
  readonly id: number;
  readonly claim: Claim;
  /**
   * `domain`: a call has a value, or a value lies in a domain. `found`: the search discovered it. `law`: the user
   * stated it.
   */
  kind: "domain" | "found" | "law";
  proof?: Proof;
  /** The lemmas that it was proved together with, itself included. */
  group: readonly Lemma[];
}

/** The domains that every program has. */
export const ATOM = "atom?";
export const TRUTH = "truth?";
export const LIST = "list?";
/** Whether one list has at most as many elements as another. termination.ts uses it. */
export const NO_LONGER = "no-longer?";
/** Appends two lists, and so adds two unary numbers. observers.ts uses it. */
export const APPEND = "append";

export class Theory implements Equations {
  readonly lenient: boolean;
  readonly falsity: string;
  readonly functions = new Map<string, Equation>();
  /** The functions that the search has defined for itself. */
  readonly definitions = new Map<string, Equation>();
  /** The definitions that bounds.ts has made. */
  readonly bounds = new Set<string>();
  readonly lemmas: Lemma[] = [];
  /** Every lemma that was ever tried, by its id. */
  readonly tried: Lemma[] = [];

  private meter: Meter | undefined;

  constructor(translation: EquationBuilder) {
    this.lenient = translation.lenient;
    this.falsity = this.lenient ? "NIL" : "F";
    this.define(ATOM, 1, ["atom", 0]);
    this.define(LIST, 1, ["if", ["atom", 0], ["eq", 0, "NIL"], [LIST, ["cdr", 0]]]);
    this.define(TRUTH, 1, ["if", 0, this.lenient ? ["eq", 0, "T"] : "T", "T"]);
    const restIsNoLonger: Expression = [NO_LONGER, ["cdr", 0], ["cdr", 1]];
    this.define(NO_LONGER, 2, ["if", ["atom", 0], "T", ["if", ["atom", 1], this.falsity, restIsNoLonger]]);
    this.define(APPEND, 2, ["if", ["atom", 0], 1, ["cons", ["car", 0], [APPEND, ["cdr", 0], 1]]]);
  }

  /** Does some work under a meter. Every loop of the search calls `tick`, so the work ends when the time is up. */
  metered<T>(meter: Meter, work: () => T): T {
    this.meter = meter;
    try {
      return work();
    } finally {
      this.meter = undefined;
    }
  }

  readonly tick = (): void => this.meter?.poll();
  /** For work that is too small to be worth a look at the clock each time. */
  readonly smallTick = (): void => this.meter?.tick();

  /** Adds the functions that have been translated so far. */
  learn({ functions }: EquationBuilder): void {
    for (const [name, equation] of functions) this.functions.set(name, equation);
  }

  /** Adds a function of the search's own, and returns its name. */
  define(name: string, arity: number, body: Expression): string {
    for (const table of [this.functions, this.definitions]) table.set(name, { arity, body });
    return name;
  }

  bodyOf(fn: string): Expression {
    return (this.functions.get(fn) as Equation).body;
  }

  /**
   * An equivalent expression made only of calls and cons, which matching can handle. Any other operation moves into
   * a helper function. The variables below `depth` are free, and the rest are bound by `let`.
   */
  flat(expression: Expression, depth: number): Expression {
    if (typeof expression !== "object") return expression;
    const [op] = expression;
    const inner = (): Expression[] => argsOf(expression).map((arg) => this.flat(arg, depth));
    if (op === "cons" || isCall(expression)) return [op, ...inner()];
    if (op === "atom") return [ATOM, ...inner()];
    if (op === "car" || op === "cdr" || op === "eq")
      return [this.named(op === "eq" ? 2 : 1, op === "eq" ? [op, 0, 1] : [op, 0]), ...inner()];
    const free = variablesIn(expression).filter((variable) => variable < depth);
    return [
      this.named(
        free.length,
        substitute(expression, (v) => (v < depth ? free.indexOf(v) : v - depth + free.length)),
      ),
      ...free,
    ];
  }

  /** The name of the helper function with this body, which is defined if it is new. */
  named(arity: number, body: Expression): string {
    for (const [name, known] of this.definitions)
      if (known.arity === arity && keyOf(known.body) === keyOf(body)) return name;
    return this.define(`helper ${this.definitions.size}`, arity, body);
  }

  /** The functions that a call of this one may lead to. */
  readonly reach = memoised((fn: string): ReadonlySet<string> => {
    const found = functionsIn([this.bodyOf(fn)]);
    for (const each of found) for (const callee of functionsIn([this.bodyOf(each)])) found.add(callee);
    return found;
  });

  readonly isRecursive = memoised((fn: string): boolean => this.isOwn(fn) && this.reach(fn).has(fn));

  /** The parameter that a function looks at first. */
  firstInspectedParameter(fn: string): number | undefined {
    const [test] = subexpressions(this.bodyOf(fn)).filter(
      (part) => typeof part === "object" && (part[0] === "let" || part[0] === "atom"),
    );
    return typeof test === "object" && typeof test[1] === "number" ? test[1] : undefined;
  }

  areMutual(f: string, g: string): boolean {
    return this.reach(f).has(g) && this.reach(g).has(f);
  }

  /** Whether its text shows that an expression gives only truth values. */
  isTest(expression: Expression, assumed: readonly string[] = []): boolean {
    if (typeof expression !== "object") return expression === "T" || expression === this.falsity;
    const [op, ...args] = expression;
    if (isCall(expression)) return assumed.includes(op) || this.isTest(this.bodyOf(op), [...assumed, op]);
    if (op === "if" || op === "let") return args.slice(1).every((branch) => this.isTest(branch, assumed));
    return ["atom", "eq", "bottom"].includes(op);
  }

  readonly isPredicate = memoised((fn: string): boolean => this.isOwn(fn) && this.isTest([fn]));

  /** Whether a function belongs to the program or the search, unlike the current law's `left`, `right` and `when`. */
  isOwn(fn: string): boolean {
    return this.functions.has(fn);
  }

  /** Gives a claim a number, as a lemma that has no proof yet. */
  conjecture(claim: Claim, kind: Lemma["kind"]): Lemma {
    const lemma: Lemma = { id: this.tried.length, claim, kind, group: [] };
    this.tried.push(lemma);
    return lemma;
  }
}
