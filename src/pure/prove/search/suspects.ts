// Values on which a law probably fails: they are made to meet its condition, and tried on the equations.
import type { Equations, Term } from "../kernel/terms.js";
import type { Suspects } from "../refute.js";
import { functionsIn } from "./claims.js";
import { Runner, STUCK, UNFINISHED } from "./runner.js";
import { Sampler, type Wish } from "./sampler.js";
import type { Theory } from "./theory.js";

export function suspectsFor(theory: Theory, own: Equations, variables: number, isBothWays: boolean): Suspects {
  const [left, right, when] = ["left", "right", "when"].map((name) => own.functions.get(name)?.body) as [
    Term,
    Term,
    Term,
  ];
  const sampler = new Sampler(theory);
  const atoms = sampler.atomsOf(
    [...functionsIn([left, right, when])].flatMap((fn) => [fn, ...theory.reach(fn)]),
    [left, right],
  );
  // A side that is run first shapes the values to its own needs. One that should be true is asked to be false.
  const denial: Wish[] = typeof right === "string" ? [[left, right === theory.falsity]] : [];
  const plans: Wish[][] = [
    [[when, true]],
    [
      [when, true],
      [left, undefined],
      [right, undefined],
    ],
    [[when, true]],
    [...denial, [when, true]],
  ];
  let runner = new Runner(theory);
  let tries = 0;
  return (size) => {
    if (++tries % 200 === 0) runner = new Runner(theory);
    const values = sampler.sample(variables, sampler.pick(plans), atoms, size);
    const env = values?.map((value) => runner.datumOf(value));
    if (!env || runner.run(when, env) !== runner.truth) return undefined;
    const [l, r] = [runner.run(left, env, 20_000), runner.run(right, env, 20_000)];
    return l !== r && l !== UNFINISHED && r !== UNFINISHED && (isBothWays || l !== STUCK) ? values : undefined;
  };
}
