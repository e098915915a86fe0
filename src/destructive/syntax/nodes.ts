// What the rules of grammar/destructive.ne build. They must not throw, since an Earley parser also builds
// readings that it later abandons. So a definition stays an equation until reader.ts sees the whole item.

import type { Token } from "../../core/text/earley.js";
import { spanning } from "../../core/text/source.js";
import { isCell, type Value } from "../data/memory.js";
import type { Equation } from "./tree.js";
import { call, constant, type Expr, type Law, type Query, type Variable } from "./tree.js";

type Word = Token<string, string>;

export type EquationNode = Equation & { readonly kind: "equation" };

export const query = (expr: Expr, expected?: Word): Query => ({
  kind: "query",
  expr,
  expected: expected?.value,
  span: expr.span,
});

export const law = (
  left: Expr,
  sign: Token<string, Pick<Law, "relation" | "holds">>,
  right: Expr,
  assumption?: Expr,
): Law => ({
  kind: "law",
  left,
  right,
  assumption,
  ...sign.value,
  span: spanning(left.span, (assumption ?? right).span),
});

export const datum = ({ value, span }: Token<string, Value>): Expr =>
  isCell(value) ? { kind: "quote", datum: value, span } : constant(value, span);

export const variable = ({ value, span }: Word): Variable => ({ kind: "variable", name: value, span });

export const application = (name: Word, args: Expr[], close: Word): Expr =>
  call(name.value, args, spanning(name.span, close.span));

export const binder = (word: Word, bindings: { name: Word; value: Expr }[], body: Expr): Expr => ({
  kind: "let",
  names: bindings.map(({ name }) => variable(name)),
  args: bindings.map(({ value }) => value),
  body,
  span: spanning(word.span, body.span),
});
