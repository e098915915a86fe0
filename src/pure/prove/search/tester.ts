// Tests a conjecture before any time is spent on proving it.
import { memoised } from "../../../core/lazy.js";
import type { Claim, Equality, Expression } from "../kernel/expressions.js";
import { claimOf, keyOf, upTo, variablesIn } from "./claims.js";
import { type Datum, Runner, STUCK, UNFINISHED } from "./runner.js";
import { Sampler, type Wish } from "./sampler.js";
import type { Theory } from "./theory.js";

export type Sample = readonly Datum[];

const [POOL, SAMPLES, TRIES] = [60, 90, 1500];

/** The domain and the variable of a premise such as nat[x] = T. */
export function domainIn([term, value]: Equality, domains: readonly string[]): [string, number] | undefined {
  return value === "T" && typeof term === "object" && domains.includes(term[0]) && typeof term[1] === "number"
    ? [term[0], term[1]]
    : undefined;
}

export class Tester {
  readonly runner: Runner;
  private readonly sampler: Sampler;
  private readonly atoms: readonly string[];

  constructor(
    private readonly theory: Theory,
    private readonly domains: readonly string[],
    functions: Iterable<string>,
  ) {
    this.runner = new Runner(theory);
    this.sampler = new Sampler(theory);
    this.atoms = this.sampler.atomsOf(functions);
  }

  private made(variables: number, wishes: readonly Wish[], size: number): Sample | undefined {
    this.theory.tick();
    return this.sampler.sample(variables, wishes, this.atoms, size)?.map((value) => this.runner.datumOf(value));
  }

  /** Values that lie in all of some domains. Small ones come often, so that two variables are often equal. */
  private readonly poolOf = memoised((domains: readonly string[]): Datum[] => {
    const wishes = domains.map((domain): Wish => [[domain, 0], true]);
    const values = upTo(POOL).flatMap((i) => this.made(1, wishes, 1 + (i % 6)) ?? []);
    const others = domains.length > 0 ? [] : this.domains.flatMap((domain) => this.poolOf([domain]).slice(0, 12));
    return [...values, ...others].filter((value) =>
      domains.every((domain) => this.runner.call(domain, [value]) === this.runner.truth),
    );
  }, String);

  domainsOf(values: readonly Datum[]): string[] {
    return this.domains.filter((domain) =>
      values.every((value) => this.runner.call(domain, [value]) === this.runner.truth),
    );
  }

  /** Values of a claim's variables at which all that it is given is so. */
  readonly samplesOf = memoised(
    ({ variables, given }: Claim): Sample[] => {
      const typed = given.map((premise) => domainIn(premise, this.domains));
      const pools = upTo(variables).map((v) =>
        this.poolOf(typed.flatMap((each) => (each?.[1] === v ? [each[0]] : []))),
      );
      const others = given.filter((_, i) => !typed[i]);
      if (pools.some((pool) => pool.length === 0)) return [];
      const drawn = (): Datum[] => pools.map((pool) => this.sampler.pick(pool));
      if (others.length === 0) return upTo(SAMPLES).map(drawn);
      const { lenient, falsity } = this.theory;
      const wishes = [...others, ...given.filter((_, i) => typed[i])].map(
        ([term, value]): Wish => [
          term,
          value === falsity ? false : (value === "T" && (!lenient || this.theory.isTest(term))) || undefined,
        ],
      );
      const premises = inOrderOfUse(given);
      const found = new Map<string, Sample>();
      for (let i = 0; i < TRIES && found.size < SAMPLES; i++) {
        const sample = i % 12 === 0 ? this.made(variables, wishes, 2 + (i % 5)) : drawn();
        const completed = sample && this.completed(premises, sample);
        if (completed) found.set(String(completed), completed);
      }
      return [...found.values()];
    },
    ({ variables, given }) => variables + keyOf(given),
  );

  /** A premise such as f[x] = v tells what v is. */
  private completed(premises: readonly (readonly [...Equality, boolean])[], sample: Sample): Sample | undefined {
    this.theory.tick();
    const env = [...sample];
    for (const [term, other, defines] of premises) {
      const value = this.runner.run(term, env, 500);
      if (value >= 0 && defines) env[other as number] = value;
      if (value < 0 || value !== this.runner.run(other, env, 500)) return undefined;
    }
    return env;
  }

  /** A claim that could be tried on next to nothing does not pass. */
  passes(claim: Claim, least = 3): boolean {
    let tried = 0;
    for (const sample of this.samplesOf(claim)) {
      this.theory.tick();
      const values = claim.show.map((sides) => sides.map((side) => this.runner.run(side, sample)));
      if (values.some(([x, y]) => x === STUCK || y === STUCK || (x !== y && x !== UNFINISHED && y !== UNFINISHED)))
        return false;
      tried += values.flat().includes(UNFINISHED) ? -2 : 1;
      if (tried < -8) return false;
    }
    return tried >= least;
  }

  /** The claim without those of the `optional` premises that it passes without. */
  trimmed(claim: Claim, isOptional: (premise: Equality, others: readonly Equality[]) => boolean): Claim {
    let { given } = claim;
    for (const premise of claim.given.toReversed()) {
      const others = given.filter((other) => other !== premise);
      if (isOptional(premise, others) && this.passes({ ...claim, given: others })) given = others;
    }
    const used = variablesIn([
      "",
      ...[...claim.show, ...given.filter((premise) => !domainIn(premise, this.domains))].flat(),
    ]);
    return claimOf(
      given.filter(([term]) => variablesIn(term).every((v) => used.includes(v))),
      claim.show,
    );
  }
}

/** Each premise comes after those that define its variables, and says whether it defines one itself. */
function inOrderOfUse(given: readonly Equality[]): [Expression, Expression, boolean][] {
  const ordered: [Expression, Expression, boolean][] = [];
  const seen = new Set<number>();
  for (const rest = [...given]; rest.length > 0; ) {
    const isReady = ([term]: Equality): boolean =>
      !rest.some(([other, value]) => other !== term && variablesIn(term).includes(value as number));
    const [[term, value]] = rest.splice(Math.max(0, rest.findIndex(isReady)), 1) as [Equality];
    for (const variable of variablesIn(term)) seen.add(variable);
    ordered.push([term, value, typeof value === "number" && !seen.has(value)]);
    for (const variable of variablesIn(value)) seen.add(variable);
  }
  return ordered;
}
