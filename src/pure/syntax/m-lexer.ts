import {
  type Cursor,
  FINAL_DOT,
  GAP,
  isNumeral,
  nameOf,
  QUOTE_MARK,
  spanFrom,
  take,
  takeWord,
} from "../../core/text/cursor.js";
import { fail, type Reporter } from "../../core/text/diagnostic.js";
import { type BadToken, type Lexed, tokenise } from "../../core/text/items.js";
import { matchAt, type Source, type Span } from "../../core/text/source.js";
import { byValue, type Lexis, takeString } from "./atoms.js";
import { readDatum } from "./datum.js";
import type { Dialect } from "./dialect.js";
import { firstPartOf, isGrouping, takeOperator } from "./m-infix.js";
import type { Keyword, MToken, Punctuation } from "./m-tokens.js";

const ARROW = "[-–—−⎯]*[→⟶]|[-–—−]+>|=>|[⇒⟹]";
const WORD = String.raw`(?:(?!${ARROW})[^\s()[\];,.·'‘’"“”#|\x60=~¬∧∨⊥\p{C}])+${FINAL_DOT}`;
const WORD_TOKEN = new RegExp(WORD, "uy");

const MARKS: readonly (readonly [Punctuation | Keyword, RegExp])[] = [
  ["open", /\[/y],
  ["close", /\]/y],
  ["semicolon", /[;,]/y],
  ["arrow", new RegExp(ARROW, "y")],
  ["equals", /=/y],
  ["and", /∧|\/\\/y],
  ["or", /∨|\\\//y],
  ["not", /[~¬]/y],
  ["bottom", /⊥/y],
  ["lambda", /(?:λ|[Ll]ambda)(?=\s*\[)|LAMBDA(?=[ \t]*\[)/y],
  ["label", /[Ll]abel(?=\s*\[)|LABEL(?=[ \t]*\[)/y],
  ["mu", /(?:[μµ]|mu)(?=\s*\[)/y],
];

const SPACE = /\s+|#\|[\s\S]*?\|#|(?:#(?!\|)|;;).*/y;
/** A sign that is a whole argument can only be an atom, as in `eq[x; =]`. */
const SIGN_AS_ATOM = /(?:[-<>=/!]*=[=>]*|-+>|[~¬∧∨→⇒⟶])(?=\s*[\];,])/y;
/** Any name can be written between bars, as in `|1+|`. */
const BARRED_NAME = /\|[^\s()[\];,'"#|]+\|/y;

const LAW_WORD = /[≡⊑]|==|<<|when(?=[\s~¬[])/y;
/** At the start of a line it could be an item of its own, unless a form follows it. */
const LAW_WORD_FIRST = /(?:[≡⊑]|==|<<|when)(?=[ \t]+(?:[\p{L}\d~¬(']|\[[^\n]*(?:→|->)))/uy;

const LIKE_A_SUM = /\([a-z]\w* ?[-+*/×] ?(?:\d+|[a-z])\)/y;

export const ARITHMETIC = /[+*/<>^%×÷≤≥−]/;
export const NO_ARITHMETIC = "this dialect has no arithmetic: its integers are only atoms";

/** Whether a word is an identifier, a constant, or too like arithmetic or too mixed in case to be either. */
export function kindOfWord(word: string): "name" | "constant" | undefined {
  if (word === word.toUpperCase()) return "constant";
  const bare = word.replace(/^\*(.*)\*$|(.*)\*$/, "$1$2");
  return /^\P{L}*\p{Lu}/u.test(word) || ARITHMETIC.test(bare) ? undefined : "name";
}

/** Whether the lexer reads all of `text` as one word. */
export const isWord = (text: string): boolean =>
  matchAt(WORD_TOKEN, text, 0) === text && !MARKS.some(([, mark]) => matchAt(mark, `${text}\n[`, 0));

/** How to read a text. */
export interface MStyle {
  readonly dialect: Dialect;
  readonly lexis: Lexis;
  /** With this, there are operators, and a word that holds one is split unless it is bound. */
  readonly isBound?: (name: string) => boolean;
}

export function lexM(source: Source, style: MStyle, reporter: Reporter): (MToken | BadToken)[] {
  const cursor: Cursor = { source, reporter, gap: GAP.m, offset: 0 };
  const skip = ({ depth }: Lexed<MToken>): void => {
    const start = cursor.offset;
    // A semicolon that starts a line outside brackets separates nothing: it is a LISP comment.
    const isComment = (): boolean =>
      depth === 0 && (start === 0 || source.text.slice(start, cursor.offset).includes("\n"));
    while (
      take(cursor, SPACE) !== undefined ||
      (source.text[cursor.offset] === ";" && isComment() && take(cursor, /.*/y))
    );
  };
  let groups = 0;
  /** An operator, or a parenthesis that groups. */
  const readArithmetic = ({ tokens, depth }: Lexed<MToken>): MToken | undefined => {
    const start = cursor.offset;
    const previous = tokens.at(-1);
    const char = source.text[start];
    if (char === "(" ? groups > 0 || isGrouping(cursor, previous) : char === ")" && groups > 0) {
      groups += char === "(" ? 1 : -1;
      return { type: char === "(" ? "open" : "close", value: take(cursor, /./y) ?? "", span: spanFrom(cursor, start) };
    }
    const sum = matchAt(LIKE_A_SUM, source.text, start);
    if (sum && style.isBound?.(nameOf(/\w+/.exec(sum)?.[0] ?? ""))) {
      const span = { source, start, end: start + sum.length };
      reporter.warn(span, "this list is a constant, and is not worked out", "for arithmetic, use square brackets");
    }
    return takeOperator(cursor, previous, depth === 0 && source.text.slice(previous?.span.end, start).includes("\n"));
  };
  return tokenise(
    cursor,
    skip,
    (lexed) =>
      readLawWord(cursor, lexed) ??
      (style.isBound && readArithmetic(lexed)) ??
      readToken(cursor, style, lexed.tokens.at(-1)?.type),
  );
}

/** The words of a law are its own only straight after a form, outside brackets, where no atom or name could stand. */
function readLawWord(cursor: Cursor, { tokens, depth }: Lexed<MToken>): MToken | undefined {
  const start = cursor.offset;
  const previous = tokens.at(-1);
  if (depth > 0 || !previous || !["close", "name", "constant"].includes(previous.type)) return undefined;
  const word = take(
    cursor,
    cursor.source.text.slice(previous.span.end, start).includes("\n") ? LAW_WORD_FIRST : LAW_WORD,
  );
  return word === undefined
    ? undefined
    : { type: word === "when" ? "when" : "law", value: word, span: spanFrom(cursor, start) };
}

function readToken(cursor: Cursor, { dialect, lexis, isBound }: MStyle, previous: string | undefined): MToken {
  const start = cursor.offset;
  const span = (): Span => spanFrom(cursor, start);
  if (cursor.source.text[start] === "(" || take(cursor, QUOTE_MARK)) {
    return { type: "constant", value: readDatum(cursor, lexis), span: span() };
  }
  const text = lexis === "classic" ? undefined : (takeString(cursor) ?? take(cursor, /\d+\.\d+/y));
  if (text) return { type: "constant", value: text, span: span() };
  const sign = (previous === "open" || previous === "semicolon") && take(cursor, SIGN_AS_ATOM);
  if (sign) return { type: "constant", value: sign, span: span() };
  for (const [type, pattern] of MARKS) {
    const text = take(cursor, pattern);
    if (text) return { type, value: text, span: span() };
  }
  const barred = take(cursor, BARRED_NAME);
  if (barred && isNumeral(barred.slice(1, -1))) fail(span(), "an integer is a constant, and cannot be a name");
  if (barred) return { type: "name", value: nameOf(barred.slice(1, -1)), span: span() };

  let word = takeWord(cursor, WORD_TOKEN);
  if (isBound) {
    word = firstPartOf(word, cursor.source.text[cursor.offset] === "[", isBound);
    cursor.offset = start + word.length;
  }
  if (take(cursor, QUOTE_MARK))
    fail(span(), "a name or an atom cannot hold a quote mark", `for a prime, write ${word}1`);
  const type = kindOfWord(word) ?? (isBound?.(nameOf(word)) && /^\P{L}*\p{Ll}/u.test(word) ? "name" : undefined);
  if (!type && isBound && /[\^%]/.test(word))
    fail(span(), "^ and % are not operators", "write expt[x; y] or mod[x; y]");
  if (!type && ARITHMETIC.test(word)) fail(span(), NO_ARITHMETIC, `if ${word} is a name, write it as |${word}|`);
  if (!type) {
    const advice = `write ${word.toLowerCase()} for a variable or function, or ${word.toUpperCase()} for a constant`;
    fail(span(), `${word} mixes upper and lower case`, advice);
  }
  const value = dialect.lenient && word === "F" ? "NIL" : nameOf(word);
  return { type, value: lexis === "classic" ? value : byValue(value), span: span() };
}
