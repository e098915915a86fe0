// Whether two symbolic runs over one partial memory end in related states.
import type { Meter } from "../../core/limits.js";
import type { Relation } from "../syntax/tree.js";
import {
  areIdentical,
  CELL,
  FIELDS,
  type Field,
  kindsOf,
  known,
  Location,
  type PartialMemory,
  type Symbolic,
} from "./partial-memory.js";
import type { SymbolicRun } from "./symbolic.js";

type ValuePair = readonly [left: Symbolic, right: Symbolic];

/**
 * Whether the runs are related in this case. It is false only once enough of the memory is known to show a difference.
 */
export function areRelated(
  relation: Relation,
  memory: PartialMemory,
  [left, right]: readonly [SymbolicRun, SymbolicRun],
  values: ValuePair,
  meter: Meter,
): boolean {
  const contentsOf = (x: Location, y: Location, field: Field): ValuePair => [
    left.contentOf(x, field),
    right.contentOf(y, field),
  ];

  /** Walks both sides in step. `settle` may split the case, and says if the pair is the same, differs, or must be opened. */
  function walk(
    rules: Relation,
    start: readonly ValuePair[],
    settle: (pair: ValuePair) => ValuePair | boolean,
  ): boolean {
    const partners = new Map<Location, Set<Location>>();
    const taken = new Set<Location>();
    const pending = start.toReversed();
    for (let next = pending.pop(); next; next = pending.pop()) {
      meter.tick();
      const settled = settle(next);
      if (settled === true) continue;
      if (settled === false) return false;
      const [x, y] = settled;
      if (!(x instanceof Location && y instanceof Location)) return false;
      const met = partners.get(x) ?? new Set();
      if (met.has(y)) continue;
      // ≡ lets a cell stand for many. ≅ pairs cells one to one, and ≃ does so only with new cells.
      if (rules !== "equal" && (met.size > 0 || taken.has(y))) return false;
      if (rules === "strong" && (x.isOld || y.isOld)) return false;
      partners.set(x, met.add(y));
      taken.add(y);
      for (const field of FIELDS.toReversed()) pending.push(contentsOf(x, y, field));
    }
    return true;
  }

  const withoutSplitting = ([a, b]: ValuePair): ValuePair | boolean => areIdentical(a, b) || [known(a), known(b)];

  // One unknown or old cell on both sides may still unfold in two ways, since it may lead to a cell that the runs left
  // different. So it is safe to pass over only if all their changes are related. Then no filling-in can part the sides.
  // For ≅ that is to ask for ≃, since an old cell that is paired with itself cannot be paired with another.
  const changed = [...left.changes, ...right.changes].map(({ cell, field }) => contentsOf(cell, cell, field));
  const everything = [values, ...changed];
  if (walk(relation === "equal" ? "equal" : "strong", everything, withoutSplitting)) return true;

  // Values that hold only atoms and new cells cannot lead to a changed cell.
  const mayBeOld = (value: Symbolic): boolean =>
    value instanceof Location ? value.isOld : (kindsOf(value) & CELL) !== 0;
  const amongNewCells = (pair: ValuePair): ValuePair | boolean =>
    !pair.map(known).some(mayBeOld) && withoutSplitting(pair);
  if (relation !== "strong" && walk(relation, [values], amongNewCells)) return true;

  // Otherwise the memory is filled in, case by case, as far as the walk leads.
  memory.separate();
  return walk(relation, relation === "strong" ? everything : [values], ([a, b]) => {
    const mayLeadOn = relation !== "strong" && kindsOf(known(a)) & CELL;
    if (areIdentical(a, b) && !mayLeadOn) return true;
    const x = memory.settle(a);
    const y = memory.settle(b);
    if (relation === "strong" && x === y) return true;
    return x instanceof Location || y instanceof Location ? [x, y] : memory.eq(x, y);
  });
}
