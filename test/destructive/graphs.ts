// Random graphs of cells, with sharing and cycles.
import fc from "fast-check";
import { Cell } from "../../src/destructive/data/memory.js";

const ATOMS = ["A", "B", "NIL", 0n, -7n];

/** A recipe gives each field as the number of a cell, or of an atom. Each call of the result builds the graph anew. */
export const graphs = fc.array(fc.tuple(fc.nat(11), fc.nat(11)), { minLength: 1, maxLength: 7 }).map((recipe) => () => {
  const cells = recipe.map(() => new Cell("NIL", "NIL"));
  const content = (n) => cells[n] ?? ATOMS[n % ATOMS.length];
  for (const [i, [car, cdr]] of recipe.entries()) Object.assign(cells[i], { car: content(car), cdr: content(cdr) });
  return cells[0];
});
