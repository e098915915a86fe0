// Closes a case by rewriting modulo associativity and commutativity. Both sides of the goal are read as polynomials
// (polynomials.ts). A value that can be read in two ways, perhaps by the induction hypothesis, gives an equation between
// polynomials, and a breadth-first search from both sides looks for a chain of such equations that joins them.
//
// The kernel knows nothing of this. Once a chain is found, each term in it is taken to its normal form by uses of
// lemmas, and congruence closure does the rest. Until then the case gains no calls.

import { memoised } from "../../../core/lazy.js";
import type { Expression } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import type { Arithmetic, Rule } from "./operations.js";
import { compareMonomials, type Monomial, Normaliser, type Polynomial, type Term } from "./polynomials.js";
import type { SearchCase } from "./search-case.js";

/** A value whose polynomial has more factors than this in all is not multiplied out, since its proof would be long. */
const MOST_FACTORS = 60;
/** The search for a chain gives up after this many polynomials. It runs in every open case, so it must be cheap. */
const MOST_POLYNOMIALS = 40;

/** Two terms that have the same value. */
type Equation = readonly [Term, Term];

/** The items that are left when those of `part` are taken away, if all of them are there. */
function without<T>(whole: readonly T[], part: readonly T[], compare: (a: T, b: T) => number): T[] | undefined {
  const rest = [...whole];
  for (const item of part) {
    const i = rest.findIndex((other) => compare(item, other) === 0);
    if (i < 0) return undefined;
    rest.splice(i, 1);
  }
  return rest;
}

export class Rearranger {
  private readonly normaliser: Normaliser;
  /** For each value, the sums and products of two values that are known to equal it. */
  private readonly readings = new Map<ValueId, [string, ValueId, ValueId][]>();
  private readonly terms = new Map<ValueId, Term>();
  /** The equations, each both ways round, by the normal forms of their sides. */
  private readonly equations = new Map<string, Equation>();
  private readonly valueOfConstant = memoised(
    (constant: Expression): ValueId =>
      this.searchCase.facts.root(this.searchCase.kernelCase.valueOf(constant) as ValueId),
  );

  constructor(
    private readonly searchCase: SearchCase,
    private readonly arithmetic: Arithmetic,
  ) {
    this.normaliser = new Normaliser(arithmetic, this.valueOfConstant);
    const { facts } = searchCase;
    for (const [, { fn, args, value }] of searchCase.calls()) {
      if (fn !== arithmetic.sum.fn && fn !== arithmetic.product?.fn) continue;
      const [a, b] = args.map((arg) => facts.root(arg)) as [ValueId, ValueId];
      this.readings.set(facts.root(value), [...(this.readings.get(facts.root(value)) ?? []), [fn, a, b]]);
    }
  }

  /** Tries to show that two values are equal. `use` must add the instance of a lemma to the case. */
  equate(left: ValueId, right: ValueId, use: (rule: Rule, ...terms: Term[]) => void): void {
    if (this.readings.size === 0) return;
    const { facts } = this.searchCase;
    const sides = [left, right].map((value) => this.termFor(facts.root(value)));
    for (const value of this.readings.keys()) this.termFor(value);
    const prover = new Normaliser(this.arithmetic, this.valueOfConstant, use);
    for (const term of this.chainBetween(sides) ?? []) prover.normalForm(term);
  }

  /** The readings of a value, with cons[S; x] read as (S) + x. */
  private readingsOf(value: ValueId): [string, ValueId, ValueId][] {
    const { facts } = this.searchCase;
    const { fn, successor } = this.arithmetic.sum;
    const calls = this.readings.get(value) ?? [];
    const shape = facts.shapeOf(value);
    if (!successor || typeof shape !== "object") return calls;
    const one = this.valueOfConstant(successor.constant);
    const [mark] = facts.shapeOf(one) as readonly [ValueId, ValueId];
    if (value === one || !facts.areSame(shape[0], mark)) return calls;
    return [[fn, one, facts.root(shape[1])], ...calls];
  }

  /** The term that stands for a value. Its other readings become equations. */
  private termFor(value: ValueId): Term {
    const known = this.terms.get(value);
    if (known !== undefined) return known;
    // A value may be a part of its own reading, as in x = x + 0. There it stands for itself.
    this.terms.set(value, value);
    const factorsOf = (term: Term): ValueId[] => this.normaliser.normalForm(term).flat();
    const terms = this.readingsOf(value)
      .map(([fn, a, b]): Term => [fn, this.termFor(a), this.termFor(b)])
      .filter((term) => factorsOf(term).length <= MOST_FACTORS);
    const isAtom = this.searchCase.facts.isAtom(value);
    const chosen = terms.find((term) => !isAtom && !factorsOf(term).includes(value)) ?? value;
    this.terms.set(value, chosen);
    for (const term of terms) {
      const keys = [this.keyOf(chosen), this.keyOf(term)];
      if (keys[0] === keys[1]) continue;
      this.equations.set(keys.join("="), [chosen, term]);
      this.equations.set(keys.toReversed().join("="), [term, chosen]);
    }
    return chosen;
  }

  private keyOf(term: Term): string {
    return this.normaliser.normalForm(term).join("+");
  }

  /** The instances m × l + rest = m × r + rest of an equation l = r whose left side has this normal form. */
  private instancesAt(polynomial: Polynomial, [from, to]: Equation): Equation[] {
    const { normaliser } = this;
    const { sum, product } = this.arithmetic;
    const leading = normaliser.normalForm(from)[0] as Monomial;
    return polynomial.flatMap((monomial): Equation[] => {
      const multiplier = without(monomial, leading, (a, b) => a - b);
      if (!multiplier) return [];
      const scaled = (term: Term): Term =>
        product && multiplier.length > 0 ? [product.fn, normaliser.termOf([multiplier]), term] : term;
      const rest = without(polynomial, normaliser.normalForm(scaled(from)), compareMonomials);
      if (!rest) return [];
      const whole = (term: Term): Term =>
        rest.length > 0 ? [sum.fn, scaled(term), normaliser.termOf(rest)] : scaled(term);
      return [[whole(from), whole(to)]];
    });
  }

  /** Terms whose normal forms, once proved, make the two sides equal. */
  private chainBetween(sides: readonly Term[]): Term[] | undefined {
    const queue = sides.map((side) => ({ side, last: side, chain: [side] }));
    const reached = new Map<string, (typeof queue)[number]>();
    for (const path of queue) {
      const key = this.keyOf(path.last);
      const earlier = reached.get(key);
      if (earlier && earlier.side !== path.side) return [...earlier.chain, ...path.chain];
      if (earlier) continue;
      reached.set(key, path);
      const polynomial = this.normaliser.normalForm(path.last);
      if (reached.size > MOST_POLYNOMIALS || polynomial.flat().length > MOST_FACTORS) continue;
      for (const equation of this.equations.values())
        for (const [from, to] of this.instancesAt(polynomial, equation))
          queue.push({ side: path.side, last: to, chain: [...path.chain, from, to] });
    }
    return undefined;
  }
}
