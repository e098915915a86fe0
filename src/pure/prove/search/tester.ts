// Random testing of conjectures, so that no time is spent on proving a false one. A sample gives each variable of a
// claim a value such that the premises hold, and the claim passes if its sides agree on the samples.

import { memoised } from "../../../core/lazy.js";
import type { Claim, Equality, Expression } from "../kernel/expressions.js";
import { claimOf, keyOf, upTo, variablesIn, variablesInAll } from "./claims.js";
import { type Requirement, Sampler } from "./sampler.js";
import { type Datum, STUCK, TestEvaluator, UNFINISHED } from "./test-evaluator.js";
import type { Theory } from "./theory.js";

/** A value for each of a claim's variables. */
export type Sample = readonly Datum[];

/** How many values are generated for each combination of domains, and the largest size that is asked for. */
const POOL = 60;
const LARGEST_POOLED = 6;
/** A variable with no domain also gets this many values from each domain. */
const BORROWED_PER_DOMAIN = 12;
/** How many samples are wanted for a claim, and how many candidates may be tried to find them. */
const SAMPLES = 90;
const TRIES = 1500;
/** One candidate in this many is made by the sampler to meet the premises. The rest are drawn from the pools. */
const SAMPLER_PERIOD = 12;
const FUEL_FOR_PREMISE = 500;
/** A claim scores 1 for each sample that agrees, and loses points for each that runs out of fuel. */
const SCORE = { unfinished: -2, toPass: 3, toGiveUp: -8 };

/** The domain and the variable of a premise such as nat[x] = T. */
export function domainIn([expression, value]: Equality, domains: readonly string[]): [string, number] | undefined {
  return value === "T" &&
    typeof expression === "object" &&
    domains.includes(expression[0]) &&
    typeof expression[1] === "number"
    ? [expression[0], expression[1]]
    : undefined;
}

export class Tester {
  readonly evaluator: TestEvaluator;
  private readonly sampler: Sampler;
  private readonly atoms: readonly string[];

  constructor(
    private readonly theory: Theory,
    private readonly domains: readonly string[],
    functions: Iterable<string>,
  ) {
    this.evaluator = new TestEvaluator(theory);
    this.sampler = new Sampler(theory);
    this.atoms = this.sampler.atomsOf(functions);
  }

  private generate(variables: number, requirements: readonly Requirement[], size: number): Sample | undefined {
    this.theory.tick();
    return this.sampler
      .sample(variables, requirements, this.atoms, size)
      ?.map((value) => this.evaluator.datumOf(value));
  }

  /** Values that lie in all of some domains. Small ones come often, so that two variables are often equal. */
  private readonly poolOf = memoised((domains: readonly string[]): Datum[] => {
    const requirements = domains.map((domain): Requirement => [[domain, 0], true]);
    const values = upTo(POOL).flatMap((i) => this.generate(1, requirements, 1 + (i % LARGEST_POOLED)) ?? []);
    const others =
      domains.length > 0 ? [] : this.domains.flatMap((domain) => this.poolOf([domain]).slice(0, BORROWED_PER_DOMAIN));
    return [...values, ...others].filter((value) =>
      domains.every((domain) => this.evaluator.call(domain, [value]) === this.evaluator.truth),
    );
  }, String);

  /** The domains that contain all these values. */
  domainsOf(values: readonly Datum[]): string[] {
    return this.domains.filter((domain) =>
      values.every((value) => this.evaluator.call(domain, [value]) === this.evaluator.truth),
    );
  }

