// A term of pure LISP, as a call tree sees it.
import { type CallSite, isInLibrary } from "../../core/calls.js";
import { showUpTo } from "../../core/data/print.js";
import { isAtom, Pair, type SExpr } from "../../core/data/sexpr.js";
import { lazy, memoised } from "../../core/lazy.js";
import { isWithin, spanning } from "../../core/text/source.js";
import type { CallGraph, Reading, WatchedForm } from "../../core/watching.js";
import type { Dialect } from "../syntax/dialect.js";
import { showNode, spell } from "../syntax/print-m.js";
import {
  binding,
  type Clause,
  type Constant,
  conditional,
  type Fn,
  type Form,
  isForm,
  type Name,
  nodesOf,
} from "../syntax/tree.js";
import type { Origins } from "../translate/code.js";
import type { Term } from "../translate/program.js";
import { chooserFor, lambdaOf } from "./clauses.js";

function outlineOf({ alist }: Term): CallGraph {
  const labels = alist
    .flatMap(({ value }) => nodesOf(value))
    .flatMap((node) => (node.kind === "label" || node.kind === "mu" ? binding(node.name, node.body) : []));
  const paramsOf = (fn: Fn | Constant): readonly Name[] => {
    if (fn.kind === "lambda") return fn.params;
    return "body" in fn ? paramsOf(fn.body) : [];
  };
  const nameOf = (arg: Form): Name | undefined => (arg.kind === "variable" ? arg.name : undefined);
  const callsIn = (node: Form | Fn) => {
    if (node.kind === "call" && "name" in node.fn) return [{ name: node.fn.name, args: node.args.map(nameOf) }];
    return node.kind === "name" ? [{ name: node.name, args: [] }] : [];
  };
  return new Map(
    [...labels, ...alist].map(({ name, value }) => [
      name,
      { params: paramsOf(value), calls: nodesOf(value).flatMap(callsIn) },
    ]),
  );
}

/** `origins` are those of the programs that were coded on the way to `term`. */
export function watchingOf(term: Term, origins: Origins, dialect: Dialect): Omit<WatchedForm, "entry" | "run"> {
  const borrowed = new Set(term.alist.filter(({ span }) => isInLibrary(span)).map(({ name }) => name));
  const coded = new Map<unknown, Form | Fn>();
  for (const [cell, node] of origins) {
    // An entry of an alist holds its code in its cdr, and any other cell in its car.
    const isEntry = isAtom(cell.car) && !("name" in node && !("body" in node) && node.name === cell.car);
    const part = isEntry ? cell.cdr : cell.car;
    if (!isAtom(part) && !(isEntry && node.kind === "constant")) coded.set(part, node);
  }
  /** The forms of which a value is the list, as evlis takes it. */
  const formsIn = (value: unknown): (Form | Fn)[] => {
    const first = value instanceof Pair && !coded.has(value) ? origins.get(value) : undefined;
    return first && isForm(first) && (coded.has((value as Pair).car) || first.kind === "variable")
      ? [first, ...formsIn((value as Pair).cdr)]
      : [];
  };
  /** The same for clauses, as evcon takes them. */
  const clausesIn = (value: unknown): Clause[] => {
    const [test, result, surplus] = value instanceof Pair ? formsIn(value.car) : [];
    return test && result && !surplus ? [{ test, result } as Clause, ...clausesIn((value as Pair).cdr)] : [];
  };
  const written = memoised((node: Form | Fn) => showNode(node, dialect));
  const nodes = lazy(() => [term.form, ...term.alist.map(({ value }) => value)].flatMap(nodesOf));
  const names = lazy(() =>
    [...new Set(origins.values())].flatMap((node) =>
      node.kind === "variable" || node.kind === "name" || node.kind === "primitive" ? node : [],
    ),
  );

  const bindingOf = (name: Name) => term.alist.find((entry) => entry.name === name);
  const memberOf = (list: unknown, atom: unknown): Form | Fn | undefined => {
    if (!(list instanceof Pair)) return undefined;
    return (list.car === atom ? origins.get(list) : undefined) ?? memberOf(list.cdr, atom);
  };
  const reading: Reading = {
    bodyOf(name) {
      const entry = bindingOf(name);
      return entry && lambdaOf(entry.value)?.body.span;
    },
    codesOf: (span) => [...coded].flatMap(([value, node]) => (node.span === span ? [value] : [])),
    placeIn: (code, atom) =>
      (memberOf(code, atom) ?? (code instanceof Pair ? memberOf(code.car, atom) : undefined))?.span,
    takesList: memoised((name: Name) => {
      const entry = bindingOf(name);
      const fn = entry && lambdaOf(entry.value);
      // The translator writes that parameter and the body that unpacks it, and gives the body the whole function's place.
      return fn?.params.length === 1 && fn.params.join().includes("ARGUMENTS") && fn.body.span === fn.span;
    }),
    isQuotation: (value) => coded.get(value)?.kind === "constant",
    chooser(shown) {
      const chooserOf = memoised((name: Name) => {
        const entry = bindingOf(name);
        return entry && chooserFor(term, entry, shown);
      });
      return (name, args) => chooserOf(name)?.(args);
    },
  };

  return {
    reading,
    outline: outlineOf(term),
    isUsers: ({ name, span }) => !borrowed.has(name) && !isInLibrary(span),
    spell,
    written: (name, args) => `${name}[${args.join("; ")}]`,
    text: (value, limit) => showUpTo(value as SExpr, limit).text,
    asCode(value) {
      const node = coded.get(value);
      const forms = formsIn(value);
      const clauses = clausesIn(value);
      if (node || clauses.length > 0) return node ? written(node) : showNode(conditional(clauses), dialect);
      return forms.length > 0 ? `(${forms.map(written).join("; ")})` : undefined;
    },
    placeOf(value, near) {
      if (isAtom(value)) return near && names().find(({ name, span }) => name === value && isWithin(span, near))?.span;
      const [clause] = clausesIn(value);
      return (
        (coded.get(value) ?? formsIn(value)[0])?.span ?? (clause && spanning(clause.test.span, clause.result.span))
      );
    },
    clauseAround: memoised(({ span }: CallSite) => {
      const clauses = nodes().flatMap((node) => (node.kind === "conditional" ? node.clauses : []));
      return (
        clauses
          .map(({ test, result }) => spanning(test.span, result.span))
          .findLast((clause) => isWithin(span, clause)) ?? span
      );
    }),
  };
}
