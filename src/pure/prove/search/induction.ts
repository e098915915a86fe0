// One try at a claim, with the lemmas that there are: split into cases, and use the claim itself wherever it is smaller.

import { Case } from "../kernel/case.js";
import { changeOf, LESS, NO_MORE } from "../kernel/descent.js";
import { type CaseSplit, type Claim, type Equations, isCall, type Proof } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import { Board } from "./board.js";
import { isDirected, upTo } from "./claims.js";
import { type Context, Simplifier } from "./simplify.js";
import { domainIn } from "./tester.js";
import { ATOM, type Lemma } from "./theory.js";

/** The most splits, the most that those on one path may cost together, and the most facts that all the cases may hold. */
export interface Effort {
  readonly cases: number;
  readonly allowance: number;
  readonly facts: number;
}

interface Split {
  readonly question: CaseSplit<ValueId>;
  /** 0 for one that the claim's own calls need, and more the further it lies from them. */
  readonly cost: number;
  /** Whether it looks inside a variable, rather than at a test. */
  readonly isStructural: boolean;
}

const [DEAREST_SPLIT, LONGEST_PATH] = [2, 40];
const MOST_STUCK = 3;

/** The questions whose answers would let some call go on, the most promising first. */
function splitsOf(board: Board, { theory, domains }: Context): Split[] {
  const { facts } = board;
  const waiting = board.calls().flatMap(([number, fact]) => {
    const { state, depth } = board.noteOf(number);
    return state && state !== "done" ? [{ ...fact, question: state, depth }] : [];
  });
  const sourceOf = (value: ValueId) =>
    waiting.filter((fact) => facts.root(fact.value) === facts.root(value) && !domains.names.includes(fact.fn));
  const splitFor = (question: CaseSplit<ValueId>, depth: number, nesting = 0): Split => {
    const sources = sourceOf(question[0]);
    // To wait for null[x] is to wait for x.
    const helper = sources.find(({ fn }) => !theory.isRecursive(fn));
    if (helper && nesting < 9) return splitFor(helper.question, depth, nesting + 1);
    if (question.length === 2) return { question, cost: Math.max(0, depth - 1), isStructural: false };
    const isResult = sources.length > 0 && !isPartOfVariable(board, question[0]);
    return { question, cost: depth + (isResult ? 2 : 0), isStructural: true };
  };
  const splits = [
    // What the goal itself waits for is worth asking, even of another call's value.
    ...board.wants.map(({ question, depth }) => ({ ...splitFor(question, depth), ...(depth === 0 && { cost: 0 }) })),
    ...waiting.flatMap(({ fn, args, value, question, depth }) => {
      // A test that has been decided on the way seldom needs looking into.
      const isSpent = depth > 0 && question.length === 1 && typeof facts.shapeOf(value) === "string";
      // What the claim's own helpers wait for is soon settled.
      if (depth === 0 && fn === ATOM) return [{ question, cost: -1, isStructural: false }];
      if (!domains.names.includes(fn)) return [splitFor(question, depth + Number(isSpent))];
      // A domain is looked into only once its value's shape is known.
      const isBegun = facts.shapeOf(args[0] as ValueId) !== undefined && facts.shapeOf(value) === "T";
      return isBegun
        ? [{ ...splitFor(question, 0), cost: -1 }]
        : depth === 0 && facts.shapeOf(value) !== "T"
          ? [splitFor(question, depth)]
          : [];
    }),
  ].filter(({ question }) => board.isOpen(question));
  const votes = ({ question: [value] }: Split): number =>
    splits.filter(({ question }) => facts.root(question[0]) === facts.root(value)).length;
  return splits.sort(
    (a, b) => a.cost - b.cost || Number(a.isStructural) - Number(b.isStructural) || votes(b) - votes(a),
  );
}

export function isPartOfVariable(board: Board, value: ValueId): boolean {
  let name = board.nameOf(value);
  while (typeof name === "object" && (name[0] === "car" || name[0] === "cdr")) name = name[1] as typeof name;
  return typeof name === "number" && !board.present.claim.given.some(([, other]) => other === name);
}

export class Induction {
  /** Where the tries came to a stop. */
  readonly stuck: Board[] = [];
  /** The measures, in the order in which they count. */
  private order: readonly number[] = [];
  private left = { cases: 0, facts: 0 };
  private readonly context: Context;

  constructor(
    private readonly lemma: Lemma,
    private readonly equations: Equations,
    context: Omit<Context, "mayUse">,
    /** Is told of each case before anything else is done in it. */
    private readonly onCase?: (board: Board, simplifier: Simplifier) => void,
  ) {
    const mayUse: Context["mayUse"] = (board, used, values) =>
      used === lemma ? this.descends(board, values) : used.proof !== undefined || this.isBelow(board, used, values);
    this.context = { ...context, mayUse };
  }

