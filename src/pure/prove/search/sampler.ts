// Generates values that meet a condition, by narrowing: the condition runs on undecided values, each part of a value is
// chosen at random when the condition first looks at it, and a wrong choice is undone by backtracking. For example,
// requiring that x is a list decides x one cdr at a time, and ends it with NIL.

import { cons, list, type SExpr } from "../../../core/data/sexpr.js";
import { memoised } from "../../../core/lazy.js";
import { seededDice } from "../../random-testing/dice.js";
import { neverGives } from "../kernel/evaluation.js";
import type { Application, Expression } from "../kernel/expressions.js";
import { callsIn, subexpressions } from "./claims.js";
import type { Theory } from "./theory.js";

/** A value so far: a pair, an atom by name, `true` for some atom, or undecided. */
interface PartialValue {
  is?: readonly [PartialValue, PartialValue] | string | true | undefined;
}

/** An expression that must be true or false. With undefined, it is run only so that it shapes the values. */
export type Requirement = readonly [Expression, boolean | undefined];

const PLAIN_ATOMS = ["A", "B", "C", "NIL"];
/** One sample may take a base number of evaluation steps, and more for each unit of its size. */
const FUEL = { base: 400, perSize: 60 };
/** Above this size, some functions are made to recur almost always, so that the values do grow that large. */
const LARGE_SIZE = 12;

export class Sampler {
  /** Seeded, so that a law always gets the same answer. */
  readonly dice = seededDice(1);
  /** Each decision with what it replaced, for backtracking. */
  private trail: [PartialValue, PartialValue["is"]][] = [];
  private fuel = 0;
  /** How many more pairs may be made before recursive branches are avoided. */
  private pairsLeft = 0;
  /** For each function, the chance of taking the branch that recurs. */
  private chanceToRecur: (fn: string) => number = () => 0;

  constructor(private readonly theory: Theory) {}

  /** A number from 0 up to, but not including, 1. */
  private random(): number {
    return this.dice.upTo(2 ** 32 - 1) / 2 ** 32;
  }

  /** A few plain atoms, and the atoms that occur in these functions and expressions. */
  atomsOf(functions: Iterable<string>, others: readonly Expression[] = []): string[] {
    const own = [...others, ...[...functions].map((fn) => this.theory.bodyOf(fn))]
      .flatMap(subexpressions)
      .filter((part) => typeof part === "string");
    return [...new Set([...PLAIN_ATOMS, ...own])];
  }

  /** A random S-expression: an atom (25%), a pair (25%), a list of atoms (35%) or a nested list (15%). */
  anything(atoms: readonly string[], size: number): SExpr {
    const chance = this.random();
    if (size <= 0 || chance < 0.25) return this.dice.pick(chance < 0.15 ? PLAIN_ATOMS : atoms);
    if (chance < 0.5) return cons(this.anything(atoms, size / 2 - 1), this.anything(atoms, size / 2 - 1));
    const few = this.alphabetForList(atoms);
    const element = (): SExpr => (chance < 0.85 ? this.dice.pick(few) : this.anything(atoms, Math.min(2, size - 2)));
    return list(Array.from({ length: Math.ceil(this.random() * size) }, element));
  }

  /** The atoms from which a list is made. A single atom gives lists such as unary numerals. */
  private alphabetForList(atoms: readonly string[]): readonly string[] {
    if (this.random() < 0.3) return [this.dice.pick(atoms)];
    return this.random() < 0.7 ? PLAIN_ATOMS : atoms;
  }

  /**
   * Values for the variables that meet the requirements. Parts left undecided are filled in at random, which may
   * break a requirement, so the caller must check.
   */
  sample(
    variables: number,
    requirements: readonly Requirement[],
    atoms: readonly string[],
    size: number,
  ): SExpr[] | undefined {
    const env = Array.from({ length: variables }, (): PartialValue => ({}));
    const chances = size > LARGE_SIZE ? [0.4, 0.7, 1 - 1 / size, 1 - 0.3 / size] : [0.5, 0.65, 0.8];
    this.chanceToRecur = memoised(() => this.dice.pick(chances));
    this.trail = [];
    this.fuel = FUEL.base + FUEL.perSize * size;
    for (const [expression, truth] of requirements) {
      this.pairsLeft = 2 * size;
      if (!this.evaluate(expression, env, truth, "") && truth !== undefined) return undefined;
    }
    const done = memoised((partial: PartialValue): SExpr => {
      if (typeof partial.is === "object") return cons(done(partial.is[0]), done(partial.is[1]));
      if (partial.is === undefined) {
        // A variable that nothing looked at gets the full size. An undecided part of a value stays small.
        if (env.includes(partial)) return this.anything(atoms, size);
        return this.anything(atoms, this.random() < 0.8 ? 0 : 2);
      }
      if (partial.is !== true) return partial.is;
      return this.dice.pick(this.random() < 0.7 ? PLAIN_ATOMS : atoms);
    });
    return env.map(done);
  }

