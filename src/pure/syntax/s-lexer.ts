// The tokens of S-expression programs. A list that is known to be data is one token, read by datum.ts.
import type { SExpr } from "../../core/data/sexpr.js";
import {
  ATOM,
  type Cursor,
  GAP,
  nameOf,
  QUOTE_MARK,
  skipGaps,
  spanFrom,
  take,
  takeWord,
} from "../../core/text/cursor.js";
import { fail, type Reporter } from "../../core/text/diagnostic.js";
import type { Token } from "../../core/text/earley.js";
import { type BadToken, type Lexed, tokenise } from "../../core/text/items.js";
import type { Source } from "../../core/text/source.js";
import { readDatum } from "./datum.js";

export type SToken = Token<"open" | "close" | "dot" | "quote" | "datum", SExpr>;

const MARKS: readonly (readonly [SToken["type"], RegExp, string])[] = [
  ["open", /\(/y, "("],
  ["close", /\)/y, ")"],
  ["dot", /[.·]/y, "."],
  ["quote", QUOTE_MARK, "QUOTE"],
  ["quote", /#'/y, "FUNCTION"],
];

/** With `doublets`, every second expression is a list of arguments, and so is data unless DEFINE takes it. */
export function lexS(source: Source, doublets: boolean, reporter: Reporter): (SToken | BadToken)[] {
  const cursor: Cursor = { source, reporter, gap: GAP.s, offset: 0 };
  let expressions = 0;
  const read = ({ tokens, depth }: Lexed<SToken>): SToken => {
    const [earlier, previous] = [tokens.at(-2), tokens.at(-1)];
    if (depth === 0 && previous && previous.type !== "quote") expressions++;
    const isData =
      (previous?.value === "QUOTE" && (previous.type === "quote" || earlier?.type === "open")) ||
      (doublets && depth === 0 && expressions % 2 === 1 && previous?.value !== "DEFINE");
    return readToken(cursor, isData);
  };
  return tokenise(cursor, () => skipGaps(cursor), read);
}

function readToken(cursor: Cursor, isData: boolean): SToken {
  const { source, offset: start } = cursor;
  const token = (type: SToken["type"], value: SExpr): SToken => ({ type, value, span: spanFrom(cursor, start) });
  if (isData && source.text[start] === "(") return token("datum", readDatum(cursor));
  for (const [type, pattern, value] of MARKS) if (take(cursor, pattern)) return token(type, value);
  if (take(cursor, /[[\]]/y)) {
    fail(spanFrom(cursor, start), "square brackets belong to M-expressions", "in an S-expression, use ( and )");
  }
  return token("datum", nameOf(takeWord(cursor, ATOM)));
}
