// How an atom is written. The extended dialect has more kinds: integers by value, strings, and what other Lisps write.
import { type Atom, isAtom, type SExpr } from "../../core/data/sexpr.js";
import { ATOM, type Cursor, FINAL_DOT, isNumeral, nameOf, spanFrom, take, takeWord } from "../../core/text/cursor.js";
import { fail } from "../../core/text/diagnostic.js";
import { matchAt } from "../../core/text/source.js";
import { takeSharpAtom } from "./sharp.js";

/**
 * `classic` has only names. `extended` adds integers and strings. `modern` is that as Scheme and Common Lisp write it:
 * with `#t` and `#f`, with square brackets for round ones, and with dots inside names.
 */
export type Lexis = "classic" | "extended" | "modern";

/** A string is the atom whose name is its text, with the quote marks and in its own case. */
export const isString = (x: SExpr): boolean => isAtom(x) && x.startsWith('"');

/** The atoms that are read only so that they can be refused by name. */
export const isFloat = (atom: Atom): boolean =>
  /^[-+]?(?:\d+\.\d*|\.\d+|\d+(?=[ED])|\d+\/\d+$)(?:[ED][-+]?\d+)?$/.test(atom);
/** A character, a vector, or anything else that sharp.ts gives no value. */
export const isForeign = (atom: Atom): boolean => atom.startsWith("#");

/** An atom that can be no name. */
export const isLiteral = (atom: Atom): boolean => isNumeral(atom) || isString(atom) || isFloat(atom) || isForeign(atom);

const LETTER = String.raw`[^\s()[\];,.·'‘’"“”#|\x60\p{C}]`;
const DOTTED = new RegExp(String.raw`\.\d+|${LETTER}+(?:\.+${LETTER}+)*${FINAL_DOT}`, "uy");
const THREE_DOTS = /\.\.\.(?![^\s)\]])/y;
/** The `...` of a pattern is read as one character, which every notation can read back. */
export const ELLIPSIS = "…";
const DECIMAL = /[-+]?\d+\.\d+(?:e[-+]?\d+)?/iy;

export function takeString(cursor: Cursor): Atom | undefined {
  const start = cursor.offset;
  if (!take(cursor, /["“]/y)) return undefined;
  const isCurly = cursor.source.text[start] === "“";
  const rest =
    take(cursor, isCurly ? /[^”"]*[”"]/y : /[^"\\]*(?:\\[\s\S][^"\\]*)*"/y) ??
    fail(spanFrom(cursor, start), "this string is never closed");
  return `"${rest
    .slice(0, -1)
    .replace(/\\\n/g, "")
    .replaceAll("\n", "\\n")
    .replace(/[^\P{Cc}\t]/gu, "\ufffd")}"`;
}

/** `007` and `+7` are `7`. */
export const byValue = (atom: Atom): Atom => (/^[-+0]./.test(atom) && isNumeral(atom) ? String(BigInt(atom)) : atom);

/** Moves past the atom at the cursor. */
export function takeAtom(cursor: Cursor, lexis: Lexis): Atom {
  if (lexis === "classic") return nameOf(takeWord(cursor, ATOM));
  if (lexis === "modern") return takeSharpAtom(cursor) ?? takeString(cursor) ?? takeModernWord(cursor);
  const foreign = take(cursor, /#\\.[^\s()[\]]*/y) ?? take(cursor, DECIMAL);
  return takeString(cursor) ?? byValue(nameOf(foreign ?? takeWord(cursor, ATOM)));
}

/**
 * Quote marks that end a name, as in `sum'`, are part of it, except in Common Lisp. They are read as primes, `sum′`,
 * which every notation can read back.
 */
function takeModernWord(cursor: Cursor): Atom {
  if (take(cursor, THREE_DOTS)) return ELLIPSIS;
  const word = takeWord(cursor, DOTTED);
  const { text } = cursor.source;
  const marks = text[cursor.offset] === "'" ? matchAt(/'+(?![^\s)\]])/y, text, cursor.offset) : undefined;
  if (!marks || isNumeral(word) || /^\(defun\s/im.test(text)) return byValue(nameOf(word));
  cursor.offset += marks.length;
  return nameOf(word + "′".repeat(marks.length));
}

/** Whether the dot at the cursor makes a pair, and does not start a number. */
export const isPairDot = ({ source, offset }: Cursor, lexis: Lexis): boolean =>
  matchAt(lexis === "modern" ? /\.(?!\d|\.\.(?![^\s)\]]))|·/y : /[.·]/y, source.text, offset) !== undefined;
