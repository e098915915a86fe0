// Replays a certificate: a list of laws, each with the plan that proves it from those before it.
// A certificate is outside input, so it is parsed with a schema, and its laws are read and resolved like any program.
import * as z from "zod/mini";
import { lazy } from "../../../core/lazy.js";
import type { Meter } from "../../../core/limits.js";
import { demand, reject } from "../../../core/proof/rejection.js";
import { InputError, Reporter } from "../../../core/text/diagnostic.js";
import { readExternal } from "../../syntax/reader.js";
import { keyOf } from "../../syntax/shape.js";
import type { Comparison, Definitions, Relation } from "../../syntax/tree.js";
import { resolveComparison } from "../../translate/program.js";
import { aritiesOf } from "../../translate/resolve.js";
import { usageOfComparison, usesBits } from "../../translate/usage.js";
import { check, type Plan } from "./check.js";
import { premisesOf } from "./premises.js";
import { type Claim, Theory } from "./theory.js";

/** How much of its `when` a proof rests on. With "domains", the recursive tests are left out. */
export const ASSUMED = ["nothing", "domains", "all"] as const;

/** A law's text, and how it is proved: with how much of its `when`, as ≃ or only as ≡, and by which plan. Lemmas are numbered in order. */
export interface Entry {
  readonly law: string;
  readonly assumes: (typeof ASSUMED)[number];
  readonly isWeak: boolean;
  readonly plan: Plan;
}

/** A law that claims its relation, as it was written. */
export type Stated = Comparison & { readonly relation: Relation };

const schema = lazy(() => {
  const count = z.int().check(z.nonnegative());
  const flag = z.exactOptional(z.boolean());
  const plan = z.strictObject({
    split: z.exactOptional(z.string()),
    isWithin: flag,
    looksAhead: flag,
    measure: z.exactOptional(z.enum(["spine", "cells", "unmarked", "steps"])),
    isTurned: flag,
    rules: z.array(z.tuple([count, z.boolean()])),
    links: z.exactOptional(count),
    spare: count,
  });
  return z.array(z.strictObject({ law: z.string(), assumes: z.enum(ASSUMED), isWeak: z.boolean(), plan }));
});

function entriesOf(certificate: unknown): Entry[] {
  const parsed = schema().safeParse(certificate);
  if (parsed.success) return parsed.data;
  const path = parsed.error.issues[0]?.path ?? [];
  return reject(path.length > 0 ? `it is damaged at ${path.join(".")}` : "it is not a list of laws");
}

function lawIn(text: string, definitions: Definitions): Stated {
  try {
    const reporter = new Reporter();
    const [law, ...others] = readExternal({ name: "<certificate>", text }, reporter);
    reporter.finish();
    demand(law?.kind === "law" && law.holds && others.length === 0, "it holds something that is no law");
    resolveComparison(law, aritiesOf(definitions));
    return law;
  } catch (error) {
    if (error instanceof InputError) reject("it holds something that is no law of this program");
    throw error;
  }
}

/** A law that speaks of bits is about memories that have them, and there a copy is not even ≡: its bits are 0. */
export function mayBeWeak({ definitions }: Theory, law: Stated): boolean {
  const resolved = resolveComparison(law, aritiesOf(definitions));
  return law.relation === "equal" && !usesBits(usageOfComparison(resolved, definitions));
}

/** The claim implies the law: its premises follow from the law's `when`, and ≃ implies the other two relations. */
export function claimOf(
  theory: Theory,
  law: Stated,
  { assumes, isWeak }: Pick<Entry, "assumes" | "isWeak">,
  meter: Meter,
): Claim {
  demand(!isWeak || mayBeWeak(theory, law), "≡ is less than the law says");
  const { variables, left, right, assumption } = resolveComparison(
    { ...law, assumption: assumes === "nothing" ? undefined : law.assumption },
    aritiesOf(theory.definitions),
  );
  const { premises } = premisesOf(theory, assumption, meter);
  const kept = premises.filter(({ kind }) => assumes === "all" || kind !== "recursive test");
  return { variables, left, right, isWeak, premises: kept };
}

/** Checks each entry in turn, in a theory of its own. An entry sees only the claims before it, so no proof is circular. */
export function replayLemmas(
  definitions: Definitions,
  certificate: unknown,
  meter: Meter,
): { entries: Entry[]; claims: Claim[] } {
  const entries = entriesOf(certificate);
  const theory = new Theory(definitions);
  const claims: Claim[] = [];
  for (const entry of entries) {
    const claim = claimOf(theory, lawIn(entry.law, definitions), entry, meter);
    check(theory, claim, entry.plan, claims, meter);
    claims.push(claim);
  }
  return { entries, claims };
}

const keyOfLaw = ({ left, right, assumption }: Comparison): string =>
  keyOf(assumption ? [left, right, assumption] : [left, right]);

/** Throws a `Rejection` unless every entry is proved, and the last is this law. */
export function replayProof(definitions: Definitions, law: Stated, certificate: unknown, meter: Meter): Entry[] {
  const { entries } = replayLemmas(definitions, certificate, meter);
  const last = lawIn(entries.at(-1)?.law ?? reject("it holds no proof"), definitions);
  demand(last.relation === law.relation && keyOfLaw(last) === keyOfLaw(law), "it proves another law");
  return entries;
}
