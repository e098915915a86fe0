// Lemma discovery by generalisation, after Boyer and Moore. In an open case, take two values that should be equal: the
// parts in which the goal's sides differ, or values that agree on every test. Write each as an expression, replace
// shared subexpressions by variables, and keep the equation if it passes the tests, with premises from the case if it
// needs them. For example, f[g[x]; y] = h[g[x]] becomes f[z; y] = h[z].
//
// A value's number serves as its variable until `claimOf` renumbers the claim. A cut is a value that is replaced by a
// variable.

import { memoised } from "../../../core/lazy.js";
import type { CaseSplit, Claim, Equality, Expression } from "../kernel/expressions.js";
import type { Fact, ValueId } from "../kernel/facts.js";
import { callsIn, claimOf, keyOf, sizeOf, upTo, variablesIn, variablesInAll } from "./claims.js";
import { isPartOfVariable } from "./induction.js";
import type { SearchCase } from "./search-case.js";
import type { ProofContext } from "./simplify.js";
import type { Sample, Tester } from "./tester.js";
import { ATOM, TRUTH } from "./theory.js";

/**
 * One way of writing a value. If f[x] = g[y] is known, their value has the renderings f[x] and g[y]. Without `fn`, a
 * rendering is an atom or a variable.
 */
export interface Rendering {
  readonly value: ValueId;
  readonly fn?: string;
  readonly parts: readonly Rendering[];
  readonly size: number;
}

const LIMITS = {
  /** For one value: how many renderings are kept, their size and depth, and how many calls are tried at their root. */
  renderings: 4,
  size: 13,
  depth: 5,
  roots: 5,
  /** How many pairs of values in a case are made into equations. */
  pairs: 14,
  /** How many shared values may be cut. Every subset of them may be tried. */
  cuts: 3,
  /** How many claims are kept for two renderings. */
  claims: 2,
  /** How many conditions a claim may have, or two more if they bring in a variable. */
  premises: 4,
  /** How many samples decide which values look equal, and how many values that look alike are paired up. */
  samples: 16,
  lookalikes: 5,
  /** An undecided domain test that is deeper than this is only a side condition. */
  domainDepth: 3,
};

/** A placeholder that is the number of no value. */
const NO_VALUE = -1;

const partsOf = (rendering: Rendering): Rendering[] => [rendering, ...rendering.parts.flatMap(partsOf)];

/** Makes conjectures from one open case. */
export class Generaliser {
  /** The calls that wait for a case split, as len[x] waits to know if x is an atom. Domain tests are left out. */
  readonly waiting: readonly Fact[];

  constructor(
    readonly searchCase: SearchCase,
    private readonly context: Pick<ProofContext, "theory" | "domains" | "tick">,
    private readonly tester: Tester,
  ) {
    const isDomainTest = ({ fn, value }: Fact, number: number): boolean =>
      context.domains.names.includes(fn) &&
      (searchCase.facts.shapeOf(value) !== undefined || searchCase.noteOf(number).depth > LIMITS.domainDepth);
    this.waiting = searchCase
      .calls()
      .flatMap(([number, fact]) =>
        searchCase.noteOf(number).state !== "done" && !isDomainTest(fact, number) ? [fact] : [],
      );
  }

  /** The smallest ways to write a value. `enclosing` lists the values being written around it, to avoid cycles. */
  private renderingsAt(value: ValueId, enclosing: readonly ValueId[]): Rendering[] {
    const { facts } = this.searchCase;
    const root = facts.root(value);
    const shape = facts.shapeOf(value);
    const leaf = { value: root, parts: [], size: 1 };
    const sources = this.waiting.filter((fact) => facts.root(fact.value) === root);
    if (typeof shape === "string" || enclosing.includes(root) || enclosing.length > LIMITS.depth) return [leaf];
    const ways = [...(typeof shape === "object" ? [{ fn: "cons", args: shape }] : []), ...sources];
    const found = ways
      .slice(0, LIMITS.roots)
      .flatMap(({ fn, args }) => this.renderingsOfCall(root, fn, args, [...enclosing, root]));
    const isLeaf = typeof shape !== "object" && (found.length === 0 || isPartOfVariable(this.searchCase, root));
    return [...(isLeaf || found.length === 0 ? [leaf] : []), ...found]
      .sort((a, b) => a.size - b.size)
      .slice(0, LIMITS.renderings);
  }

