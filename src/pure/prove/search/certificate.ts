// Builds the certificate from a finished search. It keeps only the lemmas that are used, and shortens each proof in the
// manner of delta debugging: drop some steps, replay the rest, and keep the result if it is still a proof.

import { Rejection } from "../../../core/proof/rejection.js";
import { Case } from "../kernel/case.js";
import type { Certificate } from "../kernel/certificate.js";
import { alwaysDescends, changesOf, type InductiveUse } from "../kernel/descent.js";
import type { Claim, Equations, Proof, ProofStep } from "../kernel/expressions.js";
import { questionIn, take } from "../kernel/replay.js";
import type { Lemma, Theory } from "./theory.js";

/** All the steps of a proof, in all its cases. */
export const stepsOf = ({ steps, cases }: Proof): ProofStep[] => [
  ...steps,
  ...(cases ? [cases.yes, cases.no].flatMap(stepsOf) : []),
];

/** The proof with each lemma that it uses given a new number. */
export const renumbered = ({ steps, cases }: Proof, number: (id: number) => number): Proof => ({
  steps: steps.map((step): ProofStep => (step[0] === "use" ? ["use", number(step[1]), ...step.slice(2)] : step)),
  ...(cases && { cases: { of: cases.of, yes: renumbered(cases.yes, number), no: renumbered(cases.no, number) } }),
});

/**
 * Replays a proof without the dropped steps, and without any step that then fails. Returns undefined if a case
 * stays open or the induction no longer descends.
 */
function without(
  equations: Equations,
  claim: Claim,
  proof: Proof,
  dropped: ReadonlySet<ProofStep>,
  theory: Theory,
  group: readonly Lemma[],
): Proof | undefined {
  const claimOf = (id: number): Claim | undefined => theory.tried[id]?.claim;
  const uses: InductiveUse[] = [];
  function follow(kernelCase: Case, { steps, cases }: Proof): Proof | undefined {
    const kept = steps.filter((step) => {
      if (dropped.has(step) || kernelCase.facts.isAbsurd) return false;
      const { length } = uses;
      try {
        take(
          kernelCase,
          step,
          claimOf,
          (id, values) =>
            id === group[0]?.id && uses.push({ from: 0, to: 0, changes: changesOf(kernelCase, claim, values) }),
        );
        return true;
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        uses.length = length;
        return false;
      }
    });
    if (kernelCase.isClosed) return { steps: kept };
    if (!cases || cases.of.some((expression) => kernelCase.valueOf(expression) === undefined)) return undefined;
    const question = questionIn(kernelCase, cases.of);
    const yes = follow(kernelCase.supposing(question, true), cases.yes);
    const no = yes && follow(kernelCase.supposing(question, false), cases.no);
    return yes && no && { steps: kept, cases: { of: cases.of, yes, no } };
  }
  const shorter = follow(new Case(equations, claim), proof);
  return alwaysDescends(uses) ? shorter : undefined;
}

/** The lengths of the runs of steps that pruning tries to drop. Long runs come first, to save replays. */
const RUN_LENGTHS = [32, 8, 2, 1];

/**
 * Shortens a proof while there is time: first without each lemma, newest first, then without ever shorter runs of
 * steps.
 */
export function pruned(
  equations: Equations,
  claim: Claim,
  whole: Proof,
  theory: Theory,
  group: readonly Lemma[],
  hasTime: () => boolean,
): Proof {
  let proof = whole;
  const drop = (steps: readonly ProofStep[]): void => {
    if (!hasTime()) return;
    proof = without(equations, claim, proof, new Set(steps), theory, group) ?? proof;
  };
  const usedIds = stepsOf(whole).flatMap((step) => (step[0] === "use" ? [step[1]] : []));
  for (const id of new Set(usedIds.sort((a, b) => b - a)))
    drop(stepsOf(proof).filter((step) => step[0] === "use" && step[1] === id));
  for (const run of RUN_LENGTHS) {
    const steps = stepsOf(proof);
    for (let end = steps.length; end > 0; end -= run) drop(steps.slice(Math.max(0, end - run), end));
  }
  return proof;
}

/** The lemmas that an earlier certificate has already had its chance to prune. */
const alreadyPruned = new WeakSet<Lemma>();

/**
 * The certificate for these proofs, and its lemmas in its own order: each group comes after the groups that it
 * uses.
 */
export function certificateOf(
  theory: Theory,
  proofs: readonly Proof[],
  hasTime: () => boolean,
): { certificate: Certificate; lemmas: Lemma[] } {
  const groups = new Set<readonly Lemma[]>();
  const seen = new Set<readonly Lemma[]>();
  const gather = (proof: Proof): void => {
    for (const step of stepsOf(proof)) {
      const group = step[0] === "use" ? theory.tried[step[1]]?.group : undefined;
      if (!group || seen.has(group)) continue;
      seen.add(group);
      for (const lemma of group) {
        if (group.length === 1 && !alreadyPruned.has(lemma))
          lemma.proof = pruned(theory, lemma.claim, lemma.proof as Proof, theory, group, hasTime);
        alreadyPruned.add(lemma);
        gather(lemma.proof as Proof);
      }
      groups.add(group);
    }
  };
  proofs.forEach(gather);
  const lemmas = [...groups].flat();
  const numbered = (proof: Proof): Proof => renumbered(proof, (id) => lemmas.findIndex((lemma) => lemma.id === id));
  const certified = [...groups].map((group) =>
    group.map(({ claim, proof }) => ({ claim, proof: numbered(proof as Proof) })),
  );
  const text = JSON.stringify([certified, proofs]);
  const definitions = [...theory.definitions].filter(([name]) => text.includes(JSON.stringify(name)));
  return { lemmas, certificate: { definitions, groups: certified, proofs: proofs.map(numbered) } };
}
