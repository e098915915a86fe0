// What is so of the memory in the middle of a run, after its writes, and after whatever its opaque calls may have written.
import { NIL } from "../../data/memory.js";
import { areIdentical, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import { FIELDS_OF, type Ground, mayBeCell } from "./ground.js";
import type { OpaqueRun, View } from "./opaque.js";
import type { Domain } from "./theory.js";

/** A list's spine: these cells, and then the spine that `rest` had at the start. */
export interface Spine {
  readonly cells: readonly Location[];
  readonly rest: Symbolic;
}

export const isOff = (ground: Ground, cell: Location, { cells, rest }: Spine): boolean =>
  !cells.some((each) => ground.memory.eq(each, cell)) && (!cell.isOld || ground.isOffSpine(cell, rest));

const areApart = (ground: Ground, a: Spine, b: Spine): boolean =>
  a.cells.every((cell) => isOff(ground, cell, b)) &&
  b.cells.every((cell) => isOff(ground, cell, a)) &&
  (!mayBeCell(a.rest) || !mayBeCell(b.rest) || ground.says("separate", a.rest, b.rest));

/** The spine of a value, if it is known to be a list. */
export function spineOf(run: OpaqueRun, list: Symbolic): Spine | undefined {
  const { ground } = run;
  const isAsAtStart = (rest: Symbolic): boolean =>
    ground.says("list", rest) &&
    run.effects().every(({ cell, field }) => field !== "cdr" || ground.isOffSpine(cell, rest)) &&
    run.writersOf("cdr").every(({ view }) => view.spine && areApart(ground, view.spine, { cells: [], rest }));
  const cells: Location[] = [];
  let rest = known(list);
  while (rest !== NIL && !isAsAtStart(rest)) {
    ground.meter.tick();
    if (!(rest instanceof Location) || cells.includes(rest) || run.writerAt(rest, "cdr")) return undefined;
    cells.push(rest);
    rest = known(run.contentOf(rest, "cdr"));
  }
  return { cells, rest };
}

const onlyMarked = (run: OpaqueRun): boolean =>
  run.writersOf().every(({ name }) => run.ground.theory.fieldsOf(name).onlyMarks);

export const isMarked = (run: OpaqueRun, cell: Symbolic): boolean =>
  cell instanceof Location && onlyMarked(run) && areIdentical(run.contentOf(cell, "m"), 1n);

/** Whether each old cell that is unmarked now is just as it was at the start. */
export const areUnmarkedIntact = (run: OpaqueRun): boolean =>
  onlyMarked(run) && run.effects().every(({ cell }) => isMarked(run, cell));

export const seesNoWrite = ({ changes, after }: View): boolean => changes.length === 0 && !after;

/** Whether all that a value reaches is as it was at the start. */
export const isUntouched = (run: OpaqueRun, value: Symbolic): boolean => seesNoWrite(run.viewOf([value]));

function isWellFounded(run: OpaqueRun, given: Symbolic, path: readonly Symbolic[]): boolean {
  run.ground.meter.tick();
  const value = known(given);
  if (!(value instanceof Location) || value.isOld)
    return !mayBeCell(value) || (run.ground.says("well-founded", value) && isUntouched(run, given));
  return (
    run.writersOf().length === 0 &&
    !path.includes(value) &&
    FIELDS_OF["well-founded"].every((field) => isWellFounded(run, value.first[field], [...path, value]))
  );
}

function avoids(run: OpaqueRun, value: Symbolic, given: Symbolic): boolean {
  if (!mayBeCell(value)) return true;
  if (run.eventOf(given)) return false;
  const [cell, view] = [known(given), run.viewOf([value])];
  if (cell instanceof Location && !cell.isOld) return !view.cells.has(cell);
  return !mayBeCell(cell) || run.isAvoided(view, cell);
}

/** Whether some values are known to lie in a domain. */
export function isIn(run: OpaqueRun, kind: Domain, value: Symbolic, other: Symbolic): boolean {
  switch (kind) {
    case "list":
      return spineOf(run, value) !== undefined;
    case "well-founded":
      return isWellFounded(run, value, []);
    case "clear":
      return !mayBeCell(value) || (run.ground.says(kind, value) && areUnmarkedIntact(run));
    case "avoids":
      return avoids(run, value, other);
    case "separate": {
      const [a, b] = [spineOf(run, value), spineOf(run, other)];
      return a !== undefined && b !== undefined && areApart(run.ground, a, b);
    }
  }
}
