// Reads data into cells, labels included, with no recursion.
import {
  ATOM,
  type Cursor,
  GAP,
  isNumeral,
  nameOf,
  QUOTE_MARK,
  skipGaps,
  spanFrom,
  take,
  takeWord,
  warnOfDecimal,
} from "../../core/text/cursor.js";
import { fail, Reporter } from "../../core/text/diagnostic.js";
import { matchAt, type Source, type Span } from "../../core/text/source.js";
import { type Atom, Cell, list, NIL, type Value } from "./memory.js";

/** One piece of white space or one comment. A # starts a comment unless it starts a label. */
export const SPACE = /\s+|#\|[\s\S]*?\|#|(?:;|#(?!\||\d+[=#])).*/y;

/** Among data the gaps are those of S-expressions, where `#'f`, `#(…)` and `#t` do not pass for comments. */
export const cursorAt = (source: Source, offset = 0, reporter = new Reporter()): Cursor => ({
  source,
  reporter,
  gap: GAP.s,
  offset,
});

/** Moves past white space and comments, and says whether anything follows. */
export function hasMore(cursor: Cursor): boolean {
  skipGaps(cursor);
  return cursor.offset < cursor.source.text.length;
}

export const atomOf = (word: string): Atom => (isNumeral(word) ? BigInt(word) : nameOf(word));

/** Where each list was written. */
export type Places = WeakMap<Cell, Span>;

/** A list that is still being read, or a quote mark that waits for its datum. */
interface Open {
  readonly start: number;
  readonly isQuote: boolean;
  /** Made at once, so that a label can name it from inside. */
  readonly first: Cell;
  last?: Cell;
  tail?: "awaited" | "read";
  readonly labels: readonly string[];
}

/** Reads the datum at the cursor, and moves past it. */
export function readDatum(cursor: Cursor, places?: Places): Value {
  const { source } = cursor;
  const open: Open[] = [];
  const labelled = new Map<string, Value>();
  let labels: string[] = [];
  for (;;) {
    skipGaps(cursor);
    const start = cursor.offset;
    const char = source.text[start];
    const here: Span = { source, start, end: start + 1 };
    let top = open.at(-1);
    let datum: Value;
    if (char === undefined || char === ")") {
      if (labels.length > 0) fail(here, `an atom or a list must follow the label #${labels[0]}=`);
      if (top?.isQuote) fail(here, "a quote mark must be followed by an atom or a list");
      if (!top) fail(here, char ? "this ) closes nothing" : "an atom or a list is expected here");
      if (!char) fail({ source, start: top.start, end: top.start + 1 }, "this ( is never closed");
      if (top.tail === "awaited") fail(here, "something must follow the dot of a pair");
      cursor.offset++;
      open.pop();
      places?.set(top.first, spanFrom(cursor, top.start));
      datum = top.last ? top.first : NIL;
      for (const label of top.labels) labelled.set(label, datum);
    } else if (top?.tail === "read") {
      fail(here, "only one thing may follow the dot of a pair, so ) is expected here");
    } else if (char === "." || char === "·") {
      if (!top?.last || top.tail || labels.length > 0) fail(here, "a dot must stand between two things");
      warnOfDecimal(cursor);
      top.tail = "awaited";
      cursor.offset++;
      continue;
    } else if (char === "(" || matchAt(QUOTE_MARK, source.text, start)) {
      const first = new Cell(char === "(" ? NIL : "QUOTE", NIL);
      for (const label of labels) labelled.set(label, first);
      open.push({ start, isQuote: char !== "(", first, labels });
      labels = [];
      cursor.offset++;
      continue;
    } else {
      const mark = char === "#" ? take(cursor, /#\d+[=#]/y) : undefined;
      const label = mark?.slice(1, -1).replace(/^0+(?=.)/, "") ?? "";
      if (mark?.endsWith("=")) {
        if (labelled.has(label)) fail(spanFrom(cursor, start), `the label ${mark} is given twice in one datum`);
        labels.push(label);
        continue;
      }
      datum = mark ? (labelled.get(label) ?? unknownLabel(spanFrom(cursor, start), label)) : readAtom(cursor);
      for (const label of labels.splice(0)) labelled.set(label, datum);
    }
    for (top = open.at(-1); top?.isQuote; top = open.at(-1)) {
      open.pop();
      top.first.cdr = list([datum]);
      datum = top.first;
    }
    if (!top) return datum;
    append(top, datum);
  }
}

function append(open: Open, datum: Value): void {
  if (!open.last) {
    open.first.car = datum;
    open.last = open.first;
  } else if (open.tail) {
    open.last.cdr = datum;
    open.tail = "read";
  } else {
    const cell = new Cell(datum, NIL);
    open.last.cdr = cell;
    open.last = cell;
  }
}

function readAtom(cursor: Cursor): Atom {
  const start = cursor.offset;
  if (take(cursor, /[[\]]/y)) fail(spanFrom(cursor, start), "square brackets belong to pure LISP", "use ( and )");
  if (take(cursor, /["“”]/y)) fail(spanFrom(cursor, start), "there are no strings", "use an atom, or a comment");
  if (take(cursor, /`|#(?!\|)./y)) {
    fail(
      spanFrom(cursor, start),
      "this syntax is from another Lisp",
      "here # starts only a label or a comment, and only ' quotes",
    );
  }
  const word = takeWord(cursor, ATOM);
  if (word.endsWith(".")) {
    const advice = `for a pair, put a space before the dot: ${word.slice(0, -1)} .`;
    cursor.reporter.warn(spanFrom(cursor, start), `the dot is part of the atom ${nameOf(word)}`, advice);
  }
  return atomOf(word);
}

function unknownLabel(span: Span, label: string): never {
  fail(span, `no label #${label}= comes before this`, "a label holds only within one datum");
}

/** The one datum that a source holds. */
export function readOnly(source: Source): Value {
  const cursor = cursorAt(source);
  const datum = readDatum(cursor);
  if (hasMore(cursor)) fail(spanFrom(cursor, cursor.offset), "only one S-expression is expected, and it has ended");
  return datum;
}
