// One attempt to prove a claim by induction, with the lemmas at hand. There is no induction scheme: the claim is split
// into cases, and may be used as its own hypothesis wherever a measure has decreased, as in cyclic proof. A measure is
// a variable (structural induction) or the computation of a call in a premise (Gordon's LISP-induction). Measures are
// numbered with the variables first, and then the premises.

import { Case } from "../kernel/case.js";
import { changeOf, LESS, NO_MORE } from "../kernel/descent.js";
import { type CaseSplit, type Claim, type Equations, isCall, type Proof } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import { isDirected, saysHasValue, upTo } from "./claims.js";
import { SearchCase } from "./search-case.js";
import { type ProofContext, Simplifier } from "./simplify.js";
import { boundOf } from "./termination.js";
import { domainIn } from "./tester.js";
import { ATOM, type Lemma } from "./theory.js";

/** The budget for one measure. */
export interface InductionBudget {
  /** The most case splits. */
  readonly cases: number;
  /** The most that the splits on the way to one case may cost together. See `Split` for the cost. */
  readonly allowance: number;
  /** The most facts in all the split cases together. */
  readonly facts: number;
}

interface Split {
  readonly question: CaseSplit<ValueId>;
  /** 0 for a split that the calls in the claim need, more for deeper calls, and -1 for a split to make at once. */
  readonly cost: number;
  /** Whether the split asks if a value is an atom, to look into its structure, rather than deciding a test. */
  readonly isStructural: boolean;
}

/** A split that costs more than this is never made. */
const DEAREST_SPLIT = 2;
/** A case that lies behind more splits than this is not split again. */
const LONGEST_PATH = 40;
/** How many open cases on the failed path are kept for lemma discovery, besides the last. */
const MOST_OPEN = 3;
/** The most measures that one attempt tries, and the most computations among them. */
const MOST_MEASURES = 3;
const MOST_COMPUTATIONS = 2;
/** How many non-recursive helpers are looked through to find the split that a call really waits for. */
const MOST_HELPERS = 9;
/** The extra cost of splitting on the result of a call rather than on a part of a variable. */
const COST_OF_RESULT = 2;

/** The questions whose answers would let some call go on, the most promising first. */
function splitsOf(searchCase: SearchCase, { theory, domains }: ProofContext): Split[] {
  const { facts } = searchCase;
  const waiting = searchCase.calls().flatMap(([number, fact]) => {
    const { state, depth } = searchCase.noteOf(number);
    return state && state !== "done" ? [{ ...fact, question: state, depth }] : [];
  });
  const sourceOf = (value: ValueId) =>
    waiting.filter((fact) => facts.root(fact.value) === facts.root(value) && !domains.names.includes(fact.fn));
  const splitFor = (question: CaseSplit<ValueId>, depth: number, nesting = 0): Split => {
    const sources = sourceOf(question[0]);
    // To split on the result of null[x], or of another function that does not recur, split on x.
    const helper = sources.find(({ fn }) => !theory.isRecursive(fn));
    if (helper && nesting < MOST_HELPERS) return splitFor(helper.question, depth, nesting + 1);
    if (question.length === 2) return { question, cost: Math.max(0, depth - 1), isStructural: false };
    const isResult = sources.length > 0 && !isPartOfVariable(searchCase, question[0]);
    return { question, cost: depth + (isResult ? COST_OF_RESULT : 0), isStructural: true };
  };
  const splits = [
    // A split that a side of the goal needs is free, even if it is on the result of a call.
    ...searchCase.blockingSplits.map(({ question, depth }) => ({
      ...splitFor(question, depth),
      ...(depth === 0 && { cost: 0 }),
    })),
    ...waiting.flatMap(({ fn, args, value, question, depth }) => {
      // Once upto[x; y] is known to be T, there is seldom need to split x or y, so that costs one more.
      const isDecidedTest = depth > 0 && question.length === 1 && typeof facts.shapeOf(value) === "string";
      // If the claim itself asks atom[x], split on that at once.
      if (depth === 0 && fn === ATOM) return [{ question, cost: -1, isStructural: false }];
      if (!domains.names.includes(fn)) return [splitFor(question, depth + Number(isDecidedTest))];
      // If nat[x] holds and x is known to be an atom or a pair, make at once the splits that nat[x] still waits for.
      const isBegun = facts.shapeOf(args[0] as ValueId) !== undefined && facts.shapeOf(value) === "T";
      if (isBegun) return [{ ...splitFor(question, 0), cost: -1 }];
      return depth === 0 && facts.shapeOf(value) !== "T" ? [splitFor(question, depth)] : [];
    }),
  ].filter(({ question }) => searchCase.isOpen(question));
  const votes = ({ question: [value] }: Split): number =>
    splits.filter(({ question }) => facts.root(question[0]) === facts.root(value)).length;
  return splits.sort(
    (a, b) => a.cost - b.cost || Number(a.isStructural) - Number(b.isStructural) || votes(b) - votes(a),
  );
}

