// Closes a case by rewriting modulo associativity and commutativity. Both sides of the goal are read as polynomials
// (polynomials.ts). A value that can be read in two ways, perhaps by the induction hypothesis, gives an equation between
// polynomials, and a breadth-first search from both sides looks for a chain of such equations that joins them.
//
// The kernel knows nothing of this. Once a chain is found, each formula in it is taken to its normal form by uses of
// lemmas, and congruence closure does the rest. Until then the case gains no calls.

import { memoised } from "../../../core/lazy.js";
import type { Expression } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import type { Arithmetic, Rule } from "./operations.js";
import { compareMonomials, type Formula, type Monomial, Normaliser, type Polynomial } from "./polynomials.js";
import type { SearchCase } from "./search-case.js";

/** A value whose polynomial has more factors than this in all is not multiplied out, since its proof would be long. */
const MOST_FACTORS = 60;
/** The search for a chain gives up after this many polynomials. It runs in every open case, so it must be cheap. */
const MOST_POLYNOMIALS = 40;

/** Two formulas that have the same value. */
type Equation = readonly [Formula, Formula];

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
  private readonly formulas = new Map<ValueId, Formula>();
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
  equate(left: ValueId, right: ValueId, use: (rule: Rule, ...formulas: Formula[]) => void): void {
    if (this.readings.size === 0) return;
    const { facts } = this.searchCase;
    const sides = [left, right].map((value) => this.formulaFor(facts.root(value)));
    for (const value of this.readings.keys()) this.formulaFor(value);
    const prover = new Normaliser(this.arithmetic, this.valueOfConstant, use);
    for (const formula of this.chainBetween(sides) ?? []) prover.normalForm(formula);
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

  /** The formula that stands for a value. Its other readings become equations. */
  private formulaFor(value: ValueId): Formula {
    const known = this.formulas.get(value);
    if (known !== undefined) return known;
    // A value may be a part of its own reading, as in x = x + 0. There it stands for itself.
    this.formulas.set(value, value);
    const factorsOf = (formula: Formula): ValueId[] => this.normaliser.normalForm(formula).flat();
    const formulas = this.readingsOf(value)
      .map(([fn, a, b]): Formula => [fn, this.formulaFor(a), this.formulaFor(b)])
      .filter((formula) => factorsOf(formula).length <= MOST_FACTORS);
    const isAtom = this.searchCase.facts.isAtom(value);
    const chosen = formulas.find((formula) => !isAtom && !factorsOf(formula).includes(value)) ?? value;
    this.formulas.set(value, chosen);
    for (const formula of formulas) {
      const keys = [this.keyOf(chosen), this.keyOf(formula)];
      if (keys[0] === keys[1]) continue;
      this.equations.set(keys.join("="), [chosen, formula]);
      this.equations.set(keys.toReversed().join("="), [formula, chosen]);
    }
    return chosen;
  }

  private keyOf(formula: Formula): string {
    return this.normaliser.normalForm(formula).join("+");
  }

  /** The instances m × l + rest = m × r + rest of an equation l = r whose left side has this normal form. */
  private instancesAt(polynomial: Polynomial, [from, to]: Equation): Equation[] {
    const { normaliser } = this;
    const { sum, product } = this.arithmetic;
    const leading = normaliser.normalForm(from)[0] as Monomial;
    return polynomial.flatMap((monomial): Equation[] => {
      const multiplier = without(monomial, leading, (a, b) => a - b);
      if (!multiplier) return [];
      const scaled = (formula: Formula): Formula =>
        product && multiplier.length > 0 ? [product.fn, normaliser.formulaOf([multiplier]), formula] : formula;
      const rest = without(polynomial, normaliser.normalForm(scaled(from)), compareMonomials);
      if (!rest) return [];
      const whole = (formula: Formula): Formula =>
        rest.length > 0 ? [sum.fn, scaled(formula), normaliser.formulaOf(rest)] : scaled(formula);
      return [[whole(from), whole(to)]];
    });
  }

  /** Formulas whose normal forms, once proved, make the two sides equal. */
  private chainBetween(sides: readonly Formula[]): Formula[] | undefined {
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
