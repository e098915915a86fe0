// The laws that functions most often obey. They cost nothing to think of, so they are tested before anything is enumerated.
import type { Claim, Equality, Expression } from "../kernel/expressions.js";
import { claimOf } from "./claims.js";
import { type Domains, premisesOf } from "./domains.js";
import type { Theory } from "./theory.js";

export function usualLaws(theory: Theory, domains: Domains, functions: readonly string[]): Claim[] {
  const taking = (arity: number): string[] =>
    functions.filter((fn) => theory.functions.get(fn)?.arity === arity && domains.met.has(fn));
  const [x, y, z] = [0, 1, 2];
  return taking(2).flatMap((f) => {
    const [first, second] = [domains.at(f, 0), domains.at(f, 1)];
    const law = (typing: string[][], left: Expression, right: Expression, ...given: Equality[]): Claim =>
      claimOf([...premisesOf(typing), ...given], [[left, right]]);
    const exchange = law([first, first, second], [f, x, [f, y, z]], [f, y, [f, x, z]]);
    if (String(first) !== String(second)) return theory.givesTruth(f) ? [] : [exchange];
    const [one, two, three] = [[first], [first, first], [first, first, first]];
    if (theory.givesTruth(f)) {
      return [
        law(two, x, y, [[f, x, y], "T"]),
        law(one, [f, x, x], "T"),
        law(two, [f, y, x], "T", [[f, x, y], theory.falsity]),
        law(two, x, y, [[f, x, y], "T"], [[f, y, x], "T"]),
        law(three, [f, x, z], "T", [[f, x, y], "T"], [[f, y, z], "T"]),
      ];
    }
    const others = taking(2).filter((g) => !theory.givesTruth(g));
    return [
      law(one, [f, x, "NIL"], x),
      law(one, [f, x, "NIL"], "NIL"),
      law(three, [f, [f, x, y], z], [f, x, [f, y, z]]),
      law(two, [f, x, y], [f, y, x]),
      ...others.flatMap((g) =>
        [
          law(three, [f, [g, x, y], z], [g, [f, x, z], [f, y, z]]),
          ...taking(1).flatMap((h) => [
            law(two, [h, [f, x, y]], [g, [h, x], [h, y]]),
            ...(f === g ? [law(two, [h, [f, x, y]], [g, [h, y], [h, x]])] : []),
          ]),
        ].filter((_, i) => i > 0 || (f !== g && theory.reach(f).has(g))),
      ),
    ];
  });
}