/**
 * Whether a value is reached by car and cdr from a variable of the claim, other than a variable for a call's
 * result.
 */
export function isPartOfVariable(searchCase: SearchCase, value: ValueId): boolean {
  let name = searchCase.nameOf(value);
  while (typeof name === "object" && (name[0] === "car" || name[0] === "cdr")) name = name[1] as typeof name;
  return typeof name === "number" && !searchCase.kernelCase.claim.given.some(([, other]) => other === name);
}

export class Induction {
  /** The cases that the attempt left open. The first is the claim itself, simplified but not split. */
  readonly open: SearchCase[] = [];
  /** The measures, in lexicographic order. */
  private order: readonly number[] = [];
  private budget = { cases: 0, facts: 0 };
  private readonly context: ProofContext;

  constructor(
    private readonly lemma: Lemma,
    private readonly equations: Equations,
    context: Omit<ProofContext, "mayUse">,
    /** Called in each case that simplifying leaves open. When it is given, no induction is done. */
    private readonly onCase?: (searchCase: SearchCase, simplifier: Simplifier) => void,
  ) {
    const mayUse: ProofContext["mayUse"] = (searchCase, used, values) =>
      used === lemma
        ? this.descends(searchCase, values)
        : used.proof !== undefined || this.isBelow(searchCase, used, values);
    this.context = { ...context, mayUse };
  }

  /**
   * Whether another claim of the group may be used here: its call must be made in the course of the call of this
   * claim.
   */
  private isBelow({ kernelCase }: SearchCase, { claim }: Lemma, values: readonly ValueId[]): boolean {
    const [mine] = this.computations(kernelCase.claim);
    const [theirs] = this.computations(claim);
    return mine === undefined || theirs === undefined || changeOf(kernelCase, mine, claim, values, theirs) === LESS;
  }

  /** Whether the hypothesis may be used at these values: they must be lexicographically smaller. */
  private descends({ kernelCase }: SearchCase, values: readonly ValueId[]): boolean {
    for (const measure of this.order) {
      const change = changeOf(kernelCase, measure, this.lemma.claim, values, measure);
      if (change !== NO_MORE) return change === LESS;
    }
    return false;
  }

