// The queue of a best-first search. It holds goals (the law and the conjectures) and explorations, and the lowest rank
// comes first. A goal that fails proposes conjectures, of which it is the parent, and is tried again once a new lemma
// has been proved.

import type { Claim, Equality } from "../kernel/expressions.js";
import { claimOf, isInstance, keyOf, sizeOf } from "./claims.js";
import type { Pattern } from "./exploration.js";
import { domainIn } from "./tester.js";

export interface AgendaGoal {
  readonly claim: Claim;
  /** The goals whose failure proposed this goal. */
  readonly parents: Set<AgendaGoal>;
  /** How many generations of conjectures lie between the law and this goal. */
  readonly depth: number;
  /** A goal with a lower rank is tried sooner. */
  rank: number;
  /** Whether proving this goal should close an open case of a parent, which is then retried at once. */
  closesCase: boolean;
  tries: number;
  /** The number of lemmas at the last attempt. The goal is not retried until that number changes. */
  lemmaCountAtLastTry?: number;
  isProved?: boolean;
  /** Whether a template proposed the goal as one that the law is likely to need, so that it deserves more effort. */
  isScheduled?: boolean;
  /** Whether the goal has been postponed for being an instance of another goal. */
  isPostponed?: boolean;
}

/** A left side for which exploration.ts is to find right sides, when its turn comes. */
export interface Exploration {
  readonly pattern: Pattern;
  readonly parent: AgendaGoal;
  readonly rank: number;
  readonly source: "exploredCase" | "exploredGoal";
}

/** What is added to a conjecture's size, by where it comes from, to give its rank. */
const SOURCES = {
  /** A standard algebraic law. */
  algebra: -7,
  /** It would close an open case. */
  closing: -3,
  /** Two values in an open case were equal in every test. */
  observed: 0,
  /** From exploring a call in an open case. */
  exploredCase: -1,
  /** From exploring a generalisation of the parent's own claim. */
  exploredGoal: -6,
};
/** What else is added to a rank. */
const COSTS = {
  /** For each generation between the law and the parent. */
  depth: 2,
  failure: 5,
  failureOfLaw: 10,
  /** For being an instance of another open goal. */
  instance: 6,
  /** For a conjecture that `isOutOfReach`. It is then behind most others. */
  outOfReach: 20,
  exploring: 3,
  exploringLaw: -2,
  /** When a goal is proved, its siblings and parents move up to this far behind its rank. */
  sibling: 1,
  parent: 2,
};
/** A goal that has failed this often no longer moves up when a sibling is proved. */
const MOST_SIBLING_TRIES = 4;

/** A key that is the same for l = r and r = l. */
function symmetricKeyOf({ given, show }: Claim): string {
  const flipped = show.map(([left, right]): Equality => [right, left]);
  return [show, flipped].map((each) => keyOf(claimOf(given, each))).sort()[0] as string;
}

export class Agenda {
  readonly law: AgendaGoal;
  private readonly goals: Map<string, AgendaGoal>;
  /** A stack of goals that are tried before any other, whatever their rank. */
  private readonly urgent: AgendaGoal[];
  /** A stack of laws from templates. They come before the urgent goals, which are then retried with them all. */
  private readonly scheduled: AgendaGoal[] = [];
  private readonly explored = new Set<string>();
  private explorations: Exploration[] = [];

  constructor(
    claim: Claim,
    private readonly domains: readonly string[],
    /** Whether no induction is likely to prove a conjecture. */
    private readonly isOutOfReach: (claim: Claim) => boolean,
  ) {
    this.law = { claim, parents: new Set(), depth: 0, rank: 0, closesCase: true, tries: 0 };
    this.goals = new Map([[symmetricKeyOf(claim), this.law]]);
    this.urgent = [this.law];
  }

  /** The premises that say more than that a variable lies in a domain. */
  private conditionsOf({ given }: Claim): Equality[] {
    return given.filter((premise) => !domainIn(premise, this.domains));
  }

