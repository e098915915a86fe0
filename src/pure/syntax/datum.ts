// Reads constants. They can be huge, and an Earley chart costs 0.7 KB a token, so the lexers
// of both notations read them here, with no recursion, and hand each to the grammar as one token.
import { type Atom, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import {
  ATOM,
  type Cursor,
  isPlain,
  QUOTE_MARK,
  skipGaps,
  spanFrom,
  take,
  warnOfDecimal,
} from "../../core/text/cursor.js";
import { fail, placeOf } from "../../core/text/diagnostic.js";
import { matchAt, type Span, textOf } from "../../core/text/source.js";
import { isPairDot, type Lexis, takeAtom } from "./atoms.js";
import { skipSharp } from "./sharp.js";

/** White space, or a comment that starts with a semicolon. In Scheme and Common Lisp, sharp.ts reads every `#`. */
export const MODERN_GAP = /[\s,]+|;.*/y;

/** Past this many characters a constant is bulk data, whose atoms are not worth interning. */
const BULK = 100_000;

/** An atom of only capitals and digits that a space, a line end or `)` follows: nearly all of any large constant. */
function takePlainAtom(cursor: Cursor): Atom | undefined {
  const { offset: start, source } = cursor;
  let end = start;
  while (isPlain(source.text.charCodeAt(end))) end++;
  const next = source.text[end];
  if (end === start || (next !== " " && next !== "\n" && next !== ")")) return undefined;
  cursor.offset = end;
  return source.text.slice(start, end);
}

function readAtom(cursor: Cursor, inList: boolean, lexis: Lexis): Atom {
  const start = cursor.offset;
  const atom = takeAtom(cursor, lexis);
  if (inList && atom.endsWith(".") && lexis !== "modern") {
    const advice = `for a pair, put a space before the dot: ${textOf(spanFrom(cursor, start)).slice(0, -1)} .`;
    cursor.reporter.warn(spanFrom(cursor, start), `the dot is part of the atom ${atom}`, advice);
  } else if (inList && matchAt(QUOTE_MARK, cursor.source.text, cursor.offset)) {
    cursor.reporter.warn(spanFrom(cursor, start), `the atom ${atom} ends at the quote mark, which quotes what follows`);
  }
  return atom;
}

/** A list that is still being read; or, with `quote` set, a quote mark waiting for its datum. */
interface OpenList {
  readonly start: number;
  readonly quote: boolean;
  readonly items: SExpr[];
  dotted?: boolean;
  tail?: SExpr;
}

/** Reads the datum at the cursor, and moves past it. */
export function readDatum(cursor: Cursor, lexis: Lexis = "classic"): SExpr {
  const { source } = cursor;
  const open: OpenList[] = [];
  const bulkStart = cursor.offset + BULK;
  const at = (start: number, length = 1): Span => ({ source, start, end: start + length });
  for (;;) {
    skipGaps(cursor);
    if (lexis === "modern" && skipSharpComment(cursor, open.length > 0)) continue;
    const start = cursor.offset;
    const written = source.text[start];
    let char = written;
    if (lexis === "modern" && written === "[") char = "(";
    if (lexis === "modern" && written === "]") char = ")";
    let top = open.at(-1);
    let datum: SExpr;
    if (char === ")") {
      if (!top || top.quote) fail(at(start), "a quote mark must be followed by an atom or a list");
      if (lexis === "modern") refuseMismatch(at(top.start), at(start));
      if (top.dotted && top.tail === undefined) fail(at(start), "something must follow the dot of a pair");
      cursor.offset++;
      open.pop();
      datum = list(top.items, top.tail ?? NIL);
    } else if (char === undefined || char === "[" || char === "]" || char === ";") {
      unclosed(cursor, open);
    } else if (top?.tail !== undefined) {
      const length = matchAt(ATOM, source.text, start)?.length;
      fail(at(start, length), "only one thing may follow the dot of a pair, so ) is expected here");
    } else if ((char === "." || char === "·") && isPairDot(cursor, lexis)) {
      if (!top || top.items.length === 0 || top.dotted) fail(at(start), "a dot must stand between two things");
      warnOfDecimal(cursor);
      top.dotted = true;
      cursor.offset++;
      continue;
    } else if (char === "(" || char === "'" || char === "‘" || char === "’") {
      open.push({ start, quote: char !== "(", items: [] });
      cursor.offset++;
      continue;
    } else if (lexis === "modern" && take(cursor, /#'/y)) {
      open.push({ start, quote: true, items: [] });
      continue;
    } else {
      const isBulk = start > bulkStart && (lexis === "classic" || char !== "0");
      datum = (isBulk && takePlainAtom(cursor)) || readAtom(cursor, top?.quote === false, lexis);
    }
    for (top = open.at(-1); top?.quote; top = open.at(-1)) {
      open.pop();
      datum = list([source.text[top.start] === "#" ? "FUNCTION" : "QUOTE", datum]);
    }
    if (!top) return datum;
    if (top.dotted) top.tail = datum;
    else top.items.push(datum);
  }
}

/** Moves past a comment that starts with `#`, or past code that is left out. Says whether it moved. */
export const skipSharpComment = (cursor: Cursor, isInForm: boolean): boolean =>
  skipSharp(cursor, isInForm, () => readDatum(cursor, "modern"));

function unclosed({ source, offset }: Cursor, open: readonly OpenList[]): never {
  const start = open.findLast(({ quote }) => !quote)?.start;
  if (start === undefined) {
    fail({ source, start: offset, end: offset }, "a quote mark must be followed by an atom or a list");
  }
  const char = source.text[offset];
  const here = { source, start: offset, end: offset + 1 };
  if (char === "[" && isBalanced(source.text, start))
    fail(here, "these brackets are square, and a list has only round ones", "in an S-expression, use ( and )");
  if (char === ";" && isBalanced(source.text, start))
    fail(here, "a semicolon cannot be part of a list", "its elements are parted by spaces; ;; starts a comment");
  const notes = char ? [`the constant runs on to a ${char}, which cannot be part of one`] : [];
  fail({ source, start, end: start + 1 }, "this ( is never closed", ...notes);
}

/** Whether the bracket at `start` is closed, with all those inside it matched in kind. */
function isBalanced(text: string, start: number): boolean {
  const awaited: string[] = [];
  for (const [bracket] of text.slice(start).matchAll(/[()[\]]/g)) {
    if (bracket === "(" || bracket === "[") awaited.push(bracket === "(" ? ")" : "]");
    else if (awaited.pop() !== bracket) return false;
    if (awaited.length === 0) return true;
  }
  return false;
}

export function refuseMismatch(open: Span, close: Span): void {
  if (textOf(open).endsWith("[") === (textOf(close) === "]")) return;
  fail(close, `this ${textOf(close)} cannot close the ${textOf(open)} at line ${placeOf(open)?.line}`);
}
