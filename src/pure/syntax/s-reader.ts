import { fail, type Reporter } from "../../core/text/diagnostic.js";
import { parser } from "../../core/text/earley.js";
import { readItems } from "../../core/text/items.js";
import { NOWHERE, type Source, type Span } from "../../core/text/source.js";
import type { Lexis } from "./atoms.js";
import { refuseMismatch } from "./datum.js";
import grammar from "./generated/s-expression.js";
import { lexS, type SToken } from "./s-lexer.js";
import type { Located } from "./s-nodes.js";
import { refuseDottedWord } from "./s-nodes.js";

const parseExpression = parser<SToken, Located>(grammar, (tokens, index, expected) => {
  const { type, span } = tokens[index] ?? tokens.at(-1) ?? { span: NOWHERE };
  const dot = tokens.findLastIndex((token, i) => i < index && token.type === "dot");
  const before = tokens[dot - 1];
  const after = tokens[dot + 1];
  if (before && after && dot >= index - 2) refuseDottedWord(before.span, after.span);
  if (tokens[index - 1]?.type === "quote") fail(span, "a quote mark must be followed by an atom or a list");
  if (index === 0 && type === "close") fail(span, "this ) closes nothing");
  if (expected.size === 1 && expected.has("close")) {
    fail(span, "only one thing may follow the dot of a pair, so ) is expected here");
  }
  fail(span, "a dot must stand between two things");
});

/** Reads the S-expressions of a file, each with its place. */
export function readS(source: Source, doublets: boolean, reporter: Reporter, lexis?: Lexis): Located[] {
  const tokens = lexS(source, doublets, reporter, lexis);
  return readItems(
    tokens,
    reporter,
    (index) => tokens[index - 1]?.type === "quote",
    (item: readonly SToken[]) => {
      const open: Span[] = [];
      for (const { type, span } of item) {
        if (type === "open") open.push(span);
        else if (type === "close" && open.length > 0) refuseMismatch(open.pop() ?? span, span);
      }
      return parseExpression(item);
    },
  );
}
