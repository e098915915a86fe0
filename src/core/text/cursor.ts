// Moving through a text: gaps, words and names, as every lexer has them.
import { type Atom, intern } from "../data/sexpr.js";
import { fail, type Reporter } from "./diagnostic.js";
import { matchAt, type Source, type Span } from "./source.js";

/** A dot that ends a name, as in `eval.`, is part of it. */
export const FINAL_DOT = String.raw`(?:\.(?=[\s)[\];]|$))?`;
export const ATOM = new RegExp(String.raw`[^\s()[\];,.·'‘’"“”#|\x60\p{C}]+${FINAL_DOT}`, "uy");
export const QUOTE_MARK = /['‘’]/y;

/** One piece of white space or one comment. In S-expressions `#t` and `#'f` must not pass for comments. */
export const GAP = {
  m: /[\s,]+|#\|[\s\S]*?\|#|(?:#(?!\|)|;;).*/y,
  s: /[\s,]+|;.*|#\|[\s\S]*?\|#|#(?![|'(\\]|(?:[tf]|true|false)(?![\w-])|\d+[=#]).*/iy,
};

/** Where a lexer stands. */
export interface Cursor {
  readonly source: Source;
  readonly reporter: Reporter;
  readonly gap: RegExp;
  offset: number;
}

export const spanFrom = ({ source, offset }: Cursor, start: number): Span => ({ source, start, end: offset });

/** Moves past what `pattern` matches, and gives it. */
export function take(cursor: Cursor, pattern: RegExp): string | undefined {
  const text = matchAt(pattern, cursor.source.text, cursor.offset);
  cursor.offset += text?.length ?? 0;
  return text;
}

export function skipGaps(cursor: Cursor): void {
  const { text } = cursor.source;
  // Most gaps are one space, and most tokens start with a letter or a parenthesis. Neither needs the pattern.
  if (text[cursor.offset] === " ") cursor.offset++;
  const next = text.charCodeAt(cursor.offset);
  if (isPlain(next) || next === 0x28 || next === 0x29) return;
  const start = cursor.offset;
  while (take(cursor, cursor.gap) !== undefined);
  const comma = cursor.offset - 1;
  if (comma >= start && text[comma] === "," && matchAt(/(?<=[\s(]),[^\s)]/y, text, comma)) {
    const advice = "a comma fills in a value only after a backquote, and not after a quote mark";
    cursor.reporter.warn(spanFrom(cursor, comma), "this comma is only a space", advice);
  }
}

/** For the dot of a pair, at the cursor. */
export function warnOfDecimal({ source, offset: start, reporter }: Cursor): void {
  if (matchAt(/(?<=\s|\d|[\s(][-+])\.\d/y, source.text, start)) {
    reporter.warn({ source, start, end: start + 1 }, "this dot makes a pair: there are no decimal numbers");
  }
}

/** Whether a character is one of A to Z and 0 to 9, which stand in an atom as they are. */
export const isPlain = (code: number): boolean => (code >= 0x41 && code <= 0x5a) || (code >= 0x30 && code <= 0x39);

/** Moves past a word. In `C#` the sign may be meant as a letter or as a comment, and a wrong guess would lose text. */
export function takeWord(cursor: Cursor, pattern: RegExp): string {
  const { source, offset: start } = cursor;
  const word = take(cursor, pattern) ?? strayCharacter(source, start);
  if (source.text[cursor.offset] === "#") {
    const sign = { source, start: cursor.offset, end: cursor.offset + 1 };
    fail(sign, "# cannot be part of a name or an atom", "to start a comment, put a space before it");
  }
  return word;
}

export const isNumeral = (atom: string): boolean => /^[-+]?\d+$/.test(atom);

export function atomNamed(text: string): Atom {
  if (text === "λ") return "LAMBDA";
  const upper = text.toUpperCase();
  // A change of case can part a letter from its accent, and reading the atom back would join them again.
  return upper.length === text.length && !/[^ -~]/.test(upper) ? upper : upper.normalize("NFC");
}

const shortAtoms = new Map<string, Atom>();

/** `atomNamed`, interned. The table in front is for speed, and is bounded. */
export function nameOf(text: string): Atom {
  let name = shortAtoms.get(text);
  if (name === undefined) {
    name = atomNamed(text);
    if (shortAtoms.size < 10_000 && text.length < 64) {
      name = intern(name);
      shortAtoms.set(intern(text), name);
    }
  }
  return name;
}

/** Explains a character with which no token starts. */
function strayCharacter(source: Source, start: number): never {
  const point = source.text.codePointAt(start) ?? 0;
  const char = String.fromCodePoint(point);
  const span = { source, start, end: start + char.length };
  if ('"“”'.includes(char)) fail(span, "this dialect has no strings", "use an atom, or a comment");
  if (char === "`") fail(span, "there can be no backquote here", "use ' for a constant, or build the list with cons");
  if (source.text.startsWith("#|", start)) fail(span, "this #| comment is never closed", "end it with |#");
  if (char === "#") fail(span, "this # syntax is not pure LISP", "true is T and false is F or NIL; ; starts a comment");
  if (char === "|") fail(span, "unexpected |", "p or q is written p ∨ q, p \\/ q or or[p; q]");
  if (".·".includes(char)) fail(span, "a dot makes a pair only inside a constant, such as (A . B)");
  if (/\p{C}/u.test(char)) {
    fail(span, `there is an invisible character here, U+${point.toString(16).toUpperCase().padStart(4, "0")}`);
  }
  fail(span, `unexpected ${char}`);
}

/** The comment `expect: A`, which carries an expectation where `= A` cannot. The match ends before the datum. */
export const EXPECT_COMMENT = /[^\S\n]*(?:#|;+)[^\S\n]*expect:[^\S\n]*(?=\S)/iy;
