// The proof search: automated induction with lemma discovery. Nothing in this folder is trusted, because the kernel
// replays the certificate that comes out. This is what happens to a law, in order.
//
// 1. law.ts turns the law into a claim: premises, and equalities to show (claims.ts has the helpers). theory.ts holds
//    the program's functions and the lemmas proved so far.
// 2. The Prover below picks the earlier lemmas that are relevant, and the domains (domains.ts): predicates such as "is
//    a list", which stand in for types. The claim becomes the first goal on the agenda (agenda.ts).
// 3. `prove` takes the best goal and tries induction on it (induction.ts). Each case (search-case.ts) is simplified by
//    unfolding calls and using lemmas (simplify.ts, match.ts), and is split in two if it is still open. A lemma that a
//    call has a value, or that the value lies in a domain, is proved on the spot by `lemmaFor`. A function
//    such as quicksort, which recurs on a computed value, needs the inductions of termination.ts.
// 4. A failed attempt leaves open cases, and `proposeLemmas` makes conjectures from them: standard algebraic laws
//    (algebra.ts), laws of the function that the law applies last (observers.ts), generalisations of an open equation
//    (generalise.ts), the open case itself (subgoals.ts), and left sides for which theory exploration enumerates a
//    right side (exploration.ts).
// 5. A conjecture joins the agenda only if it passes random tests (tester.ts, which gets values from sampler.ts and
//    runs them with test-evaluator.ts). It is then a goal like any other: back to step 3.
// 6. A proved conjecture becomes a lemma, and the goals that proposed it are tried again. Once lemmas show an
//    operation to be associative and commutative (operations.ts), step 3 also compares the sides of a goal by their
//    normal forms (rearrange.ts, polynomials.ts).
// 7. Once the law's claim is proved, law.ts derives the kernel's own claims from it, and certificate.ts collects the
//    lemmas that were used and prunes their proofs.
//
// For example, induction on rev[rev[x]] = x sticks at rev[append[rev[d]; (a)]] = cons[a; rev[rev[d]]]. Putting a
// variable y for the shared rev[d] gives rev[append[y; (a)]] = cons[a; rev[y]], which has an induction of its own.
// That is one conjecture among several. Here the algebraic laws rank higher, and the printed proof uses those.
//
// guides.ts is not part of the proof search: it lends the sampler to the refuter. narrowing.ts and lazy-evaluator.ts
// serve only the refuter.

import { Rejection } from "../../../core/proof/rejection.js";
import type { Claim, Equations, Expression, Proof, Proved } from "../kernel/expressions.js";
import { checkGroup } from "../kernel/replay.js";
import { Agenda, type AgendaGoal } from "./agenda.js";
import { algebraicLaws, lawsForRearranging } from "./algebra.js";
import { renumbered } from "./certificate.js";
import { functionsIn, isDirected, keyOf, saysHasValue, sidesOf } from "./claims.js";
import { Domains, domainsFor, subsumes } from "./domains.js";
import { Explorer } from "./exploration.js";
import { Generaliser } from "./generalise.js";
import type { InductionBudget } from "./induction.js";
import { Induction } from "./induction.js";
import { observerLaws } from "./observers.js";
import { type Arithmetic, arithmeticsOf } from "./operations.js";
import type { SearchCase } from "./search-case.js";
import type { ProofContext, Simplifier } from "./simplify.js";
import { counterparts, missingLemmas, subgoalOf } from "./subgoals.js";
import { alongRecursion, isOutOfReach, terminationProof } from "./termination.js";
import { domainIn, Tester } from "./tester.js";
import type { Lemma, Theory } from "./theory.js";

