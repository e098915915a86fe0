// Normal forms modulo associativity, commutativity and distributivity. A formula becomes a sorted sum of sorted products,
// so (b + a) × c and c × a + b × c both become a × c + b × c. Each step on the way is an instance of a proved lemma.

import type { Expression } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import type { Arithmetic, ConstantRule, Operation, Rule } from "./operations.js";

/** A value of a case, or the sum or product of two formulas. */
export type Formula = ValueId | readonly [string, Formula, Formula];
/** The factors of a product, in order. Neither this list nor a polynomial is ever empty: 0 and 1 are values too. */
export type Monomial = readonly ValueId[];
export type Polynomial = readonly Monomial[];

/** How to sort the operands of one operation, and to write each as a formula. */
interface Operands<T> {
  compare(a: T, b: T): number;
  formulaOf(operand: T): Formula;
}

const FACTORS: Operands<ValueId> = { compare: (a, b) => a - b, formulaOf: (value) => value };

/** Longer monomials come first, and those of one length are in lexicographic order. */
export function compareMonomials(a: Monomial, b: Monomial): number {
  if (a.length !== b.length) return b.length - a.length;
  const i = a.findIndex((factor, j) => factor !== b[j]);
  return i < 0 ? 0 : (a[i] as ValueId) - (b[i] as ValueId);
}

/** The formula f[a; f[b; c]] for the operands a, b and c. */
const nested = (fn: string, formulas: readonly Formula[]): Formula =>
  formulas.reduceRight((rest, formula) => [fn, formula, rest]);

export class Normaliser {
  private readonly known = new Map<Formula, Polynomial>();
  private readonly summands: Operands<Monomial> = {
    compare: compareMonomials,
    formulaOf: (monomial) => nested(this.arithmetic.product?.fn ?? "", monomial),
  };

  constructor(
    private readonly arithmetic: Arithmetic,
    private readonly valueOfConstant: (constant: Expression) => ValueId,
    /** Is told of each instance of a lemma that is needed to show that a formula equals its normal form. */
    private readonly use?: (rule: Rule, ...formulas: Formula[]) => void,
  ) {}

  formulaOf(polynomial: Polynomial): Formula {
    return nested(this.arithmetic.sum.fn, polynomial.map(this.summands.formulaOf));
  }

  normalForm(formula: Formula): Polynomial {
    if (typeof formula === "number") return [[formula]];
    const known = this.known.get(formula);
    if (known) return known;
    const [fn, left, right] = formula;
    const { sum } = this.arithmetic;
    if (fn === sum.fn && this.isConstant(sum.successor, left)) this.use?.(sum.successor as Rule, right);
    const p = this.normalForm(left);
    const q = this.normalForm(right);
    const result = fn === sum.fn ? this.plus(p, q) : this.times(p, q);
    this.known.set(formula, result);
    return result;
  }

  private isConstant(rule: ConstantRule | undefined, formula: Formula): boolean {
    return rule !== undefined && formula === this.valueOfConstant(rule.constant);
  }

  private plus(p: Polynomial, q: Polynomial): Polynomial {
    return this.merged(this.arithmetic.sum, this.summands, p, q);
  }

  /** Multiplies out. Invariant: only an arithmetic with a product has formulas that lead here. */
  private times(p: Polynomial, q: Polynomial): Polynomial {
    const product = this.arithmetic.product as NonNullable<Arithmetic["product"]>;
    const isZero = (r: Polynomial): boolean => r.length === 1 && this.isConstant(product.zero, this.formulaOf(r));
    if (isZero(p)) {
      this.use?.(product.zero as Rule, this.formulaOf(q));
      return p;
    }
    if (p.length > 1) {
      const first = p.slice(0, 1);
      const rest = p.slice(1);
      this.use?.(product.distributive, this.formulaOf(first), this.formulaOf(rest), this.formulaOf(q));
      return this.plus(this.times(first, q), this.times(rest, q));
    }
    if (q.length > 1 || isZero(q)) {
      this.use?.(product.commutative, this.formulaOf(p), this.formulaOf(q));
      return this.times(q, p);
    }
    return [this.merged(product, FACTORS, p[0] as Monomial, q[0] as Monomial)];
  }

  /** Merges two sorted lists of operands, as merge sort does, and drops an identity element. */
  private merged<T>(operation: Operation, operands: Operands<T>, xs: readonly T[], ys: readonly T[]): readonly T[] {
    const whole = (list: readonly T[]): Formula => nested(operation.fn, list.map(operands.formulaOf));
    const isIdentity = (list: readonly T[]): boolean =>
      list.length === 1 && this.isConstant(operation.identity, whole(list));
    if (isIdentity(xs)) {
      this.use?.(operation.identity as Rule, whole(ys));
      return ys;
    }
    const [first, ...rest] = xs as [T, ...T[]];
    if (isIdentity(ys) || operands.compare(ys[0] as T, first) < 0) {
      this.use?.(operation.commutative, whole(xs), whole(ys));
      return this.merged(operation, operands, ys, xs);
    }
    if (rest.length === 0) return [first, ...ys];
    this.use?.(operation.associative, operands.formulaOf(first), whole(rest), whole(ys));
    return [first, ...this.merged(operation, operands, rest, ys)];
  }
}
