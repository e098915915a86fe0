// The search for one law: it tries claims in the order of its agenda, and keeps the lemmas. Nothing here is trusted.

import { Rejection } from "../../../core/proof/rejection.js";
import type { Claim, Equality, Equations, Expression, Proof, Proved } from "../kernel/expressions.js";
import { checkGroup } from "../kernel/replay.js";
import { Agenda } from "./agenda.js";
import { usualLaws } from "./algebra.js";
import type { Board } from "./board.js";
import { renumbered } from "./certificate.js";
import { functionsIn, isDirected, keyOf, termsOf } from "./claims.js";
import { covers, Domains, domainsFor } from "./domains.js";
import { Generaliser } from "./generalise.js";
import type { Effort } from "./induction.js";
import { Induction } from "./induction.js";
import { counterparts, missingLemmas, subgoalOf } from "./partial.js";
import type { Context, Simplifier } from "./simplify.js";
import { Synthesis } from "./synthesis.js";
import { domainIn, Tester } from "./tester.js";
import type { Lemma, Theory } from "./theory.js";

const EFFORT = {
  least: { cases: 40, allowance: 3, facts: 1500 },
  usual: { cases: 400, allowance: 5, facts: 2500 },
  most: { cases: 400, allowance: 8, facts: 6000 },
  // A function as large as eval has many cases, and each of them little to do.
  whole: { cases: 3000, allowance: 5, facts: 100_000 },
} as const;
const MOST_IN_GROUP = 12;
/** A case with more facts than this gives many conjectures, and few good ones. */
const MOST_FACTS = 200;

export class Prover {
  readonly domains: Domains;
  readonly tester: Tester;
  /** Where the law's own proof last stuck. */
  private stuck: readonly Generaliser[] = [];
  private stuckOn: Claim | undefined;
  private readonly synthesis: Synthesis;
  /** Those that conjectures may speak of. */
  private readonly functions: readonly string[];
  private readonly lemmas: Lemma[];
  private readonly known = new Map<string, Lemma | undefined>();
  private readonly open = new Set<string>();

  constructor(
    private readonly theory: Theory,
    law: Claim,
  ) {
    const terms = termsOf(law);
    const reached = (some: readonly Expression[]): string[] => [
      ...new Set([...functionsIn(some)].flatMap((fn) => [fn, ...theory.reach(fn)])),
    ];
    const functions = reached(terms);
    const bears = ({ claim, kind }: Lemma): boolean => {
      const own = [...functionsIn(claim.show.flat())];
      return kind === "law"
        ? claim.show
            .flat()
            .some((side) => typeof side === "object" && [...functionsIn([side])].every((fn) => functions.includes(fn)))
        : own.every((fn) => functions.includes(fn));
    };
    const lemmas = theory.lemmas.filter((lemma) => lemma.kind !== "domain" && bears(lemma));
    const all = reached([...terms, ...lemmas.flatMap(({ claim, kind }) => (kind === "law" ? termsOf(claim) : []))]);
    const names = domainsFor(theory, all, law);
    this.lemmas = lemmas.filter(({ claim }) =>
      [...functionsIn(termsOf(claim))].every(
        (fn) => all.includes(fn) || names.includes(fn) || theory.definitions.has(fn),
      ),
    );
    this.tester = new Tester(theory, names, all);
    this.domains = new Domains(theory, this.tester, names);
    const called = reached(terms.filter((term) => typeof term !== "object" || !names.includes(term[0])));
    this.functions = called.filter((fn) => theory.isRecursive(fn));
    this.synthesis = new Synthesis(theory, this.domains, this.tester, this.functions, this.theory.tick);
    for (const claim of this.domains.basics(reached([...all, ...names].map((fn): Expression => [fn])))) {
      const lemma = this.lemmaFor(claim);
      if (lemma) this.lemmas.push(lemma);
    }
  }

  /** A lemma about domains, or one that is needed at once. One that recurs with the claims of `group` joins them. */
  private lemmaFor(claim: Claim, group: Lemma[] = []): Lemma | undefined {
    const key = keyOf(claim);
    const member = group.find((lemma) => covers(lemma, claim));
    if (member || this.known.has(key) || this.open.has(key)) return this.known.get(key) ?? member;
    const proved = this.theory.lemmas.find((lemma) => covers(lemma, claim));
    const subjectOf = ({ given, show }: Claim): string =>
      [...functionsIn([isDirected({ ...claim, given }) ? (given[0]?.[0] ?? 0) : (show[0]?.[0] ?? 0)])][0] ?? "";
    const isMutual = (other: Claim): boolean =>
      isDirected(other) === isDirected(claim) &&
      this.isAboutDomains(other) === this.isAboutDomains(claim) &&
      [other, claim].every((each) => subjectOf(each) !== "") &&
      this.theory.areMutual(subjectOf(other), subjectOf(claim));
    if (
      !proved &&
      group[0] &&
      group.length < MOST_IN_GROUP &&
      isMutual(group[0].claim) &&
      (subjectOf(group[0].claim) !== subjectOf(claim) || isDirected(claim))
    ) {
      group.push(this.theory.conjecture(claim, group[0].kind));
      return group.at(-1);
    }
    if (!proved && this.open.size > 8) return undefined;
    this.known.set(
      key,
      proved ?? this.attempt(claim, this.isAboutDomains(claim) ? "domain" : "found", EFFORT.whole).lemma,
    );
    return this.known.get(key);
  }

  private isAboutDomains({ show }: Claim): boolean {
    return show.every((sides) => domainIn(sides, this.domains.names) || keyOf(sides[0]) === keyOf(sides[1]));
  }

