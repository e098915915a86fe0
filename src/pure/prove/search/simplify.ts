// All that is done in a case short of splitting it: unfolding, finding domains, getting values, and using lemmas.

import { memoised } from "../../../core/lazy.js";
import { type Claim, type Expression, isCall } from "../kernel/expressions.js";
import type { Fact, ValueId } from "../kernel/facts.js";
import type { Board, Note } from "./board.js";
import { subterms, upTo, variablesIn } from "./claims.js";
import type { Domains, Typing } from "./domains.js";
import { type Match, Matcher, NOTHING_YET, triggersOf } from "./match.js";
import { domainIn } from "./tester.js";
import { ATOM, type Lemma, type Theory, TRUTH } from "./theory.js";

/** What simplifying needs of the proof that it is part of. */
export interface Context {
  readonly theory: Theory;
  readonly domains: Domains;
  /** The proved lemmas that bear on the law, and the claims that are being proved. */
  lemmas(): readonly Lemma[];
  hypotheses(): readonly Lemma[];
  mayUse(board: Board, lemma: Lemma, values: readonly ValueId[]): boolean;
  /** A lemma that says this, proved on the spot if need be. */
  lemmaFor(claim: Claim): Lemma | undefined;
  /** Claims by which a call might get its value from another that has one. */
  counterparts(board: Board, fn: string, args: readonly ValueId[]): Claim[];
  tick(): void;
}

const LIMITS = { rounds: 5, facts: 320, unfolding: 40, age: 3, computing: 40, chain: 3 };
const ASIDE: Note = { depth: 9, age: 0 };

const triggers = {
  lemma: memoised((claim: Claim) => triggersOf(claim, false)),
  hypothesis: memoised((claim: Claim) => triggersOf(claim, true)),
};

export class Simplifier {
  private readonly types = new Map<ValueId, string[]>();
  /** The calls that could not be given a value, since anything was last learnt from a lemma. */
  private readonly failed = new Set<string>();
  private readonly limit: number;
  private chained = 0;

  constructor(
    private readonly board: Board,
    private readonly context: Context,
  ) {
    this.limit = Math.max(LIMITS.facts, board.facts.all.length + 100);
  }

  /** Whether it closed the case. */
  run(): boolean {
    const { present, facts } = this.board;
    for (let round = 0; round < LIMITS.rounds; round++) {
      const { changes } = facts;
      this.settle();
      if (present.isClosed) return true;
      this.board.wants = [];
      for (const side of present.claim.show.flat()) this.obtain(side, present.variables, { depth: 0, age: 0 }, true);
      this.settle();
      if (present.isClosed) return true;
      this.useLemmas();
      if (facts.changes === changes) break;
    }
    this.settle();
    return present.isClosed;
  }

  private settle(): void {
    const { board, context } = this;
    const { facts } = board;
    for (let changes = -1; changes !== facts.changes && !facts.isAbsurd; ) {
      context.tick();
      changes = facts.changes;
      for (const [number, { args }] of board.calls()) {
        const { state, nesting = 0, wasDecided } = board.noteOf(number);
        const isReady =
          !state || (state !== "done" && (!board.isOpen(state) || wasDecided !== board.isDecided(number)));
        const hasRoom = nesting < LIMITS.unfolding && facts.all.length < 2 * this.limit;
        if (isReady && hasRoom && !facts.isAbsurd && !board.areTooLarge(args))
          board.unfold(number, context.theory.isRecursive);
      }
      if (changes !== facts.changes) continue;
      this.types.clear();
      this.failed.clear();
      for (const [number, fact] of board.calls()) if (!facts.isAbsurd) this.findRange(number, fact);
    }
  }

  /** The domains that a value is known to lie in. */
  typesOf(value: ValueId): string[] {
    const { facts } = this.board;
    const { names } = this.context.domains;
    const types = this.types.get(facts.root(value)) ?? names.filter((domain) => this.liesIn(domain, value));
    this.types.set(facts.root(value), types);
    return types;
  }

  private liesIn(domain: string, value: ValueId): boolean {
    const { facts } = this.board;
    const shape = facts.shapeOf(value);
    if (domain === ATOM) return facts.isAtom(value) === true;
    if (domain === TRUTH && shape !== undefined && shape !== true)
      return shape === "T" || shape === this.context.theory.falsity;
    if (shape !== undefined) this.computed(domain, [value], ASIDE, false, 0, false);
    const fact = facts.find(domain, [value]);
    return fact !== undefined && facts.shapeOf(facts.valueOf(fact)) === "T";
  }

