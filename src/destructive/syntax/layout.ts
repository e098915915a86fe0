// Lays out programs of both languages.

import { arrange, type Doc, fill, join, oneLine, separated, stack, standingFor } from "../../core/text/layout.js";
import { type Cell, isCell, NIL, revisited, type Value } from "../data/memory.js";
import { showGraph } from "../data/print.js";
import type { Origins } from "../translate/code.js";
import { isBareAtom } from "./lexer.js";
import type { Equation, Step } from "./tree.js";
import { type Comparison, type Expr, type Item, RELATIONS, type Relation, spell } from "./tree.js";

/** How many parts of a special form stay together at its start, as in `(DEFUN F (X)`. */
const PARTS_ON_FIRST_LINE = new Map<Value, number>([
  ["DEFUN", 3],
  ["DEFMACRO", 3],
  ["LET", 2],
]);

/** An odd atom needs a space after it: it would run on into a brace, or lose its final dot before a comma. */
function quotation(value: Value): string {
  if (isCell(value)) return `'${showGraph(value)}`;
  return isBareAtom(String(value)) ? String(value) : `'${value} `;
}

/** Each part stands for its place in the source, which its code shares. `cellText` writes a cell that stands in the expression itself. */
export function exprDoc(expr: Expr, cellText: (cell: Cell) => string = quotation): Doc {
  const part = (e: Expr): Doc => standingFor(e.span, whole(e));
  const applied = (name: string, args: readonly Doc[]): Doc => join(`${name}(`, stack(separated(args, ",")), ")");
  function whole(e: Expr): Doc {
    switch (e.kind) {
      case "constant":
        return isCell(e.value) ? cellText(e.value) : quotation(e.value);
      case "quote":
        return quotation(e.datum);
      case "variable":
        return spell(e.name);
      case "let": {
        const bindings = e.names.map((name, i) => join(part(name), " <- ", part(e.args[i] ?? name)));
        return stack([join("let{", stack(separated(bindings, ",")), "}"), part(e.body)], 2);
      }
      case "if":
      case "seq":
        return applied(e.kind, e.args.map(part));
      case "operation":
      case "call": {
        const args = e.args.map(part);
        if (e.name !== "IFS") return applied(spell(e.name), args);
        const clauses = args.flatMap((_, i) => (i % 2 ? [] : [stack(separated(args.slice(i, i + 2), ","), 2)]));
        return applied("ifs", clauses);
      }
    }
  }
  return part(expr);
}

const DENIALS = { equal: "≢", isomorphic: "≇", strong: "≄" };

export function lawDoc({ left, right, assumption }: Comparison, relation: Relation, holds = true): Doc {
  const sign = (holds ? RELATIONS : DENIALS)[relation];
  const condition = assumption ? [join("when ", exprDoc(assumption))] : [];
  return stack([exprDoc(left), join(`${sign} `, exprDoc(right)), ...condition], 2);
}

export const equationText = ({ head, body, when }: Equation): string =>
  `${oneLine(exprDoc(head))} <- ${oneLine(exprDoc(body))}${when ? ` when ${oneLine(exprDoc(when))}` : ""}`;

export const stepText = ({ rule, subjects }: Step): string =>
  `step ${rule} ${subjects.map((subject) => oneLine(exprDoc(subject))).join(", ")}`.trimEnd();

export function itemDoc(item: Item): Doc {
  switch (item.kind) {
    case "definition": {
      const head = exprDoc({ kind: "call", name: item.name, args: item.params, span: item.span });
      return stack([join(head, " <-"), exprDoc(item.body)], 2);
    }
    case "query":
      return item.expected === undefined ? exprDoc(item.expr) : stack([exprDoc(item.expr), `= ${item.expected}`], 2);
    case "law":
      return lawDoc(item, item.relation, item.holds);
    case "derivation":
      return [
        `derive ${spell(item.name)}`,
        ...item.steps.flatMap((step) => [stepText(step), ...step.results.map((each) => `  ${equationText(each)}`)]),
        "end",
      ].join("\n");
  }
}

/** Items in canonical form, one a line. */
export const showItems = (items: readonly Item[]): string =>
  items.map((item) => `${oneLine(itemDoc(item))}\n`).join("");

/** A form of the internal language. One with labels stays on one line. */
export function formDoc(form: Value, origins?: Origins): Doc {
  function part(value: Value): Doc {
    if (!isCell(value)) return String(value);
    const parts: Doc[] = [];
    let onlyAtoms = true;
    let rest: Value = value;
    for (; isCell(rest); rest = rest.cdr) {
      parts.push(standingFor(origins?.get(rest), part(rest.car)));
      onlyAtoms &&= !isCell(rest.car);
    }
    if (rest !== NIL) parts.push(`. ${rest}`);
    const kept = PARTS_ON_FIRST_LINE.get(value.car) ?? 0;
    if (kept > 0) return join("(", stack([fill(parts.slice(0, kept)), ...parts.slice(kept)], 1), ")");
    if (onlyAtoms) return join("(", fill(parts), ")");
    return join("(", isCell(value.car) ? stack(parts) : arrange(String(value.car), parts), ")");
  }
  return revisited([form]).shared.size > 0 ? showGraph(form) : part(form);
}
