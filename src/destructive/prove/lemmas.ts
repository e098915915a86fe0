// Proof search for one law at a time, by iterative deepening on the cost of a plan. Each law that is proved becomes a
// lemma for later laws. Nothing here is trusted: the kernel replays each certificate, with its lemmas.

import type { LemmaLog } from "../../core/laws.js";
import type { Meter } from "../../core/limits.js";
import type { Reasoning } from "../../core/proof/answer.js";
import { oneLine } from "../../core/text/layout.js";
import { allOf } from "../../core/text/words.js";
import { lawDoc } from "../syntax/layout.js";
import { keyOf } from "../syntax/shape.js";
import { type Definitions, type Measure, spell } from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";
import { ProgramAnalysis } from "./kernel/analysis.js";
import {
  ASSUMED,
  claimOf,
  type LawProof,
  lawIn,
  mayBeWeak,
  resolvedLaw,
  type StatedLaw,
} from "./kernel/certificate.js";
import { firstProof, type Plan } from "./kernel/check.js";
import type { Claim } from "./kernel/claims.js";
import type { Copying } from "./kernel/unshared.js";
import { conjectures, copyingsFor, type PlanOptions, plansFor } from "./search.js";

/** `by` is the measure that the author suggests for the induction. */
type LawToProve = StatedLaw & { readonly by?: Measure | undefined };

interface Approach {
  /** The one measure to try. */
  readonly only?: Measure;
  readonly copying?: Copying;
}

// The ranges of cost that the search tries, in this order. `plansFor` says what a plan costs.
const CHEAP_PLANS = [0, 2] as const;
/** These start at 1, since a plan that costs nothing uses no lemma and has failed already. */
const PLANS_AFTER_CONJECTURES = [1, 3] as const;
const COSTLIEST_PLANS = [4, 4] as const;

/** The laws of one program that have been proved so far. `claims[i]` is what `proofs[i]` proves. */
export class Lemmas implements LemmaLog {
  readonly proofs: LawProof[] = [];
  readonly claims: Claim[] = [];
  readonly analysis: ProgramAnalysis;
  private readonly conjectured = new Set<string>();
  private logged = { proofs: 0, conjectured: 0 };

  constructor(definitions: Definitions) {
    this.analysis = new ProgramAnalysis(definitions);
  }

  private measuresFor({ left, right }: Claim): Measure[] {
    const marks = usageOf([left, right], this.analysis.definitions).parts.some(
      (e) => e.kind === "operation" && e.name === "SETM",
    );
    return ["spine", "cells", "steps", ...(marks ? ["unmarked" as const] : [])];
  }

  /**
   * Tries to prove a law, and keeps the proof. The strongest form makes the best lemma, so ≃ is tried before ≡, and
   * fewer premises before more.
   */
  private attempt(
    law: LawToProve,
    costs: PlanOptions["costs"],
    meter: Meter,
    { only, copying }: Approach = {},
  ): boolean {
    for (const isWeak of mayBeWeak(this.analysis, law) ? [false, true] : [false]) {
      let premisesTried = -1;
      for (const assumes of ASSUMED) {
        const claim = claimOf(this.analysis, law, { assumes, isWeak, copying }, meter);
        if (claim.premises.length === premisesTried) continue;
        premisesTried = claim.premises.length;
        const measures = only ? [only] : this.measuresFor(claim);
        const plans = plansFor(this.analysis, claim, this.claims, meter, { costs, measures });
        const plan = firstProof(this.analysis, claim, plans, this.claims, meter);
        if (typeof plan === "string") continue;
        this.proofs.push({
          law: oneLine(lawDoc(law, law.relation)),
          assumes,
          isWeak,
          ...(copying && { copying }),
          plan,
        });
        this.claims.push(claim);
        return true;
      }
    }
    return false;
  }

  /** Whether a proof of the law was found. If so, that proof is the last of `proofs`. */
  prove(law: LawToProve, meter: Meter): boolean {
    if (law.by && this.attempt(law, CHEAP_PLANS, meter, { only: law.by })) return true;
    if (this.attempt(law, CHEAP_PLANS, meter)) return true;
    const copyings = copyingsFor(this.analysis, resolvedLaw(this.analysis, law));
    if (copyings.some((copying) => this.attempt(law, CHEAP_PLANS, meter, { copying }))) return true;
    this.proveConjectures(claimOf(this.analysis, law, { assumes: "nothing", isWeak: false }, meter), meter);
    // The cheap plans that use a lemma are tried again, now that there may be new ones.
    return this.attempt(law, PLANS_AFTER_CONJECTURES, meter) || this.attempt(law, COSTLIEST_PLANS, meter);
  }

  /** Guesses lemmas about the functions of a claim, and keeps those that can be proved. Each is tried only once. */
  private proveConjectures(about: Claim, meter: Meter): void {
    for (const sides of conjectures(this.analysis, about)) {
      const key = keyOf([sides.left, sides.right]);
      if (this.conjectured.has(key)) continue;
      this.conjectured.add(key);
      this.attempt({ ...sides, relation: "strong" }, CHEAP_PLANS, meter);
    }
  }

  nextEntry(): string {
    const proofs = this.proofs.slice(this.logged.proofs);
    const conjectured = [...this.conjectured].slice(this.logged.conjectured);
    this.markAllLogged();
    return JSON.stringify({ proofs, conjectured });
  }

  learn(entry: string, meter: Meter): void {
    const { proofs, conjectured } = JSON.parse(entry) as { proofs: LawProof[]; conjectured: string[] };
    for (const proof of proofs) {
      this.claims.push(claimOf(this.analysis, lawIn(proof.law, this.analysis.definitions), proof, meter));
      this.proofs.push(proof);
    }
    for (const key of conjectured) this.conjectured.add(key);
    this.markAllLogged();
  }

  private markAllLogged(): void {
    this.logged = { proofs: this.proofs.length, conjectured: this.conjectured.size };
  }

  /** A certificate of the wanted proofs and of every lemma that they use, renumbered from 0. */
  certificate(wanted: readonly number[]): LawProof[] {
    const numbers = new Set(wanted);
    for (const number of numbers) for (const [used] of this.proofs[number]?.plan.rules ?? []) numbers.add(used);
    const order = [...numbers].sort((a, b) => a - b);
    return order.map((number) => {
      const proof = this.proofs[number] as LawProof;
      return {
        ...proof,
        plan: {
          ...proof.plan,
          rules: proof.plan.rules.map(([used, isTurned]) => [order.indexOf(used), isTurned] as const),
        },
      };
    });
  }
}

function inductionOf({ measure, split = "" }: Plan): string | undefined {
  if (!measure) return undefined;
  return measure === "steps" ? "induction on the steps" : `induction on ${measure}(${spell(split)})`;
}

/** Describes a certificate for a reader: how the law is proved, and then each lemma. */
export function outlineOf(proofs: readonly LawProof[]): Reasoning[] {
  const method = ({ plan, copying }: LawProof): string => {
    const induction = inductionOf(plan);
    const copy = copying ? [`copying the unshared list ${spell(copying.list)} on the ${copying.side}`] : [];
    const means = [...copy, ...(induction ? [induction] : []), ...plan.rules.map(([number]) => `lemma ${number + 1}`)];
    return `By ${means.length > 0 ? allOf(means) : "the definitions"}.`;
  };
  const lemmas = proofs
    .slice(0, -1)
    .map((proof, i) => ({ text: `Lemma ${i + 1}: ${proof.law}`, parts: [{ text: method(proof) }] }));
  return [...proofs.slice(-1).map((proof) => ({ text: method(proof) })), ...lemmas];
}
