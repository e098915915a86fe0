// The diagram of a memory.
import type { Content, Diagram } from "../../core/data/diagram.js";
import { bitsSetIn, type Cell, cellsOf, isCell, type Value } from "./memory.js";

/** Names cells c1, c2, … as it meets them. */
export function cellNamer(): (cell: Cell) => string {
  const names = new WeakMap<Cell, string>();
  let count = 0;
  return (cell) => {
    const name = names.get(cell) ?? `c${++count}`;
    names.set(cell, name);
    return name;
  };
}

export interface Drawing {
  /** Cells to draw although no root may reach them. */
  readonly others?: readonly Value[];
  /** The most boxes. */
  readonly most?: number;
  readonly nameOf?: (cell: Cell) => string;
  readonly changesIn?: (cell: Cell) => (keyof Cell)[];
}

export function diagramOf(roots: readonly (readonly [name: string, value: Value])[], drawing: Drawing = {}): Diagram {
  const { others = [], most, nameOf = cellNamer(), changesIn = () => [] } = drawing;
  const cells = [...cellsOf([...roots.map(([, value]) => value), ...others], most)];
  cells.forEach(nameOf);
  const content = (value: Value): Content => (isCell(value) ? { cell: nameOf(value) } : { atom: String(value) });
  return {
    roots: roots.map(([name, value]) => ({ name, content: content(value) })),
    boxes: cells.map((cell) => ({
      name: nameOf(cell),
      car: content(cell.car),
      cdr: content(cell.cdr),
      bits: bitsSetIn(cell),
      changed: changesIn(cell),
    })),
  };
}
