// From S-expressions back to forms and functions: the inverse of code.ts.
import { brief } from "../../core/data/print.js";
import { atomsOf, isAtom, NIL } from "../../core/data/sexpr.js";
import { isNumeral } from "../../core/text/cursor.js";
import { advised, fail, InputError, orRefusal } from "../../core/text/diagnostic.js";
import { textOf } from "../../core/text/source.js";
import { clip } from "../../core/text/words.js";
import type { Dialect } from "../syntax/dialect.js";
import { elementsOf, type Located, refuseDottedWord } from "../syntax/s-nodes.js";
import * as tree from "../syntax/tree.js";
import { adviceOnSyntax } from "./foreign.js";

/** The atom at the head of a list. */
export const headOf = ({ datum }: Located): string | undefined =>
  !isAtom(datum) && isAtom(datum.car) ? datum.car : undefined;

export const isFunctionCode = (node: Located): boolean => ["LAMBDA", "LABEL"].includes(headOf(node) ?? "");

export function properList(node: Located, what: string): readonly Located[] {
  const [last, { tail }] = [node.items?.at(-1), node];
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
  const args = orRefusal(() => rest.map(form));
  if (args instanceof InputError) {
    // In (LET ((X …)) …) the arguments seem wrong because it is no call.
    const advice = isAtom(head.datum) ? adviceOnSyntax(head.datum) : [];
    throw new InputError(args.diagnostics.map((problem) => advised(problem, ...advice)));
  }
  return tree.call(decodeFunction(head, dialect), args, span);
}

export function decodeFunction(node: Located, dialect: Dialect): tree.Fn {
  const { datum, span } = node;
  if (isAtom(datum) && !isNumeral(datum)) return tree.named(datum, span);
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
    const [params, body] = exactlyTwo(parts, node, "LAMBDA takes a list of parameters and one form");
    return tree.lambda(decodeParameters(params), decodeForm(body, dialect), span);
  }
  const [name, body] = exactlyTwo(parts, node, "LABEL takes a name and a function");
  return tree.recursion("label", decodeName(name), decodeFunction(body, dialect), span);
}