  /** Samples on which all of a claim's premises hold. */
  readonly samplesOf = memoised(
    ({ variables, given }: Claim): Sample[] => {
      const memberships = given.map((premise) => domainIn(premise, this.domains));
      const pools = upTo(variables).map((v) =>
        this.poolOf(memberships.flatMap((each) => (each?.[1] === v ? [each[0]] : []))),
      );
      const others = given.filter((_, i) => !memberships[i]);
      if (pools.some((pool) => pool.length === 0)) return [];
      const drawn = (): Datum[] => pools.map((pool) => this.sampler.dice.pick(pool));
      if (others.length === 0) return upTo(SAMPLES).map(drawn);
      const { lenient, falsity } = this.theory;
      const requirementOf = ([expression, value]: Equality): Requirement => {
        if (value === falsity) return [expression, false];
        if (value === "T" && (!lenient || this.theory.isTest(expression))) return [expression, true];
        return [expression, undefined];
      };
      const requirements = [...others, ...given.filter((_, i) => memberships[i])].map(requirementOf);
      const premises = inOrderOfUse(given);
      const found = new Map<string, Sample>();
      for (let i = 0; i < TRIES && found.size < SAMPLES; i++) {
        const sample = i % SAMPLER_PERIOD === 0 ? this.generate(variables, requirements, 2 + (i % 5)) : drawn();
        const completed = sample && this.completed(premises, sample);
        if (completed) found.set(String(completed), completed);
      }
      return [...found.values()];
    },
    ({ variables, given }) => variables + keyOf(given),
  );

  /** Checks the premises on a candidate sample. A premise such as f[x] = v sets v instead of checking it. */
  private completed(premises: readonly (readonly [...Equality, boolean])[], sample: Sample): Sample | undefined {
    this.theory.tick();
    const env = [...sample];
    for (const [expression, other, defines] of premises) {
      const value = this.evaluator.run(expression, env, FUEL_FOR_PREMISE);
      if (value >= 0 && defines) env[other as number] = value;
      if (value < 0 || value !== this.evaluator.run(other, env, FUEL_FOR_PREMISE)) return undefined;
    }
    return env;
  }

  /** Whether no sample refutes the claim, and enough samples confirm it. A side without a value refutes it. */
  passes(claim: Claim, least = SCORE.toPass): boolean {
    let score = 0;
    for (const sample of this.samplesOf(claim)) {
      this.theory.tick();
      const values = claim.show.map((sides) => sides.map((side) => this.evaluator.run(side, sample)));
      if (values.some(([x, y]) => x === STUCK || y === STUCK || (x !== y && x !== UNFINISHED && y !== UNFINISHED)))
        return false;
      score += values.flat().includes(UNFINISHED) ? SCORE.unfinished : 1;
      if (score < SCORE.toGiveUp) return false;
    }
    return score >= least;
  }

  /**
   * The claim without the premises that the tests show to be needless. Domain premises stay while their variable is
   * used.
   */
  trimmed(claim: Claim): Claim {
    let { given } = claim;
    for (const premise of claim.given.toReversed()) {
      const others = given.filter((other) => other !== premise);
      if (!domainIn(premise, this.domains) && this.passes({ ...claim, given: others })) given = others;
    }
    const used = variablesInAll([...claim.show, ...given.filter((premise) => !domainIn(premise, this.domains))].flat());
    return claimOf(
      given.filter(([expression]) => variablesIn(expression).every((v) => used.includes(v))),
      claim.show,
    );
  }
}

/** Each premise comes after those that define its variables, and says whether it defines one itself. */
function inOrderOfUse(given: readonly Equality[]): [Expression, Expression, boolean][] {
  const ordered: [Expression, Expression, boolean][] = [];
  const seen = new Set<number>();
  for (const rest = [...given]; rest.length > 0; ) {
    const isReady = ([expression]: Equality): boolean =>
      !rest.some(([other, value]) => other !== expression && variablesIn(expression).includes(value as number));
    const [[expression, value]] = rest.splice(Math.max(0, rest.findIndex(isReady)), 1) as [Equality];
    for (const variable of variablesIn(expression)) seen.add(variable);
    ordered.push([expression, value, typeof value === "number" && !seen.has(value)]);
    for (const variable of variablesIn(value)) seen.add(variable);
  }
  return ordered;
}
