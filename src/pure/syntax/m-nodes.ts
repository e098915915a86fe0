// What the rules of grammar/m-expression.ne build. They must not throw: an Earley parser also builds readings
// that it later abandons. So an equation stays as it was written until m-reader.ts sees the whole item.
import type { SExpr } from "../../core/data/sexpr.js";
import type { Token } from "../../core/text/earley.js";
import { type Span, spanning } from "../../core/text/source.js";
import * as tree from "./tree.js";

type WordToken = Token<string, string>;

/** `left`, `left = right` or `left = ⊥`. */
export interface MEquation {
  readonly left: tree.Form;
  readonly right?: tree.Form | "⊥";
  readonly span: Span;
}

export const item = (left: tree.Form): MEquation => ({ left, span: left.span });

export const equation = (left: tree.Form, right: tree.Form): MEquation => ({
  left,
  right,
  span: spanning(left.span, right.span),
});

export const undefinedForm = (left: tree.Form, end: Span): MEquation => ({
  left,
  right: "⊥",
  span: spanning(left.span, end),
});

/** `∧`, `∨` and `~` are read as calls of lower-case names, which no program can bind. */
export const connective = (name: "and" | "or", p: tree.Form, q: tree.Form): tree.Form =>
  tree.call(tree.named(name), [p, q], spanning(p.span, q.span));

export const negation = (sign: WordToken, p: tree.Form): tree.Form =>
  tree.call(tree.named("not"), [p], spanning(sign.span, p.span));

export const constant = ({ value, span }: Token<string, SExpr>): tree.Form => tree.constant(value, span);

export const variable = ({ value, span }: WordToken): tree.Form => tree.variable(value, span);

export const call = (fn: tree.Fn, args: tree.Form[], close: WordToken): tree.Form =>
  tree.call(fn, args, spanning(fn.span, close.span));

export const conditional = (open: WordToken, clauses: tree.Clause[], close: WordToken): tree.Form =>
  tree.conditional(clauses, spanning(open.span, close.span));

export const bareFunction = (fn: tree.Fn): tree.Form => tree.funarg(fn, true, fn.span);

export const named = ({ value, span }: WordToken): tree.Fn => tree.named(value, span);

export const lambda = (word: WordToken, params: WordToken[], body: tree.Form, close: WordToken): tree.Fn =>
  tree.lambda(
    params.map(({ value }) => value),
    body,
    spanning(word.span, close.span),
  );

export const recursion = (word: WordToken, name: WordToken, body: tree.Fn, close: WordToken): tree.Fn =>
  tree.recursion(word.type === "mu" ? "mu" : "label", name.value, body, spanning(word.span, close.span));

export const infix = (sign: WordToken, x: tree.Form, y: tree.Form): tree.Form =>
  tree.call(named(sign), [x, y], spanning(x.span, y.span));

export const prefix = (sign: WordToken, x: tree.Form): tree.Form =>
  tree.call(named(sign), [x], spanning(sign.span, x.span));

export const group = (open: WordToken, form: tree.Form, close: WordToken): tree.Form =>
  form.kind === "call" ? { ...form, span: spanning(open.span, close.span) } : form;

export const computedCall = (head: tree.Form, args: tree.Form[], close: WordToken): tree.Form =>
  tree.call(tree.named("funcall", head.span), [head, ...args], spanning(head.span, close.span));

/** Until the program is whole, a law is a call of its sign. */
export function law(sign: Token<string, string>, parts: readonly tree.Form[]): MEquation {
  const span = spanning(parts[0]?.span ?? sign.span, parts.at(-1)?.span ?? sign.span);
  return item(tree.call(tree.named(/[≡=]/.test(sign.value) ? "≡" : "⊑", sign.span), parts, span));
}
