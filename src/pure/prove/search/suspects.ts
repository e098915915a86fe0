// Values for the refuter. They are made to meet a law's condition, and the suspects among them are found by running the
// law's equations, which is much quicker than the referee.

import type { Equations, Expression } from "../kernel/expressions.js";
import type { Statement } from "../kernel/statement.js";
import type { Guides, ValueSource } from "../refute.js";
import { functionsIn } from "./claims.js";
import { Runner, STUCK, UNFINISHED } from "./runner.js";
import { Sampler, type Wish } from "./sampler.js";
import type { Theory } from "./theory.js";

/** A runner remembers every call, so after this many tries it is replaced by an empty one. */
const TRIES_PER_RUNNER = 200;

export function guidesFor(theory: Theory, own: Equations, law: Statement, otherAtoms: readonly string[]): Guides {
  const [left, right, when] = ["left", "right", "when"].map((name) => own.functions.get(name)?.body) as [
    Expression,
    Expression,
    Expression,
  ];
  const sampler = new Sampler(theory);
  const atoms = sampler.atomsOf(
    [...functionsIn([left, right, when])].flatMap((fn) => [fn, ...theory.reach(fn)]),
    [left, right],
  );
  // A side that is run first shapes the values to its own needs. One that should be true is asked to be false.
  const denial: Wish[] = typeof right === "string" ? [[left, right === theory.falsity]] : [];
  const bothSides: Wish[] = [
    [when, true],
    [left, undefined],
    [right, undefined],
  ];
  const plans: Wish[][] = [[[when, true]], bothSides, [[when, true]], [...denial, [when, true]]];
  const allAtoms = [...new Set([...atoms, ...otherAtoms])];
  const samples: ValueSource = (size) => sampler.sample(law.variables.length, bothSides, allAtoms, size);

  let runner = new Runner(theory);
  let tries = 0;
  const suspects: ValueSource = (size) => {
    if (++tries % TRIES_PER_RUNNER === 0) runner = new Runner(theory);
    const values = sampler.sample(law.variables.length, sampler.pick(plans), atoms, size);
    const env = values?.map((value) => runner.datumOf(value));
    if (!env || runner.run(when, env) !== runner.truth) return undefined;
    const l = runner.run(left, env, 20_000);
    const r = runner.run(right, env, 20_000);
    return l !== r && l !== UNFINISHED && r !== UNFINISHED && (law.isBothWays || l !== STUCK) ? values : undefined;
  };
  return { samples, suspects };
}
