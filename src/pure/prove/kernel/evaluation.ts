// Symbolic evaluation of an expression against the facts of a case, by the rules P1–P5. It has two modes:
//
// - Showing: the expression gets a value only if the facts imply that it has that value. Nothing is assumed.
// - Assuming: the expression is known to have a value, and whatever that implies is added to the facts. In the strict
// dialect, for example, assuming that car[x] has a value adds that x is a pair.
//
// In both modes evaluation stops at the first test that the facts do not decide. Calls are looked up, never unfolded.

import type { Application, CaseSplit, Equations, Expression } from "./expressions.js";
import type { Facts, ValueId } from "./facts.js";

/** Why an evaluation gave no value: an open question, a call that is not known to have one, or ⊥. */
export type Obstacle =
  { readonly question: CaseSplit<ValueId> } | { readonly fn: string; readonly args: readonly ValueId[] } | "bottom";

type MaybeValue = ValueId | undefined;

/** One evaluation, which remembers the calls that it met and the first obstacle. */
export class Evaluation {
  obstacle: Obstacle | undefined;
  /** The numbers of the facts about the calls that were met, in order. `cons` does not count as a call. */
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
    if (isFalse) return false;
    const isTrue = this.equations.lenient ? isFalse === false : is("T");
    return isTrue ? true : undefined;
  }

  /**
   * The expression's value, or `undefined` at an obstacle. `truth` says that the value is known to count as true, or
   * as false. Invariant: `truth` is given only when assuming, since it is added to the facts unchecked.
   */
  evaluate(expression: Expression, env: readonly ValueId[], truth?: boolean): MaybeValue {
    const value = this.valueOf(expression, env, truth);
    if (value !== undefined && truth !== undefined) {
      // Strict truth is being T. Lenient truth is being anything but NIL.
      if (truth && !this.equations.lenient) this.facts.assumeSame(value, this.facts.atom("T"), true);
      else this.facts.assumeSame(value, this.facts.atom(this.falsity), !truth);
    }
    return this.facts.isAbsurd ? this.stop("bottom") : value;
  }

  private valueOf(expression: Expression, env: readonly ValueId[], truth?: boolean): MaybeValue {
    if (typeof expression === "string") return this.facts.atom(expression);
    // Invariant: the expression has passed `checkScopes` or comes from the translation, so `env` binds its variables.
    if (typeof expression === "number") return env[expression];
    const op = expression[0];
    if (op === "bottom") return this.stop("bottom");
    if (op === "if") return this.conditional(expression, env, truth);
    const args: ValueId[] = [];
    // The body of a `let` is not an argument: it is evaluated below, with its variable bound.
    const end = op === "let" ? 2 : expression.length;
    for (let i = 1; i < end; i++) {
      const arg = this.evaluate(expression[i] as Expression, env);
      if (arg === undefined) return undefined;
      args.push(arg);
    }
    const [x, y] = args as [ValueId, ValueId];
    if (op === "let") return this.evaluate(expression[2] as Expression, [...env, x], truth);
    if (op === "car" || op === "cdr") return this.half(x, op === "car" ? 0 : 1);
    if (op === "atom") return this.truthValue(this.decide([x], truth));
    if (op === "eq") return this.truthValue(this.eq(x, y, truth));
    // Invariant of `Facts.add`: the call has a value. A cons always has, and so has each call that an assumed
    // expression makes.
    const fact = this.isAssumed || op === "cons" ? this.facts.add(op, args) : this.facts.find(op, args);
    if (fact === undefined) return this.stop({ fn: op, args });
    if (op !== "cons") this.made.push(fact);
    return this.facts.valueOf(fact);
  }

  /** Records the first obstacle. If an expression that is assumed to have a value reaches ⊥, the case cannot arise. */
  private stop(obstacle: Obstacle): undefined {
    this.obstacle ??= obstacle;
    this.facts.isAbsurd ||= this.isAssumed && obstacle === "bottom";
    return undefined;
  }

  /**
   * Answers a question from the facts. `must` is the only answer with which the expression could have its assumed
   * value. If the facts leave the question open, `must` is added to them when assuming, and ignored when showing.
   */
  private decide(question: CaseSplit<ValueId>, must?: boolean): boolean | undefined {
    const [x, y] = question;
    const known = y === undefined ? this.facts.isAtom(x) : this.facts.areSame(x, y);
    if (known !== undefined) return known;
    if (must === undefined || !this.isAssumed) return this.stop({ question });
    if (y === undefined) this.facts.assumeAtom(x, must);
    else this.facts.assumeSame(x, y, must);
    return must;
  }

  private truthValue(holds: boolean | undefined): MaybeValue {
    return holds === undefined ? undefined : this.facts.atom(holds ? "T" : this.falsity);
  }

  /** car or cdr. Of an atom it is ⊥, except that in the lenient dialect both halves of NIL are NIL. */
  private half(x: ValueId, which: 0 | 1): MaybeValue {
    const { lenient } = this.equations;
    const isAtom = this.decide([x], lenient ? undefined : false);
    if (isAtom === undefined) return undefined;
    const shape = this.facts.shapeOf(x);
    if (typeof shape === "object") return shape[which];
    if (!lenient) return this.stop("bottom");
    const isNil = this.decide([x, this.facts.atom("NIL")], true);
    if (isNil === undefined) return undefined;
    return isNil ? x : this.stop("bottom");
  }

  /** eq compares atoms. If an argument is a pair, it is ⊥ in the strict dialect and false in the lenient one. */
  private eq(x: ValueId, y: ValueId, truth?: boolean): boolean | undefined {
    const { lenient } = this.equations;
    if (lenient && this.facts.areSame(x, y) === false) return false;
    const mustBeAtom = !lenient || truth ? true : undefined;
    for (const arg of [x, y]) {
      const isAtom = this.decide([arg], mustBeAtom);
      if (isAtom === undefined) return undefined;
      if (!isAtom) return lenient ? false : this.stop("bottom");
    }
    return this.decide([x, y], truth);
  }

  private conditional(expression: Application, env: readonly ValueId[], truth?: boolean): MaybeValue {
    const [, test, yes, no] = expression as readonly [string, Expression, Expression, Expression];
    const { lenient } = this.equations;
    // When assuming, a branch that cannot give the assumed value was not taken, and that settles the test.
    const isRuledOut = (branch: Expression): boolean => this.isAssumed && neverGives(branch, truth, lenient);
    let testTruth: boolean | undefined;
    if (isRuledOut(no)) testTruth = true;
    else if (isRuledOut(yes)) testTruth = false;
    const p = this.evaluate(test, env, testTruth);
    if (p === undefined) return undefined;
    if (lenient) {
      const isNil = this.decide([p, this.facts.atom("NIL")]);
      if (isNil === undefined) return undefined;
      return this.evaluate(isNil ? no : yes, env, truth);
    }
    const isT = this.decide([p, this.facts.atom("T")]);
    if (isT === undefined) return undefined;
    if (isT) return this.evaluate(yes, env, truth);
    // A strict test that is neither T nor F is ⊥.
    const isF = this.decide([p, this.facts.atom("F")], true);
    if (isF === undefined) return undefined;
    return isF ? this.evaluate(no, env, truth) : this.stop("bottom");
  }
}

/** Whether its text alone shows that an expression has no value, or none that counts as `truth`. */
export function neverGives(expression: Expression, truth: boolean | undefined, lenient: boolean): boolean {
  if (typeof expression === "string") {
    if (truth === undefined) return false;
    if (lenient) return truth ? expression === "NIL" : expression !== "NIL";
    return expression !== (truth ? "T" : "F");
  }
  if (typeof expression === "number") return false;
  const never = (i: number): boolean => neverGives(expression[i] as Expression, truth, lenient);
  return (
    expression[0] === "bottom" ||
    (expression[0] === "let" && never(2)) ||
    (expression[0] === "if" && never(2) && never(3))
  );
}
