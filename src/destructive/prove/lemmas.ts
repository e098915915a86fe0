// The search for a proof of a law, and the laws for which one has been found so far. Nothing here is trusted:
// the kernel replays each certificate, lemmas and all.

import type { Meter } from "../../core/limits.js";
import type { Reasoning } from "../../core/proof/answer.js";
import { oneLine } from "../../core/text/layout.js";
import { allOf } from "../../core/text/words.js";
import { lawDoc } from "../syntax/layout.js";
import { keyOf } from "../syntax/shape.js";
import { type Definitions, type Measure, spell } from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";
import { ASSUMED, claimOf, type Entry, mayBeWeak, type Stated } from "./kernel/certificate.js";
import { firstProof } from "./kernel/check.js";
import { type Claim, Theory } from "./kernel/theory.js";
import { conjectures, type Options, plansFor } from "./search.js";

type Law = Stated & { readonly by?: Measure | undefined };

export class Lemmas {
  readonly entries: Entry[] = [];
  readonly claims: Claim[] = [];
  readonly theory: Theory;
  private readonly conjectured = new Set<string>();

  constructor(definitions: Definitions) {
    this.theory = new Theory(definitions);
  }

  private measuresFor({ left, right }: Claim): Measure[] {
    const marks = usageOf([left, right], this.theory.definitions).parts.some(
      (e) => e.kind === "operation" && e.name === "SETM",
    );
    return ["spine", "cells", "steps", ...(marks ? ["unmarked" as const] : [])];
  }

  /** The strongest form of a law comes first, since it makes the best lemma. */
  private attempt(law: Law, costs: Options["costs"], meter: Meter, only?: Measure): boolean {
    for (const isWeak of mayBeWeak(this.theory, law) ? [false, true] : [false]) {
      let tried = -1;
      for (const assumes of ASSUMED) {
        const claim = claimOf(this.theory, law, { assumes, isWeak }, meter);
        if (claim.premises.length === tried) continue;
        tried = claim.premises.length;
        const measures = only ? [only] : this.measuresFor(claim);
        const plans = plansFor(this.theory, claim, this.claims, meter, { costs, measures });
        const plan = firstProof(this.theory, claim, plans, this.claims, meter);
        if (typeof plan === "string") continue;
        this.entries.push({ law: oneLine(lawDoc(law, law.relation)), assumes, isWeak, plan });
        this.claims.push(claim);
        return true;
      }
    }
    return false;
  }

  /** If it is proved, it is the last entry. */
  prove(law: Law, meter: Meter): boolean {
    if ((law.by && this.attempt(law, [0, 2], meter, law.by)) || this.attempt(law, [0, 2], meter)) return true;
    this.invent(claimOf(this.theory, law, { assumes: "nothing", isWeak: false }, meter), meter);
    // The cheap plans that use a lemma are tried again, now that there may be new ones.
    return this.attempt(law, [1, 3], meter) || this.attempt(law, [4, 4], meter);
  }

  private invent(about: Claim, meter: Meter): void {
    for (const sides of conjectures(this.theory, about)) {
      const key = keyOf([sides.left, sides.right]);
      if (this.conjectured.size < this.conjectured.add(key).size)
        this.attempt({ ...sides, relation: "strong" }, [0, 2], meter);
    }
  }

  /** These entries, and those that they rest on, numbered afresh. */
  certificate(wanted: readonly number[]): Entry[] {
    const numbers = new Set(wanted);
    for (const number of numbers) for (const [used] of this.entries[number]?.plan.rules ?? []) numbers.add(used);
    const order = [...numbers].sort((a, b) => a - b);
    return order.map((number) => {
      const entry = this.entries[number] as Entry;
      return {
        ...entry,
        plan: {
          ...entry.plan,
          rules: entry.plan.rules.map(([used, isTurned]) => [order.indexOf(used), isTurned] as const),
        },
      };
    });
  }
}

export function outlineOf(entries: readonly Entry[]): Reasoning[] {
  const method = ({ plan: { measure, split = "", rules } }: Entry): string => {
    const induction =
      measure === "steps" ? "induction on the steps" : measure ? `induction on ${measure}(${spell(split)})` : undefined;
    const means = [...(induction ? [induction] : []), ...rules.map(([number]) => `lemma ${number + 1}`)];
    return `By ${means.length > 0 ? allOf(means) : "the definitions"}.`;
  };
  const lemmas = entries
    .slice(0, -1)
    .map((entry, i) => ({ text: `Lemma ${i + 1}: ${entry.law}`, parts: [{ text: method(entry) }] }));
  return [...entries.slice(-1).map((entry) => ({ text: method(entry) })), ...lemmas];
}