  /** Tries each promising measure in turn, and returns the first proof. */
  run({ cases, allowance, facts }: InductionBudget): Proof | undefined {
    const { claim } = this.lemma;
    const start = (): SearchCase => new SearchCase(new Case(this.equations, claim));
    const first = start();
    if (this.simplify(first)) return { steps: first.steps };
    this.open.push(first);
    const splits = splitsOf(first, this.context).filter(({ cost }) => cost <= 1);
    const variables = splits.flatMap(({ question: [value], isStructural }) =>
      upTo(claim.variables).filter((i) => isStructural && first.facts.root(i) === first.facts.root(value)),
    );
    // A function that recurs on no part of its arguments may still end because its domain's test does.
    const others = upTo(claim.variables).filter((i) =>
      claim.given.some((premise) => domainIn(premise, this.context.domains.names)?.[1] === i),
    );
    const bound = boundOf(claim);
    const promising = new Set([...this.computations(claim), ...variables, ...(variables.length > 0 ? [] : others)]);
    // termination.ts makes claims that are meant for one measure.
    const most = claim.given.some(saysHasValue) ? 1 : MOST_MEASURES;
    const measures = bound === undefined ? [...promising].slice(0, most) : [bound];
    for (const measure of this.onCase || measures.length === 0 ? [undefined] : measures) {
      const leading = measure === undefined ? [] : [measure];
      this.order = this.onCase ? [] : [...new Set([...leading, ...variables, ...upTo(claim.variables)])];
      this.budget = { cases, facts };
      const trail: SearchCase[] = [];
      const proof = this.prove(
        start(),
        allowance,
        trail,
        measure !== undefined && measure < claim.variables ? measure : undefined,
      );
      if (proof) return proof;
      this.open.push(...new Set([...trail.slice(0, MOST_OPEN), ...trail.slice(-1)]));
    }
    return undefined;
  }

  /** The measures for LISP-induction: the given calls of recursive functions. */
  private computations(claim: Claim): number[] {
    const { theory, domains } = this.context;
    const isCandidate = (i: number): boolean => {
      const [expression] = claim.given[i] ?? [""];
      return (
        isCall(expression) &&
        theory.isRecursive(expression[0]) &&
        (!domains.names.includes(expression[0]) || typeof claim.given[i]?.[1] !== "string")
      );
    };
    return isDirected(claim) || claim.given.some(saysHasValue)
      ? upTo(claim.given.length)
          .filter(isCandidate)
          .slice(0, MOST_COMPUTATIONS)
          .map((i) => claim.variables + i)
      : [];
  }

  /** Charges one split to the budget, and says whether the budget is exhausted. */
  private exhaustsBudget(searchCase: SearchCase): boolean {
    this.budget.facts -= searchCase.facts.all.length;
    this.budget.cases--;
    return this.budget.cases < 0 || this.budget.facts < 0;
  }

  private simplify(searchCase: SearchCase): boolean {
    const simplifier = new Simplifier(searchCase, this.context);
    if (simplifier.run()) return true;
    this.onCase?.(searchCase, simplifier);
    return this.onCase !== undefined && simplifier.run();
  }

  /**
   * Simplifies a case, and if it stays open makes the best split and proves both halves, with no backtracking.
   * `variable` is split first. On failure, `trail` holds the cases on the failed path where a lemma might have
   * helped.
   */
  private prove(searchCase: SearchCase, allowance: number, trail: SearchCase[], variable?: number): Proof | undefined {
    if (this.simplify(searchCase)) return { steps: searchCase.steps };
    const first: Split[] =
      variable !== undefined && searchCase.isOpen([variable])
        ? [{ question: [variable], cost: 0, isStructural: true }]
        : [];
    const [split] = [...first, ...splitsOf(searchCase, this.context)];
    const isLemmaSite =
      searchCase.path.length > 0 && (!split || split.cost > 0 || (split.isStructural && split.cost === 0));
    if (isLemmaSite) trail.push(searchCase);
    if (
      !split ||
      split.cost > Math.min(DEAREST_SPLIT, allowance) ||
      searchCase.path.length > LONGEST_PATH ||
      this.exhaustsBudget(searchCase)
    )
      return undefined;
    const { question, cost } = split;
    const of = searchCase.namedSplit(question);
    const left = allowance - Math.max(0, cost) * (split.isStructural ? 2 : 1);
    const yes = this.prove(searchCase.supposing(question, true), left, trail);
    const no = yes && this.prove(searchCase.supposing(question, false), left, trail);
    if (!yes || !no) return undefined;
    if (isLemmaSite) trail.pop();
    return { steps: searchCase.steps, cases: { of, yes, no } };
  }
}
