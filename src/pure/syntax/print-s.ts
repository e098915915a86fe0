import { isAtom, NIL, type Pair, type SExpr } from "../../core/data/sexpr.js";
import { arrange, type Doc, fill, join, standingFor } from "../../core/text/layout.js";

const SHORT = 24;

/** Lays out an S-expression. `origins` tells what the car of a cell stands for. */
export function sexprDoc(x: SExpr, origins?: ReadonlyMap<Pair, object>): Doc {
  if (isAtom(x)) return x;
  const parts: Doc[] = [];
  let rest: SExpr = x;
  let onlyAtoms = true;
  for (; !isAtom(rest); rest = rest.cdr) {
    parts.push(standingFor(origins?.get(rest), sexprDoc(rest.car, origins)));
    onlyAtoms &&= isAtom(rest.car);
  }
  if (rest !== NIL) parts.push(`. ${rest}`);
  // A short list is never worth breaking, and as text it takes a fraction of the memory.
  if (!origins && parts.length <= SHORT / 2 && parts.every((part) => typeof part === "string")) {
    const width = parts.reduce((sum, part) => sum + part.length + 1, 1);
    if (width <= SHORT) return ["(", parts.join(" "), ")"].join("");
  }
  return join("(", onlyAtoms ? fill(parts) : arrange(x.car, parts), ")");
}