  private typingOf(args: readonly ValueId[]): Typing {
    return args.map((arg) => this.context.domains.strongest(this.typesOf(arg)));
  }

  private findRange(number: number, { fn, args, value }: Fact): void {
    const { board, context } = this;
    const { state, typed } = board.noteOf(number);
    const isTest = context.theory.givesTruth(fn);
    if (
      state === "done" ||
      fn === TRUTH ||
      !context.theory.isOwn(fn) ||
      (isTest && board.facts.shapeOf(value) !== undefined && typed)
    )
      return;
    const typing = isTest && context.domains.names.includes(fn) ? [[]] : this.typingOf(args);
    const key = typing.join(";") || ";";
    if (typed === key) return;
    board.amend(number, { typed: key });
    for (const claim of context.domains.ranges(fn, typing)) {
      const [domain] = domainIn(claim.show[0] as [Expression, Expression], context.domains.names) ?? [];
      const lemma = this.liesIn(domain ?? "", value) ? undefined : context.lemmaFor(claim);
      if (lemma) this.apply(lemma, [...args, value], ASIDE);
    }
  }

  /** Tries to show that a term has a value. For the goal, it notes what stands in the way. */
  obtain(term: Expression, env: readonly ValueId[], note: Note, isGoal: boolean): ValueId | undefined {
    if (typeof term !== "object") return this.board.present.valueOf(term, env);
    const args = term.slice(1).map((arg) => this.obtain(arg, env, note, isGoal));
    if (args.includes(undefined) || (isCall(term) && !this.computed(term[0], args as ValueId[], note, isGoal)))
      return undefined;
    return this.board.present.valueOf(term, env);
  }

  private computed(
    fn: string,
    args: readonly ValueId[],
    note: Note,
    isGoal: boolean,
    nesting = 0,
    byLemmas = true,
  ): boolean {
    const { board, context } = this;
    const has = (): boolean => board.facts.isAbsurd || board.facts.find(fn, args) !== undefined;
    const key = `${isGoal} ${byLemmas} ${fn} ${args.map((arg) => board.facts.root(arg))}`;
    if (has() || this.failed.has(key) || nesting > LIMITS.computing || board.areTooLarge(args)) return has();
    context.tick();
    this.failed.add(key);
    const isPlain = !context.theory.isOwn(fn) || !context.theory.isRecursive(fn);
    const wantsLemma = byLemmas && !isPlain;
    // A call on a value that has been split may come to the hypothesis. A new lemma for it would only want another in turn.
    const mayUnfold = isGoal && board.hasSplit(args);
    const isSought = wantsLemma && !context.domains.names.includes(fn);
    if (isSought && this.byLemma(fn, args, note, isGoal && !mayUnfold)) return true;
    for (;;) {
      const { obstacle } = board.compute(fn, args, note);
      if (!obstacle || board.facts.isAbsurd) return true;
      if (obstacle === "bottom") return false;
      if ("question" in obstacle) {
        if (byLemmas && context.theory.isOwn(fn) && this.byLemma(fn, args, note, isGoal)) return true;
        if (isGoal) board.wants.push({ question: obstacle.question, depth: note.depth });
        return false;
      }
      const deeper = {
        ...note,
        depth:
          note.depth +
          Number(isGoal && context.theory.isOwn(fn) && context.theory.isRecursive(obstacle.fn) && board.hasSplit(args)),
      };
      if (!this.computed(obstacle.fn, obstacle.args, deeper, isGoal, nesting + 1, byLemmas))
        return isSought && mayUnfold && this.byLemma(fn, args, note, isGoal);
    }
  }

  /** A lemma's premises may want other lemmas in turn, but not without end. */
  private byLemma(fn: string, args: readonly ValueId[], note: Note, isGoal: boolean): boolean {
    if (this.chained >= LIMITS.chain) return false;
    this.chained++;
    const isFound = this.fromLemmas(fn, args, note, isGoal);
    this.chained--;
    return isFound;
  }

