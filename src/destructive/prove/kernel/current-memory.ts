// Shows that a value is in a domain in the middle of a run. The premises speak only of the memory at the start, so each
// fact needs a frame condition: neither the run's writes nor its opaque calls can have disturbed it. Every test here is
// conservative: false means "not shown".
import { NIL } from "../../data/memory.js";
import { areIdentical, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import { FIELDS_OF, mayBeCell, type ProofCase } from "./cases.js";
import type { Domain } from "./claims.js";
import type { OpaqueRun, VisibleMemory } from "./opaque.js";

/** A list's spine: these cells, and then the spine that `rest` had at the start. */
export interface Spine {
  readonly cells: readonly Location[];
  readonly rest: Symbolic;
}

/** Whether a cell is known not to be on a spine. */
export const isOffCurrentSpine = (proofCase: ProofCase, cell: Location, { cells, rest }: Spine): boolean =>
  !cells.some((each) => proofCase.memory.eq(each, cell)) && (!cell.isOld || proofCase.isOffSpine(cell, rest));

/** Whether two spines are known to share no cell. */
const areApart = (proofCase: ProofCase, a: Spine, b: Spine): boolean =>
  a.cells.every((cell) => isOffCurrentSpine(proofCase, cell, b)) &&
  b.cells.every((cell) => isOffCurrentSpine(proofCase, cell, a)) &&
  (!mayBeCell(a.rest) || !mayBeCell(b.rest) || proofCase.says("separate", a.rest, b.rest));

/** The present spine of a value, if the value is known to be a list. */
export function spineOf(run: OpaqueRun, list: Symbolic): Spine | undefined {
  const { proofCase } = run;
  // A list is unchanged if no write to a cdr, by the run or by an opaque call, can have been on its spine.
  const isAsAtStart = (rest: Symbolic): boolean =>
    proofCase.says("list", rest) &&
    run.effects().every(({ cell, field }) => field !== "cdr" || proofCase.isOffSpine(cell, rest)) &&
    run.writersOf("cdr").every(({ view }) => view.spine && areApart(proofCase, view.spine, { cells: [], rest }));
  const cells: Location[] = [];
  let rest = known(list);
  while (rest !== NIL && !isAsAtStart(rest)) {
    proofCase.meter.tick();
    if (!(rest instanceof Location) || cells.includes(rest) || run.writerAt(rest, "cdr")) return undefined;
    cells.push(rest);
    rest = known(run.contentOf(rest, "cdr"));
  }
  return { cells, rest };
}

/** Whether the opaque calls so far can have written only by setting marks. */
const onlyMarked = (run: OpaqueRun): boolean =>
  run.writersOf().every(({ name }) => run.proofCase.analysis.fieldsOf(name).onlyMarks);

/** Whether a cell is marked now. A mark survives an opaque call only if that call does nothing but mark. */
export const isMarked = (run: OpaqueRun, cell: Symbolic): boolean =>
  cell instanceof Location && onlyMarked(run) && areIdentical(run.contentOf(cell, "m"), 1n);

/** Whether each old cell that is unmarked now is just as it was at the start. */
export const areUnmarkedIntact = (run: OpaqueRun): boolean =>
  onlyMarked(run) && run.effects().every(({ cell }) => isMarked(run, cell));

/** Whether nothing in a view can have been written, by the run or by an opaque call. */
export const seesNoWrite = ({ changes, after }: VisibleMemory): boolean => changes.length === 0 && !after;

/** Whether all that a value reaches is as it was at the start. */
export const isUntouched = (run: OpaqueRun, value: Symbolic): boolean => seesNoWrite(run.viewOf([value]));

/** Whether no cycle can be reached from a value. `path` holds the new cells on the way to that value. */
function isWellFounded(run: OpaqueRun, given: Symbolic, path: readonly Symbolic[]): boolean {
  run.proofCase.meter.tick();
  const value = known(given);
  if (!(value instanceof Location) || value.isOld)
    return !mayBeCell(value) || (run.proofCase.says("well-founded", value) && isUntouched(run, given));
  return (
    run.writersOf().length === 0 &&
    !path.includes(value) &&
    FIELDS_OF["well-founded"].every((field) => isWellFounded(run, value.first[field], [...path, value]))
  );
}

/** Whether no path leads from `value` to the cell `given`. */
function avoids(run: OpaqueRun, value: Symbolic, given: Symbolic): boolean {
  if (!mayBeCell(value)) return true;
  // The result of an opaque call may be any cell that the call could see.
  if (run.callThatGave(given)) return false;
  const cell = known(given);
  const view = run.viewOf([value]);
  if (cell instanceof Location && !cell.isOld) return !view.cells.has(cell);
  return !mayBeCell(cell) || run.isAvoided(view, cell);
}

/** Whether a value is known to be in a domain now. Only "avoids" and "separate" use `other`. */
export function isInDomain(run: OpaqueRun, kind: Domain, value: Symbolic, other: Symbolic): boolean {
  switch (kind) {
    case "list":
      return spineOf(run, value) !== undefined;
    case "well-founded":
      return isWellFounded(run, value, []);
    case "clear":
      return !mayBeCell(value) || (run.proofCase.says(kind, value) && areUnmarkedIntact(run));
    case "avoids":
      return avoids(run, value, other);
    case "separate": {
      const a = spineOf(run, value);
      const b = spineOf(run, other);
      return a !== undefined && b !== undefined && areApart(run.proofCase, a, b);
    }
  }
}
