// One case of a proof, and the rules that may be used in it.
import { Evaluation } from "./evaluation.js";
import { type CaseSplit, type Claim, type Equality, type Equations, type Expression, isCall } from "./expressions.js";
import { type Fact, Facts, type ValueId } from "./facts.js";

/** The calls that a fact's own call makes, and the same for the facts that were unfolded before it. */
type Unfolded = {
  readonly caller: number;
  readonly callees: readonly number[];
  readonly earlier: Unfolded | undefined;
};

export class Case {
  facts = new Facts();
  readonly variables: readonly ValueId[];
  private within: Unfolded | undefined;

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

  evaluation(isAssumed = false): Evaluation {
    return new Evaluation(this.equations, this.facts, isAssumed);
  }

  valueOf(term: Expression, env = this.variables): ValueId | undefined {
    return this.evaluation().evaluate(term, env);
  }

  /** The fact about the call that a term makes last, if the term is a call. */
  factOf(term: Expression, env = this.variables): number | undefined {
    const evaluation = this.evaluation();
    return isCall(term) && evaluation.evaluate(term, env) !== undefined ? evaluation.made.at(-1) : undefined;
  }

  holds(equalities: readonly Equality[], env = this.variables): boolean {
    return equalities.every(([left, right]) => {
      const [x, y] = [this.valueOf(left, env), this.valueOf(right, env)];
      return x !== undefined && y !== undefined && this.facts.areSame(x, y);
    });
  }

  private assume(equalities: readonly Equality[], env: readonly ValueId[]): void {
    for (const sides of equalities) {
      const [x, y] = sides.map((side) => this.evaluation(true).evaluate(side, env));
      if (x !== undefined && y !== undefined) this.facts.assumeSame(x, y, true);
    }
  }

  get isClosed(): boolean {
    return this.facts.isAbsurd || this.holds(this.claim.show);
  }

  /** A call that has a value has its body's, by a computation that holds those of the body's calls (thesis 4.4.5). */
  unfold(fact: number): Evaluation {
    const { fn, args, value } = this.facts.all[fact] as Fact;
    const evaluation = this.evaluation(true);
    const result = evaluation.evaluate(this.bodyOf(fn), args, evaluation.truthOf(value));
    if (result !== undefined) this.facts.assumeSame(value, result, true);
    if (evaluation.made.length > 0) this.within = { caller: fact, callees: evaluation.made, earlier: this.within };
    return evaluation;
  }

  /** A call whose body has a value has that value (P6, P7). */
  compute(fn: string, args: readonly ValueId[]): Evaluation {
    const evaluation = this.evaluation();
    const result = evaluation.evaluate(this.bodyOf(fn), args);
    if (result !== undefined) this.facts.assumeSame(this.facts.valueOf(this.facts.add(fn, args)), result, true);
    return evaluation;
  }

  private bodyOf(fn: string): Expression {
    return this.equations.functions.get(fn)?.body as Expression;
  }

  /** What a claim shows is so at any values at which what it is given is so. Whether it may be used is the caller's business. */
  use(claim: Claim, values: readonly ValueId[]): boolean {
    const applies = values.length === claim.variables && this.holds(claim.given, values);
    if (applies) this.assume(claim.show, values);
    return applies;
  }

  /** The calls that are made in the course of a call: Gordon's relation <* (1975, section 6). */
  below(fact: number): Set<number> {
    const { facts } = this;
    const found = new Set<number>();
    for (const pending = [fact]; pending.length > 0; ) {
      const outer = pending.pop() as number;
      for (let link = this.within; link; link = link.earlier) {
        const { caller, callees } = link;
        if (facts.all[caller]?.fn !== facts.all[outer]?.fn || facts.standard(caller) !== outer) continue;
        for (const inner of callees.map((callee) => facts.standard(callee)))
          if (found.size < found.add(inner).size) pending.push(inner);
      }
    }
    return found;
  }
}
