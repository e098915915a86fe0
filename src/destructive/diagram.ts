// Box-and-pointer diagrams, as plain data for the page and as DOT for Graphviz.
import { clip } from "../sexpr/print.js";
import { bitsSetIn, type Cell, cellsOf, isCell, type Value } from "./memory.js";

/** An atom, or a pointer to the cell of that name. A cell that was left out has no box. */
export type Content = { readonly atom: string } | { readonly cell: string };

export interface Box {
  readonly name: string;
  readonly car: Content;
  readonly cdr: Content;
  /** The bits that are 1. */
  readonly bits: readonly ("m" | "f")[];
  /** The fields that have just changed. */
  readonly changed: readonly (keyof Cell)[];
}

export interface Diagram {
  readonly roots: readonly { readonly name: string; readonly content: Content }[];
  readonly boxes: readonly Box[];
}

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

/** Text for a label. A record's label gives a meaning to braces, bars and angle brackets, and any label to entities. */
const label = (text: string): string => text.replace(/[\\"{}|<> ]/g, "\\$&").replaceAll("&", "&amp;");

export function toDot({ roots, boxes }: Diagram): string {
  const field = (content: Content): string => ("atom" in content ? label(content.atom) : "•");
  const lines = ['node [shape=record, fontname="Helvetica", height=0.3]', "edge [arrowsize=0.7]"];
  roots.forEach(({ name, content }, i) => {
    lines.push(`root${i} [shape=plaintext, label="${label(clip(name, 60))}"]`);
    if ("atom" in content) lines.push(`atom${i} [shape=plaintext, label="${label(content.atom)}"]`);
    lines.push(`root${i} -> ${"cell" in content ? content.cell : `atom${i}`}`);
  });
  for (const box of boxes) {
    const bits = box.bits.map((bit) => `|${bit}=1`).join("");
    lines.push(`${box.name} [label="{<car> ${field(box.car)}|<cdr> ${field(box.cdr)}${bits}}"]`);
    for (const side of ["car", "cdr"] as const) {
      const content = box[side];
      if ("cell" in content) lines.push(`${box.name}:${side}:${side === "car" ? "s" : "e"} -> ${content.cell}`);
    }
  }
  return ["digraph {", "  rankdir=LR", ...lines.map((line) => `  ${line}`), "}"].join("\n");
}
