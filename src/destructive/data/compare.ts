// The relations between values of Mason 1986, chapter 3. Both end on cycles, in near-linear time.
import { InputError } from "../../core/text/diagnostic.js";
import { readOnly } from "./datum.js";
import { type Cell, isCell, type Value } from "./memory.js";

/** Lisp equality, ≡: the values unfold to the same tree. Cells once taken for equal are never compared again. */
export function areEqual(left: Value, right: Value): boolean {
  const parents = new Map<Cell, Cell>();
  const representative = (cell: Cell): Cell => {
    let current = cell;
    for (let parent = parents.get(current); parent; parent = parents.get(current)) {
      const next = parents.get(parent) ?? parent;
      parents.set(current, next);
      current = next;
    }
    return current;
  };
  return agree([[left, right]], (x, y) => {
    const ofX = representative(x);
    const ofY = representative(y);
    if (ofX === ofY) return "same";
    parents.set(ofX, ofY);
    return "open";
  });
}

/** Isomorphism, ≅: one renaming of cells turns each left value into its right one. */
export function areIsomorphic(pairs: readonly (readonly [Value, Value])[]): boolean {
  const images = new Map<Cell, Cell>();
  const taken = new Set<Cell>();
  return agree(pairs, (x, y) => {
    if (images.has(x) || taken.has(y)) return images.get(x) === y ? "same" : "different";
    images.set(x, y);
    taken.add(y);
    return "open";
  });
}

/** Walks two structures in step. `meet` says whether two cells are settled, or must be opened. */
function agree(
  pairs: readonly (readonly [Value, Value])[],
  meet: (x: Cell, y: Cell) => "same" | "different" | "open",
): boolean {
  const pending = [...pairs];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [x, y] = next;
    if (!isCell(x) || !isCell(y)) {
      if (x !== y) return false;
      continue;
    }
    const finding = meet(x, y);
    if (finding === "different" || x.m !== y.m || x.f !== y.f) return false;
    if (finding === "open") pending.push([x.cdr, y.cdr], [x.car, y.car]);
  }
  return true;
}

/** Whether two answers are the same. Text with labels can differ and still unfold to the same tree. */
export function readAsEqual(left: string, right: string): boolean {
  if (left === right || [left, right].includes("undefined") || !(left + right).includes("#")) return left === right;
  try {
    return areEqual(readOnly({ name: "<value>", text: left }), readOnly({ name: "<expected>", text: right }));
  } catch (error) {
    if (error instanceof InputError) return false; // an imported record can hold any text
    throw error;
  }
}
