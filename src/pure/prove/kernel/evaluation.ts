// Evaluates a term on what is known, by P1–P5. Either the term is *assumed* to have a value, and all that this implies is
// learnt; or its value is to be shown, and nothing is learnt. It stops at anything that is not decided.

import type { Application, CaseSplit, Equations, Expression } from "./expressions.js";
import type { Facts, ValueId } from "./facts.js";

/** Why an evaluation gave no value: an open question, a call that is not known to have one, or ⊥. */
export type Obstacle =
  { readonly question: CaseSplit<ValueId> } | { readonly fn: string; readonly args: readonly ValueId[] } | "bottom";

type Result = ValueId | undefined;

export class Evaluation {
  obstacle: Obstacle | undefined;
  /** The facts about the calls that were made. */
  readonly made: number[] = [];
  private readonly falsity: string;

  constructor(
    private readonly equations: Equations,
    private readonly facts: Facts,
    private readonly isAssumed: boolean,
  ) {
    this.falsity = equations.lenient ? "NIL" : "F";
  }

  /** Whether a value would count as true, if that is known. */
  truthOf(value: ValueId): boolean | undefined {
    const is = (atom: string): boolean | undefined => this.facts.areSame(value, this.facts.atom(atom));
    const isFalse = is(this.falsity);
    return isFalse ? false : (this.equations.lenient ? isFalse === false : is("T")) || undefined;
  }

  /** `truth`, where it is given, is what the term's value is assumed to be as a test. */
  evaluate(term: Expression, env: readonly ValueId[], truth?: boolean): Result {
    const value = this.valueOf(term, env, truth);
    if (value !== undefined && truth !== undefined) {
      const isNil = this.equations.lenient || !truth;
      this.facts.assumeSame(value, this.facts.atom(isNil ? this.falsity : "T"), isNil ? !truth : true);
    }
    return this.facts.isAbsurd ? this.stop("bottom") : value;
  }

  private valueOf(term: Expression, env: readonly ValueId[], truth?: boolean): Result {
    if (typeof term === "string") return this.facts.atom(term);
    // Invariant: the term has passed `checkScopes`, or comes from the translation. So `env` binds each of its variables.
    if (typeof term === "number") return env[term];
    const [op, first, second] = term as readonly [string, Expression, Expression];
    if (op === "bottom") return this.stop("bottom");
    if (op === "if") return this.choose(term, env, truth);
    const args: ValueId[] = [];
    for (let i = 1; i < (op === "let" ? 2 : term.length); i++) {
      const arg = this.evaluate(i === 1 ? first : (term[i] as Expression), env);
      if (arg === undefined) return undefined;
      args.push(arg);
    }
    const [x, y] = args as [ValueId, ValueId];
    if (op === "let") return this.evaluate(second, [...env, x], truth);
    if (op === "car" || op === "cdr") return this.half(x, op === "car" ? 0 : 1);
    if (op === "atom") return this.truthValue(this.decide([x], truth));
    if (op === "eq") return this.truthValue(this.eq(x, y, truth));
    const fact = this.isAssumed || op === "cons" ? this.facts.add(op, args) : this.facts.find(op, args);
    if (fact === undefined) return this.stop({ fn: op, args });
    if (op !== "cons") this.made.push(fact);
    return this.facts.valueOf(fact);
  }

  private stop(obstacle: Obstacle): undefined {
    this.obstacle ??= obstacle;
    this.facts.isAbsurd ||= this.isAssumed && obstacle === "bottom";
    return undefined;
  }

  /** The answer to a question. `must` is the only one that an assumed term leaves possible. */
  private decide(question: CaseSplit<ValueId>, must?: boolean): boolean | undefined {
    const [x, y] = question;
    const known = y === undefined ? this.facts.isAtom(x) : this.facts.areSame(x, y);
    if (known !== undefined) return known;
    if (must === undefined || !this.isAssumed) return this.stop({ question });
    if (y === undefined) this.facts.assumeAtom(x, must);
    else this.facts.assumeSame(x, y, must);
    return must;
  }

  private truthValue(holds: boolean | undefined): Result {
    return holds === undefined ? undefined : this.facts.atom(holds ? "T" : this.falsity);
  }

  private half(x: ValueId, which: 0 | 1): Result {
    const { lenient } = this.equations;
    const isAtom = this.decide([x], lenient ? undefined : false);
    if (isAtom === undefined) return undefined;
    const shape = this.facts.shapeOf(x);
    if (typeof shape === "object") return shape[which];
    const isNil = lenient && this.decide([x, this.facts.atom("NIL")], true);
    return isNil ? x : isNil === false ? this.stop("bottom") : undefined;
  }

  private eq(x: ValueId, y: ValueId, truth?: boolean): boolean | undefined {
    const { lenient } = this.equations;
    if (lenient && this.facts.areSame(x, y) === false) return false;
    for (const arg of [x, y]) {
      const isAtom = this.decide([arg], !lenient || truth || undefined);
      if (!isAtom) return isAtom === false && !lenient ? this.stop("bottom") : isAtom;
    }
    return this.decide([x, y], truth);
  }

  private choose(term: Application, env: readonly ValueId[], truth?: boolean): Result {
    const [, test, yes, no] = term as readonly [string, Expression, Expression, Expression];
    const { lenient } = this.equations;
    const isOut = (branch: Expression): boolean => this.isAssumed && neverGives(branch, truth, lenient);
    const p = this.evaluate(test, env, isOut(no) ? true : isOut(yes) ? false : undefined);
    if (p === undefined) return undefined;
    const isFirst = this.decide([p, this.facts.atom(lenient ? "NIL" : "T")]);
    if (isFirst === undefined) return undefined;
    if (lenient || isFirst) return this.evaluate(isFirst === lenient ? no : yes, env, truth);
    // A strict test that is neither T nor F is ⊥.
    const isF = this.decide([p, this.facts.atom("F")], true);
    return isF ? this.evaluate(no, env, truth) : isF === false ? this.stop("bottom") : undefined;
  }
}

/** Whether its text alone shows that a term has no value, or none that counts as `truth`. */
export function neverGives(term: Expression, truth: boolean | undefined, lenient: boolean): boolean {
  if (typeof term === "string")
    return truth !== undefined && (lenient ? (term !== "NIL") !== truth : term !== (truth ? "T" : "F"));
  if (typeof term === "number") return false;
  const never = (i: number): boolean => neverGives(term[i] as Expression, truth, lenient);
  return term[0] === "bottom" || (term[0] === "let" && never(2)) || (term[0] === "if" && never(2) && never(3));
}