/** The budgets for one attempt at induction. `effortFor` chooses among them. */
const EFFORT = {
  least: { cases: 40, allowance: 3, facts: 1500 },
  usual: { cases: 400, allowance: 5, facts: 2500 },
  most: { cases: 400, allowance: 8, facts: 6000 },
  // For a function as large as eval, which has many cases with little to do in each.
  wide: { cases: 3000, allowance: 5, facts: 100_000 },
} as const;
/** The most claims that are proved together by mutual induction. */
const MOST_IN_GROUP = 12;
/** No lemma is proved on the spot while more attempts than this are nested. */
const MOST_NESTED_ATTEMPTS = 8;
/** How often a conjecture is tried with the least effort before it gets the usual effort. */
const CHEAP_TRIES = 2;
/** The law gets the most effort once in this many tries. */
const MOST_EFFORT_PERIOD = 4;
/** This many open cases of an attempt are generalised whatever their size. */
const CASES_ALWAYS_GENERALISED = 2;
/** This many open cases of an attempt give patterns to explore. */
const CASES_EXPLORED = 3;
/** Each split beyond this many on the way to an open case worsens the rank of its conjectures by one. */
const FREE_SPLITS = 3;
/** A case with more facts than this gives many conjectures, and few good ones. */
const MOST_FACTS = 200;

function effortFor({ claim, tries, isScheduled }: AgendaGoal, isLaw: boolean): InductionBudget {
  if (!isLaw) return tries < CHEAP_TRIES && !isScheduled ? EFFORT.least : EFFORT.usual;
  if (tries === 0 && isDirected(claim)) return EFFORT.wide;
  return tries % MOST_EFFORT_PERIOD === 1 ? EFFORT.most : EFFORT.usual;
}

/** The function that a claim is about: the first in its first premise if it is directed, or else in its left side. */
function mainFunctionOf(claim: Claim): string | undefined {
  const [first] = isDirected(claim) ? claim.given : claim.show;
  return first && [...functionsIn([first[0]])][0];
}

/** The search for the proof of one law. */
export class Prover {
  readonly domains: Domains;
  readonly tester: Tester;
  /** The cases that the latest attempt at `openClaim` left open. */
  private openCases: readonly Generaliser[] = [];
  /** law.ts may try the law as several claims. `missing` reports on this one, the first that failed. */
  private openClaim: Claim | undefined;
  private readonly explorer: Explorer;
  /** The recursive functions that conjectures may mention. */
  private readonly functions: readonly string[];
  /** The lemmas that the simplifier tries in every case. */
  private readonly lemmas: Lemma[];
  private arithmetics: readonly Arithmetic[] = [];
  /** The results of `lemmaFor`, failures included, by the key of the claim. */
  private readonly provedOnDemand = new Map<string, Lemma | undefined>();
  /** The keys of the claims whose attempts are under way. */
  private readonly underWay = new Set<string>();

  constructor(
    private readonly theory: Theory,
    law: Claim,
  ) {
    const expressions = sidesOf(law);
    const reached = (some: readonly Expression[]): string[] => [
      ...new Set([...functionsIn(some)].flatMap((fn) => [fn, ...theory.reach(fn)])),
    ];
    const functions = reached(expressions);
    const usesOnlyReached = (sides: readonly Expression[]): boolean =>
      [...functionsIn(sides)].every((fn) => functions.includes(fn));
    // An earlier law is relevant if one side uses only this law's functions. A discovered lemma needs both sides to.
    const isRelevant = ({ claim, kind }: Lemma): boolean => {
      const sides = claim.show.flat();
      if (kind !== "law") return usesOnlyReached(sides);
      return sides.some((side) => typeof side === "object" && usesOnlyReached([side]));
    };
    const lemmas = theory.lemmas.filter((lemma) => lemma.kind !== "domain" && isRelevant(lemma));
    const all = reached([
      ...expressions,
      ...lemmas.flatMap(({ claim, kind }) => (kind === "law" ? sidesOf(claim) : [])),
    ]);
    const names = domainsFor(theory, all, law);
    this.lemmas = lemmas.filter(({ claim }) =>
      [...functionsIn(sidesOf(claim))].every(
        (fn) => all.includes(fn) || names.includes(fn) || theory.definitions.has(fn),
      ),
    );
    this.tester = new Tester(theory, names, all);
    this.domains = new Domains(theory, this.tester, names);
    const called = reached(
      expressions.filter((expression) => typeof expression !== "object" || !names.includes(expression[0])),
    );
    this.functions = called.filter((fn) => theory.isRecursive(fn));
    this.explorer = new Explorer(theory, this.domains, this.tester, this.functions, this.theory.tick);
    for (const claim of this.domains.basics(reached([...all, ...names].map((fn): Expression => [fn])))) {
      const lemma = this.lemmaFor(claim);
      if (lemma) this.lemmas.push(lemma);
    }
    this.findArithmetics();
  }

