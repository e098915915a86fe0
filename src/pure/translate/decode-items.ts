// The top level of an S-expression program: the ways in which people write definitions, and the manual's doublets.
import { isAtom, NIL } from "../../core/data/sexpr.js";
import { fail, type Reporter } from "../../core/text/diagnostic.js";
import { hint } from "../../core/text/hints.js";
import { spanning } from "../../core/text/source.js";
import type { Dialect } from "../syntax/dialect.js";
import { queryOf } from "../syntax/expectation.js";
import { AS_DOUBLETS } from "../syntax/notation.js";
import { elementsOf, type Located } from "../syntax/s-nodes.js";
import { type Binding, binding, call, constant, type Item, lambda } from "../syntax/tree.js";
import {
  decodeForm,
  decodeFunction,
  decodeName,
  decodeParameters,
  exactlyTwo,
  headOf,
  isFunctionCode,
  properList,
  withoutRemarks,
} from "./decode.js";

/** The heads that make a definition at the top level. */
export const DEFINERS = ["DEFUN", "DEFINE", "DEFN"];

export function decodeItems(nodes: readonly Located[], dialect: Dialect, reporter: Reporter): Item[] {
  return nodes.flatMap((node, index) =>
    reporter.attempt((): Item[] => {
      if (isAtom(node.datum) && node.datum !== NIL) refuseStrayAtom(node, nodes[index + 1]);
      if (headOf(node) === "LABEL") {
        const fn = decodeFunction(node, dialect);
        if (fn.kind === "label") return [binding(fn.name, fn.body, node.span)];
      }
      if (DEFINERS.includes(headOf(node) ?? "")) return decodeDefinition(node, dialect);
      return [queryOf(decodeForm(node, dialect), node.span, reporter)];
    }),
  );
}

/** An atom is a form, but not in `(A B) = (A B)` or in `CONS (A B)`, which are other notations. */
export function refuseStrayAtom({ datum, span }: Located, next: Located | undefined): void {
  if (datum === "=")
    fail(
      span,
      "= belongs to M-expressions, and this text was read as S-expressions",
      "an expectation here is a comment, ; expect: A",
      hint("to read M-expressions", "from", "m"),
    );
  if (next && !isAtom(next.datum) && /^[^\S\n]*$/.test(span.source.text.slice(span.end, next.span.start))) {
    fail(span, `${datum} stands outside the list that follows it`, "move the ( before it", AS_DOUBLETS);
  }
}

function decodeDefinition(node: Located, dialect: Dialect): Binding[] {
  const [, first, ...written] = properList(node, "a definition");
  const rest = withoutRemarks(written);
  const [second] = rest;
  const word = headOf(node);
  if (first && !second && word !== "DEFUN") return decodeDefinitions(unquoted(first), dialect);
  if (first && second && rest.length === 1 && word !== "DEFUN") {
    // (DEFINE X (QUOTE A)), (DEFINE F (LAMBDA …)), or Scheme's (define (f x) …)
    if (isAtom(first.datum)) return [binding(decodeName(first), decodeValue(second, dialect), node.span)];
    const [name = first, ...params] = properList(first, "a name with its parameters");
    const fn = lambda(params.map(decodeName), decodeForm(second, dialect), node.span);
    return [binding(decodeName(name), fn, node.span)];
  }
  const [params, body] = exactlyTwo(rest, node, `${word} takes a name, a list of parameters and one form`);
  const fn = lambda(decodeParameters(params), decodeForm(body, dialect), node.span);
  return [binding(decodeName(first ?? node), fn, node.span)];
}

const unquoted = (node: Located): Located => (headOf(node) === "QUOTE" ? (elementsOf(node)?.[1] ?? node) : node);

/** `((name function) …)`, as LISP 1.5's DEFINE takes them. */
function decodeDefinitions(node: Located, dialect: Dialect): Binding[] {
  return properList(node, "what DEFINE takes").map((pair) => {
    const rule = "DEFINE takes a list of definitions, each a name and a function: ((F (LAMBDA …)) …)";
    const [name, fn] = exactlyTwo(elementsOf(pair) ?? [], pair, rule);
    return binding(decodeName(name), decodeFunction(fn, dialect), pair.span);
  });
}

function decodeValue(node: Located, dialect: Dialect): Binding["value"] {
  if (isFunctionCode(node)) return decodeFunction(node, dialect);
  const form = decodeForm(node, { ...dialect, funarg: false });
  if (form.kind === "constant") return form;
  if (form.kind !== "variable") fail(node.span, "a name can be bound only to a quoted constant or a function");
  if (!["T", "F", NIL].includes(form.name)) return decodeFunction(node, dialect);
  return constant(form.name === "F" && dialect.lenient ? NIL : form.name, node.span);
}

/** Reads each doublet: a function followed by the list of its arguments, which are not evaluated, as in `CONS (A (B))`. */
export function doubletsIn<T>(
  nodes: readonly Located[],
  reporter: Reporter,
  read: (fn: Located, args: readonly Located[], argList: Located) => T[],
): T[] {
  return nodes.flatMap((fn, index) =>
    reporter.attempt(() => {
      if (index % 2 === 1) return [];
      const argList = nodes[index + 1] ?? fail(fn.span, "a doublet needs a list of arguments after its function");
      return read(fn, properList(argList, "the arguments of a doublet"), argList);
    }),
  );
}

/** DEFINE's one argument is the list of definitions. People often leave out its outer parentheses. */
export const definitionsGiven = ([only, ...others]: readonly Located[], argList: Located): Located =>
  only && others.length === 0 && headOf(only) === undefined ? only : argList;

export function decodeDoublets(nodes: readonly Located[], dialect: Dialect, reporter: Reporter): Item[] {
  return doubletsIn(nodes, reporter, (fn, args, argList): Item[] => {
    if (fn.datum === "DEFINE") return decodeDefinitions(definitionsGiven(args, argList), dialect);
    const span = spanning(fn.span, argList.span);
    const constants = args.map((arg) => constant(arg.datum, arg.span));
    return [queryOf(call(decodeFunction(fn, dialect), constants, span), span, reporter)];
  });
}
