import { isAtom, NIL, type Pair, type SExpr } from "../sexpr/sexpr.js";
import { type Doc, fill, join, stack, standingFor } from "./layout.js";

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

/** `(LAMBDA (X)` and `(LABEL F` keep their second element beside them; a call lines up its arguments. */
export function arrange(head: SExpr, parts: Doc[]): Doc {
  const [first = "", second] = parts;
  if (!isAtom(head) || second === undefined || head.length > 12) return stack(parts);
  if (["LAMBDA", "LABEL", "DEFINE"].includes(head)) return stack([join(first, " ", second), ...parts.slice(2)], 1);
  return join(first, " ", stack(parts.slice(1)));
}
