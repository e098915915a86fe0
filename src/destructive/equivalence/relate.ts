// Whether two symbolic runs over one partial memory end in related states.
import type { Meter } from "../../engines/limits.js";
import type { Relation } from "../tree.js";
import {
  areIdentical,
  CELL,
  FIELDS,
  kindsOf,
  known,
  Location,
  type PartialMemory,
  type Symbolic,
} from "./partial-memory.js";
import type { SymbolicRun } from "./symbolic.js";

type Pair = readonly [left: Symbolic, right: Symbolic];

/** False only once the memory is known well enough to show the difference. */
export function areRelated(
  relation: Relation,
  memory: PartialMemory,
  [left, right]: readonly [SymbolicRun, SymbolicRun],
  values: Pair,
  meter: Meter,
): boolean {
  /** Walks both sides in step. `settle` may split the case, and says if the pair is the same, differs, or must be opened. */
  function walk(start: readonly Pair[], settle: (pair: Pair) => Pair | boolean): boolean {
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
      // ≡ lets a cell stand for many. ≅ pairs cells one to one, and ≃ pairs each old cell with itself.
      if (relation !== "equal" && (met.size > 0 || taken.has(y))) return false;
      if (relation === "strong" && (x.isOld || y.isOld) && x !== y) return false;
      partners.set(x, met.add(y));
      taken.add(y);
      const [ofX, ofY] = [left.contentsOf(x), right.contentsOf(y)];
      for (const field of FIELDS.toReversed()) pending.push([ofX[field], ofY[field]]);
    }
    return true;
  }

  const withoutSplitting = ([a, b]: Pair): Pair | boolean => {
    const [x, y] = [known(a), known(b)];
    return x instanceof Location ? [x, y] : areIdentical(x, y);
  };

  // One unknown on both sides may still unfold in two ways, since it may lead to a cell that the runs left different.
  // So it is safe to pass over only if every old cell is related to itself. Then no filling-in can part the two sides.
  const everything = [values, ...memory.cells.map((cell): Pair => [cell, cell])];
  if (walk(everything, withoutSplitting)) return true;

  // Values that hold only atoms and new cells cannot lead to a changed cell.
  const mayBeOld = (value: Symbolic): boolean =>
    value instanceof Location ? value.isOld : (kindsOf(value) & CELL) !== 0;
  const amongNewCells = (pair: Pair): Pair | boolean => !pair.map(known).some(mayBeOld) && withoutSplitting(pair);
  if (relation !== "strong" && walk([values], amongNewCells)) return true;

  // Otherwise the memory is filled in, case by case, as far as the walk leads.
  memory.separate();
  return walk(relation === "strong" ? everything : [values], ([a, b]) => {
    const mayLeadOn = known(a) instanceof Location || (relation !== "strong" && kindsOf(known(a)) & CELL);
    if (areIdentical(a, b) && !mayLeadOn) return true;
    const [x, y] = [memory.settle(a), memory.settle(b)];
    return x instanceof Location || y instanceof Location ? [x, y] : memory.eq(x, y);
  });
}
