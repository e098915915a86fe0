// What the rules of grammar/s-expression.ne build.
import { list as listOf, NIL, type SExpr, split } from "../../core/data/sexpr.js";
import { fail } from "../../core/text/diagnostic.js";
import type { Token } from "../../core/text/earley.js";
import { type Span, spanning, textOf } from "../../core/text/source.js";

/** An S-expression with its place, and with those of its elements unless it was read as one constant. */
export interface Located {
  readonly datum: SExpr;
  readonly span: Span;
  readonly items?: readonly Located[];
  /** What follows the dot. */
  readonly tail?: Located;
}

export const leaf = ({ value, span }: Token<string, SExpr>): Located => ({ datum: value, span });

export function quoted(mark: Token<string, SExpr>, inner: Located): Located {
  const items = [leaf(mark), inner];
  return { datum: listOf([mark.value, inner.datum]), span: spanning(mark.span, inner.span), items };
}

export function list(open: Token, items: Located[], close: Token, tail?: Located): Located {
  const data = items.map(({ datum }) => datum);
  const located = { datum: listOf(data, tail?.datum), span: spanning(open.span, close.span) };
  return { ...located, items, ...(tail && { tail }) };
}

/** The elements of a proper list. */
export function elementsOf(node: Located): readonly Located[] | undefined {
  if (node.items && !node.tail) return node.items;
  const { items, tail } = split(node.datum);
  return tail === NIL ? items.map((datum) => ({ datum, span: node.span })) : undefined;
}

/** Two words with only a dot between them were meant as one. */
export function refuseDottedWord(before: Span, after: Span): void {
  const span = spanning(before, after);
  const word = textOf(span);
  if (/^[-+]?\d+\.\d+$/.test(word)) fail(span, `the dot in ${word} makes a pair: there are no decimal numbers`);
  if (/^[^\s().']+\.[^\s().']+$/.test(word))
    fail(span, `the dot in ${word} makes a pair, so it cannot be part of a name`, `write ${word.replace(".", "-")}`);
}