  private contextFor(group: Lemma[], isDirectedClaim: boolean): Omit<Context, "mayUse"> {
    const { theory, domains, tester } = this;
    return {
      theory,
      domains,
      tick: theory.tick,
      lemmas: () => this.lemmas,
      hypotheses: () => group,
      lemmaFor: (claim) => this.lemmaFor(claim, group),
      counterparts: (board, fn, args) => (isDirectedClaim ? counterparts(board, fn, args, theory, tester) : []),
    };
  }

  private attempt(claim: Claim, kind: Lemma["kind"], effort: Effort): { lemma?: Lemma; stuck: Board[] } {
    const { theory } = this;
    const group = [theory.conjecture(claim, kind)];
    const proofs: Proof[] = [];
    this.open.add(keyOf(claim));
    try {
      for (const lemma of group) {
        const induction = new Induction(
          lemma,
          theory,
          this.contextFor(group, isDirected(claim) && !this.isAboutDomains(claim)),
        );
        const proof = induction.run(effort);
        if (!proof) return { stuck: lemma === group[0] ? induction.stuck : [] };
        proofs.push(proof);
      }
    } finally {
      this.open.delete(keyOf(claim));
    }
    if (group.length > 1 && !this.isSound(group, proofs)) return { stuck: [] };
    for (const [i, lemma] of group.entries()) theory.lemmas.push(Object.assign(lemma, { group, proof: proofs[i] }));
    return { lemma: group[0] as Lemma, stuck: [] };
  }

  /** Each use of a claim in its own proof was seen to descend. Only the kernel looks at the cycles through several. */
  private isSound(group: readonly Lemma[], proofs: readonly Proof[]): boolean {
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

  /** A proof with no induction, for the step from the lemmas that were stated for a law to the law itself. */
  derive(
    claim: Claim,
    equations: Equations,
    onCase: (board: Board, simplifier: Simplifier) => void,
  ): Proof | undefined {
    const context = {
      ...this.contextFor([], false),
      lemmas: () => this.lemmas.filter(({ kind }) => kind === "domain"),
    };
    return new Induction(this.theory.conjecture(claim, "law"), equations, context, onCase).run(EFFORT.whole);
  }

  /** The smallest claim that would have closed a case of the law's own proof, and that passes the tests. */
  missing(): Claim | undefined {
    const isCondition = (premise: Equality): boolean => !domainIn(premise, this.domains.names);
    const claims = this.stuck
      .slice(1)
      .flatMap(missingLemmas)
      .filter((claim) => this.tester.passes(claim));
    return claims
      .map((claim) => this.tester.trimmed(claim, isCondition))
      .sort((a, b) => keyOf(a).length - keyOf(b).length)[0];
  }

  /** Gives up when it has no conjecture left, or when `isPatient` says so. */
  prove(claim: Claim, isPatient: () => boolean): Lemma | undefined {
    const { theory, domains, tester, synthesis } = this;
    const agenda = new Agenda(claim, domains.names);
    for (let task = agenda.next(this.lemmas.length); task && isPatient(); task = agenda.next(this.lemmas.length)) {
      if ("pattern" in task) {
        for (const conjecture of synthesis.conjectures(task.pattern))
          agenda.propose(conjecture, task.parent, task.source);
        continue;
      }
      const isLaw = task === agenda.law;
      const effort = !isLaw
        ? task.tries < 2
          ? EFFORT.least
          : EFFORT.usual
        : task.tries === 0 && isDirected(claim)
          ? EFFORT.whole
          : task.tries % 4 === 1
            ? EFFORT.most
            : EFFORT.usual;
      const { lemma, stuck } = this.attempt(task.claim, isLaw ? "law" : "found", effort);
      if (lemma) {
        // A small one that follows from the others with no cases would only slow them down.
        const isNews = isLaw || lemma.proof?.cases !== undefined || task.closes;
        if (isNews) this.lemmas.push(lemma);
        else theory.lemmas.splice(theory.lemmas.indexOf(lemma), 1);
        if (isLaw) return lemma;
        agenda.proved(task, isNews);
        continue;
      }
      agenda.failed(task, this.lemmas.length);
      const generalisers = stuck
        .filter(({ facts }, i) => i < 2 || facts.all.length < MOST_FACTS)
        .map((board) => new Generaliser(board, this.contextFor([], false), tester));
      if (isLaw && this.stuckOn === undefined) this.stuckOn = claim;
      if (isLaw && this.stuckOn === claim) this.stuck = generalisers;
      if (isLaw && task.tries === 1)
        for (const usual of usualLaws(theory, domains, this.functions))
          if (tester.passes(usual)) agenda.propose(usual, task, "usual");
      for (const [i, generaliser] of generalisers.entries()) {
        const far = Math.max(0, generaliser.board.path.length - 3);
        for (const { claim, isGoal } of generaliser.conjectures())
          agenda.propose(claim, task, isGoal ? "closing" : "seen", far);
        // A nested induction may do what the first did not.
        const subgoal = i > 0 && isDirected(task.claim) && subgoalOf(generaliser);
        if (subgoal && tester.passes(subgoal))
          agenda.propose(
            tester.trimmed(subgoal, (premise) => !domainIn(premise, domains.names)),
            task,
            "closing",
            far,
          );
      }
      for (const pattern of synthesis.patternsOf(task.claim)) agenda.explore(pattern, task, true);
      for (const pattern of generalisers.slice(0, 3).flatMap((each) => synthesis.patternsIn(each)))
        agenda.explore(pattern, task, false);
    }
    return undefined;
  }
}
