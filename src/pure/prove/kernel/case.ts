// One case of a proof by cases: the facts known in it, and the kernel's four rules of inference (`supposing`, `unfold`,
// `compute` and `use`). Each rule adds only facts that follow from those already known.
import { Evaluation } from "./evaluation.js";
import { type CaseSplit, type Claim, type Equality, type Equations, type Expression, isCall } from "./expressions.js";
import { type Fact, Facts, type ValueId } from "./facts.js";

/** A linked list, newest first, of each unfolded call with the calls that its body made. Calls are fact numbers. */
type Unfolding = {
  readonly caller: number;
  readonly callees: readonly number[];
  readonly earlier: Unfolding | undefined;
};

/** A case starts with an unknown value for each variable of the claim, and assumes what the claim is given. */
export class Case {
  facts = new Facts();
  readonly variables: readonly ValueId[];
  private unfoldings: Unfolding | undefined;

  constructor(
    readonly equations: Equations,
    readonly claim: Claim,
  ) {
    this.variables = Array.from({ length: claim.variables }, () => this.facts.fresh());
    this.assume(claim.given, this.variables);
  }

  /** The rule of cases: a value is an atom or not, and two values are the same or not. */
  supposing([x, y]: CaseSplit<ValueId>, answer: boolean): Case {
    const next: Case = Object.assign(Object.create(Case.prototype), this, { facts: this.facts.copy() });
    if (y === undefined) next.facts.assumeAtom(x, answer);
    else next.facts.assumeSame(x, y, answer);
    return next;
  }

  /** Pass `isAssumed` only for an expression that is known to have a value: evaluating it then adds facts. */
  evaluation(isAssumed = false): Evaluation {
    return new Evaluation(this.equations, this.facts, isAssumed);
  }

  /** The expression's value, if the facts show that it has one. Nothing is assumed. */
  valueOf(expression: Expression, env = this.variables): ValueId | undefined {
    return this.evaluation().evaluate(expression, env);
  }

  /** If the expression is a call that is known to have a value, the number of the fact that says so. */
  factOf(expression: Expression, env = this.variables): number | undefined {
    const evaluation = this.evaluation();
    if (!isCall(expression) || evaluation.evaluate(expression, env) === undefined) return undefined;
    // Arguments are evaluated first, so the outermost call is the last to be made.
    return evaluation.made.at(-1);
  }

  /** Whether the facts show every one of these equalities. */
  holds(equalities: readonly Equality[], env = this.variables): boolean {
    return equalities.every(([left, right]) => {
      const x = this.valueOf(left, env);
      const y = this.valueOf(right, env);
      return x !== undefined && y !== undefined && this.facts.areSame(x, y);
    });
  }

  /** A side whose evaluation stops early gives fewer facts, which is always sound. */
  private assume(equalities: readonly Equality[], env: readonly ValueId[]): void {
    for (const sides of equalities) {
      const [x, y] = sides.map((side) => this.evaluation(true).evaluate(side, env));
      if (x !== undefined && y !== undefined) this.facts.assumeSame(x, y, true);
    }
  }

  /** Whether this case is finished: it cannot arise, or the claim's conclusion holds in it. */
  get isClosed(): boolean {
    return this.facts.isAbsurd || this.holds(this.claim.show);
  }

  /**
   * The rule of unfolding. If a call has a value, its body has the same value, and each call that the body makes has a
   * shorter computation (thesis 4.4.5). The body may be assumed to have a value because `facts` holds only calls that
   * do.
   */
  unfold(fact: number): Evaluation {
    const { fn, args, value } = this.facts.all[fact] as Fact;
    const evaluation = this.evaluation(true);
    const result = evaluation.evaluate(this.bodyOf(fn), args, evaluation.truthOf(value));
    if (result !== undefined) this.facts.assumeSame(value, result, true);
    if (evaluation.made.length > 0) {
      this.unfoldings = { caller: fact, callees: evaluation.made, earlier: this.unfoldings };
    }
    return evaluation;
  }

  /** The rule of computing. If a function's body is shown to have a value, the call has that value (P6, P7). */
  compute(fn: string, args: readonly ValueId[]): Evaluation {
    const evaluation = this.evaluation();
    const result = evaluation.evaluate(this.bodyOf(fn), args);
    if (result !== undefined) this.facts.assumeSame(this.facts.valueOf(this.facts.add(fn, args)), result, true);
    return evaluation;
  }

  /** Invariant: `fn` exists. `take` checks the functions that steps name, and `checkScopes` those in expressions. */
  private bodyOf(fn: string): Expression {
    return this.equations.functions.get(fn)?.body as Expression;
  }

  /**
   * The rule of lemmas. If a claim's premises hold at these values, assumes its conclusion there and returns true.
   * Invariant: the claim is already proved, or the caller records this use for the check in descent.ts.
   */
  use(claim: Claim, values: readonly ValueId[]): boolean {
    const applies = values.length === claim.variables && this.holds(claim.given, values);
    if (applies) this.assume(claim.show, values);
    return applies;
  }

  /**
   * The calls made, directly or not, during the computation of a call: Gordon's relation <* (1975, section 6).
   * Invariant: `fact` is a standard number (see `Facts.standard`), and so is each number returned.
   */
  below(fact: number): Set<number> {
    const { facts } = this;
    const found = new Set<number>();
    const pending = [fact];
    while (pending.length > 0) {
      const outer = pending.pop() as number;
      for (let link = this.unfoldings; link; link = link.earlier) {
        const { caller, callees } = link;
        if (facts.all[caller]?.fn !== facts.all[outer]?.fn || facts.standard(caller) !== outer) continue;
        for (const callee of callees) {
          const inner = facts.standard(callee);
          if (found.has(inner)) continue;
          found.add(inner);
          pending.push(inner);
        }
      }
    }
    return found;
  }
}
