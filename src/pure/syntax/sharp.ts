// The syntax that starts with `#` in Scheme and Common Lisp. Each piece is an atom, such as `#x10`; or text to pass
// over, such as `#+nil (f x)`; or a foreign atom, such as the vector `#(1 2)`, which is read only to be refused by name.
import { type Atom, atomsOf, isAtom, NIL, type SExpr, split } from "../../core/data/sexpr.js";
import { type Cursor, nameOf, spanFrom, take } from "../../core/text/cursor.js";
import { fail } from "../../core/text/diagnostic.js";
import { matchAt } from "../../core/text/source.js";

const END = String.raw`(?![^\s()[\];"'\x60,])`;
const WORD = String.raw`[^\s()[\];"'\x60,]+`;
const sticky = (pattern: string): RegExp => new RegExp(pattern, "iy");

const TRUTH = /#(?:true|false|t|f)(?![\w-])/iy;
const KEYWORD = /#(?=:[^\s()[\]])/y;
const INTEGER = sticky(
  String.raw`(?:#e)?#(?:x[-+]?[\da-f]+|b[-+]?[01]+|o[-+]?[0-7]+|[de][-+]?\d+|\d+r[-+]?[\da-z]+)${END}`,
);
const RADIXES: Readonly<Record<string, number>> = { b: 2, o: 8, d: 10, e: 10, x: 16 };
/** A character, any other number, a bit vector, a reference such as `#1#`, or a special object such as `#!eof`. */
const FOREIGN_WORD = sticky(
  String.raw`#\\[\s\S][^\s()[\]]*|#(?:[bodeix](?:#[bodeix])?[-+.]?\d[^\s()[\]]*|\*[01]+|\d+#|nil|[!%][a-z]${WORD})${END}`,
);
/** A prefix that makes something foreign of the datum after it, such as a vector, a table or a value at read time. */
const FOREIGN_PREFIX =
  /#(?:(?:\d*a?|[sc]|v?[usf]\d+|hash(?:eqv?)?)(?=[([])|(?:p|[rp]x)?(?=")|\d+=|(?:[.`&]|,@?)(?=[^\s.]))/iy;
const SCRIPT_HEADER = /#![/ ](?:[^()]*?\n!#|.*\n(?:.*\n){0,3}?!#|.*)|#!(?:r[67]rs|(?:no-)?fold-case)(?!\S)/y;
const FEATURE_MARK = /#[-+](?=:?[a-z][\w.-]*[\s('"`]|\([\w\s():.-]*\))/iy;
/** Features that no Lisp has, which are written in order to leave code out. */
const NEVER_FEATURES = [NIL, "IGNORE", "NEVER"];

const isAt = ({ source, offset }: Cursor, pattern: RegExp): boolean =>
  matchAt(pattern, source.text, offset) !== undefined;

