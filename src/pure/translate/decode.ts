// From S-expressions back to forms and functions: the inverse of code.ts.
import { brief } from "../../core/data/print.js";
import { atomsOf, isAtom, NIL } from "../../core/data/sexpr.js";
import { isNumeral } from "../../core/text/cursor.js";
import { fail, InputError, orRefusal } from "../../core/text/diagnostic.js";
import { textOf } from "../../core/text/source.js";
import { clip } from "../../core/text/words.js";
import { isString } from "../syntax/atoms.js";
import type { Dialect } from "../syntax/dialect.js";
import { elementsOf, type Located, refuseDottedWord } from "../syntax/s-nodes.js";
import * as tree from "../syntax/tree.js";

/** The atom at the head of a list. */
export const headOf = ({ datum }: Located): string | undefined =>
  !isAtom(datum) && isAtom(datum.car) ? datum.car : undefined;

export const isFunctionCode = (node: Located): boolean => ["LAMBDA", "LABEL"].includes(headOf(node) ?? "");

export function properList(node: Located, what: string): readonly Located[] {
  const last = node.items?.at(-1);
  const { tail } = node;
  if (last && tail) refuseDottedWord(last.span, tail.span);
  return elementsOf(node) ?? fail(node.span, `${what} must be a list, with no dot; this is ${brief(node.datum)}`);
}

/** The two elements that `items` must be. */
export function exactlyTwo(items: readonly Located[], whole: Located, rule: string): [Located, Located] {
  const [first, second, surplus] = items;
  if (!first || !second || surplus) fail((surplus ?? whole).span, rule);
  return [first, second];
}

export function decodeName({ datum, span }: Located): tree.Name {
  if (!isAtom(datum) || isNumeral(datum) || isString(datum)) fail(span, `a name is expected here, not ${brief(datum)}`);
  return datum;
}

export function decodeParameters(node: Located): tree.Name[] {
  return properList(node, "the parameters").map((param) => {
    const name = decodeName(param);
    if (/^&(?:REST|OPTIONAL|KEY|BODY|AUX)$/.test(name)) fail(param.span, `this dialect has no ${name} parameters`);
    return name;
  });
}

export function decodeForm(node: Located, dialect: Dialect): tree.Form {
  const { datum, span } = node;
  if (isString(datum)) fail(span, NO_STRINGS, "use an atom, or a comment");
  if (isAtom(datum)) {
    const isConstant = isNumeral(datum) || (datum === NIL && /^\([\s,]*\)$/.test(textOf(span)));
    return isConstant ? tree.constant(datum, span) : tree.variable(datum, span);
  }
  if (isFunctionCode(node)) return tree.funarg(decodeFunction(node, dialect), true, span);
  const [head = node, ...rest] = properList(node, "a form");
  const form = (part: Located): tree.Form => decodeForm(part, dialect);
  if (head.datum === "QUOTE") {
    const [, quoted] = exactlyTwo([head, ...rest], node, "QUOTE takes exactly one S-expression");
    if (isString(quoted.datum)) fail(quoted.span, NO_STRINGS);
    const fn = dialect.funarg && isFunctionCode(quoted) ? orRefusal(() => decodeFunction(quoted, dialect)) : undefined;
    return fn && !(fn instanceof InputError) ? tree.funarg(fn, false, span) : tree.constant(quoted.datum, span);
  }
  if (head.datum === "COND") {
    const clauses = rest.map((clause) => {
      const rule = "a clause of COND takes a test and a result";
      const [test, result] = exactlyTwo(properList(clause, "a clause of COND"), clause, rule);
      return { test: form(test), result: form(result) };
    });
    return tree.conditional(clauses, span);
  }
  const [bindings, ...body] = rest;
  const pairs = (head.datum === "LET" || head.datum === "LET*") && bindings?.items?.length ? bindings.items : [];
  if (pairs.length > 0 && pairs.every((pair) => headOf(pair) !== undefined && pair.items?.length === 2)) {
    const [only, surplus] = withoutRemarks(body);
    if (!only || surplus) fail((surplus ?? node).span, `${head.datum} takes a list of bindings and one form`);
    // No call can have this shape. It is left as one, of a name in lower case, until expand.ts knows what is bound.
    const applied = (some: readonly Located[], inner: tree.Form): tree.Form => {
      const parts = some.map((pair) => exactlyTwo(pair.items ?? [], pair, "a binding is a name and a form"));
      const fn = tree.lambda(
        parts.map(([name]) => decodeName(name)),
        inner,
        span,
      );
      return tree.call(
        tree.named(String(head.datum).toLowerCase(), head.span),
        [
          tree.call(
            fn,
            parts.map(([, value]) => form(value)),
            span,
          ),
        ],
        span,
      );
    };
    return head.datum === "LET"
      ? applied(pairs, form(only))
      : pairs.reduceRight((inner, pair) => applied([pair], inner), form(only));
  }
  return tree.call(decodeFunction(head, dialect), rest.map(form), span);
}

/** Without the strings and declarations that stand before the last form. */
export const withoutRemarks = (parts: readonly Located[]): Located[] =>
  parts.filter(
    (part, i) =>
      i === parts.length - 1 ||
      !(
        isString(part.datum) ||
        (headOf(part) === "DECLARE" && i > 0) ||
        (headOf(part) === "DECLARE" && !isAtom(elementsOf(part)?.[1]?.datum ?? NIL))
      ),
  );

const NO_STRINGS = "this dialect has no strings";

export function decodeFunction(node: Located, dialect: Dialect): tree.Fn {
  const { datum, span } = node;
  if (isAtom(datum) && !isNumeral(datum) && !isString(datum)) return tree.named(datum, span);
  if (!isFunctionCode(node)) {
    const asResult = `to call a function that is a result, bind it first: ((lambda (g) (g …)) ${clip(textOf(span), 40)})`;
    const asData = "a function is a name, a LAMBDA or a LABEL; if this list is data, put a ' before the whole list";
    const isCall = headOf(node) !== undefined && headOf(node) !== "QUOTE" && !isNumeral(headOf(node) ?? "");
    const isCode =
      isCall && (dialect.funarg || [...atomsOf(datum)].some((atom) => atom === "QUOTE" || atom === "LAMBDA"));
    fail(span, `${brief(datum)} is not a function`, isCode ? asResult : asData);
  }
  const parts = properList(node, "a function").slice(1);
  if (headOf(node) === "LAMBDA") {
    const [params, body] = exactlyTwo(withoutRemarks(parts), node, "LAMBDA takes a list of parameters and one form");
    return tree.lambda(decodeParameters(params), decodeForm(body, dialect), span);
  }
  const [name, body] = exactlyTwo(parts, node, "LABEL takes a name and a function");
  return tree.recursion("label", decodeName(name), decodeFunction(body, dialect), span);
}
