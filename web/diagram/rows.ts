// A diagram as rows of boxes. Cdrs lead to the right for as long as they can, so a list reads as a list.
import type { Box, Content, Diagram } from "../../src/core/data/diagram.js";
import { clip } from "../../src/core/text/words.js";

export const HEIGHT = 30;
const LETTER = 8.5;
const SMALL_LETTER = 6.7;
const GAP = 26;
const MOST_LETTERS = 16;

/** One compartment of a box. `x` is measured from the start of its row. */
export interface Compartment {
  readonly kind: "name" | "bit" | "atom" | "nil" | "pointer" | "left-out" | "root";
  readonly text: string;
  readonly x: number;
  readonly width: number;
  readonly isChanged: boolean;
}

export interface Row {
  readonly boxes: readonly (readonly Compartment[])[];
  readonly width: number;
}

export interface Port {
  readonly row: Row;
  readonly x: number;
}

export interface Pointer {
  readonly from: Port;
  readonly to: Port;
  /** `next` joins neighbours in a row; `wrap` goes on with a list that was too long for its row. */
  readonly kind: "root" | "field" | "next" | "wrap";
  readonly isChanged: boolean;
}

type Unplaced = Omit<Compartment, "x"> & { readonly target?: string; readonly isCdr?: boolean };

/** Letters from outside the alphabetic scripts are mostly twice as wide. */
const lengthOf = (text: string): number => [...text].reduce((sum, letter) => sum + (letter > "\u2e7f" ? 2 : 1), 0);

const widthOf = (parts: readonly Unplaced[]): number => parts.reduce((sum, { width }) => sum + width, 0);

function partsOf(box: Box, drawn: ReadonlyMap<string, Box>): Unplaced[] {
  const small = (kind: Compartment["kind"], text: string, isChanged = false): Unplaced => ({
    kind,
    text,
    isChanged,
    width: text.length * SMALL_LETTER + 10,
  });
  const field = (side: "car" | "cdr"): Unplaced => {
    const content = box[side];
    const common = { isChanged: box.changed.includes(side), isCdr: side === "cdr", width: HEIGHT };
    if ("cell" in content && drawn.has(content.cell))
      return { ...common, kind: "pointer", text: "", target: content.cell };
    if ("atom" in content && content.atom === "NIL") return { ...common, kind: "nil", text: "" };
    const text = "cell" in content ? `${content.cell}…` : clip(content.atom, MOST_LETTERS);
    const width = Math.max(HEIGHT, lengthOf(text) * LETTER + 14);
    return { ...common, kind: "cell" in content ? "left-out" : "atom", text, width };
  };
  const bits = (["m", "f"] as const)
    .filter((bit) => box.bits.includes(bit) || box.changed.includes(bit))
    .map((bit) => small("bit", `${bit}=${box.bits.includes(bit) ? 1 : 0}`, box.changed.includes(bit)));
  return [small("name", box.name), ...bits, field("car"), field("cdr")];
}

const cellIn = (content: Content): string => ("cell" in content ? content.cell : "");

/** Roots that point at one cell share a label. */
function rootParts(roots: Diagram["roots"], drawn: ReadonlyMap<string, Box>): Unplaced[] {
  const labels = new Map<string | number, string[]>();
  roots.forEach(({ name, content }, index) => {
    const cell = cellIn(content);
    const label = clip(name, MOST_LETTERS);
    if (drawn.has(cell)) labels.set(cell, [...(labels.get(cell) ?? []), label]);
    else labels.set(index, [`${label} = ${"atom" in content ? clip(content.atom, MOST_LETTERS) : `${cell}…`}`]);
  });
  return Array.from(labels, ([key, names]) => {
    const text = names.join(", ");
    const width = Math.max(HEIGHT, lengthOf(text) * LETTER + 4);
    return { kind: "root", text, width, isChanged: false, ...(typeof key === "string" && { target: key }) };
  });
}

/** No row is wider than `room`, unless it holds a single box. */
export function rowsOf({ roots, boxes }: Diagram, room: number): { rows: Row[]; pointers: Pointer[] } {
  const drawn = new Map(boxes.map((box) => [box.name, box]));
  const rows: Row[] = [];
  const entries = new Map<string, Port & { readonly left: number }>();
  const exits: { part: Unplaced; from: Port; end: number; isWrap: boolean }[] = [];

  function addRow(unplaced: readonly Unplaced[][], wraps = false): void {
    const row = { boxes: [] as Compartment[][], width: -GAP };
    for (const parts of unplaced) {
      row.width += GAP;
      const placed = parts.map((part) => {
        const x = row.width;
        const port = { row, x: x + part.width / 2 };
        row.width += part.width;
        if (part.kind === "name") entries.set(part.text, { ...port, left: x });
        if (part.target)
          exits.push({ part, from: port, end: row.width, isWrap: wraps && part === unplaced.at(-1)?.at(-1) });
        return { ...part, x };
      });
      row.boxes.push(placed);
    }
    rows.push(row);
  }

  for (const part of rootParts(roots, drawn)) addRow([[part]]);

  // With no root to start from, the oldest cell goes first, which keeps a picture steady from step to step.
  const ordered =
    roots.length > 0 ? boxes : boxes.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  const tails = new Set(boxes.map(({ cdr }) => cellIn(cdr)));
  // The picture of one value starts with that value, even if a cdr leads back to it.
  const heads = roots.length === 1 ? [] : ordered.filter(({ name }) => !tails.has(name));
  const waiting = new Set(boxes);
  for (const head of [...heads, ...ordered]) {
    let row: Unplaced[][] = [];
    for (let box: Box | undefined = head; box && waiting.delete(box); box = drawn.get(cellIn(box.cdr))) {
      const parts = partsOf(box, drawn);
      if (row.length > 0 && widthOf([...row.flat(), ...parts]) + GAP * row.length > room) {
        addRow(row, true);
        row = [];
      }
      row.push(parts);
    }
    if (row.length > 0) addRow(row);
  }

  const pointers = exits.flatMap(({ part, from, end, isWrap }): Pointer[] => {
    const to = entries.get(part.target ?? "");
    if (!to) return [];
    const { isChanged } = part;
    if (part.isCdr && to.row === from.row && to.left === end + GAP)
      return [{ kind: "next", from, to: { row: to.row, x: to.left }, isChanged }];
    if (part.kind === "root") return [{ kind: "root", from, to, isChanged }];
    return [{ kind: isWrap ? "wrap" : "field", from, to, isChanged }];
  });
  return { rows, pointers };
}