/** Moves past an atom that starts with `#`, and gives it. Of `#:key` it takes only the `#`, and gives nothing. */
export function takeSharpAtom(cursor: Cursor): Atom | undefined {
  const start = cursor.offset;
  if (cursor.source.text[start] !== "#" || take(cursor, KEYWORD)) return undefined;
  const truth = take(cursor, TRUTH);
  if (truth) return /t/i.test(truth) ? "T" : NIL;
  const integer = take(cursor, INTEGER);
  if (integer) return inDecimal(integer) ?? fail(spanFrom(cursor, start), `${integer} is not a number in its radix`);
  const word = take(cursor, FOREIGN_WORD);
  if (word) return nameOf(word);
  const prefix = take(cursor, FOREIGN_PREFIX);
  if (prefix === undefined) return undefined;
  const bracket = isAt(cursor, /[([]/y) ? "(…)" : "…";
  skipUnread(cursor, start);
  return nameOf(prefix + bracket);
}

/** `#x-1F` is `-31`. */
function inDecimal(written: string): Atom | undefined {
  const [, mark = "", sign, digits = ""] = /#(\d+r|[a-z])([-+]?)(\w+)$/.exec(written.toLowerCase()) ?? [];
  const radix = RADIXES[mark] ?? Number.parseInt(mark, 10);
  let value = 0n;
  for (const digit of digits) {
    const worth = Number.parseInt(digit, radix);
    if (Number.isNaN(worth) || radix === 0) return undefined;
    value = value * BigInt(radix) + BigInt(worth);
  }
  return String(sign === "-" ? -value : value);
}

const TOKENS = [/#'/y, TRUTH, KEYWORD, INTEGER, FOREIGN_WORD, FOREIGN_PREFIX];

/** Moves past a comment that starts with `#`, or past code that `#;`, `#+` or `#-` leaves out. Says whether it moved. */
export function skipSharp(cursor: Cursor, isInForm: boolean, readFeature: () => SExpr): boolean {
  const start = cursor.offset;
  if (cursor.source.text[start] !== "#") return false;
  if (isAt(cursor, /#\|/y)) return skipBlockComment(cursor);
  if (take(cursor, SCRIPT_HEADER)) return true;
  if (isAt(cursor, /#;/y)) return skipLeftOut(cursor, /#;/y);
  const mark = take(cursor, FEATURE_MARK);
  if (mark) {
    const feature = readFeature();
    const isKept = holds(feature) === (mark === "#+");
    if ([...atomsOf(feature)].some((atom) => ![...NEVER_FEATURES, "AND", "OR", "NOT"].includes(atom))) {
      const message = `no feature is present here, so the expression after this is ${isKept ? "read" : "left out"}`;
      cursor.reporter.warn(spanFrom(cursor, start), message, "keep only the code that is meant");
    }
    return isKept || skipLeftOut(cursor, /(?:)/y, start);
  }
  if (TOKENS.some((pattern) => isAt(cursor, pattern))) return false;
  const word = take(cursor, /#+[^\s()[\]]*/y) ?? "";
  if (isInForm && /[^#]/.test(word)) {
    const message = `${word} is no known syntax, so the rest of its line is taken for a comment`;
    cursor.reporter.warn(spanFrom(cursor, start), message, "to start a comment, write ; or put a space after the #");
  }
  take(cursor, /.*/y);
  return true;
}

/** Whether a feature expression, such as `(or a (not b))`, is true when no feature is present. */
function holds(feature: SExpr): boolean {
  if (isAtom(feature)) return false;
  const [operator, ...operands] = split(feature).items;
  if (/^:?AND$/.test(String(operator))) return operands.every(holds);
  return /^:?NOT$/.test(String(operator)) ? !operands.some(holds) : operands.some(holds);
}

/** Block comments nest. One that is never closed is left for the lexer to report. */
function skipBlockComment(cursor: Cursor): boolean {
  const marks = /#\||\|#/g;
  marks.lastIndex = cursor.offset;
  let depth = 0;
  for (const { 0: mark, index } of cursor.source.text.matchAll(marks)) {
    depth += mark === "#|" ? 1 : -1;
    if (depth > 0) continue;
    cursor.offset = index + mark.length;
    return true;
  }
  return false;
}

/** Moves past a mark and the expression that it leaves out. With no expression, the mark is left to be reported. */
function skipLeftOut(cursor: Cursor, mark: RegExp, start = cursor.offset): boolean {
  take(cursor, mark);
  if (skipExpression(cursor)) return true;
  cursor.offset = start;
  return false;
}

function skipUnread(cursor: Cursor, start: number): void {
  const span = spanFrom(cursor, start);
  if (!skipExpression(cursor)) fail(span, "a whole expression must follow this");
}

const SPACE_OR_QUOTE = /\s+|;.*|#?(?:['`]|,@?)/y;
const ANY_ATOM = /"(?:[^"\\]|\\[\s\S])*"|(?:\\[\s\S]|\|[^|\n]*\||[^\s()[\];"])+/y;

/** Moves past one expression by counting its brackets, whatever syntax it holds. Says whether there was a whole one. */
export function skipExpression(cursor: Cursor): boolean {
  let depth = 0;
  let wanted = 1;
  while (wanted > 0) {
    if (take(cursor, SPACE_OR_QUOTE) || (isAt(cursor, /#\|/y) && skipBlockComment(cursor))) continue;
    if (take(cursor, /#;|#[-+]/y)) {
      if (depth === 0) wanted++;
      continue;
    }
    if (take(cursor, FOREIGN_PREFIX) || take(cursor, /# .*/y)) continue;
    if (take(cursor, /[([]/y)) depth++;
    else if (depth > 0 && take(cursor, /[)\]]/y)) depth--;
    else if (!take(cursor, ANY_ATOM)) return false;
    if (depth === 0) wanted--;
  }
  return true;
}
