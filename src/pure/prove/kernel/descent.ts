// Checks induction by the size-change principle (Lee, Jones and Ben-Amram 2001). Claims may be used in their own
// proofs, provided that every endless chain of such uses would make some measure decrease for ever, which is
// impossible.
//
// A claim has a measure for each variable (the number of pairs in its value), and then a measure for each premise (the
// computation of the call on the premise's left side, which gives LISP-induction: Gordon 1975, section 6). For example,
// if the proof of P(x) uses P(cdr[x]) where x is a pair, the first measure is LESS at that use.

import { demand } from "../../../core/proof/rejection.js";
import type { Case } from "./case.js";
import type { Claim } from "./expressions.js";
import type { Facts, ValueId } from "./facts.js";

// How a measure changes. Invariant: a stronger statement is a larger number, so `Math.max` picks the strongest.
export const UNKNOWN = 0;
export const NO_MORE = 1;
export const LESS = 2;

/** A size-change graph as a matrix: `[i][j]` compares the used claim's measure j with the using claim's measure i. */
export type Changes = readonly (readonly number[])[];

/** The proof of claim `from` uses claim `to`. Both are positions in a group that is proved together. */
export interface InductiveUse {
  readonly from: number;
  readonly to: number;
  readonly changes: Changes;
}

/**
 * A size as a sum. Each value of unknown size maps to how often it occurs, and `PAIRS` to the number of known pairs.
 */
type Size = Map<ValueId, bigint>;
const PAIRS = -1;

/**
 * The size of a value: that of cons[x; cons[x; A]] is 2 + 2·size(x). Invariant: no value is a part of itself, so the
 * recursion ends. Such facts are absurd, and `checkGroup` takes no step in an absurd case.
 */
function sizeOf(facts: Facts, value: ValueId, known = new Map<ValueId, Size>()): Size {
  const root = facts.root(value);
  const shape = facts.shapeOf(value);
  if (shape === undefined) return new Map([[root, 1n]]);
  if (typeof shape !== "object") return new Map();
  const remembered = known.get(root);
  if (remembered) return remembered;
  const size: Size = new Map([[PAIRS, 1n]]);
  for (const half of shape) {
    for (const [part, count] of sizeOf(facts, half, known)) size.set(part, (size.get(part) ?? 0n) + count);
  }
  known.set(root, size);
  return size;
}

/** Compares two sizes in a way that holds however large the unknown values are. */
function changeInSize(before: Size, after: Size): number {
  if ([...after].some(([part, count]) => count > (before.get(part) ?? 0n))) return UNKNOWN;
  return (after.get(PAIRS) ?? 0n) < (before.get(PAIRS) ?? 0n) ? LESS : NO_MORE;
}

/** How measure `to` of the claim `used`, at `values`, compares with measure `from` of the claim being proved. */
export function changeOf(present: Case, from: number, used: Claim, values: readonly ValueId[], to: number): number {
  const { facts, claim, variables } = present;
  const variable = variables[from];
  const value = values[to];
  if (variable !== undefined && value !== undefined) return changeInSize(sizeOf(facts, variable), sizeOf(facts, value));
  // A variable's measure has a negative index here, so a size is never compared with a computation.
  const ownPremise = claim.given[from - variables.length];
  const usedPremise = used.given[to - values.length];
  const before = ownPremise && present.factOf(ownPremise[0]);
  const after = usedPremise && present.factOf(usedPremise[0], values);
  if (before === undefined || after === undefined) return UNKNOWN;
  if (present.below(before).has(after)) return LESS;
  return after === before ? NO_MORE : UNKNOWN;
}

const measuresOf = ({ variables, given }: Claim): number[] =>
  Array.from({ length: variables + given.length }, (_, i) => i);

/** The size-change graph of using a claim at `values` in the present case. */
export const changesOf = (present: Case, used: Claim, values: readonly ValueId[]): Changes =>
  measuresOf(present.claim).map((from) => measuresOf(used).map((to) => changeOf(present, from, used, values, to)));

/** One change followed by another: unknown if either is unknown, and otherwise less if either is less. */
const followedBy = (first: number, second = UNKNOWN): number =>
  first === UNKNOWN || second === UNKNOWN ? UNKNOWN : Math.max(first, second);

/** The composition of two graphs. Each element is the strongest change by way of any measure of the middle claim. */
const composed = (first: Changes, second: Changes): Changes =>
  first.map((row) =>
    (second[0] ?? []).map((_, k) => Math.max(UNKNOWN, ...row.map((change, j) => followedBy(change, second[j]?.[k])))),
  );

/** Bounds the closure under composition, which can be exponentially large. To reach the bound rejects the proof. */
const MOST_CHAINS = 20_000;

/**
 * The size-change test. It closes the uses under composition, and asks of each idempotent graph from a claim to itself
 * that some measure be less than it was. `tick` lets the caller enforce a time limit.
 */
export function alwaysDescends(uses: readonly InductiveUse[], tick = (): void => {}): boolean {
  const chains = new Map(uses.map((use) => [JSON.stringify(use), use]));
  const links = [...chains.values()];
  // Iterating over a Map also visits the keys that are added on the way, so this loop reaches every composition.
  for (const { from, to, changes } of chains.values()) {
    const isIdempotent = from === to && String(composed(changes, changes)) === String(changes);
    if (isIdempotent && !changes.some((row, i) => row[i] === LESS)) return false;
    for (const next of links.filter((use) => use.from === to)) {
      tick();
      const chain = { from, to: next.to, changes: composed(changes, next.changes) };
      chains.set(JSON.stringify(chain), chain);
    }
    demand(chains.size < MOST_CHAINS, "the induction is too tangled to check");
  }
  return true;
}