  /** Adds a conjecture, or gives a known conjecture another parent and perhaps a better rank. */
  propose(claim: Claim, parent: AgendaGoal, source: keyof typeof SOURCES, penalty = 0): void {
    const size = [...claim.show.flat(), ...this.conditionsOf(claim).map(([expression]) => expression)].reduce(
      (sum: number, expression) => sum + sizeOf(expression),
      0,
    );
    const text = symmetricKeyOf(claim);
    const goal = this.goals.get(text) ?? {
      claim,
      parents: new Set(),
      depth: parent.depth + 1,
      rank: Infinity,
      closesCase: false,
      tries: 0,
    };
    const costs = penalty + COSTS.depth * parent.depth + (this.isOutOfReach(claim) ? COSTS.outOfReach : 0);
    if (goal.tries === 0 && !goal.isPostponed) goal.rank = Math.min(goal.rank, size + SOURCES[source] + costs);
    goal.closesCase ||= source === "closing" || source === "exploredGoal";
    goal.parents.add(parent);
    this.goals.set(text, goal);
  }

  /** Adds standard laws that are to be tried next, in this order. */
  schedule(claims: readonly Claim[]): void {
    for (const claim of claims.toReversed()) {
      this.propose(claim, this.law, "algebra");
      const goal = this.goals.get(symmetricKeyOf(claim)) as AgendaGoal;
      goal.isScheduled = true;
      this.scheduled.push(goal);
    }
  }

  /** Queues a pattern for exploration, unless it has been queued before. */
  explore(pattern: Pattern, parent: AgendaGoal, source: Exploration["source"]): void {
    const key = JSON.stringify(pattern);
    if (this.explored.has(key)) return;
    this.explored.add(key);
    const cost = source === "exploredGoal" && parent === this.law ? COSTS.exploringLaw : COSTS.exploring;
    this.explorations.push({
      pattern,
      parent,
      source,
      rank: cost + sizeOf(pattern.expression) + COSTS.depth * parent.depth,
    });
  }

  /** Records a success. If the prover has kept the lemma, the goals that it may help move up. */
  proved(goal: AgendaGoal, isKept: boolean): void {
    goal.isProved = true;
    if (!isKept) return;
    if (goal.closesCase) this.urgent.push(...goal.parents);
    // The new lemma may be what a parent lacked, or a sibling that has already failed.
    for (const other of this.goals.values()) {
      const isSibling =
        other.closesCase &&
        other.tries > 0 &&
        other.tries < MOST_SIBLING_TRIES &&
        [...other.parents].some((parent) => goal.parents.has(parent));
      if (isSibling || goal.parents.has(other))
        other.rank = Math.min(other.rank, goal.rank + (isSibling ? COSTS.sibling : COSTS.parent));
    }
  }

  failed(goal: AgendaGoal, lemmaCount: number): void {
    goal.tries++;
    goal.lemmaCountAtLastTry = lemmaCount;
    goal.rank += goal === this.law ? COSTS.failureOfLaw : COSTS.failure;
  }

  /** Whether a chain of unproved goals still leads from this goal up to the law. */
  private isWanted(goal: AgendaGoal, seen = new Set<AgendaGoal>()): boolean {
    return (
      !goal.isProved &&
      !seen.has(goal) &&
      (goal === this.law || [...goal.parents].some((parent) => this.isWanted(parent, seen.add(goal))))
    );
  }

  /** The next task: a scheduled or an urgent goal, or else the goal or exploration with the lowest rank. */
  next(lemmaCount: number): AgendaGoal | Exploration | undefined {
    const isReady = (goal: AgendaGoal): boolean => goal.lemmaCountAtLastTry !== lemmaCount && this.isWanted(goal);
    for (const stack of [this.scheduled, this.urgent])
      for (let goal = stack.pop(); goal; goal = stack.pop()) if (isReady(goal)) return goal;
    const all = [...this.goals.values()];
    const [goal] = all.filter(isReady).sort((a, b) => a.rank - b.rank);
    this.explorations = this.explorations.filter(({ parent }) => this.isWanted(parent)).sort((a, b) => a.rank - b.rank);
    if ((this.explorations[0]?.rank ?? Infinity) < (goal?.rank ?? Infinity)) return this.explorations.shift();
    // An instance of another conjecture is seldom easier, and follows from it. So it is postponed, once.
    const isMoreGeneral = (other: AgendaGoal): boolean =>
      other !== goal &&
      !other.isProved &&
      this.conditionsOf(other.claim).length === 0 &&
      isInstance((goal as AgendaGoal).claim, other.claim);
    if (!goal || goal.tries > 0 || goal.isPostponed || !all.some(isMoreGeneral)) return goal;
    goal.isPostponed = true;
    goal.rank += COSTS.instance;
    return this.next(lemmaCount);
  }
}
