// Compares expressions as trees, up to the renaming of variables (alpha-equivalence, by de Bruijn levels).
// Printed text will not do: the operation f and a program's own function f print alike.
import { NOWHERE } from "../../core/text/source.js";
import { cellsOf, isCell, type Value } from "../data/memory.js";
import type { Expr, Name } from "./tree.js";

function shapeOfDatum(datum: Value): unknown {
  const numbers = new Map(Array.from(cellsOf([datum]), (cell, i) => [cell, i]));
  const part = (value: Value): unknown => (isCell(value) ? numbers.get(value) : [typeof value, String(value)]);
  return [part(datum), ...Array.from(numbers.keys(), ({ car, cdr }) => [part(car), part(cdr)])];
}

/**
 * An expression as plain data. Each node carries its kind, and each variable is its position in `scope`.
 * A variable that is not in scope is numbered in order of appearance. `callee` gives what stands for a defined function.
 */
export function shapeOf(expr: Expr, scope: readonly Name[], callee: (name: Name) => unknown = (name) => name): unknown {
  const free: Name[] = [];
  function shape(e: Expr, bound: readonly Name[]): unknown {
    const all = (args: readonly Expr[]): unknown[] => args.map((arg) => shape(arg, bound));
    switch (e.kind) {
      case "constant":
        return [e.kind, shapeOfDatum(e.value)];
      case "quote":
        return [e.kind, shapeOfDatum(e.datum)];
      case "variable":
        if (bound.includes(e.name)) return ["bound", bound.lastIndexOf(e.name)];
        if (!free.includes(e.name)) free.push(e.name);
        return ["free", free.indexOf(e.name)];
      case "let":
        return [e.kind, all(e.args), shape(e.body, [...bound, ...e.names.map(({ name }) => name)])];
      case "call":
        return [e.kind, callee(e.name), all(e.args)];
      case "operation":
        return [e.kind, e.name, all(e.args)];
      case "if":
      case "seq":
        return [e.kind, all(e.args)];
    }
  }
  return shape(expr, scope);
}

/**
 * A key for a table. Two lists of expressions have one key just when they are the same trees, after one renaming
 * of their variables. The variables in `fixed` may not be renamed.
 */
export function keyOf(exprs: readonly Expr[], fixed: readonly Name[] = []): string {
  return JSON.stringify(shapeOf({ kind: "seq", args: exprs, span: NOWHERE }, fixed));
}
