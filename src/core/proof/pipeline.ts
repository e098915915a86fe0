// The one way from a law or a derivation to its answer, in either language: refute, search, replay, and test once more.
// `holds` is made in `announce` and nowhere else.
import { limitMet } from "../limits.js";
import type { RunLimits } from "../request.js";
import { type Answer, type Fails, type Reasoning, type Unknown, unknown } from "./answer.js";
import { Rejection } from "./rejection.js";

/** What a search proposes. Nothing in it is believed until the kernel has replayed the certificate. */
export interface Proposal {
  /** The certificate must survive `JSON.stringify`, since only that text reaches the kernel. */
  readonly certificate: unknown;
  /** Called only if the law is about to be announced. It gives the proof in words, and may keep the law as a lemma. */
  accepted?(): readonly Reasoning[];
}

/**
 * How hard to look for a counterexample: `quick` before the search, `thorough` after a search that found no proof,
 * and `audit` after a proof has been replayed.
 */
export type Effort = "quick" | "thorough" | "audit";

/** What a language supplies for one law. Each step keeps to the seconds of the limits that it is given. */
export interface ProofSteps {
  /**
   * Runs the law as the user wrote it, on generated values. Only the referee's word counts. A counterexample
   * settles the law, so shrinking one may go on until the `deadline`, on the clock of `performance.now`.
   */
  refute(effort: Effort, limits: RunLimits, deadline: number): Fails | undefined;
  /** Not trusted. */
  search(limits: RunLimits): Proposal | Unknown | Fails;
  /**
   * Trusted. It parses the certificate, which may be anything at all, and replays it with no state from any search.
   * It throws a `Rejection` unless the certificate proves the law, and otherwise says in words what it checked.
   * A check that is a decision procedure may also find that the law fails, or stop at a limit.
   */
  check(certificate: unknown, limits: RunLimits): readonly Reasoning[] | Fails | Unknown;
  /** For a law that denies a relation: the counterexample by which `check` bore it out. */
  witness?(): Answer["counterexample"];
  /** If the evidence is a counterexample and not a certificate, what the referee makes of it. */
  confirm?(evidence: unknown, limits: RunLimits): Fails | Unknown | undefined;
  /** Called once, with the final answer. It gives lines to go with it, such as an assumption that it rests on. */
  remarks?(limits: RunLimits, answer: Answer): readonly Reasoning[];
}

/** The shares of a law's timeout. What a step leaves unused goes to the search, or to the thorough refutation. */
const SHARES = { quick: 0.15, afterSearch: 0.15, audit: 0.15 };

const withSeconds = (limits: RunLimits, seconds: number): RunLimits => ({ ...limits, seconds: Math.max(0, seconds) });

export function settleLaw(steps: ProofSteps, limits: RunLimits): Answer {
  const deadline = performance.now() + 1000 * limits.seconds;
  const secondsLeft = (): number => (deadline - performance.now()) / 1000;
  const settle = (): Answer => {
    const early = steps.refute("quick", withSeconds(limits, SHARES.quick * limits.seconds), deadline);
    if (early) return early;
    const found = orUnknown("The kernel refuses it", () =>
      steps.search(withSeconds(limits, secondsLeft() - SHARES.afterSearch * limits.seconds)),
    );
    const answer = "answer" in found ? found : announce(steps, found, limits);
    if (answer.answer !== "unknown") return answer;
    return steps.refute("thorough", withSeconds(limits, secondsLeft()), deadline) ?? answer;
  };
  return withRemarks(steps, orUnknown("The kernel refuses it", settle), limits);
}

/** The answer that stored evidence bears out, or else `unknown`. There is no search for a proof. */
export function replayLaw(steps: ProofSteps, evidence: unknown, limits: RunLimits): Answer {
  const replay = (): Answer => {
    if (evidence === undefined || evidence === null) return unknown("It has no certificate.");
    return steps.confirm?.(evidence, limits) ?? announce(steps, { certificate: evidence }, limits);
  };
  return withRemarks(steps, orUnknown("Its certificate is refused", replay), limits);
}

/** Replays a stored answer. A proof that the kernel rejects may have been of something false, so the law is tested. */
export function verifyLaw(steps: ProofSteps, evidence: unknown, limits: RunLimits): Answer {
  const answer = replayLaw(steps, evidence, limits);
  if (answer.answer !== "unknown" || evidence === null || answer.limit !== undefined) return answer;
  const half = withSeconds(limits, limits.seconds / 2);
  return refuteFor(steps, "quick", half) ?? refuteFor(steps, "thorough", half) ?? answer;
}

const refuteFor = (steps: ProofSteps, effort: Effort, limits: RunLimits): Fails | undefined =>
  steps.refute(effort, limits, performance.now() + 1000 * limits.seconds);

function announce(steps: ProofSteps, proposal: Proposal, limits: RunLimits): Answer {
  const text = JSON.stringify(proposal.certificate);
  const checked = orUnknown("Its certificate is refused", () => steps.check(JSON.parse(text), limits));
  if ("answer" in checked) return checked;
  const refuted = refuteFor(steps, "audit", withSeconds(limits, SHARES.audit * limits.seconds));
  if (refuted) {
    const bug = "The kernel had accepted a proof of this law, so the prover has a bug. Please report it.";
    return { ...refuted, outline: [...refuted.outline, { text: bug }] };
  }
  const outline = proposal.accepted?.() ?? checked;
  const counterexample = steps.witness?.();
  return { answer: "holds", outline, evidence: JSON.parse(text), ...(counterexample && { counterexample }) };
}

/** The result of some work or, if a kernel's rejection or a limit ends it, an `unknown` that says which. */
function orUnknown<T>(rejected: string, work: () => T): T | Unknown {
  try {
    return work();
  } catch (error) {
    if (error instanceof Rejection) return unknown(`${rejected}: ${error.reason}.`);
    const limit = limitMet(error);
    return unknown(`The ${limit} limit was reached.`, { limit });
  }
}

const withRemarks = (steps: ProofSteps, answer: Answer, limits: RunLimits): Answer => ({
  ...answer,
  outline: [...answer.outline, ...(steps.remarks?.(limits, answer) ?? [])],
});
