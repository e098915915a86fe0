// Conjectures from templates: the standard algebraic laws, such as associativity, for each function of two arguments.
// They are cheap to make, so they are proposed as soon as a law first fails.

import type { Claim, Equality, Expression } from "../kernel/expressions.js";
import { claimOf } from "./claims.js";
import { type Domains, premisesOf } from "./domains.js";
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