  /** The smallest ways to write a value as this call. */
  renderingsOfCall(
    value: ValueId,
    fn: string,
    args: readonly ValueId[],
    enclosing: readonly ValueId[] = [value],
  ): Rendering[] {
    this.context.tick();
    let lists: Rendering[][] = [[]];
    for (const arg of args) {
      const some =
        enclosing.length > 2
          ? this.shortRenderingsOf(this.searchCase.facts.root(arg))
          : this.renderingsAt(arg, enclosing);
      lists = lists.flatMap((list) => some.map((each) => [...list, each]));
    }
    const renderings = lists.map((parts) => ({
      value,
      fn,
      parts,
      size: parts.reduce((sum, { size }) => sum + size, 1),
    }));
    return renderings
      .filter(({ size }) => size <= LIMITS.size)
      .sort((a, b) => a.size - b.size)
      .slice(0, LIMITS.renderings);
  }

  private readonly shortRenderings = new Map<ValueId, Rendering[]>();

  /** At most two cached renderings, for a value deep inside an expression. A leaf is cached first, to end cycles. */
  private shortRenderingsOf(root: ValueId): Rendering[] {
    if (!this.shortRenderings.has(root)) {
      this.shortRenderings.set(root, [{ value: root, parts: [], size: 1 }]);
      // Two placeholders stand for enclosing values, so that the arguments get short renderings too.
      this.shortRenderings.set(root, this.renderingsAt(root, [NO_VALUE, NO_VALUE]).slice(0, 2));
    }
    return this.shortRenderings.get(root) as Rendering[];
  }

  readonly renderingsOf = memoised((value: ValueId) => this.renderingsAt(value, []));

  /** The expression for a rendering, with a variable for each value in `cuts`. */
  expressionOf({ value, fn, parts }: Rendering, cuts: readonly ValueId[] = []): Expression {
    const shape = this.searchCase.facts.shapeOf(value);
    if (fn === undefined && typeof shape === "string") return shape;
    return fn === undefined || cuts.includes(value)
      ? value
      : [fn, ...parts.map((part) => this.expressionOf(part, cuts))];
  }

  /** The strongest domains that a value is known to lie in. */
  knownDomainsOf(value: ValueId): string[] {
    const { facts } = this.searchCase;
    const { domains } = this.context;
    const lies = (domain: string): boolean => {
      const fact = facts.find(domain, [value]);
      return domain === ATOM
        ? facts.isAtom(value) === true
        : fact !== undefined && facts.shapeOf(facts.valueOf(fact)) === "T";
    };
    return domains.strongest(domains.names.filter(lies));
  }

  /** The domain premises for the variables of these expressions. */
  domainPremises(expressions: readonly Expression[]): Equality[] {
    return variablesInAll(expressions).flatMap((value) =>
      this.knownDomainsOf(value).map((domain): Equality => [[domain, value], "T"]),
    );
  }

  /** The waiting calls whose values are known atoms, such as the tests that were decided on the way to this case. */
  private readonly conditions = memoised((): [Rendering, string][] =>
    this.waiting.flatMap(({ fn, args, value }) => {
      const shape = this.searchCase.facts.shapeOf(value);
      return typeof shape === "string"
        ? this.renderingsOfCall(NO_VALUE, fn, args).map((each): [Rendering, string] => [each, shape])
        : [];
    }),
  );

  private readonly alwaysHolds = memoised((claim: Claim) => this.tester.passes(claim), keyOf);

