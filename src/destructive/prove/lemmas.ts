// The laws that have been proved so far, each with the plan that proves it.
import type { Reasoning } from "../../core/laws.js";
import type { Meter } from "../../core/limits.js";
import { Reporter } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import { allOf } from "../../core/text/words.js";
import { lawDoc } from "../syntax/layout.js";
import { readExternal } from "../syntax/reader.js";
import { type Comparison, type Definitions, type Measure, type Relation, spell } from "../syntax/tree.js";
import { resolveComparison } from "../translate/program.js";
import { aritiesOf } from "../translate/resolve.js";
import { usageOf, usageOfComparison, usesBits } from "../translate/usage.js";
import { check, type Plan } from "./kernel/check.js";
import { premisesOf } from "./kernel/premises.js";
import { type Claim, Theory, unproved } from "./kernel/theory.js";
import { conjectures, findPlan, type Options } from "./search.js";

/** How much of its `when` a proof rests on. With "domains", the recursive tests are left out. */
const ASSUMED = ["nothing", "domains", "all"] as const;

/** A law's text, and how it is proved: with how much of its `when`, as ≃ or only as ≡, and by which plan. Lemmas are numbered in order. */
export interface Entry {
  readonly law: string;
  readonly assumes: (typeof ASSUMED)[number];
  readonly isWeak: boolean;
  readonly plan: Plan;
}

type Law = Comparison & { readonly relation: Relation; readonly by?: Measure | undefined };

export class Lemmas {
  readonly entries: Entry[] = [];
  readonly claims: Claim[] = [];
  readonly theory: Theory;
  private readonly conjectured = new Set<string>();

  constructor(definitions: Definitions) {
    this.theory = new Theory(definitions);
  }

  /** A law that speaks of bits is about memories that have them, and there a copy is not even ≡: its bits are 0. */
  private mayBeWeak(law: Law): boolean {
    const { definitions } = this.theory;
    return (
      law.relation === "equal" &&
      !usesBits(usageOfComparison(resolveComparison(law, aritiesOf(definitions)), definitions))
    );
  }

  private claimOf(law: Law, { assumes, isWeak }: Pick<Entry, "assumes" | "isWeak">, meter: Meter): Claim {
    if (isWeak && !this.mayBeWeak(law)) unproved("≡ is less than the law says");
    const { variables, left, right, assumption } = resolveComparison(
      { ...law, assumption: assumes === "nothing" ? undefined : law.assumption },
      aritiesOf(this.theory.definitions),
    );
    const { premises } = premisesOf(this.theory, assumption, meter);
    return {
      variables,
      left,
      right,
      isWeak,
      premises: premises.filter(({ kind }) => assumes === "all" || kind !== "recursive test"),
    };
  }

  private measuresFor({ left, right }: Claim): Measure[] {
    const marks = usageOf([left, right], this.theory.definitions).parts.some(
      (e) => e.kind === "operation" && e.name === "SETM",
    );
    return ["spine", "cells", "steps", ...(marks ? ["unmarked" as const] : [])];
  }

  /** The strongest form of a law comes first, since it makes the best lemma. */
  private attempt(law: Law, costs: Options["costs"], meter: Meter, only?: Measure): boolean {
    for (const isWeak of this.mayBeWeak(law) ? [false, true] : [false]) {
      let tried = -1;
      for (const assumes of ASSUMED) {
        const claim = this.claimOf(law, { assumes, isWeak }, meter);
        if (claim.premises.length === tried) continue;
        tried = claim.premises.length;
        const plan = findPlan(this.theory, claim, this.claims, meter, {
          costs,
          measures: only ? [only] : this.measuresFor(claim),
        });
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
    this.invent(this.claimOf(law, { assumes: "nothing", isWeak: false }, meter), meter);
    // The cheap plans that use a lemma are tried again, now that there may be new ones.
    return this.attempt(law, [1, 3], meter) || this.attempt(law, [4, 4], meter);
  }

  private invent(about: Claim, meter: Meter): void {
    for (const sides of conjectures(this.theory, about)) {
      const text = oneLine(lawDoc(sides, "strong"));
      if (this.conjectured.size < this.conjectured.add(text).size)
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

  /** Checks each entry in turn, with no search. */
  replay(entries: readonly Entry[], meter: Meter): void {
    for (const entry of entries) {
      const [law] = readExternal({ name: "<certificate>", text: entry.law }, new Reporter());
      if (law?.kind !== "law" || !law.holds) unproved("it holds something that is no law");
      const claim = this.claimOf(law, entry, meter);
      check(this.theory, claim, entry.plan, this.claims, meter);
      this.entries.push(entry);
      this.claims.push(claim);
    }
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
