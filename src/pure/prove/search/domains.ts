// Type inference for an untyped language. A domain is a predicate of one value, such as "is a list", that stands in for
// a type. Tests suggest on which domains a function has a value (totality) and in which domain that value lies (its
// range). This file states those claims, and the prover proves them as lemmas.

import { memoised } from "../../../core/lazy.js";
import { type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import { callsIn, claimOf, keyOf, subexpressions, substitute, upTo, variablesInAll } from "./claims.js";
import { Tester } from "./tester.js";
import { ATOM, type Lemma, LIST, type Theory, TRUTH } from "./theory.js";

/** For each argument of a call, the domains that it is known to lie in. */
export type Typing = readonly (readonly string[])[];

/** The premises that put each variable in its domains. */
export const premisesOf = (typing: Typing): Equality[] =>
  typing.flatMap((domains, i) => domains.map((domain): Equality => [[domain, i], "T"]));

/** The claim that an equation holds under some conditions, where each variable that occurs lies in its domains. */
export function typedClaim(typing: Typing, equation: Equality, ...conditions: Equality[]): Claim {
  const used = variablesInAll([equation, ...conditions].flat());
  const premises = premisesOf(typing.map((domains, variable) => (used.includes(variable) ? domains : [])));
  return claimOf([...premises, ...conditions], [equation]);
}

/** How many samples decide the domain of a call in the law. */
const SAMPLES_FOR_DOMAIN = 40;
/** No range is guessed from fewer results than this. */
const FEWEST_RESULTS = 3;

/** The claims that make a predicate of two values equality. */
const equalityClaims = (fn: string): Claim[] => [
  { variables: 2, given: [[[fn, 0, 1], "T"]], show: [[0, 1]] },
  { variables: 1, given: [], show: [[[fn, 0, 0], "T"]] },
];

/** The calls in an expression, and those inside a function that only composes others, such as f[x] = g[h[x]]. */
function callsWithin(theory: Theory, expression: Expression): Expression[] {
  return callsIn(expression).flatMap((call) => {
    const body = theory.bodyOf(call[0]);
    const onlyComposes = subexpressions(body).every((part) => typeof part !== "object" || isCall(part));
    if (!onlyComposes) return [call];
    return [call, ...callsIn(substitute(body, (parameter) => call[parameter + 1] as Expression))];
  });
}

/**
 * The domains for a law: the predicates among its functions, and a further domain for any call in the law whose
 * results lie in none of them.
 */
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
  const samples = tester.samplesOf({ variables, given, show }).slice(0, SAMPLES_FOR_DOMAIN);
  const domains = new Domains(theory, tester, all);
  for (const expression of show.flat().flatMap((side) => callsWithin(theory, side))) {
    const lying = tester.domainsOf(
      samples.map((sample) => tester.evaluator.run(expression, sample)).filter((value) => value >= 0),
    );
    if (!lying.some((domain) => own.includes(domain))) own.push(...domains.strongest(lying).slice(0, 1));
  }
  return domainsAmong(
    theory,
    own.flatMap((domain) => [domain, ...theory.reach(domain)]),
  );
}

/**
 * The functions that count as domains, with ATOM and TRUTH. A domain is a predicate of one value that recurs, and
 * reaches no recursive function except other such predicates and equality.
 */
function domainsAmong(theory: Theory, functions: readonly string[]): string[] {
  const tester = new Tester(theory, [], functions);
  const arityOf = (fn: string): number | undefined => theory.functions.get(fn)?.arity;
  const isEquality = memoised(
    (fn: string) => arityOf(fn) === 2 && equalityClaims(fn).every((claim) => tester.passes(claim)),
  );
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
  /** For each function, the typings of the arguments with which the search has seen it called. */
  readonly met = new Map<string, Map<string, Typing>>();

  constructor(
    private readonly theory: Theory,
    private readonly tester: Tester,
    readonly names: readonly string[],
  ) {}

  /** The tested claims that one domain is included in another, or that a recursive predicate is equality. */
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
    return [...tests.filter((fn) => this.theory.isRecursive(fn)).flatMap(equalityClaims), ...inclusions].filter(
      (claim) => this.tester.passes(claim),
    );
  }

  /**
   * The likely domains of a function's argument: of the typings met so far, the one that includes most of the
   * others.
   */
  ofArgument(fn: string, position: number): string[] {
    const met = [...(this.met.get(fn)?.values() ?? [])].map((typing) => typing[position] ?? []);
    // If other calls have arguments of no known domain, a call on an atom is only their base case.
    const isBase = (domains: readonly string[]): boolean =>
      String(domains) === ATOM && met.some((other) => other.length === 0);
    const countIncluded = (large: readonly string[]): number =>
      met.filter((small) => large.every((domain) => small.some((other) => this.includes([domain, other])))).length;
    return [
      ...(met
        .filter((domains) => domains.length > 0 && !isBase(domains))
        .sort((a, b) => countIncluded(b) - countIncluded(a) || a.length - b.length)[0] ?? []),
    ];
  }

  /** The likely domains of the elements of a list that lies in these domains. */
  ofElements(domains: readonly string[]): string[] {
    const { tester } = this;
    const lists = tester.samplesOf({ variables: 1, given: premisesOf([domains]), show: [] });
    const firsts = lists.map((list) => tester.evaluator.run(["car", 0], list)).filter((value) => value >= 0);
    return this.strongest(tester.domainsOf(firsts));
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

  /**
   * Records that a function was met with this typing, and returns the claims about the domain of its result, if it
   * has one.
   */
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
    return values.length < FEWEST_RESULTS
      ? []
      : this.strongest(this.tester.domainsOf(values)).map((domain) => within(domain, premisesOf(typing)));
  }, JSON.stringify);

  /** The tested claims that a call has a value: on any arguments, and on arguments of this typing. */
  readonly totality = memoised(([fn, typing]: readonly [string, Typing]): Claim[] => {
    const call: Expression = [fn, ...upTo(typing.length)];
    const claims = [[], premisesOf(typing)].map(
      (given): Claim => ({ variables: typing.length, given, show: [[call, call]] }),
    );
    return claims.filter((claim, i) => (i === 0 || claim.given.length > 0) && this.tester.passes(claim));
  }, JSON.stringify);
}

/** Whether a lemma subsumes a claim: the same conclusion, from some or all of the claim's premises. */
export function subsumes({ claim: known }: Lemma, claim: Claim): boolean {
  return (
    keyOf(known.show) === keyOf(claim.show) &&
    known.given.every((premise) => claim.given.some((other) => keyOf([other]) === keyOf([premise])))
  );
}