  private fromLemmas(fn: string, args: readonly ValueId[], note: Note, isGoal: boolean): boolean {
    const { board, context } = this;
    for (const claim of context.domains.totality([fn, this.typingOf(args)])) {
      const lemma = context.lemmaFor(claim);
      if (lemma && this.apply(lemma, args, note)) return true;
    }
    const matcher = new Matcher(board);
    const gives = (lemma: Lemma | undefined): boolean =>
      (lemma?.claim.show.flat().flatMap(subterms) ?? []).some(
        (term) =>
          isCall(term) &&
          term[0] === fn &&
          matcher
            .args(term, args, NOTHING_YET)
            .some((match) =>
              this.applyAll(lemma as Lemma, matcher.completed((lemma as Lemma).claim.given, match), note),
            ) &&
          board.facts.find(fn, args) !== undefined,
      );
    if ([...context.hypotheses(), ...context.lemmas()].some(gives)) return true;
    return (
      isGoal &&
      context.theory.isRecursive(fn) &&
      context.counterparts(board, fn, args).some((claim) => gives(context.lemmaFor(claim)))
    );
  }

  /**
   * A variable that nothing has decided stays as it is, in the claim's own hypothesis. One that stands for a call's value
   * gets that, if the lemma is wanted enough to have a `note`.
   */
  private filledIn({ claim }: Lemma, values: Match["values"], note: Note | undefined): (ValueId | undefined)[] {
    const { present } = this.board;
    const isValue = (i: number): boolean => claim.given.some(([, other]) => other === i);
    const all = upTo(claim.variables).map(
      (i) => values[i] ?? (claim === present.claim && !isValue(i) ? present.variables[i] : undefined),
    );
    for (const [term, variable] of note ? [...claim.given, ...claim.given] : []) {
      if (typeof variable === "number" && variablesIn(term).every((i) => all[i] !== undefined))
        all[variable] ??= this.obtain(term, all as ValueId[], { age: 1, depth: (note?.depth ?? 0) + 1 }, false);
    }
    return all;
  }

  private applyAll(lemma: Lemma, matches: readonly Match[], note?: Note, cost = 1): boolean {
    const { present, facts } = this.board;
    return matches.reduce((any, { values, age, depth }) => {
      const all = this.filledIn(lemma, values, note);
      if (all.includes(undefined) || facts.isAbsurd || (!note && age + cost > LIMITS.age + 1)) return any;
      // Past the limit, a lemma may still join two values that are both there.
      if (
        facts.all.length > this.limit &&
        lemma.claim.show.flat().some((side) => present.valueOf(side, all as ValueId[]) === undefined)
      )
        return any;
      return this.apply(lemma, all as ValueId[], note ?? { age: age + cost, depth: depth + 1 }) || any;
    }, false);
  }

  /** If it `isNeeded`, then what stands in the way of its premises is noted, as for the goal. */
  apply(lemma: Lemma, values: readonly ValueId[], note: Note, isNeeded = false): boolean {
    const { board, context } = this;
    const { claim } = lemma;
    context.tick();
    if (board.present.holds(claim.show, values)) return false;
    if (!context.mayUse(board, lemma, values)) return false;
    for (const premise of claim.given) {
      const [domain, variable = 0] = domainIn(premise, context.domains.names) ?? [];
      if (domain) this.computed(domain, [values[variable] as ValueId], ASIDE, false, 0, false);
      else if (!lemma.proof || lemma.kind === "law")
        for (const side of premise) this.obtain(side, values, { ...note, depth: note.depth + 1 }, isNeeded);
      if (!board.present.holds([premise], values)) return false;
    }
    return board.use(lemma, values, note);
  }

  private useLemmas(): void {
    const { board, context } = this;
    const matcher = new Matcher(board);
    const found = [...context.hypotheses(), ...context.lemmas()].flatMap((lemma) => {
      const { given } = lemma.claim;
      const conditions = given.filter((premise) => !domainIn(premise, context.domains.names));
      const forward =
        conditions.length > 0 || lemma.kind === "domain"
          ? matcher.completed(conditions.length > 0 ? conditions : given, NOTHING_YET, true)
          : [];
      const triggered = triggers[lemma.proof ? "lemma" : "hypothesis"](lemma.claim).map(({ term, grows }) => ({
        lemma,
        cost: grows && lemma.proof ? 2 : 1,
        matches: matcher.term(term, undefined, NOTHING_YET).flatMap((match) => matcher.completed(conditions, match)),
      }));
      return [...triggered, { lemma, cost: lemma.kind === "domain" ? 0 : 1, matches: forward }];
    });
    for (const { lemma, matches, cost } of found.sort((a, b) => a.cost - b.cost)) {
      if (this.applyAll(lemma, matches, undefined, cost) && board.present.isClosed) return;
    }
  }
}