  /** Works out, from the lemmas as they now stand, which sums and products may be rearranged. */
  private findArithmetics(): void {
    const unconditional = this.lemmas.filter(
      ({ claim, kind }) => kind !== "domain" && claim.given.every((premise) => domainIn(premise, this.domains.names)),
    );
    this.arithmetics = arithmeticsOf(this.theory, unconditional, (claim) => {
      const key = keyOf(claim);
      if (!this.provedOnDemand.has(key) && !this.tester.passes(claim)) this.provedOnDemand.set(key, undefined);
      return this.lemmaFor(claim);
    });
  }

  /**
   * Finds a lemma that implies the claim, or proves one on the spot, without the agenda. A claim that is mutually
   * recursive with `group` joins the group instead: it is returned unproved, as an induction hypothesis, and
   * `attempt` proves it later.
   */
  private lemmaFor(claim: Claim, group: Lemma[] = []): Lemma | undefined {
    const key = keyOf(claim);
    const member = group.find((lemma) => subsumes(lemma, claim));
    if (member || this.provedOnDemand.has(key) || this.underWay.has(key)) return this.provedOnDemand.get(key) ?? member;
    const proved = this.theory.lemmas.find((lemma) => subsumes(lemma, claim));
    const [leader] = group;
    if (!proved && leader && group.length < MOST_IN_GROUP && this.needMutualInduction(leader.claim, claim)) {
      group.push(this.theory.conjecture(claim, leader.kind));
      return group.at(-1);
    }
    if (!proved && this.underWay.size > MOST_NESTED_ATTEMPTS) return undefined;
    const kind = this.isAboutDomains(claim) ? "domain" : "found";
    const lemma = proved ?? this.byBound(claim) ?? this.attempt(claim, kind, EFFORT.wide).lemma;
    this.provedOnDemand.set(key, lemma);
    return lemma;
  }

  /** Proves that a call has a value by induction on a bound, where termination.ts finds a way. */
  private byBound(claim: Claim): Lemma | undefined {
    const { theory } = this;
    this.underWay.add(keyOf(claim));
    const proof = terminationProof(theory, this.tester, claim, (each, further) => {
      const known = theory.lemmas.find((lemma) => keyOf(lemma.claim) === keyOf(each));
      return known ?? this.attempt(each, "domain", EFFORT.usual, further).lemma;
    });
    this.underWay.delete(keyOf(claim));
    if (!proof) return undefined;
    const lemma = theory.conjecture(claim, "domain");
    theory.lemmas.push(Object.assign(lemma, { group: [lemma], proof }));
    return lemma;
  }

  /** Whether two claims are of the same kind, and about functions that call each other. */
  private needMutualInduction(leader: Claim, claim: Claim): boolean {
    if (isDirected(leader) !== isDirected(claim)) return false;
    if (this.isAboutDomains(leader) !== this.isAboutDomains(claim)) return false;
    const f = mainFunctionOf(leader);
    const g = mainFunctionOf(claim);
    if (!f || !g) return false;
    return this.theory.areMutual(f, g) && (f !== g || isDirected(claim));
  }

