// From the lemmas that a search has proved to a certificate: only those that are used, with the idle steps taken out.

import { Rejection } from "../../../core/proof/rejection.js";
import { Case } from "../kernel/case.js";
import type { Certificate } from "../kernel/certificate.js";
import { alwaysDescends, changesOf, type InductiveUse } from "../kernel/descent.js";
import type { Claim, Equations, Proof, ProofStep } from "../kernel/expressions.js";
import { questionIn, take } from "../kernel/replay.js";
import type { Lemma, Theory } from "./theory.js";

export const stepsOf = ({ steps, cases }: Proof): ProofStep[] => [
  ...steps,
  ...(cases ? [cases.yes, cases.no].flatMap(stepsOf) : []),
];

export const renumbered = ({ steps, cases }: Proof, number: (id: number) => number): Proof => ({
  steps: steps.map((step): ProofStep => (step[0] === "use" ? ["use", number(step[1]), ...step.slice(2)] : step)),
  ...(cases && { cases: { of: cases.of, yes: renumbered(cases.yes, number), no: renumbered(cases.no, number) } }),
});

/** The proof without some steps, and without those that then fail; or nothing, if it is then no proof. */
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
  function follow(present: Case, { steps, cases }: Proof): Proof | undefined {
    const kept = steps.filter((step) => {
      if (dropped.has(step) || present.facts.isAbsurd) return false;
      const { length } = uses;
      try {
        take(
          present,
          step,
          claimOf,
          (id, values) =>
            id === group[0]?.id && uses.push({ from: 0, to: 0, changes: changesOf(present, claim, values) }),
        );
        return true;
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        uses.length = length;
        return false;
      }
    });
    if (present.isClosed) return { steps: kept };
    if (!cases || cases.of.some((term) => present.valueOf(term) === undefined)) return undefined;
    const question = questionIn(present, cases.of);
    const yes = follow(present.supposing(question, true), cases.yes);
    const no = yes && follow(present.supposing(question, false), cases.no);
    return yes && no && { steps: kept, cases: { of: cases.of, yes, no } };
  }
  const shorter = follow(new Case(equations, claim), proof);
  return alwaysDescends(uses) ? shorter : undefined;
}

/** Tries to do without each lemma, and then without ever smaller runs of steps. */
export function pruned(
  equations: Equations,
  claim: Claim,
  whole: Proof,
  theory: Theory,
  group: readonly Lemma[],
  isPatient: () => boolean,
): Proof {
  let proof = whole;
  const drop = (steps: readonly ProofStep[]): void => {
    proof = (isPatient() && without(equations, claim, proof, new Set(steps), theory, group)) || proof;
  };
  for (const id of new Set(
    stepsOf(whole)
      .flatMap((step) => (step[0] === "use" ? [step[1]] : []))
      .sort((a, b) => b - a),
  ))
    drop(stepsOf(proof).filter((step) => step[0] === "use" && step[1] === id));
  for (let run = 32; run >= 1; run /= run > 2 ? 4 : 2) {
    const steps = stepsOf(proof);
    for (let end = steps.length; end > 0; end -= run) drop(steps.slice(Math.max(0, end - run), end));
  }
  return proof;
}

const tidied = new WeakSet<Lemma>();

/** The lemmas are in the order of their numbers. */
export function certificateOf(
  theory: Theory,
  proofs: readonly Proof[],
  isPatient: () => boolean,
): { certificate: Certificate; lemmas: Lemma[] } {
  const groups = new Set<readonly Lemma[]>();
  const seen = new Set<readonly Lemma[]>();
  const gather = (proof: Proof): void => {
    for (const step of stepsOf(proof)) {
      const group = step[0] === "use" ? theory.tried[step[1]]?.group : undefined;
      if (!group || seen.has(group)) continue;
      seen.add(group);
      for (const lemma of group) {
        if (group.length === 1 && !tidied.has(lemma))
          lemma.proof = pruned(theory, lemma.claim, lemma.proof as Proof, theory, group, isPatient);
        tidied.add(lemma);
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
