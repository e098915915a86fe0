// Recognises, among the proved lemmas, the operations that are associative and commutative, and the products that
// distribute over them. rearrange.ts puts their calls into normal form. "Sum" and "product" name roles only: the sum may
// be max, and no function is known by its name.

import { type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import { claimOf, keyOf, subexpressions, variablesInAll } from "./claims.js";
import type { Lemma, Theory } from "./theory.js";

/** A lemma that states one of the laws below. Its variable i is x, y or z as `positions[i]` is 0, 1 or 2. */
export interface Rule {
  readonly lemma: Lemma;
  readonly positions: readonly number[];
}

/** A rule that is about one constant, such as an identity element. */
export interface ConstantRule extends Rule {
  readonly constant: Expression;
}

export interface Operation {
  readonly fn: string;
  /** f[f[x; y]; z] = f[x; f[y; z]] */
  readonly associative: Rule;
  /** f[x; y] = f[y; x] */
  readonly commutative: Rule;
  /** f[constant; x] = x */
  readonly identity: ConstantRule | undefined;
  /** f[constant; x] = constant */
  readonly zero: ConstantRule | undefined;
  /** f[(S); x] = cons[S; x], by which a successor can be read as a sum. */
  readonly successor: ConstantRule | undefined;
}

/** A sum, with a product if one is known for which product[sum[x; y]; z] = sum[product[x; z]; product[y; z]]. */
export interface Arithmetic {
  readonly sum: Operation;
  readonly product?: Operation & { readonly distributive: Rule };
}

const x = 0;
const y = 1;
const z = 2;

/** The first of the lemmas that states this equation, either way round. */
function ruleFor(lemmas: readonly Lemma[], equation: Equality): Rule | undefined {
  const key = keyOf(claimOf([], [equation]));
  const order = variablesInAll(equation);
  for (const lemma of lemmas) {
    const [left, right] = lemma.claim.show[0] as Equality;
    const ways: Equality[] = [
      [left, right],
      [right, left],
    ];
    const sides = ways.find((way) => keyOf(claimOf([], [way])) === key);
    if (!sides || lemma.claim.variables !== order.length) continue;
    const positions: number[] = [];
    for (const [i, variable] of variablesInAll(sides).entries()) positions[variable] = order[i] as number;
    return { lemma, positions };
  }
  return undefined;
}

/** The numerals such as (S) whose atom a function's body puts in front of a value. */
export function numeralsOf(theory: Theory, fn: string): [string, string, string][] {
  return subexpressions(theory.functions.get(fn)?.body ?? "NIL").flatMap((part) =>
    typeof part === "object" && part[0] === "cons" && typeof part[1] === "string" ? [["cons", part[1], "NIL"]] : [],
  );
}

/**
 * The arithmetics that the lemmas establish. Their premises must be about domains only. The laws about constants are
 * easy, so `prove` is asked for them on the spot.
 */
export function arithmeticsOf(
  theory: Theory,
  lemmas: readonly Lemma[],
  prove: (claim: Claim) => Lemma | undefined,
): Arithmetic[] {
  const heads = lemmas.flatMap(({ claim }) => claim.show.flat().filter(isCall)).map(([fn]) => fn);
  const operations = [...new Set(heads)].flatMap((fn): Operation[] => {
    const commutative = ruleFor(lemmas, [
      [fn, x, y],
      [fn, y, x],
    ]);
    const associative =
      commutative &&
      ruleFor(lemmas, [
        [fn, [fn, x, y], z],
        [fn, x, [fn, y, z]],
      ]);
    if (!commutative || !associative) return [];
    const given = commutative.lemma.claim.given.filter((premise) => variablesInAll(premise).includes(x));
    const about = <C extends Expression>(constants: C[], result: (constant: C) => Expression) => {
      for (const constant of constants) {
        const lemma = prove(claimOf(given, [[[fn, constant, x], result(constant)]]));
        const rule = lemma && ruleFor([lemma], [[fn, constant, x], result(constant)]);
        if (rule) return { ...rule, constant };
      }
      return undefined;
    };
    const numerals = [...new Set([fn, ...theory.reach(fn)])].flatMap((each) => numeralsOf(theory, each));
    const identity = about<Expression>(["NIL", ...numerals], () => x);
    const zero = about(["NIL"], (constant) => constant);
    const successor = about(numerals, ([, atom]) => ["cons", atom, x]);
    return [{ fn, associative, commutative, identity, zero, successor }];
  });
  return operations.map((sum) => {
    for (const product of operations) {
      const distributive = ruleFor(lemmas, [
        [product.fn, [sum.fn, x, y], z],
        [sum.fn, [product.fn, x, z], [product.fn, y, z]],
      ]);
      if (distributive && product !== sum) return { sum, product: { ...product, distributive } };
    }
    return { sum };
  });
}
