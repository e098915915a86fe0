// Reads forms of the internal language back as items of the external one, where it has them.
import { fail, InputError, Reporter } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import type { Places } from "../data/datum.js";
import { elementsOf, isCell, NIL, type Value } from "../data/memory.js";
import { brief } from "../data/print.js";
import { isName } from "../syntax/lexer.js";
import { call, constant, type Expr, type Item, type Name, partsOf, type Variable } from "../syntax/tree.js";
import { checkItems, type InternalForm, isDefinition } from "./program.js";

/** Turns forms into items, with a warning wherever an item would not mean what its form does. */
export function decodeForms(forms: readonly InternalForm[], reporter: Reporter): Item[] {
  const unbound = new Map<Value, Span>();
  const items = forms.map((form) => decode(form, unbound));
  const definitions = items.filter(isDefinition);
  const parts = items.flatMap((item) => [...partsOf(isDefinition(item) ? item.body : item.expr)]);

  const names = [
    ...definitions.flatMap((each) => [each, ...each.params]),
    ...parts.flatMap((e) => (e.kind === "let" ? e.names : [])),
  ];
  for (const name of new Set(names.map(({ name }) => name))) {
    const span = unbound.get(name);
    if (span) reporter.warn(span, `${name} becomes a constant here, though eval may find a binding of it`);
  }
  const datum = parts.find(({ kind }) => kind === "quote");
  if (datum && parts.some((e) => e.kind === "call" && e.name.startsWith("RPLAC"))) {
    reporter.warn(
      datum.span,
      "the external language builds a quoted list afresh each time, so changes to it will not last",
    );
  }
  try {
    checkItems(items, new Reporter());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.diagnostics) {
      reporter.warnings.push({
        ...problem,
        severity: "warning",
        message: `in the external language, ${problem.message}`,
        notes: [],
      });
    }
  }
  return items;
}

/** Adds to `unbound` the atoms that it takes for constants. */
function decode(
  { make, span: whole, expected }: InternalForm,
  unbound: Map<Value, Span>,
): Extract<Item, { kind: "definition" | "query" }> {
  const places: Places = new WeakMap();
  const form = make(places);
  const spanOf = (value: Value): Span => (isCell(value) && places.get(value)) || whole;
  const refuse = (value: Value, why: string): never =>
    fail(spanOf(value), `${brief(value, 30)} has no counterpart in the external language: ${why}`);
  const elements = (value: Value = NIL, least = 0, most = Infinity): Value[] => {
    const parts = elementsOf(value) ?? refuse(value, "it is not a list");
    return parts.length >= least && parts.length <= most ? parts : refuse(value, "it has the wrong number of elements");
  };
  const nameOf = (value: Value = NIL): Name =>
    typeof value === "string" && isName(value) ? value : refuse(value, "it cannot be a name there");
  const variable = (value?: Value): Variable => ({ kind: "variable", name: nameOf(value), span: whole });

  function body(values: readonly Value[], bound: ReadonlySet<Value>): Expr {
    const exprs = values.map((value) => expr(value, bound));
    return (exprs.length === 1 && exprs[0]) || call("SEQ", exprs, whole);
  }

  const open = new Set<Value>();

  function expr(value: Value = NIL, bound: ReadonlySet<Value> = new Set()): Expr {
    if (!isCell(value)) {
      if (bound.has(value)) return variable(value);
      unbound.set(value, whole);
      return constant(value, whole);
    }
    const span = spanOf(value);
    if (value.car === "QUOTE") {
      const [, datum = NIL] = elements(value, 2, 2);
      return isCell(datum) ? { kind: "quote", datum, span } : constant(datum, span);
    }
    if (open.has(value)) refuse(value, "it is a part of itself");
    if (["EVAL", "DEFUN", "DEFMACRO", "SETQ"].includes(String(value.car))) {
      refuse(value, "there, a program cannot run or define anything that it has computed");
    }
    open.add(value);
    const decoded = value.car === "LET" ? binder(value, bound) : application(value, bound);
    open.delete(value);
    return decoded;
  }

  function binder(value: Value, bound: ReadonlySet<Value>): Expr {
    const [, bindings, ...rest] = elements(value, 3);
    const pairs = elements(bindings).map((pair) => elements(pair, 2, 2));
    const names = pairs.map(([name]) => variable(name));
    const args = pairs.map(([, arg]) => expr(arg, bound));
    const inner = new Set([...bound, ...names.map(({ name }) => name)]);
    return { kind: "let", names, args, body: body(rest, inner), span: spanOf(value) };
  }

  function application(value: Value, bound: ReadonlySet<Value>): Expr {
    const [head, ...rest] = elements(value);
    const args = rest.map((arg) => expr(arg, bound));
    return call(nameOf(head), args, spanOf(value));
  }

  if (!isCell(form) || form.car !== "DEFUN") return { kind: "query", expr: expr(form), expected, span: whole };
  const [, name, names, ...rest] = elements(form, 4);
  const params = elements(names).map(variable);
  return { kind: "definition", name: nameOf(name), params, body: body(rest, new Set(elements(names))), span: whole };
}
