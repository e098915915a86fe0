// Replays a certificate: a list of laws, each with the plan that proves it from the laws before it. A certificate is
// outside input, so it is parsed with a schema, and its laws are read and resolved like any program.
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
import { ProgramAnalysis } from "./analysis.js";
import { check, type Plan } from "./check.js";
import type { Claim } from "./claims.js";
import { premisesOf } from "./premises.js";
import { type Copying, type ResolvedLaw, sidesWithCopy } from "./unshared.js";

/** How much of a law's `when` a proof may assume. With "domains", the recursive tests are left out. */
export const ASSUMED = ["nothing", "domains", "all"] as const;

/** One law of a certificate, and how it is proved. Stored certificates fix these field names. */
export interface LawProof {
  readonly law: string;
  readonly assumes: (typeof ASSUMED)[number];
  /** Whether the law is proved only as ≡, and not as ≃. */
  readonly isWeak: boolean;
  /** If this is given, the plan proves the law with one side run on a copy of an unshared list. */
  readonly copying?: Copying | undefined;
  readonly plan: Plan;
}

/** A law as it was written, which asserts its relation and does not deny it. */
export type StatedLaw = Comparison & { readonly relation: Relation };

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
  const copying = z.exactOptional(
    z.strictObject({ side: z.enum(["left", "right"]), list: z.string(), by: z.string() }),
  );
  return z.array(z.strictObject({ law: z.string(), assumes: z.enum(ASSUMED), isWeak: z.boolean(), copying, plan }));
});

function proofsOf(certificate: unknown): LawProof[] {
  const parsed = schema().safeParse(certificate);
  if (parsed.success) return parsed.data;
  const path = parsed.error.issues[0]?.path ?? [];
  return reject(path.length > 0 ? `it is damaged at ${path.join(".")}` : "it is not a list of laws");
}

/** Reads the text of one law, and checks that it makes sense in this program. */
export function lawIn(text: string, definitions: Definitions): StatedLaw {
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

/**
 * Whether it is enough to prove ≡. The law must ask for no more, and must use no bit: in a memory with bits a copy is
 * not even ≡ to the original, since the copy's bits are 0.
 */
export function mayBeWeak({ definitions }: ProgramAnalysis, law: StatedLaw): boolean {
  const resolved = resolveComparison(law, aritiesOf(definitions));
  return law.relation === "equal" && !usesBits(usageOfComparison(resolved, definitions));
}

export const resolvedLaw = ({ definitions }: ProgramAnalysis, law: StatedLaw): ResolvedLaw => ({
  ...resolveComparison(law, aritiesOf(definitions)),
  relation: law.relation,
});

/**
 * The claim that the kernel proves for a law. Soundness needs the claim to imply the law, and it does: its premises
 * follow from the law's `when`, and ≃ implies the other two relations. With `copying`, unshared.ts says why. A later
 * proof sees only the claim, copy and all, and never the law.
 */
export function claimOf(
  analysis: ProgramAnalysis,
  law: StatedLaw,
  { assumes, isWeak, copying }: Pick<LawProof, "assumes" | "isWeak" | "copying">,
  meter: Meter,
): Claim {
  demand(!isWeak || mayBeWeak(analysis, law), "≡ is less than the law says");
  const { variables, left, right, assumption } = resolveComparison(
    { ...law, assumption: assumes === "nothing" ? undefined : law.assumption },
    aritiesOf(analysis.definitions),
  );
  const { premises } = premisesOf(analysis, assumption, meter);
  const kept = premises.filter(({ kind }) => assumes === "all" || kind !== "recursive test");
  const claim = { variables, left, right, isWeak, premises: kept };
  if (!copying) return claim;
  // The rule needs the whole `when`, and so every variable, however little the plan assumes.
  const whole = resolvedLaw(analysis, law);
  return { ...claim, variables: whole.variables, ...sidesWithCopy(analysis, whole, copying) };
}

/**
 * Checks each proof in turn, with a fresh analysis of the program, so that nothing the search worked out is trusted. A
 * proof sees only the claims before it, so none is circular.
 */
export function replayLemmas(
  definitions: Definitions,
  certificate: unknown,
  meter: Meter,
): { proofs: LawProof[]; claims: Claim[] } {
  const proofs = proofsOf(certificate);
  const analysis = new ProgramAnalysis(definitions);
  const claims: Claim[] = [];
  for (const proof of proofs) {
    const claim = claimOf(analysis, lawIn(proof.law, definitions), proof, meter);
    check(analysis, claim, proof.plan, claims, meter);
    claims.push(claim);
  }
  return { proofs, claims };
}

const keyOfLaw = ({ left, right, assumption }: Comparison): string =>
  keyOf(assumption ? [left, right, assumption] : [left, right]);

/** Throws a `Rejection` unless every proof is proved, and the last is this law. */
export function replayProof(definitions: Definitions, law: StatedLaw, certificate: unknown, meter: Meter): LawProof[] {
  const { proofs } = replayLemmas(definitions, certificate, meter);
  const last = lawIn(proofs.at(-1)?.law ?? reject("it holds no proof"), definitions);
  demand(last.relation === law.relation && keyOfLaw(last) === keyOfLaw(law), "it proves another law");
  return proofs;
}
