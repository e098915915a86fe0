// Warnings about code that is legal but probably not what its author meant.
import type { Advice } from "../../core/text/hints.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { textOf } from "../../core/text/source.js";
import { spell } from "../syntax/print-m.js";
import { ARITY, contentOf, type Fn, type Form, isPrimitive, type Name, nodesOf, primitivesOf } from "../syntax/tree.js";
import { code } from "./code.js";
import { decodeForm } from "./decode.js";
import { DEFINERS } from "./decode-items.js";
import { foreignAdvice } from "./foreign.js";
import type { Library } from "./link.js";
import { bindersIn, type Program } from "./program.js";
import { usageOf } from "./usage.js";

/**
 * Warns of surplus arguments, repeated parameters, clauses with no test, and names from larger Lisps. A run would stick on a
 * call that is short of a function or an argument, and say so. Where a program `isAnalysed`, such a call is silently ⊥.
 */
export function warnOfSlips(
  { items, bindings, dialect, reporter }: Program,
  library: Library,
  isAnalysed: boolean,
): void {
  const own = new Map(bindings.map((entry) => [entry.name, entry]));
  const { labels, parameters } = bindersIn(items);
  const mayBeRebound = (name: Name): boolean => labels.has(name) || parameters.has(name);
  const definitionOf = (name: Name): Fn | undefined => {
    const value = (own.get(name) ?? library.get(name))?.value;
    return value?.kind === "constant" ? undefined : value;
  };
  const arityOf = (fn: Fn | undefined, mayLookUp: boolean): number => {
    if (!fn) return Infinity;
    if (fn.kind === "primitive") return ARITY[fn.name];
    if (fn.kind === "lambda") return fn.params.length;
    if (fn.kind !== "name") return arityOf(fn.body, mayLookUp);
    return mayLookUp && !mayBeRebound(fn.name) ? arityOf(definitionOf(fn.name), false) : Infinity;
  };

  let isForeignTold = false;
  for (const node of items.flatMap((item) =>
    (item.kind === "law" ? item.form.args : [contentOf(item)]).flatMap(nodesOf),
  )) {
    if (node.kind === "lambda") {
      const repeated = node.params.find((name, i) => node.params.indexOf(name) < i);
      if (repeated) reporter.warn(node.span, `the parameter ${spell(repeated)} is repeated; the first one wins`);
    } else if (node.kind === "conditional") {
      for (const { test } of node.clauses) {
        const head = test.kind === "funarg" ? test.fn : test;
        const isBare = "name" in head && test.span.source.text[test.span.start - 1] === "(" && !mayBeRebound(head.name);
        if (isBare && (isPrimitive(head.name) || head.name === "QUOTE" || definitionOf(head.name))) {
          const advice = `write (T (${head.name} …)) for a last resort, or ((${head.name} …) result) for a test`;
          reporter.warn(
            test.span,
            `this clause lacks a test or a pair of brackets: its test is the bare name ${spell(head.name)}`,
            advice,
          );
        }
      }
    } else if (node.kind === "call") {
      const { fn, args } = node;
      const arity = arityOf(fn, true);
      const surplus = args[arity];
      if (surplus) {
        const counts = `the function takes ${arity} and is given ${args.length}`;
        reporter.warn(surplus.span, `surplus argument: ${counts}; it is evaluated, then dropped`);
      }
      if (isAnalysed && args.length < arity && arity < Infinity && !dialect.lenient)
        reporter.warn(node.span, `the function takes ${arity} and is given ${args.length}, so this call has no value`);
      if (fn.kind !== "name" || mayBeRebound(fn.name) || definitionOf(fn.name)) continue;
      const advice: Advice[] = isForeignTold ? [] : foreignAdvice(fn.name, dialect);
      // The run may stick in an argument, long before it would find that the function is missing.
      if (advice.length > 0) reporter.warn(fn.span, `${spell(fn.name)} is not defined`, ...advice);
      else if (isAnalysed && !own.has(fn.name)) {
        const nearest = didYouMean(fn.name, [...own.keys(), ...library.names(), ...primitivesOf(dialect)], spell);
        reporter.warn(fn.span, `${spell(fn.name)} is not defined, so this call has no value`, ...nearest);
      }
      isForeignTold ||= advice.length > 0;
    }
  }
}

/**
 * In a law, a lower-case `t` or `f` that is passed to a function looks like one more variable. Where it is read as a
 * truth value, the law says less than it seems to.
 */
export function warnOfFalseVariables(forms: readonly Form[], { bindings, dialect, reporter }: Program): void {
  for (const form of forms) {
    const { freeVariables } = usageOf(form);
    const isTruthValue = (node: Form): boolean =>
      node.kind === "variable"
        ? dialect.lenient && freeVariables.has(node.name) && !bindings.some(({ name }) => name === node.name)
        : node.kind === "constant";
    const args = nodesOf(form).flatMap((node) => (node.kind === "call" ? node.args : []));
    // S-expressions commonly write truth as t, so there a whole side that is t says what it means.
    const suspects = args.filter((arg) => arg.kind === "variable" || form.kind !== "call" || !form.args.includes(arg));
    for (const name of ["t", "f"]) {
      const node = suspects.find((arg) => textOf(arg.span) === name && isTruthValue(arg));
      const value = name === "f" && dialect.lenient ? "NIL" : name.toUpperCase();
      const advice = "for a variable that ranges over all values, use another name";
      if (node) reporter.warn(node.span, `${name} is no variable here: it stands for the constant ${value}`, advice);
    }
  }
}

/** Warns where reading the S-expressions back would not give the same program. */
export function warnOfLosses({ items, bindings, dialect, reporter }: Program): void {
  const { labels, parameters } = bindersIn(items);
  const isBound = (name: Name): boolean =>
    labels.has(name) || parameters.has(name) || bindings.some((entry) => entry.name === name);
  const special = ["QUOTE", "COND", "LAMBDA", "LABEL", ...(dialect.funarg ? ["FUNCTION"] : [])];
  for (const item of items) {
    for (const node of nodesOf(contentOf(item))) {
      if (node.kind === "variable" && ["T", "F", "NIL"].includes(node.name) && !isBound(node.name)) {
        reporter.warn(node.span, `the unbound variable ${spell(node.name)} will be read back as a constant`);
      } else if (node.kind === "call" && node.fn.kind === "name") {
        const { name, span } = node.fn;
        const isTop = item.kind === "query" && item.form === node;
        if (special.includes(name) || (isTop && DEFINERS.includes(name))) {
          reporter.warn(span, `a call of the function ${spell(name)} will be read back as a ${name} form`, "rename it");
        }
      } else if (dialect.funarg && !dialect.extended && node.kind === "constant") {
        if (decodeForm({ datum: code(node), span: node.span }, dialect).kind === "funarg") {
          reporter.warn(node.span, "this constant will be read back as a quoted function");
        }
      } else if (node.kind === "funarg" && !node.closed && !("body" in node.fn)) {
        reporter.warn(node.span, "a quoted function name will be read back as a constant");
      }
    }
  }
}
