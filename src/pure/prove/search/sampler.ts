// Makes values that meet a condition, by running it on values that are decided only as it looks at them.
import { cons, list, type SExpr } from "../../../core/data/sexpr.js";
import { memoised } from "../../../core/lazy.js";
import { neverGives } from "../kernel/evaluation.js";
import type { Application, Expression } from "../kernel/expressions.js";
import { callsIn, subterms } from "./claims.js";
import type { Theory } from "./theory.js";

/** A value so far: a pair, an atom by name, `true` for some atom, or undecided. */
interface Draft {
  is?: readonly [Draft, Draft] | string | true | undefined;
}

/** A term, and what it must be as a test, if anything. */
export type Wish = readonly [Expression, boolean | undefined];

const PLAIN_ATOMS = ["A", "B", "C", "NIL"];

export class Sampler {
  private seed = 1;
  private trail: [Draft, Draft["is"]][] = [];
  private fuel = 0;
  private pairsLeft = 0;
  /** For each function, the chance of taking the branch that recurs. */
  private eagerness: (fn: string) => number = () => 0;

  constructor(private readonly theory: Theory) {}

  /** Seeded, so that a law always gets the same answer. */
  random(): number {
    this.seed = (Math.imul(this.seed, 1_664_525) + 1_013_904_223) >>> 0;
    return this.seed / 2 ** 32;
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.random() * items.length)] as T;
  }

  /** The atoms that some functions speak of. */
  atomsOf(functions: Iterable<string>, others: readonly Expression[] = []): string[] {
    const own = [...others, ...[...functions].map((fn) => this.theory.bodyOf(fn))]
      .flatMap(subterms)
      .filter((part) => typeof part === "string");
    return [...new Set([...PLAIN_ATOMS, ...own])];
  }

  /** Any S-expression; often a list. */
  anything(atoms: readonly string[], size: number): SExpr {
    const chance = this.random();
    if (size <= 0 || chance < 0.25) return this.pick(chance < 0.15 ? PLAIN_ATOMS : atoms);
    if (chance < 0.5) return cons(this.anything(atoms, size / 2 - 1), this.anything(atoms, size / 2 - 1));
    const few = this.random() < 0.3 ? [this.pick(atoms)] : this.random() < 0.7 ? PLAIN_ATOMS : atoms;
    const element = (): SExpr => (chance < 0.85 ? this.pick(few) : this.anything(atoms, Math.min(2, size - 2)));
    return list(Array.from({ length: Math.ceil(this.random() * size) }, element));
  }

  /** Values of the variables on which the wishes came true, unless filling in what they left open has spoilt that. */
  sample(variables: number, wishes: readonly Wish[], atoms: readonly string[], size: number): SExpr[] | undefined {
    const env = Array.from({ length: variables }, (): Draft => ({}));
    const chances = size > 12 ? [0.4, 0.7, 1 - 1 / size, 1 - 0.3 / size] : [0.5, 0.65, 0.8];
    this.eagerness = memoised(() => this.pick(chances));
    [this.trail, this.fuel] = [[], 400 + 60 * size];
    for (const [term, truth] of wishes) {
      this.pairsLeft = 2 * size;
      if (!this.evaluate(term, env, truth, "") && truth !== undefined) return undefined;
    }
    const done = memoised((draft: Draft): SExpr => {
      if (typeof draft.is === "object") return cons(done(draft.is[0]), done(draft.is[1]));
      if (draft.is === undefined) return this.anything(atoms, env.includes(draft) ? size : this.random() < 0.8 ? 0 : 2);
      return draft.is === true ? this.pick(this.random() < 0.7 ? PLAIN_ATOMS : atoms) : draft.is;
    });
    return env.map(done);
  }

  private decide(draft: Draft, is: Draft["is"]): void {
    this.trail.push([draft, draft.is]);
    draft.is = is;
  }

  private isAtom(draft: Draft, wish: boolean | undefined): boolean {
    if (draft.is === undefined) {
      const isAtom = wish ?? this.random() < 0.5;
      if (!isAtom) this.pairsLeft--;
      this.decide(draft, isAtom || [{}, {}]);
    }
    return typeof draft.is !== "object";
  }

  private evaluate(term: Expression, env: readonly Draft[], truth: boolean | undefined, fn: string): Draft | undefined {
    const value = --this.fuel < 0 ? undefined : this.valueOf(term, env, truth, fn);
    if (!value || truth === undefined) return value;
    const { lenient, falsity } = this.theory;
    if (value.is === undefined || value.is === true) this.decide(value, truth ? "T" : falsity);
    return (truth ? value.is === "T" || (lenient && value.is !== falsity) : value.is === falsity) ? value : undefined;
  }

  private valueOf(term: Expression, env: readonly Draft[], truth: boolean | undefined, fn: string): Draft | undefined {
    if (typeof term !== "object") return typeof term === "number" ? env[term] : { is: term };
    const [op] = term;
    if (op === "bottom") return undefined;
    if (op === "if") return this.choose(term, env, truth, fn);
    const args: Draft[] = [];
    for (const arg of term.slice(1, op === "let" ? 2 : undefined)) {
      const value = this.evaluate(arg, env, undefined, fn);
      if (!value) return undefined;
      args.push(value);
    }
    const [x, y] = args as [Draft, Draft];
    const { lenient, falsity } = this.theory;
    const answer = (holds: boolean): Draft => ({ is: holds ? "T" : falsity });
    if (op === "let") return this.evaluate(term[2] as Expression, [...env, x], truth, fn);
    if (op === "cons") return { is: [x, y] };
    if (op === "atom") return answer(this.isAtom(x, truth));
    if (op === "car" || op === "cdr")
      return this.isAtom(x, false)
        ? lenient && x.is === "NIL"
          ? x
          : undefined
        : (x.is as [Draft, Draft])[op === "car" ? 0 : 1];
    if (op !== "eq") return this.evaluate(this.theory.bodyOf(op), args, truth, this.theory.isRecursive(op) ? op : fn);
    if (!args.every((arg) => this.isAtom(arg, !lenient || truth !== false || this.random() < 0.3)))
      return lenient ? answer(false) : undefined;
    for (const [one, other] of [
      [x, y],
      [y, x],
    ] as const) {
      const others = PLAIN_ATOMS.filter((atom) => atom !== other.is);
      if (one.is === true)
        this.decide(one, other.is !== true && (truth ?? this.random() < 0.5) ? other.is : this.pick(others));
    }
    return answer(x.is === y.is);
  }

  private readonly recurs = memoised((term: Expression): boolean =>
    callsIn(term).some(([fn]) => this.theory.isRecursive(fn)),
  );

  private choose(term: Application, env: readonly Draft[], truth: boolean | undefined, fn: string): Draft | undefined {
    const [, test, yes, no] = term as readonly [string, Expression, Expression, Expression];
    const goesOn = this.pairsLeft > 0 && this.random() < this.eagerness(fn);
    const first = this.recurs(yes) === this.recurs(no) ? this.random() < 0.5 : this.recurs(yes) === goesOn;
    const { length } = this.trail;
    for (const way of [first, !first]) {
      const branch = way ? yes : no;
      if (neverGives(branch, truth, this.theory.lenient)) continue;
      const isTaken = this.evaluate(test, env, way, fn);
      const wasForced = this.trail.length === length;
      const value = isTaken && this.evaluate(branch, env, truth, fn);
      if (value) return value;
      for (const [draft, was] of this.trail.splice(length).reverse()) draft.is = was;
      if (isTaken && wasForced) break;
    }
    return undefined;
  }
}