  /** Candidate premises: the decided calls, and which of these variables are different atoms. */
  conditionsOn(variables: readonly ValueId[], cuts: readonly ValueId[]): Equality[] {
    const { facts } = this.searchCase;
    const { theory } = this.context;
    const calls = this.conditions(undefined).map(
      ([rendering, value]): Equality => [this.expressionOf(rendering, [...cuts, ...variables]), value],
    );
    const apart = variables.flatMap((x, i) =>
      variables
        .slice(0, i)
        .flatMap((y): Equality[] =>
          facts.isAtom(x) && facts.isAtom(y) && facts.areSame(x, y) === false
            ? [[[theory.named(2, ["eq", 0, 1]), y, x], theory.falsity]]
            : [],
        ),
    );
    const all = [...new Map([...calls, ...apart].map((each) => [keyOf([each]), each])).values()];
    // A condition that always holds would add nothing.
    return all.filter((condition) => !this.alwaysHolds(claimOf(this.domainPremises(condition), [condition])));
  }

  /** Tested claims that two renderings are equal, starting with the most general: every shared value cut. */
  private claimsFor(left: Rendering, right: Rendering): Claim[] {
    const all = [left, right].flatMap(partsOf);
    const tested = this.conditions(undefined).flatMap(([rendering]) => rendering.parts.map(({ value }) => value));
    const isShared = (value: ValueId): boolean =>
      tested.includes(value) || all.filter((part) => part.value === value).length > 1;
    const inner = [left, right]
      .flatMap((side) => partsOf(side).slice(1))
      .filter(({ fn, value }) => fn !== undefined && isShared(value));
    const shared = [...new Set(inner.sort((a, b) => b.size - a.size).map(({ value }) => value))].slice(0, LIMITS.cuts);
    const subsets = upTo(2 ** shared.length).map((bits) =>
      shared.filter((_, i) => !(bits & (1 << (shared.length - 1 - i)))),
    );
    const found: Claim[] = [];
    for (const cuts of subsets) {
      const claim = this.withNeededPremises([this.expressionOf(left, cuts), this.expressionOf(right, cuts)], cuts);
      if (claim) found.push(claim);
      if (found.length === LIMITS.claims) break;
    }
    return found;
  }

  private readonly seen = new Set<string>();

  /** The claim with as few premises as pass the tests, if any do. */
  private withNeededPremises(sides: Equality, cuts: readonly ValueId[]): Claim | undefined {
    const { tester } = this;
    const show = (sizeOf(sides[0]) < sizeOf(sides[1]) ? sides.toReversed() : sides) as Equality;
    const key = keyOf([show]);
    if (keyOf(show[0]) === keyOf(show[1]) || this.seen.has(key)) return undefined;
    this.seen.add(key);
    this.context.tick();
    const variables = variablesInAll(show);
    const plain = claimOf(this.domainPremises(show), [show]);
    if (tester.passes(plain)) return plain;
    const others = this.conditionsOn(variables, cuts).filter(
      ([expression]) => !show.some((side) => keyOf(side) === keyOf(expression)),
    );
    const extraVariables = ([expression]: Equality): number =>
      variablesIn(expression).filter((each) => !variables.includes(each)).length;
    // First try conditions on the conclusion's own variables. Then let each bring in one more variable, as
    // transitivity needs: from less[x; y] and less[y; z], conclude less[x; z].
    for (const mostExtra of [0, 1]) {
      const conditions = others
        .filter((each) => extraVariables(each) <= mostExtra && extraVariables(each) < variablesIn(each[0]).length)
        .sort((a, b) => sizeOf(a[0]) - sizeOf(b[0]));
      const given = conditions.slice(0, LIMITS.premises + 2 * mostExtra);
      if (given.length === 0) continue;
      // The second round is only for a conclusion that equals an atom, such as T, and only if it adds a variable.
      const addsVariable = given.some((each) => extraVariables(each) > 0);
      if (mostExtra > 0 && !(typeof show[1] === "string" && addsVariable)) continue;
      const claim = claimOf([...given, ...this.domainPremises([...show, ...given.flat()])], [show]);
      if (tester.passes(claim)) return tester.trimmed(claim);
    }
    return undefined;
  }

  /** The claim's samples that fall in this case. */
  private samples(): Sample[] {
    const { evaluator } = this.tester;
    const answer = ([x, y]: CaseSplit<Expression>, sample: Sample): boolean | undefined => {
      const u = evaluator.run(y === undefined ? ["atom", x] : x, sample);
      const v = y === undefined ? evaluator.truth : evaluator.run(y, sample);
      return u < 0 || v < 0 ? undefined : u === v;
    };
    return this.tester
      .samplesOf(this.searchCase.kernelCase.claim)
      .filter((sample) => this.searchCase.path.every(([question, was]) => answer(question, sample) === was));
  }

