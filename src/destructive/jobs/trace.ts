// How the steps of a reduction are written: an expression and its memory, e ; μ.
import type { OnTrace, TraceOptions } from "../../core/subject.js";
import { refuse } from "../../core/text/diagnostic.js";
import { escapeLatex } from "../../core/text/latex.js";
import { oneLine } from "../../core/text/layout.js";
import { clip } from "../../core/text/words.js";
import { rangeOf } from "../../core/watching.js";
import { cellNamer, diagramOf } from "../data/diagram.js";
import { bitsSetIn, type Cell, cellsOf, isCell, type Value } from "../data/memory.js";
import { FIELD_SET } from "../engines/operations.js";
import type { Reduction } from "../engines/reduction.js";
import { exprDoc } from "../syntax/layout.js";
import { type ClosedExpr, type Expr, partsOf, spell } from "../syntax/tree.js";

/** These keep one step of a trace readable: the cells listed, the cells drawn, and the characters of its expression. */
const CELLS_SHOWN = 8;
const CELLS_DRAWN = 24;
const WIDTH = 160;

/** Breadth first, so that a long list behind one of `cells` cannot crowd out the others. */
function nearest(cells: readonly Cell[]): Cell[] {
  const found = new Set(cells);
  for (const { car, cdr } of found) {
    if (found.size >= CELLS_DRAWN) break;
    for (const next of [car, cdr].filter(isCell)) found.add(next);
  }
  return [...found].slice(0, CELLS_DRAWN);
}

/**
 * Makes the callback that reports each reduction step. A step is printed at once, since later steps may change its
 * cells.
 */
export function tracer(closed: ClosedExpr, options: TraceOptions, onTrace: OnTrace): (step: Reduction) => void {
  const { engine = "reduction", full, latex, detailed } = options;
  if (engine !== "reduction") refuse(`the engine "${engine}" cannot trace destructive Lisp`, "use reduction");
  const nameOf = cellNamer();
  const content = (value: Value): string => (isCell(value) ? nameOf(value) : String(value));
  const written = (e: Expr): string => clip(oneLine(exprDoc(e, nameOf)), full ? Infinity : WIDTH);
  const cellsIn = (e: Expr): Cell[] =>
    [...partsOf(e)].flatMap((p) => (p.kind === "constant" && isCell(p.value) ? [p.value] : []));

  function contents(cell: Cell): string {
    const bits = bitsSetIn(cell).map((bit) => ` ${bit}=1`);
    return `${nameOf(cell)}: (${content(cell.car)} . ${content(cell.cdr)})${bits.join("")}`;
  }

  /** Only the cells that the expression can reach are shown. */
  function description(expression: string, named: readonly Cell[]): string {
    const cells = [...cellsOf(named, full ? Infinity : CELLS_SHOWN + 1)];
    const shown = cells.map((cell, i) => (full || i < CELLS_SHOWN ? contents(cell) : "…"));
    const text = `${expression} ; {${shown.join(", ")}}`;
    return latex ? `\\texttt{${escapeLatex(text)}}` : text;
  }

  let before = description(written(closed.expr), cellsIn(closed.expr));
  return ({ redex, result, whole }) =>
    onTrace(0, () => {
      const from = before;
      const after = whole();
      const expression = written(after);
      const named = cellsIn(after);
      before = description(expression, named);
      const rule = redex.kind === "operation" ? spell(redex.name) : redex.kind;
      const step = { depth: 0, rule, from, to: before };
      if (!detailed) return step;
      const field = redex.kind === "operation" ? FIELD_SET[redex.name] : undefined;
      const changed = result.kind === "constant" ? result.value : undefined;
      const changesIn = (cell: Cell) => (field && cell === changed ? [field] : []);
      const boxOf = (cell: Cell) => diagramOf([], { others: [cell], most: 1, nameOf, changesIn }).boxes;
      const detail = {
        redex: written(redex),
        result: written(result),
        bindings: [],
        hidden: 0,
        place: rangeOf(redex.span),
        whole: expression,
        diagram: { roots: [], boxes: nearest([...cellsIn(result), ...named]).flatMap(boxOf) },
      };
      return { ...step, detail };
    });
}