  /** Whether a claim shows only that values lie in domains, or that calls have values (f[x] = f[x]). */
  private isAboutDomains({ show }: Claim): boolean {
    return show.every((sides) => domainIn(sides, this.domains.names) || saysHasValue(sides));
  }

  private contextFor(group: Lemma[], isDirectedClaim: boolean): Omit<ProofContext, "mayUse"> {
    const { theory, domains, tester } = this;
    return {
      theory,
      domains,
      tick: theory.tick,
      lemmas: () => this.lemmas,
      arithmetics: () => this.arithmetics,
      hypotheses: () => group,
      lemmaFor: (claim) => this.lemmaFor(claim, group),
      counterparts: (searchCase, fn, args) =>
        isDirectedClaim ? counterparts(searchCase, fn, args, theory, tester) : [],
    };
  }

  /**
   * Tries induction on a claim, and on each claim that joins its group meanwhile. Success adds them all to the
   * theory. `further` lemmas are used in this attempt only.
   */
  private attempt(
    claim: Claim,
    kind: Lemma["kind"],
    effort: InductionBudget,
    further: readonly Lemma[] = [],
  ): { lemma?: Lemma; open: SearchCase[] } {
    const { theory } = this;
    const group = [theory.conjecture(claim, kind)];
    const proofs: Proof[] = [];
    this.underWay.add(keyOf(claim));
    try {
      for (const lemma of group) {
        const induction = new Induction(lemma, theory, {
          ...this.contextFor(group, isDirected(claim) && kind !== "domain"),
          lemmas: () => [...this.lemmas, ...further],
        });
        const proof = induction.run(effort);
        if (!proof) return { open: lemma === group[0] ? induction.open : [] };
        proofs.push(proof);
      }
    } finally {
      this.underWay.delete(keyOf(claim));
    }
    if (group.length > 1 && !this.isWellFounded(group, proofs)) return { open: [] };
    for (const [i, lemma] of group.entries()) theory.lemmas.push(Object.assign(lemma, { group, proof: proofs[i] }));
    return { lemma: group[0] as Lemma, open: [] };
  }

  /**
   * Asks the kernel whether a mutual induction is well founded. The search checks only the uses of single
   * hypotheses, and not the cycles through several.
   */
  private isWellFounded(group: readonly Lemma[], proofs: readonly Proof[]): boolean {
    const { tried } = this.theory;
    const number = (id: number): number =>
      group.some((lemma) => lemma.id === id) ? tried.length + group.findIndex((lemma) => lemma.id === id) : id;
    const proved = group.map(({ claim }, i): Proved => ({ claim, proof: renumbered(proofs[i] as Proof, number) }));
    try {
      checkGroup(this.theory, proved, (id) => tried[id]?.claim, tried.length, this.theory.tick);
      return true;
    } catch (error) {
      if (error instanceof Rejection) return false;
      throw error;
    }
  }

  /** Proves a claim by cases, without induction. It leads from the lemmas that restate a law to the law itself. */
  derive(
    claim: Claim,
    equations: Equations,
    onCase: (searchCase: SearchCase, simplifier: Simplifier) => void,
  ): Proof | undefined {
    const context = {
      ...this.contextFor([], false),
      lemmas: () => this.lemmas.filter(({ kind }) => kind === "domain"),
      arithmetics: () => [],
    };
    return new Induction(this.theory.conjecture(claim, "law"), equations, context, onCase).run(EFFORT.wide);
  }

  /** The smallest claim that would have closed a case of the law's own proof, and that passes the tests. */
  missing(): Claim | undefined {
    // Case 0 is the goal before any split, so it says nothing new.
    const claims = this.openCases
      .slice(1)
      .flatMap(missingLemmas)
      .filter((claim) => this.tester.passes(claim));
    return claims.map((claim) => this.tester.trimmed(claim)).sort((a, b) => keyOf(a).length - keyOf(b).length)[0];
  }