  /** Claims that are proved together each start from a call, and may use each other on the calls that it makes. */
  private isBelow({ present }: Board, { claim }: Lemma, values: readonly ValueId[]): boolean {
    const [[mine], [theirs]] = [this.computations(present.claim), this.computations(claim)];
    return mine === undefined || theirs === undefined || changeOf(present, mine, claim, values, theirs) === LESS;
  }

  private descends({ present }: Board, values: readonly ValueId[]): boolean {
    for (const measure of this.order) {
      const change = changeOf(present, measure, this.lemma.claim, values, measure);
      if (change !== NO_MORE) return change === LESS;
    }
    return false;
  }

  run({ cases, allowance, facts }: Effort): Proof | undefined {
    const { claim } = this.lemma;
    const start = (): Board => new Board(new Case(this.equations, claim));
    const first = start();
    if (this.simplify(first)) return { steps: first.steps };
    this.stuck.push(first);
    const splits = splitsOf(first, this.context).filter(({ cost }) => cost <= 1);
    const variables = splits.flatMap(({ question: [value], isStructural }) =>
      upTo(claim.variables).filter((i) => isStructural && first.facts.root(i) === first.facts.root(value)),
    );
    // A function that recurs on no part of its arguments may still end because its domain's test does.
    const others = upTo(claim.variables).filter((i) =>
      claim.given.some((premise) => domainIn(premise, this.context.domains.names)?.[1] === i),
    );
    const measures = [
      ...new Set([...this.computations(claim), ...variables, ...(variables.length > 0 ? [] : others)]),
    ].slice(0, 3);
    for (const measure of this.onCase || measures.length === 0 ? [undefined] : measures) {
      this.order = this.onCase
        ? []
        : [...new Set([...(measure === undefined ? [] : [measure]), ...variables, ...upTo(claim.variables)])];
      this.left = { cases, facts };
      const trail: Board[] = [];
      const proof = this.prove(
        start(),
        allowance,
        trail,
        measure !== undefined && measure < claim.variables ? measure : undefined,
      );
      if (proof) return proof;
      this.stuck.push(...new Set([...trail.slice(0, MOST_STUCK), ...trail.slice(-1)]));
    }
    return undefined;
  }

  /** The measures for LISP-induction: the given calls of recursive functions. */
  private computations(claim: Claim): number[] {
    const { theory, domains } = this.context;
    const isCandidate = (i: number): boolean => {
      const [term] = claim.given[i] ?? [""];
      return (
        isCall(term) &&
        theory.isRecursive(term[0]) &&
        (!domains.names.includes(term[0]) || typeof claim.given[i]?.[1] !== "string")
      );
    };
    return isDirected(claim)
      ? upTo(claim.given.length)
          .filter(isCandidate)
          .slice(0, 2)
          .map((i) => claim.variables + i)
      : [];
  }

  private isSpent(board: Board): boolean {
    this.left.facts -= board.facts.all.length;
    return --this.left.cases < 0 || this.left.facts < 0;
  }

  private simplify(board: Board): boolean {
    const simplifier = new Simplifier(board, this.context);
    if (simplifier.run()) return true;
    this.onCase?.(board, simplifier);
    return this.onCase !== undefined && simplifier.run();
  }

  private prove(board: Board, allowance: number, trail: Board[], variable?: number): Proof | undefined {
    if (this.simplify(board)) return { steps: board.steps };
    const first: Split[] =
      variable !== undefined && board.isOpen([variable]) ? [{ question: [variable], cost: 0, isStructural: true }] : [];
    const [split] = [...first, ...splitsOf(board, this.context)];
    const isPause = board.path.length > 0 && (!split || split.cost > 0 || (split.isStructural && split.cost === 0));
    if (isPause) trail.push(board);
    if (
      !split ||
      split.cost > Math.min(DEAREST_SPLIT, allowance) ||
      board.path.length > LONGEST_PATH ||
      this.isSpent(board)
    )
      return undefined;
    const { question, cost } = split;
    const of = board.spelt(question);
    const left = allowance - Math.max(0, cost) * (split.isStructural ? 2 : 1);
    const yes = this.prove(board.supposing(question, true), left, trail);
    const no = yes && this.prove(board.supposing(question, false), left, trail);
    if (!yes || !no) return undefined;
    if (isPause) trail.pop();
    return { steps: board.steps, cases: { of, yes, no } };
  }
}
