// Candidate counterexamples for the refuter. The sampler makes values that meet a law's condition. The samples are
// sifted: one is kept if the two sides differ on it under the test evaluator, which is much quicker than the referee
// that confirms it. The values that narrowing.ts enumerates are sifted in the same way.

import { lazy } from "../../../core/lazy.js";
import type { Equations, Expression } from "../kernel/expressions.js";
import type { Statement } from "../kernel/statement.js";
import type { Values } from "../referee.js";
import type { Guides, ValueSource } from "../refute.js";
import { functionsIn } from "./claims.js";
import { Narrowing } from "./narrowing.js";
import { type Requirement, Sampler } from "./sampler.js";
import { STUCK, TestEvaluator, UNFINISHED } from "./test-evaluator.js";
import type { Theory } from "./theory.js";

/** An evaluator remembers every call, so after this many tries it is replaced by an empty one. */
const TRIES_PER_EVALUATOR = 200;
/** The most calls that either side of the law may make on one sample. */
const FUEL_FOR_SIDE = 20_000;

/** The refuter's sources of values for a law. `own` has the equations of the law's sides and condition. */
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
  // Running a side shapes the values to what it looks at. Where the right side is an atom, the left is asked to
  // have the opposite truth value.
  const denial: Requirement[] = typeof right === "string" ? [[left, right === theory.falsity]] : [];
  const bothSides: Requirement[] = [
    [when, true],
    [left, undefined],
    [right, undefined],
  ];
  const strategies: Requirement[][] = [[[when, true]], bothSides, [[when, true]], [...denial, [when, true]]];
  const allAtoms = [...new Set([...atoms, ...otherAtoms])];
  const samples: ValueSource = (size) => sampler.sample(law.variables.length, bothSides, allAtoms, size);

  let evaluator = new TestEvaluator(theory);
  let tries = 0;
  const ifSidesDiffer = (values: Values | undefined): Values | undefined => {
    if (!values) return undefined;
    if (++tries % TRIES_PER_EVALUATOR === 0) evaluator = new TestEvaluator(theory);
    const env = values.map((value) => evaluator.datumOf(value));
    if (evaluator.run(when, env) !== evaluator.truth) return undefined;
    const l = evaluator.run(left, env, FUEL_FOR_SIDE);
    const r = evaluator.run(right, env, FUEL_FOR_SIDE);
    return l !== r && l !== UNFINISHED && r !== UNFINISHED && (law.isBothWays || l !== STUCK) ? values : undefined;
  };
  const sifted: ValueSource = (size) =>
    ifSidesDiffer(sampler.sample(law.variables.length, sampler.dice.pick(strategies), atoms, size));
  const candidates = lazy(() => new Narrowing(theory, law.variables.length, allAtoms).candidates(left, right, when));
  const narrowed: ValueSource = () => ifSidesDiffer(candidates().next().value ?? undefined);
  return { samples, sifted, narrowed };
}
