// Box-and-pointer diagrams, as plain data for the page and as DOT for Graphviz.
import { clip } from "../text/words.js";
import { isAtom, type SExpr } from "./sexpr.js";

/** An atom, or a pointer to the cell of that name. A cell that was left out has no box. */
export type Content = { readonly atom: string } | { readonly cell: string };

export interface Box {
  readonly name: string;
  readonly car: Content;
  readonly cdr: Content;
  /** The bits that are 1. */
  readonly bits: readonly ("m" | "f")[];
  /** The fields that have just changed. */
  readonly changed: readonly ("car" | "cdr" | "m" | "f")[];
}

export interface Diagram {
  readonly roots: readonly { readonly name: string; readonly content: Content }[];
  readonly boxes: readonly Box[];
}

/** Pure LISP cannot tell one cell from an equal one, so its value is drawn as the tree that it prints as. */
export function treeDiagram(name: string, value: SExpr, most = Infinity): Diagram {
  const boxes: Box[] = [];
  let cells = 0;
  const content = (x: SExpr): Content => {
    if (isAtom(x)) return { atom: x };
    const index = cells++;
    const cell = `c${index + 1}`;
    if (index < most) boxes[index] = { name: cell, car: content(x.car), cdr: content(x.cdr), bits: [], changed: [] };
    return { cell };
  };
  return { roots: [{ name, content: content(value) }], boxes };
}

/** Graphviz reads no string or comment of more than 16 KB, and escapes make a text up to five times longer. */
const MOST_TEXT = 1000;

/** Text for a label. A record's label gives a meaning to braces, bars and angle brackets, and any label to entities. */
const label = (text: string): string =>
  clip(text, MOST_TEXT)
    .replace(/[\\"{}|<> ]/g, "\\$&")
    .replaceAll("&", "&amp;");

/** Any text, as lines that Graphviz passes over. */
export const dotComment = (text: string): string[] =>
  (text.match(new RegExp(`.{1,${MOST_TEXT}}`, "gu")) ?? [""]).map((line) => `// ${line}`);

/** For an outcome that has no cells to draw. */
export const wordDiagram = (name: string, word: string): Diagram => ({
  roots: [{ name, content: { atom: word } }],
  boxes: [],
});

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
