// What the route `steps` gives the stepper, and the moves through it. The page shares this file, so it imports only types.
import type { RunReport } from "../../core/outcome.js";
import type { Diagnostic } from "../../core/text/diagnostic.js";
import type { Source } from "../../core/text/source.js";
import type { TextRange } from "../../core/watching.js";

export interface AlistEntry {
  readonly name: string;
  readonly value: string;
  /** The caller's alist did not have this entry. */
  readonly isNew: boolean;
  /** An earlier entry has the same name. */
  readonly isHidden: boolean;
}

/** A call or a return of a function at the heart of an interpreter or, at level 0, of one of the user's functions. */
export interface Moment {
  /** The moments of all rows are numbered together, from 0. */
  readonly position: number;
  /** Row 0 is the interpreter that runs the program, and each further row runs the one before it. */
  readonly row: number;
  readonly kind: "call" | "return";
  /** How many calls of this row wait. */
  readonly depth: number;
  /** The call, as it is written. */
  readonly call: string;
  readonly sentence: string;
  /** The text that is being evaluated: in row 0 the program's, and in a further row an interpreter's. */
  readonly subject?: TextRange | undefined;
  /** The clause that this call takes, or the whole function if that cannot be told. */
  readonly clause?: TextRange | undefined;
  /** The first entries, and the number of the others. */
  readonly alist: readonly AlistEntry[];
  readonly moreEntries: number;
  /** The environment as plain data, if it is no alist. */
  readonly environment?: string | undefined;
  /** The innermost of the calls that wait, innermost first. */
  readonly waiting: readonly string[];
  /** Only a return has one. */
  readonly value?: string | undefined;
  /** For each row, the position of its latest moment, or -1 if it has had none. */
  readonly latest: readonly number[];
}

/** The nearest moment of a row, after or before a position, that meets the conditions. */
export interface Search {
  readonly row: number;
  readonly from: number;
  readonly backwards?: boolean | undefined;
  readonly mostDepth?: number | undefined;
  /** Only a call whose clause holds the start of this range, or lies within the range. */
  readonly clause?: TextRange | undefined;
}

/** What the route takes besides the program and its level. */
export interface StepsOptions {
  /** Which of the program's forms, counting from 0. By default it is the last. */
  readonly form?: number | undefined;
  /** A position or a search. By default it is the first moment of row 0. */
  readonly to?: number | Search | undefined;
}

export interface Row {
  /** The level at which this row's interpreter is the lowest. */
  readonly level: number;
  /** The window has every moment of this row from the position `first` to the position `last`. */
  readonly first: number;
  readonly last: number;
}

/** A window of moments around a position. */
export interface Steps {
  readonly position: number;
  /** False if a search met no such moment. A search for a clause then stays where it was, and any other goes to the end. */
  readonly isFound: boolean;
  /** How many moments the run has. */
  readonly total: number;
  readonly rows: readonly Row[];
  /** In order of position. */
  readonly moments: readonly Moment[];
  /** The place of each of the program's forms, and the index of the one that ran. */
  readonly forms: readonly TextRange[];
  readonly form: number;
  /** A run that is too long to follow to its end is cut, and has no report. */
  readonly isCut: boolean;
  readonly run?: RunReport | undefined;
  readonly problem?: Diagnostic | undefined;
  /** The bundled files into which ranges point. */
  readonly sources: readonly Source[];
}

export type Move = "in" | "over" | "out";

export const momentAt = ({ moments }: Pick<Steps, "moments">, position: number): Moment | undefined =>
  moments.find((moment) => moment.position === position);

/** Where each row is at a position. A row that has not begun has no moment. */
export const rowsAt = (steps: Steps, position: number): (Moment | undefined)[] =>
  steps.rows.map((_, row) => momentAt(steps, momentAt(steps, position)?.latest[row] ?? -1));

/** The search that makes a move in a row. */
export function searchFor(steps: Steps, from: number, row: number, move: Move, backwards = false): Search {
  const current = rowsAt(steps, from)[row];
  if (!current) return { row, from, backwards };
  const mostDepth = { in: undefined, over: current.depth, out: Math.max(0, current.depth - 1) }[move];
  return { row, from: backwards ? current.position : from, backwards, mostDepth };
}

export function isUseOf(wanted: TextRange, clause: TextRange | undefined): boolean {
  if (clause?.file !== wanted.file) return false;
  const holdsStart = clause.start <= wanted.start && wanted.start < clause.end;
  return holdsStart || (wanted.start <= clause.start && clause.end <= wanted.end);
}

/** The position to which a move leads, if the window can tell. Otherwise the route must be asked, with the same `to`. */
export function findInWindow(steps: Steps, to: number | Search): number | undefined {
  const isCovered = (row: number, position: number): boolean => {
    const covered = steps.rows[row];
    return covered !== undefined && covered.first <= position && position <= covered.last;
  };
  if (typeof to === "number") return isCovered(momentAt(steps, to)?.row ?? -1, to) ? to : undefined;
  if (!isCovered(to.row, to.from)) return undefined;
  const meets = ({ row, position, depth, kind, clause }: Moment): boolean =>
    row === to.row &&
    isCovered(row, position) &&
    (to.backwards ? position < to.from : position > to.from) &&
    depth <= (to.mostDepth ?? Infinity) &&
    (!to.clause || (kind === "call" && isUseOf(to.clause, clause)));
  return (to.backwards ? steps.moments.findLast(meets) : steps.moments.find(meets))?.position;
}
