// The tokens of S-expression programs. A list that is known to be data is one token, read by datum.ts.
import type { SExpr } from "../sexpr/sexpr.js";
import { ATOM, type Cursor, GAP, nameOf, QUOTE_MARK, readDatum, skipGaps, spanFrom, take, takeWord } from "./datum.js";
import { fail, type Reporter } from "./diagnostic.js";
import type { Token } from "./earley.js";
import { type BadToken, Tally, tokenOrBad } from "./items.js";
import type { Source } from "./source.js";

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
  const tokens: (SToken | BadToken)[] = [];
  const tally = new Tally();
  let expressions = 0;
  for (skipGaps(cursor); cursor.offset < source.text.length; skipGaps(cursor)) {
    const start = cursor.offset;
    const [earlier, previous] = [tokens.at(-2), tokens.at(-1)];
    const isData =
      (previous?.value === "QUOTE" && (previous.type === "quote" || earlier?.type === "open")) ||
      (doublets && tally.depth === 0 && expressions % 2 === 1 && previous?.value !== "DEFINE");
    const token = tokenOrBad(
      () => readToken(cursor, isData),
      () => {
        take(cursor, /.*/y);
        return spanFrom(cursor, start);
      },
    );
    tokens.push(token);
    if (!tally.admits(token)) break;
    if (tally.depth === 0 && token.type !== "quote") expressions++;
  }
  return tokens;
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
