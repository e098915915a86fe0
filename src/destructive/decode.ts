// Reads forms of the internal language back as items of the external one, where it has them.
import { fail } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";
import { isName } from "./lexer.js";
import { elementsOf, isCell, NIL, revisited, type Value } from "./memory.js";
import { brief } from "./print.js";
import type { Form } from "./program.js";
import { call, constant, type Expr, type Item, type Name, type Variable } from "./tree.js";

export function decode({ make, span: whole, expected }: Form): Item {
  const places = new WeakMap();
  const form = make(places);
  const spanOf = (value: Value): Span => (isCell(value) && places.get(value)) || whole;
  const refuse = (value: Value, why: string): never =>
    fail(spanOf(value), `${brief(value, 30)} has no counterpart in the external language: ${why}`);

  const partsOf = (value: Value, count?: number): Value[] => {
    const parts = elementsOf(value) ?? refuse(value, "it is not a list");
    return count === undefined || parts.length === count ? parts : refuse(value, `it should have ${count} elements`);
  };
  const nameOf = (value: Value = NIL): Name =>
    typeof value === "string" && isName(value) ? value : refuse(value, "it cannot be a name there");
  const variable = (value?: Value): Variable => ({ kind: "variable", name: nameOf(value), span: whole });

  function expr(value: Value = NIL, bound: ReadonlySet<Value> = new Set()): Expr {
    // An atom that nothing binds is its own value.
    if (!isCell(value)) return bound.has(value) ? variable(value) : constant(value, whole);
    const span = spanOf(value);
    if (value.car === "QUOTE") {
      const [, datum = NIL] = partsOf(value, 2);
      return isCell(datum) ? { kind: "quote", datum, span } : constant(datum, span);
    }
    if (revisited([value]).looping.has(value)) refuse(value, "it is a part of itself");
    if (value.car === "LET") {
      const [, bindings = NIL, body] = partsOf(value, 3);
      const pairs = partsOf(bindings).map((pair) => partsOf(pair, 2));
      const names = pairs.map(([name]) => variable(name));
      const inner = new Set([...bound, ...names.map(({ name }) => name)]);
      return { kind: "let", names, args: pairs.map(([, arg]) => expr(arg, bound)), body: expr(body, inner), span };
    }
    if (["EVAL", "DEFUN", "DEFMACRO", "SETQ"].includes(String(value.car))) {
      refuse(value, "there, a program cannot run or define anything that it has computed");
    }
    const [head, ...args] = partsOf(value);
    return call(
      nameOf(head),
      args.map((arg) => expr(arg, bound)),
      span,
    );
  }

  if (!isCell(form) || form.car !== "DEFUN") return { kind: "query", expr: expr(form), expected, span: whole };
  const [, name, names = NIL, body] = partsOf(form, 4);
  const params = partsOf(names).map(variable);
  return { kind: "definition", name: nameOf(name), params, body: expr(body, new Set(partsOf(names))), span: whole };
}
