// What to try next. Conjectures wait, the smallest first. One that cannot be proved yet gives rise to others, and is tried
// again when one of those has been proved.
import type { Claim, Equality } from "../kernel/expressions.js";
import { claimOf, isInstance, keyOf, sizeOf } from "./claims.js";
import type { Pattern } from "./synthesis.js";
import { domainIn } from "./tester.js";

export interface Goal {
  readonly claim: Claim;
  readonly parents: Set<Goal>;
  readonly depth: number;
  /** The lower, the sooner. */
  rank: number;
  /** Whether it would close a case in which a parent stuck. */
  closes: boolean;
  tries: number;
  /** How many lemmas there were when it was last tried. */
  triedWith?: number;
  isProved?: boolean;
  isSpecial?: boolean;
}

export interface Exploration {
  readonly pattern: Pattern;
  readonly parent: Goal;
  readonly rank: number;
  readonly source: "explored" | "general";
}

/** What is added to a conjecture's size, by where it comes from, to give its rank. */
const SOURCES = { usual: -7, closing: -3, seen: 0, explored: -1, general: -6 };
const COSTS = { depth: 2, failure: 5, failureOfLaw: 10, instance: 6, exploring: 3 };

/** A claim is the same either way round. */
const textOf = ({ given, show }: Claim): string =>
  [show, show.map(([l, r]): Equality => [r, l])].map((each) => keyOf(claimOf(given, each))).sort()[0] as string;

export class Agenda {
  readonly law: Goal;
  private readonly goals: Map<string, Goal>;
  private readonly urgent: Goal[];
  private readonly explored = new Set<string>();
  private explorations: Exploration[] = [];

  constructor(
    claim: Claim,
    private readonly domains: readonly string[],
  ) {
    this.law = { claim, parents: new Set(), depth: 0, rank: 0, closes: true, tries: 0 };
    this.goals = new Map([[textOf(claim), this.law]]);
    this.urgent = [this.law];
  }

  private conditionsOf({ given }: Claim): Equality[] {
    return given.filter((premise) => !domainIn(premise, this.domains));
  }

  propose(claim: Claim, parent: Goal, source: keyof typeof SOURCES, extra = 0): void {
    const size = [...claim.show.flat(), ...this.conditionsOf(claim).map(([term]) => term)].reduce(
      (sum: number, term) => sum + sizeOf(term),
      0,
    );
    const text = textOf(claim);
    const goal = this.goals.get(text) ?? {
      claim,
      parents: new Set(),
      depth: parent.depth + 1,
      rank: Infinity,
      closes: false,
      tries: 0,
    };
    if (goal.tries === 0 && !goal.isSpecial)
      goal.rank = Math.min(goal.rank, size + SOURCES[source] + extra + COSTS.depth * parent.depth);
    goal.closes ||= source === "closing" || source === "general";
    goal.parents.add(parent);
    this.goals.set(text, goal);
  }

  /** A pattern that `isOwn` generalises the parent itself. */
  explore(pattern: Pattern, parent: Goal, isOwn: boolean): void {
    if (this.explored.size < this.explored.add(JSON.stringify(pattern)).size)
      this.explorations.push({
        pattern,
        parent,
        source: isOwn ? "general" : "explored",
        rank: (isOwn && parent === this.law ? -2 : COSTS.exploring) + sizeOf(pattern.term) + COSTS.depth * parent.depth,
      });
  }

  proved(goal: Goal, isNews: boolean): void {
    goal.isProved = true;
    if (!isNews) return;
    if (goal.closes) this.urgent.push(...goal.parents);
    // It may be just what its parents, or their most promising conjectures, were waiting for.
    for (const other of this.goals.values()) {
      const isSibling =
        other.closes &&
        other.tries > 0 &&
        other.tries < 4 &&
        [...other.parents].some((parent) => goal.parents.has(parent));
      if (isSibling || goal.parents.has(other)) other.rank = Math.min(other.rank, goal.rank + (isSibling ? 1 : 2));
    }
  }

  failed(goal: Goal, lemmas: number): void {
    goal.tries++;
    goal.triedWith = lemmas;
    goal.rank += goal === this.law ? COSTS.failureOfLaw : COSTS.failure;
  }

  private isWanted(goal: Goal, seen = new Set<Goal>()): boolean {
    return (
      !goal.isProved &&
      !seen.has(goal) &&
      (goal === this.law || [...goal.parents].some((parent) => this.isWanted(parent, seen.add(goal))))
    );
  }

  next(lemmas: number): Goal | Exploration | undefined {
    const isReady = (goal: Goal): boolean => goal.triedWith !== lemmas && this.isWanted(goal);
    for (let goal = this.urgent.pop(); goal; goal = this.urgent.pop()) if (isReady(goal)) return goal;
    const all = [...this.goals.values()];
    const [goal] = all.filter(isReady).sort((a, b) => a.rank - b.rank);
    this.explorations = this.explorations.filter(({ parent }) => this.isWanted(parent)).sort((a, b) => a.rank - b.rank);
    if ((this.explorations[0]?.rank ?? Infinity) < (goal?.rank ?? Infinity)) return this.explorations.shift();
    // A special case of another conjecture is seldom easier, and is proved with it.
    const isAbove = (other: Goal): boolean =>
      other !== goal &&
      !other.isProved &&
      this.conditionsOf(other.claim).length === 0 &&
      isInstance((goal as Goal).claim, other.claim);
    if (!goal || goal.tries > 0 || goal.isSpecial || !all.some(isAbove)) return goal;
    goal.isSpecial = true;
    goal.rank += COSTS.instance;
    return this.next(lemmas);
  }
}