  /** The parts in which the goal's sides are not known to agree. */
  differences(): [ValueId, ValueId][] {
    const { facts, kernelCase } = this.searchCase;
    const apart = (x: ValueId, y: ValueId): [ValueId, ValueId][] => {
      this.context.tick();
      const p = facts.shapeOf(x);
      const q = facts.shapeOf(y);
      if (facts.areSame(x, y)) return [];
      return typeof p === "object" && typeof q === "object"
        ? [...apart(p[0], q[0]), ...apart(p[1], q[1])]
        : [[facts.root(x), facts.root(y)]];
    };
    return kernelCase.claim.show.flatMap((sides) => {
      const [x, y] = sides.map((side) => kernelCase.valueOf(side));
      return x === undefined || y === undefined ? [] : apart(x, y);
    });
  }

  /** Pairs of values that agree on all these samples but are not known to be equal, the smallest first. */
  private lookalikes(samples: readonly Sample[]): [ValueId, ValueId][] {
    const { searchCase, tester, context } = this;
    const groups = new Map<string, ValueId[]>();
    const constants = ["T", context.theory.falsity, "NIL"].map((atom) => searchCase.facts.atom(atom));
    const values = [
      ...constants,
      ...this.waiting.flatMap(({ value, args }) => [...args, value]),
      ...searchCase.facts.all.flatMap(({ fn, value }) => (fn === "cons" ? [value] : [])),
    ];
    for (const value of samples.length > 1 ? new Set(values.map((each) => searchCase.facts.root(each))) : []) {
      context.tick();
      const key = String(samples.map((sample) => tester.evaluator.run(searchCase.nameOf(value), sample)));
      groups.set(key, [...(groups.get(key) ?? []), value]);
    }
    const least = ([x, y]: [ValueId, ValueId]): number =>
      (this.renderingsOf(x)[0]?.size ?? 0) + (this.renderingsOf(y)[0]?.size ?? 0);
    const arePairs = (pair: ValueId[]): boolean => pair.every((value) => searchCase.facts.isAtom(value) === false);
    const equal = [...groups.values()].flatMap((group) =>
      group.slice(0, LIMITS.lookalikes).flatMap((x, i) => group.slice(0, i).map((y): [ValueId, ValueId] => [x, y])),
    );
    return equal.filter((pair) => !arePairs(pair)).sort((a, b) => least(a) - least(b));
  }

  /**
   * The tested conjectures from this case. `closesCase` marks a conjecture that equates differing parts of the
   * goal, or that contradicts the case.
   */
  conjectures(): { claim: Claim; closesCase: boolean }[] {
    const { searchCase, context } = this;
    const samples = this.samples().slice(0, LIMITS.samples);
    const lookalikes = this.lookalikes(samples);
    const goals = this.differences();
    const pairs = [...goals, ...lookalikes].slice(0, LIMITS.pairs);
    const equations = pairs.flatMap(([x, y], i) =>
      this.renderingsOf(x)
        .flatMap((left) => this.renderingsOf(y).flatMap((right) => this.claimsFor(left, right)))
        .map((claim) => ({ claim, closesCase: i < goals.length })),
    );
    // A case that no sample falls in may be impossible, so conjecture the opposite of each test that led to it.
    const denials = (samples.length > 0 ? [] : this.conditions(undefined)).flatMap(([rendering, value]) => {
      const denied = value === "T" ? context.theory.falsity : "T";
      const opposite = { value: searchCase.facts.atom(denied), parts: [], size: 1 };
      return context.theory.isPredicate(rendering.fn ?? TRUTH)
        ? this.claimsFor(rendering, opposite).map((claim) => ({ claim, closesCase: true }))
        : [];
    });
    return [...equations, ...denials].filter(({ claim }) =>
      [...claim.show, ...claim.given].flat().some((expression) => callsIn(expression).length > 0),
    );
  }
}