  private decide(partial: PartialValue, is: PartialValue["is"]): void {
    this.trail.push([partial, partial.is]);
    partial.is = is;
  }

  /** Whether a value is an atom. An undecided value is decided now: as `preferred` says, or else at random. */
  private isAtom(partial: PartialValue, preferred: boolean | undefined): boolean {
    if (partial.is === undefined) {
      const isAtom = preferred ?? this.random() < 0.5;
      if (!isAtom) this.pairsLeft--;
      this.decide(partial, isAtom || [{}, {}]);
    }
    return typeof partial.is !== "object";
  }

  /**
   * Evaluates an expression so that it has the `truth` asked for, or returns undefined. `fn` is the enclosing
   * recursive function.
   */
  private evaluate(
    expression: Expression,
    env: readonly PartialValue[],
    truth: boolean | undefined,
    fn: string,
  ): PartialValue | undefined {
    const value = --this.fuel < 0 ? undefined : this.valueOf(expression, env, truth, fn);
    if (!value || truth === undefined) return value;
    const { lenient, falsity } = this.theory;
    if (value.is === undefined || value.is === true) this.decide(value, truth ? "T" : falsity);
    return (truth ? value.is === "T" || (lenient && value.is !== falsity) : value.is === falsity) ? value : undefined;
  }

  private valueOf(
    expression: Expression,
    env: readonly PartialValue[],
    truth: boolean | undefined,
    fn: string,
  ): PartialValue | undefined {
    if (typeof expression !== "object") return typeof expression === "number" ? env[expression] : { is: expression };
    const [op] = expression;
    if (op === "bottom") return undefined;
    if (op === "if") return this.choose(expression, env, truth, fn);
    const args: PartialValue[] = [];
    for (const arg of expression.slice(1, op === "let" ? 2 : undefined)) {
      const value = this.evaluate(arg, env, undefined, fn);
      if (!value) return undefined;
      args.push(value);
    }
    const [x, y] = args as [PartialValue, PartialValue];
    const { lenient, falsity } = this.theory;
    const answer = (holds: boolean): PartialValue => ({ is: holds ? "T" : falsity });
    if (op === "let") return this.evaluate(expression[2] as Expression, [...env, x], truth, fn);
    if (op === "cons") return { is: [x, y] };
    if (op === "atom") return answer(this.isAtom(x, truth));
    if (op === "car" || op === "cdr") {
      if (this.isAtom(x, false)) return lenient && x.is === "NIL" ? x : undefined;
      return (x.is as [PartialValue, PartialValue])[op === "car" ? 0 : 1];
    }
    if (op !== "eq") return this.evaluate(this.theory.bodyOf(op), args, truth, this.theory.isRecursive(op) ? op : fn);
    if (!args.every((arg) => this.isAtom(arg, !lenient || truth !== false || this.random() < 0.3)))
      return lenient ? answer(false) : undefined;
    // eq must know which atoms it compares, so an unnamed atom is named now.
    for (const [one, other] of [
      [x, y],
      [y, x],
    ] as const) {
      const others = PLAIN_ATOMS.filter((atom) => atom !== other.is);
      if (one.is === true)
        this.decide(one, other.is !== true && (truth ?? this.random() < 0.5) ? other.is : this.dice.pick(others));
    }
    return answer(x.is === y.is);
  }

  private readonly recurs = memoised((expression: Expression): boolean =>
    callsIn(expression).some(([fn]) => this.theory.isRecursive(fn)),
  );

  /** Evaluates a conditional: picks a branch, makes the test agree, and backtracks to the other branch on failure. */
  private choose(
    expression: Application,
    env: readonly PartialValue[],
    truth: boolean | undefined,
    fn: string,
  ): PartialValue | undefined {
    const [, test, yes, no] = expression as readonly [string, Expression, Expression, Expression];
    const goesOn = this.pairsLeft > 0 && this.random() < this.chanceToRecur(fn);
    const first = this.recurs(yes) === this.recurs(no) ? this.random() < 0.5 : this.recurs(yes) === goesOn;
    const { length } = this.trail;
    for (const way of [first, !first]) {
      const branch = way ? yes : no;
      if (neverGives(branch, truth, this.theory.lenient)) continue;
      const isTaken = this.evaluate(test, env, way, fn);
      const wasForced = this.trail.length === length;
      const value = isTaken && this.evaluate(branch, env, truth, fn);
      if (value) return value;
      for (const [partial, was] of this.trail.splice(length).reverse()) partial.is = was;
      if (isTaken && wasForced) break;
    }
    return undefined;
  }
}
