// The tokens of the external language. A quoted datum or an expectation is one token, read by datum.ts.
import { type Cursor, nameOf, QUOTE_MARK, spanFrom, take, takeWord } from "../../core/text/cursor.js";
import { fail, type Reporter } from "../../core/text/diagnostic.js";
import type { Token } from "../../core/text/earley.js";
import { type BadToken, type Lexed, tokenise } from "../../core/text/items.js";
import { matchAt, type Source, type Span } from "../../core/text/source.js";
import { atomOf, cursorAt, readDatum, SPACE } from "../data/datum.js";
import type { Value } from "../data/memory.js";
import { readExpectation } from "./expectation.js";
import type { Relation } from "./tree.js";

type Mark = "open" | "close" | "comma" | "arrow" | "binder";

/** Braces are `open` and `close` like parentheses while items are cut apart, and get their own types for the grammar. */
export type ExternalToken =
  | Token<Mark | "brace" | "unbrace" | "when" | "name" | "expectation", string>
  | Token<"datum", Value>
  | Token<"relation", { relation: Relation; holds: boolean }>;

const MARKS: readonly (readonly [Mark, RegExp])[] = [
  ["open", /[({]/y],
  ["close", /[)}]/y],
  ["comma", /,/y],
  ["arrow", /<-|[←⟵]/y],
  ["binder", /let(?=\s*\{)/y],
];

/** Each relation's signs, and then those that deny it. */
const RELATION_SIGNS: readonly (readonly [Relation, RegExp, RegExp])[] = [
  ["equal", /≡|==/y, /≢|!==/y],
  ["isomorphic", /≅|~=/y, /≇|!~=/y],
  ["strong", /≃|~~/y, /≄|!~~/y],
];

const WORD = /(?:(?!<-|!?[=~])[^\s(){}[\];,.·'‘’"“”#|`←⟵≡≢≅≇≃≄⊥\p{C}])+/uy;

const QUOTED_WORD = new RegExp(`${QUOTE_MARK.source}${WORD.source}(?=\\})`, "uy");

/** Whether an atom can be written with no quote mark. */
export const isBareAtom = (text: string): boolean => matchAt(WORD, text, 0) === text && text === text.toUpperCase();

/** Whether a symbol, in lower case, reads as a name. */
export const isName = (symbol: string): boolean => isBareAtom(symbol) && symbol !== symbol.toLowerCase();

export function lex(source: Source, reporter: Reporter): (ExternalToken | BadToken)[] {
  const cursor = cursorAt(source, 0, reporter);
  const skip = ({ depth }: Lexed<ExternalToken>): void => {
    // Between arguments a semicolon is more likely a mistaken comma than a comment.
    const isSeparator = (): boolean => depth > 0 && matchAt(/;(?!;)/y, source.text, cursor.offset) !== undefined;
    while (!isSeparator() && take(cursor, SPACE) !== undefined);
  };
  return tokenise(cursor, skip, ({ tokens, depth }) => readToken(cursor, depth, tokens.at(-1)));
}

function readToken(cursor: Cursor, depth: number, previous: Token | undefined): ExternalToken {
  const start = cursor.offset;
  const span = (): Span => spanFrom(cursor, start);
  // In let{x <- 'A} the brace is not a part of the atom.
  const atom = take(cursor, QUOTED_WORD);
  if (atom) return { type: "datum", value: atomOf(atom.slice(1)), span: span() };
  if (take(cursor, QUOTE_MARK)) return { type: "datum", value: readDatum(cursor), span: span() };
  for (const [type, pattern] of MARKS) {
    const value = take(cursor, pattern);
    if (value) return { type, value, span: span() };
  }
  for (const [relation, sign, denial] of RELATION_SIGNS) {
    const holds = take(cursor, sign) !== undefined;
    if (holds || take(cursor, denial)) return { type: "relation", value: { relation, holds }, span: span() };
  }
  if (take(cursor, /=/y)) {
    if (depth > 0) fail(span(), "= cannot stand inside brackets", "to bind, use <-; to compare, use eq(x, y)");
    return { type: "expectation", value: readExpectation(cursor), span: span() };
  }
  if (take(cursor, /;/y)) fail(span(), "arguments are parted by commas", "# starts a comment");
  if (take(cursor, /[[\]]/y)) fail(span(), "square brackets belong to pure LISP", "write f(x, y) and if(p, a, b)");
  if (take(cursor, /#\d+[=#]/y)) fail(span(), "a label belongs to a quoted datum", "as in '#1=(A . #1#)");
  if (take(cursor, /["“”]/y)) fail(span(), "there are no strings", "use an atom, or a comment");
  if (take(cursor, /[.·]/y)) fail(span(), "a dot makes a pair only inside a quoted datum, such as '(A . B)");

  if (take(cursor, /`/y)) fail(span(), "there is no backquote", "use ' for a datum, or build the list with cons");

  const word = takeWord(cursor, WORD);
  if (word === word.toUpperCase()) return { type: "datum", value: atomOf(word), span: span() };
  if (/^\P{L}*\p{Lu}/u.test(word)) {
    const advice = `write ${word.toLowerCase()} for a variable or function, or ${word.toUpperCase()} for an atom`;
    fail(span(), `${word} mixes upper and lower case`, advice);
  }
  const followsExpression = previous?.value === ")" || previous?.type === "name" || previous?.type === "datum";
  const isWhen = word === "when" && depth === 0 && followsExpression && cursor.source.text[cursor.offset] !== "(";
  return { type: isWhen ? "when" : "name", value: nameOf(word), span: span() };
}
