// There are no types, so it must be proved that a function has a value on its domain, and in which domain that lies.

import { memoised } from "../../../core/lazy.js";
import type { Claim, Equality, Expression } from "../kernel/expressions.js";
import { callsIn, keyOf, upTo } from "./claims.js";
import { Tester } from "./tester.js";
import { ATOM, type Lemma, LIST, type Theory, TRUTH } from "./theory.js";

/** For each argument of a call, the domains that it is known to lie in. */
export type Typing = readonly (readonly string[])[];

export const premisesOf = (typing: Typing): Equality[] =>
  typing.flatMap((domains, i) => domains.map((domain): Equality => [[domain, i], "T"]));

const EQUALITY = (fn: string): Claim[] => [
  { variables: 2, given: [[[fn, 0, 1], "T"]], show: [[0, 1]] },
  { variables: 1, given: [], show: [[[fn, 0, 0], "T"]] },
];

/** The domains of a law: those that it speaks of, and one of the program's others for any term that lies in none of those. */
export function domainsFor(theory: Theory, functions: readonly string[], { variables, given, show }: Claim): string[] {
  const own = domainsAmong(theory, functions);
  const all = [
    ...new Set([
      ...own,
      ...domainsAmong(
        theory,
        [...theory.functions.keys()].filter((fn) => !theory.definitions.has(fn)),
      ),
      LIST,
    ]),
  ];
  const tester = new Tester(theory, all, functions);
  const samples = tester.samplesOf({ variables, given, show }).slice(0, 40);
  const domains = new Domains(theory, tester, all);
  for (const term of show.flat().flatMap(callsIn)) {
    const lying = tester.domainsOf(
      samples.map((sample) => tester.runner.run(term, sample)).filter((value) => value >= 0),
    );
    if (!lying.some((domain) => own.includes(domain))) own.push(...domains.strongest(lying).slice(0, 1));
  }
  return domainsAmong(
    theory,
    own.flatMap((domain) => [domain, ...theory.reach(domain)]),
  );
}

/** A domain is a test of one value that recurs on nothing else, unless to compare with a constant. */
function domainsAmong(theory: Theory, functions: readonly string[]): string[] {
  const tester = new Tester(theory, [], functions);
  const arityOf = (fn: string): number | undefined => theory.functions.get(fn)?.arity;
  const isEquality = memoised((fn: string) => arityOf(fn) === 2 && EQUALITY(fn).every((claim) => tester.passes(claim)));
  const isSimple = (fn: string): boolean =>
    !theory.isRecursive(fn) || (arityOf(fn) === 1 && theory.isTest([fn, 0])) || isEquality(fn);
  const isDomain = (fn: string): boolean => {
    const reached = [fn, ...theory.reach(fn)];
    return (
      arityOf(fn) === 1 &&
      theory.isTest([fn, 0]) &&
      reached.every(isSimple) &&
      reached.some((each) => theory.isRecursive(each) && !isEquality(each))
    );
  };
  return [...new Set([...functions.filter(isDomain), ATOM, TRUTH])];
}

export class Domains {
  /** For each function, the typings with which it has been met. */
  readonly met = new Map<string, Map<string, Typing>>();

  constructor(
    private readonly theory: Theory,
    private readonly tester: Tester,
    readonly names: readonly string[],
  ) {}

  /** That one domain lies in another, and that a test of two values is equality. */
  basics(functions: Iterable<string>): Claim[] {
    const tests = [...functions].filter(
      (fn) => this.theory.functions.get(fn)?.arity === 2 && this.theory.isTest([fn, 0, 1]),
    );
    const own = this.names.filter((name) => name !== TRUTH);
    const inclusions = own.flatMap((small) =>
      own
        .filter((large) => large !== small)
        .map((large): Claim => ({ variables: 1, given: [[[small, 0], "T"]], show: [[[large, 0], "T"]] })),
    );
    return [...tests.filter((fn) => this.theory.isRecursive(fn)).flatMap(EQUALITY), ...inclusions].filter((claim) =>
      this.tester.passes(claim),
    );
  }

  /** What an argument of a function is usually known to be. NIL lies in many domains, and says little. */
  at(fn: string, position: number): string[] {
    const met = [...(this.met.get(fn)?.values() ?? [])].map((typing) => typing[position] ?? []);
    // That some argument was an atom is only a base case.
    const isBase = (domains: readonly string[]): boolean =>
      String(domains) === ATOM && met.some((other) => other.length === 0);
    const takesIn = (large: readonly string[]): number =>
      met.filter((small) => large.every((domain) => small.some((other) => this.includes([domain, other])))).length;
    return [
      ...(met
        .filter((domains) => domains.length > 0 && !isBase(domains))
        .sort((a, b) => takesIn(b) - takesIn(a) || a.length - b.length)[0] ?? []),
    ];
  }

  /** The domains that are not implied by others among them. */
  readonly strongest = memoised((domains: readonly string[]): string[] => {
    return domains.filter(
      (large, i) =>
        !domains.some(
          (small, j) => i !== j && this.includes([large, small]) && (j < i || !this.includes([small, large])),
        ),
    );
  }, String);

  private readonly includes = memoised(
    ([large, small]: readonly [string, string]) =>
      this.tester.passes({ variables: 1, given: [[[small, 0], "T"]], show: [[[large, 0], "T"]] }),
    String,
  );

  /** The claims about where a call's value lies, if it has one. A test gives a truth value on any arguments. */
  ranges(fn: string, typing: Typing): Claim[] {
    const met = this.met.get(fn) ?? new Map<string, Typing>();
    this.met.set(fn, met.set(String(typing.map((domains) => `(${domains})`)), typing));
    return this.rangesOf([fn, typing]);
  }

  private readonly rangesOf = memoised(([fn, typing]: readonly [string, Typing]): Claim[] => {
    const n = typing.length;
    const call: Expression = [fn, ...upTo(n)];
    const within = (domain: string, given: Equality[]): Claim => ({
      variables: n + 1,
      given: [[call, n], ...given],
      show: [[[domain, n], "T"]],
    });
    if (this.theory.isTest(call)) return [within(TRUTH, [])];
    const claim = within(TRUTH, premisesOf(typing));
    const values = this.tester.samplesOf(claim).map((sample) => sample[n] as number);
    return values.length < 3
      ? []
      : this.strongest(this.tester.domainsOf(values)).map((domain) => within(domain, premisesOf(typing)));
  }, JSON.stringify);

  /** The claims that a call has a value: on any arguments, or on these. */
  readonly totality = memoised(([fn, typing]: readonly [string, Typing]): Claim[] => {
    const call: Expression = [fn, ...upTo(typing.length)];
    const claims = [[], premisesOf(typing)].map(
      (given): Claim => ({ variables: typing.length, given, show: [[call, call]] }),
    );
    return claims.filter((claim, i) => (i === 0 || claim.given.length > 0) && this.tester.passes(claim));
  }, JSON.stringify);
}

/** Whether a lemma says all that a claim about domains does, from no more. */
export function covers({ claim: known }: Lemma, claim: Claim): boolean {
  return (
    keyOf(known.show) === keyOf(claim.show) &&
    known.given.every((premise) => claim.given.some((other) => keyOf([other]) === keyOf([premise])))
  );
}