  /** The main loop. It gives up when the agenda is empty, or when `hasTime` returns false. */
  prove(claim: Claim, hasTime: () => boolean): Lemma | undefined {
    const agenda = new Agenda(claim, this.domains.names, (each) => isOutOfReach(this.theory, each));
    for (let task = agenda.next(this.lemmas.length); task && hasTime(); task = agenda.next(this.lemmas.length)) {
      if ("pattern" in task) {
        for (const conjecture of this.explorer.conjectures(task.pattern))
          agenda.propose(conjecture, task.parent, task.source);
        continue;
      }
      const isLaw = task === agenda.law;
      const { lemma, open } = this.attempt(
        alongRecursion(this.theory, task.claim),
        isLaw ? "law" : "found",
        effortFor(task, isLaw),
      );
      if (!lemma) {
        agenda.failed(task, this.lemmas.length);
        this.proposeLemmas(agenda, task, open);
        continue;
      }
      // A lemma that needed no case split follows from the others, and would only slow the simplifier down.
      const isKept = isLaw || lemma.proof?.cases !== undefined || task.closesCase;
      if (isKept) this.lemmas.push(lemma);
      else this.theory.lemmas.splice(this.theory.lemmas.indexOf(lemma), 1);
      if (isLaw) return lemma;
      if (isKept) this.findArithmetics();
      agenda.proved(task, isKept);
      agenda.schedule(lawsForRearranging(this.theory, this.tester, task.claim, this.functions));
    }
    return undefined;
  }

  /** Puts on the agenda the conjectures that come from templates. */
  private proposeStandardLaws(agenda: Agenda): void {
    const { theory, domains, tester } = this;
    const algebraic = algebraicLaws(theory, domains, this.functions).filter((law) => tester.passes(law));
    for (const law of algebraic) agenda.propose(law, agenda.law, "algebra");
    // The laws of an order are quick to prove, and most other lemmas about a program that compares need them.
    const aboutRelations = algebraic.filter((law) => [...functionsIn(sidesOf(law))].every(theory.isPredicate));
    const aboutObservers = agenda.law.claim.show.flat().flatMap((side) => observerLaws(theory, domains, tester, side));
    if (aboutObservers.length > 0) agenda.schedule([...aboutRelations, ...aboutObservers]);
  }

  /** Lemma discovery: puts on the agenda the conjectures and explorations that a goal's open cases suggest. */
  private proposeLemmas(agenda: Agenda, goal: AgendaGoal, open: readonly SearchCase[]): void {
    const { tester, explorer } = this;
    const generalisers = open
      .filter(({ facts }, i) => i < CASES_ALWAYS_GENERALISED || facts.all.length < MOST_FACTS)
      .map((searchCase) => new Generaliser(searchCase, this.contextFor([], false), tester));
    if (goal === agenda.law) {
      this.openClaim ??= goal.claim;
      if (this.openClaim === goal.claim) this.openCases = generalisers;
      // `tries` counts failed attempts, so this is just after the first.
      if (goal.tries === 1) this.proposeStandardLaws(agenda);
    }
    for (const [i, generaliser] of generalisers.entries()) {
      const penalty = Math.max(0, generaliser.searchCase.path.length - FREE_SPLITS);
      for (const { claim, closesCase } of generaliser.conjectures())
        agenda.propose(claim, goal, closesCase ? "closing" : "observed", penalty);
      // The open case may yield to a nested induction. Case 0 is the goal before any split, so it is nothing new.
      if (i === 0 || !isDirected(goal.claim)) continue;
      const subgoal = subgoalOf(generaliser);
      if (tester.passes(subgoal)) agenda.propose(tester.trimmed(subgoal), goal, "closing", penalty);
    }
    for (const pattern of explorer.patternsFromGoal(goal.claim)) agenda.explore(pattern, goal, "exploredGoal");
    for (const pattern of generalisers.slice(0, CASES_EXPLORED).flatMap((each) => explorer.patternsFromCase(each)))
      agenda.explore(pattern, goal, "exploredCase");
  }
}
