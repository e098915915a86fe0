// Conjectures from templates: the standard algebraic laws, such as associativity, for each function of two arguments.
// They are cheap to make, so they are proposed as soon as a law first fails.

import type { Claim, Equality, Expression } from "../kernel/expressions.js";
import { claimOf, keyOf, substitute, variablesInAll } from "./claims.js";
import { type Domains, premisesOf } from "./domains.js";
import { numeralsOf } from "./operations.js";
import type { Tester } from "./tester.js";
import type { Theory } from "./theory.js";

/** The instances of the templates for these functions. They are untested, and most are false. */
export function algebraicLaws(theory: Theory, domains: Domains, functions: readonly string[]): Claim[] {
  const taking = (arity: number): string[] =>
    functions.filter((fn) => theory.functions.get(fn)?.arity === arity && domains.met.has(fn));
  const x = 0;
  const y = 1;
  const z = 2;
  return taking(2).flatMap((f) => {
    const first = domains.ofArgument(f, 0);
    const second = domains.ofArgument(f, 1);
    const law = (typing: string[][], left: Expression, right: Expression, ...given: Equality[]): Claim =>
      claimOf([...premisesOf(typing), ...given], [[left, right]]);
    const exchange = law([first, first, second], [f, x, [f, y, z]], [f, y, [f, x, z]]);
    if (String(first) !== String(second)) return theory.isPredicate(f) ? [] : [exchange];
    // The typings of laws with one, two and three variables.
    const one = [first];
    const two = [first, first];
    const three = [first, first, first];
    if (theory.isPredicate(f)) {
      return [
        // A relation may be equality, or reflexive, total, antisymmetric or transitive.
        law(two, x, y, [[f, x, y], "T"]),
        law(one, [f, x, x], "T"),
        law(two, [f, y, x], "T", [[f, x, y], theory.falsity]),
        law(two, x, y, [[f, x, y], "T"], [[f, y, x], "T"]),
        law(three, [f, x, z], "T", [[f, x, y], "T"], [[f, y, z], "T"]),
      ];
    }
    const others = taking(2).filter((g) => !theory.isPredicate(g));
    return [
      // An operation may have NIL as its identity or its zero, or be associative or commutative.
      law(one, [f, x, "NIL"], x),
      law(one, [f, x, "NIL"], "NIL"),
      law(three, [f, [f, x, y], z], [f, x, [f, y, z]]),
      law(two, [f, x, y], [f, y, x]),
      ...others.flatMap((g) => {
        const distributive = law(three, [f, [g, x, y], z], [g, [f, x, z], [f, y, z]]);
        // h may be a homomorphism from f to g, or reverse the order of f's arguments.
        const homomorphisms = taking(1).flatMap((h) => [
          law(two, [h, [f, x, y]], [g, [h, x], [h, y]]),
          ...(f === g ? [law(two, [h, [f, x, y]], [g, [h, y], [h, x]])] : []),
        ]);
        return f !== g && theory.reach(f).has(g) ? [distributive, ...homomorphisms] : homomorphisms;
      }),
    ];
  });
}

/**
 * If a claim says that an operation is commutative, the other laws that rearranging needs: that it is associative, and
 * the laws of each commutative product that is defined from it. They pass the tests, and each helps to prove the next.
 */
export function lawsForRearranging(
  theory: Theory,
  tester: Tester,
  { given, show }: Claim,
  functions: readonly string[],
): Claim[] {
  const x = 0;
  const y = 1;
  const z = 2;
  const left = show[0]?.[0];
  if (typeof left !== "object") return [];
  const [sum] = left;
  const commutative = (f: string): Equality => [
    [f, x, y],
    [f, y, x],
  ];
  const associative = (f: string): Equality => [
    [f, [f, x, y], z],
    [f, x, [f, y, z]],
  ];
  if (keyOf(show) !== keyOf([commutative(sum)]) || theory.isPredicate(sum)) return [];
  // Every variable gets the domain that x has in the claim.
  const aboutX = given.filter((premise) => !variablesInAll(premise).includes(y));
  const premisesAbout = (variable: number): Equality[] =>
    aboutX.map(([test, value]) => [substitute(test, () => variable), value]);
  const law = (equation: Equality): Claim => claimOf(variablesInAll(equation).flatMap(premisesAbout), [equation]);
  const products = functions
    .filter((f) => f !== sum && theory.functions.get(f)?.arity === 2 && theory.reach(f).has(sum))
    .filter((f) => tester.passes(law(commutative(f))));
  const equations = products.flatMap((f): Equality[] => [
    [
      [f, [sum, x, y], z],
      [sum, [f, x, z], [f, y, z]],
    ],
    associative(f),
    [[f, x, "NIL"], "NIL"],
    ...numeralsOf(theory, sum).map(
      ([, atom]): Equality => [
        [f, x, ["cons", atom, y]],
        [sum, x, [f, x, y]],
      ],
    ),
    commutative(f),
  ]);
  return [associative(sum), ...equations].map(law).filter((claim) => tester.passes(claim));
}
