// From S-expressions back to forms and functions: the inverse of code.ts.
import { brief } from "../../core/data/print.js";
import { isAtom, NIL } from "../../core/data/sexpr.js";
import { isNumeral } from "../../core/text/cursor.js";
import { fail, InputError } from "../../core/text/diagnostic.js";
import { textOf } from "../../core/text/source.js";
import type { Dialect } from "../syntax/dialect.js";
import { elementsOf, type Located } from "../syntax/s-nodes.js";
import * as tree from "../syntax/tree.js";
import { foreignAdvice } from "./foreign.js";

/** The atom at the head of a list. */
export const headOf = ({ datum }: Located): string | undefined =>
  !isAtom(datum) && isAtom(datum.car) ? datum.car : undefined;

export const isFunctionCode = (node: Located): boolean => ["LAMBDA", "LABEL"].includes(headOf(node) ?? "");

export function properList(node: Located, what: string): readonly Located[] {
  return elementsOf(node) ?? fail(node.span, `${what} must be a list, with no dot; this is ${brief(node.datum)}`);
}

/** The two elements that `items` must be. */
export function exactlyTwo(items: readonly Located[], whole: Located, rule: string): [Located, Located] {
  const [first, second, surplus] = items;
  if (!first || !second || surplus) fail((surplus ?? whole).span, rule);
  return [first, second];
}

export function decodeName({ datum, span }: Located): tree.Name {
  if (!isAtom(datum) || isNumeral(datum)) fail(span, `a name is expected here, not ${brief(datum)}`);
  return datum;
}

export function decodeParameters(node: Located): tree.Name[] {
  return properList(node, "the parameters").map((param) => {
    const name = decodeName(param);
    if (/^&(?:REST|OPTIONAL|KEY|BODY|AUX)$/.test(name)) fail(param.span, `pure LISP has no ${name} parameters`);
    return name;
  });
}

export function decodeForm(node: Located, dialect: Dialect): tree.Form {
  const { datum, span } = node;
  if (isAtom(datum)) {
    const isConstant = isNumeral(datum) || (datum === NIL && /^\([\s,]*\)$/.test(textOf(span)));
    return isConstant ? tree.constant(datum, span) : tree.variable(datum, span);
  }
  if (isFunctionCode(node)) return tree.funarg(decodeFunction(node, dialect), true, span);
  const [head = node, ...rest] = properList(node, "a form");
  const form = (part: Located): tree.Form => decodeForm(part, dialect);
  if (head.datum === "QUOTE") {
    const [, quoted] = exactlyTwo([head, ...rest], node, "QUOTE takes exactly one S-expression");
    const fn = dialect.funarg && isFunctionCode(quoted) ? wellFormed(() => decodeFunction(quoted, dialect)) : undefined;
    return fn ? tree.funarg(fn, false, span) : tree.constant(quoted.datum, span);
  }
  if (head.datum === "COND") {
    const clauses = rest.map((clause) => {
      const rule = "a clause of COND takes a test and a result";
      const [test, result] = exactlyTwo(properList(clause, "a clause of COND"), clause, rule);
      return { test: form(test), result: form(result) };
    });
    return tree.conditional(clauses, span);
  }
  // (LET ((X …)) …) is no call, and what is wrong with it is the LET.
  const advice = isAtom(head.datum) ? foreignAdvice(head.datum) : undefined;
  const args = advice ? (wellFormed(() => rest.map(form)) ?? fail(head.span, advice)) : rest.map(form);
  return tree.call(decodeFunction(head, dialect), args, span);
}

export function decodeFunction(node: Located, dialect: Dialect): tree.Fn {
  const { datum, span } = node;
  if (isAtom(datum) && !isNumeral(datum)) return tree.named(datum, span);
  if (!isFunctionCode(node)) {
    const advice = "a function is a name, a LAMBDA or a LABEL; if this list is data, put a ' before the whole list";
    fail(span, `${brief(datum)} is not a function`, advice);
  }
  const parts = properList(node, "a function").slice(1);
  if (headOf(node) === "LAMBDA") {
    const [params, body] = exactlyTwo(parts, node, "LAMBDA takes a list of parameters and one form");
    return tree.lambda(decodeParameters(params), decodeForm(body, dialect), span);
  }
  const [name, body] = exactlyTwo(parts, node, "LABEL takes a name and a function");
  return tree.recursion("label", decodeName(name), decodeFunction(body, dialect), span);
}

function wellFormed<T>(decode: () => T): T | undefined {
  try {
    return decode();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
