// Induction. Claims may be used in their own proofs, provided that no chain of such uses can go on for ever. A claim's
// measures are the size of each variable's value, and the computation of each call that it is given, which is
// LISP-induction (Gordon 1975, section 6). The test on chains is the size-change principle of Lee, Jones and Ben-Amram (2001).

import { demand } from "../../../core/proof/rejection.js";
import type { Case } from "./case.js";
import type { Claim } from "./expressions.js";
import type { Facts, ValueId } from "./facts.js";

export const [UNKNOWN, NO_MORE, LESS] = [0, 1, 2];

/** For each measure of the claim that is being proved, how each measure of the one that is used compares with it. */
export type Changes = readonly (readonly number[])[];

export interface InductiveUse {
  readonly from: number;
  readonly to: number;
  readonly changes: Changes;
}

const PAIRS = -1;

/** How many pairs a value is known to have, and how often it holds each value of unknown size. */
function sizeOf(facts: Facts, value: ValueId, known = new Map<ValueId, Map<ValueId, bigint>>()): Map<ValueId, bigint> {
  const [root, shape] = [facts.root(value), facts.shapeOf(value)];
  if (typeof shape !== "object") return new Map(shape === undefined ? [[root, 1n]] : []);
  const size = known.get(root) ?? new Map([[PAIRS, 1n]]);
  for (const half of known.has(root) ? [] : shape) {
    for (const [part, count] of sizeOf(facts, half, known)) size.set(part, (size.get(part) ?? 0n) + count);
  }
  known.set(root, size);
  return size;
}

/** How one measure of the claim that is used compares with one of the present claim's. Variables come first, then calls. */
export function changeOf(present: Case, from: number, used: Claim, values: readonly ValueId[], to: number): number {
  const { facts, claim, variables } = present;
  const [variable, value] = [variables[from], values[to]];
  if (variable !== undefined && value !== undefined) {
    const [before, after] = [sizeOf(facts, variable), sizeOf(facts, value)];
    if ([...after].some(([part, count]) => count > (before.get(part) ?? 0n))) return UNKNOWN;
    return (after.get(PAIRS) ?? 0n) < (before.get(PAIRS) ?? 0n) ? LESS : NO_MORE;
  }
  const [mine, theirs] = [claim.given[from - variables.length], used.given[to - values.length]];
  const [before, after] = [mine && present.factOf(mine[0]), theirs && present.factOf(theirs[0], values)];
  if (before === undefined || after === undefined) return UNKNOWN;
  return present.below(before).has(after) ? LESS : after === before ? NO_MORE : UNKNOWN;
}

const measuresOf = ({ variables, given }: Claim): number[] =>
  Array.from({ length: variables + given.length }, (_, i) => i);

export const changesOf = (present: Case, used: Claim, values: readonly ValueId[]): Changes =>
  measuresOf(present.claim).map((from) => measuresOf(used).map((to) => changeOf(present, from, used, values, to)));

const chained = (first: Changes, second: Changes): Changes =>
  first.map((row) =>
    (second[0] ?? []).map((_, k) =>
      Math.max(
        UNKNOWN,
        ...row.map((change, j) => (change && second[j]?.[k] ? Math.max(change, second[j][k]) : UNKNOWN)),
      ),
    ),
  );

const MOST_CHAINS = 20_000;

/** Every chain that could repeat for ever must make some measure less. */
export function alwaysDescends(uses: readonly InductiveUse[], tick = (): void => {}): boolean {
  const chains = new Map(uses.map((use) => [JSON.stringify(use), use]));
  const links = [...chains.values()];
  for (const { from, to, changes } of chains.values()) {
    const repeats = from === to && String(chained(changes, changes)) === String(changes);
    if (repeats && !changes.some((row, i) => row[i] === LESS)) return false;
    for (const next of links.filter((use) => use.from === to)) {
      tick();
      const chain = { from, to: next.to, changes: chained(changes, next.changes) };
      chains.set(JSON.stringify(chain), chain);
    }
    demand(chains.size < MOST_CHAINS, "the induction is too tangled to check");
  }
  return true;
}
