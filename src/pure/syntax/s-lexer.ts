// The tokens of S-expression programs. A list that is known to be data is one token, read by datum.ts.
import { list, type SExpr } from "../../core/data/sexpr.js";
import { type Cursor, GAP, nameOf, QUOTE_MARK, skipGaps, spanFrom, take } from "../../core/text/cursor.js";
import { fail, type Reporter } from "../../core/text/diagnostic.js";
import type { Token } from "../../core/text/earley.js";
import { type BadToken, type Lexed, tokenise } from "../../core/text/items.js";
import { matchAt, type Source } from "../../core/text/source.js";
import { isPairDot, type Lexis, takeAtom, takeString } from "./atoms.js";
import { MODERN_GAP, readDatum, skipSharpComment } from "./datum.js";
import { skipExpression } from "./sharp.js";

export type SToken = Token<"open" | "close" | "dot" | "quote" | "datum", SExpr>;

type MarkPattern = readonly [SToken["type"], RegExp, string];

const MARKS: readonly MarkPattern[] = [
  ["open", /\(/y, "("],
  ["close", /\)/y, ")"],
  ["quote", QUOTE_MARK, "QUOTE"],
  ["quote", /#'/y, "FUNCTION"],
];

/** A word in lower case is one that no program can bind. */
const MODERN_MARKS: readonly MarkPattern[] = [
  ["quote", /#'/y, "function"],
  ["quote", /`/y, "backquote"],
  ["quote", /,@/y, "splice"],
  ["quote", /,/y, "comma"],
  ["datum", /#t(?:rue)?(?![\w-])/iy, "t"],
  ["datum", /#f(?:alse)?(?![\w-])/iy, "nil"],
  ["open", /\[/y, "["],
  ["close", /\]/y, "]"],
  ...MARKS,
];

/** After a backquote, a comma is not a space. */
const GAP_IN_TEMPLATE = /\s+|;.*/y;

/** The start of a macro's definition, up to its name. */
const MACRO_DEFINER = /\(\s*(?:defmacro|define-syntax(?:-rule)?|define-macro)\s+\(*\s*[^\s()[\]]+/iy;
const MACRO_RULES = /\(syntax-rules(?=\s*\()/iy;

/** What a card deck has between its doublets: a remark, a card for the monitor, or the brackets that follow STOP. */
const CARD =
  /(?<=^[ \t]*)(?:\*(?!\w+\*\s*\().*|(?:TEST|TST|SETSET|SET|FIN|DEBUG|TAPE|SIZE)(?![ \t]*\()(?!\S).*)|STOP(?![\w-])(?![ \t]*\()[\s)]*/imy;

/** With `doublets`, every second expression is a list of arguments, and so is data unless DEFINE takes it. */
export function lexS(
  source: Source,
  doublets: boolean,
  reporter: Reporter,
  lexis: Lexis = "classic",
): (SToken | BadToken)[] {
  const cursor: Cursor = { source, reporter, gap: lexis === "modern" ? MODERN_GAP : GAP.s, offset: 0 };
  let expressions = 0;
  /** The depth of the outermost backquote whose template has not ended. */
  let template = Infinity;

  const skip = ({ tokens, depth }: Lexed<SToken>): void => {
    const hasEnded = tokens.length > 0 && tokens.at(-1)?.type !== "quote";
    if (hasEnded && depth === 0) expressions++;
    if (hasEnded && depth <= template) template = Infinity;
    const isBetweenDoublets = doublets && lexis !== "classic" && depth === 0 && expressions % 2 === 0;
    do {
      if (template === Infinity) skipGaps(cursor);
      else while (take(cursor, GAP_IN_TEMPLATE) !== undefined);
    } while ((isBetweenDoublets && take(cursor, CARD)) || (lexis === "modern" && skipSharpComment(cursor, depth > 0)));
  };

  return tokenise(cursor, skip, ({ tokens, depth }) => {
    const earlier = tokens.at(-2);
    const previous = tokens.at(-1);
    const isQuoted = previous?.value === "QUOTE" && (previous.type === "quote" || earlier?.type === "open");
    const isArguments = doublets && depth === 0 && expressions % 2 === 1 && previous?.value !== "DEFINE";
    const mayBeMacro = lexis === "modern" && template === Infinity && !isQuoted;
    const macro = mayBeMacro ? takeMacro(cursor, depth === 0 ? MACRO_DEFINER : MACRO_RULES) : undefined;
    const token = macro ?? readToken(cursor, (isQuoted && template === Infinity) || isArguments, lexis);
    // The patterns of pmatch have commas, but no backquote.
    const opensPmatch = token.value === "PMATCH" && previous?.type === "open" && source.text[cursor.offset] !== ",";
    if (token.value === "backquote" || (lexis === "modern" && (token.value === "QUASIQUOTE" || opensPmatch)))
      template = Math.min(template, depth - Number(token.type === "datum"));
    return token;
  });
}

/** A macro is never expanded, so its text may hold any syntax. Only the words that `opening` matches are kept. */
function takeMacro(cursor: Cursor, opening: RegExp): SToken | undefined {
  const start = cursor.offset;
  const words = matchAt(opening, cursor.source.text, start)?.match(/[^\s()]+/g);
  if (words && skipExpression(cursor))
    return { type: "datum", value: list(words.map(nameOf)), span: spanFrom(cursor, start) };
  cursor.offset = start;
  return undefined;
}

function readToken(cursor: Cursor, isData: boolean, lexis: Lexis): SToken {
  const { source, offset: start } = cursor;
  const token = (type: SToken["type"], value: SExpr): SToken => ({ type, value, span: spanFrom(cursor, start) });
  if (isData && source.text[start] === "(") return token("datum", readDatum(cursor, lexis));
  for (const [type, pattern, value] of lexis === "modern" ? MODERN_MARKS : MARKS)
    if (take(cursor, pattern)) return token(type, value);
  if (isPairDot(cursor, lexis) && take(cursor, /./y)) return token("dot", ".");
  if (take(cursor, /[[\]]/y)) {
    fail(spanFrom(cursor, start), "square brackets belong to M-expressions", "in an S-expression, use ( and )");
  }
  // Every dialect reads a string here, since one may open a body.
  return token("datum", takeString(cursor) ?? takeAtom(cursor, lexis));
}
