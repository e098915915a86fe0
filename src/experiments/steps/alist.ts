// Reads an interpreter's alist, whose entries are pairs or lists of two.
import { isAtom, NIL, Pair, type SExpr } from "../../core/data/sexpr.js";
import type { WatchedForm } from "../../core/watching.js";

type Shape = WatchedForm["environment"];

const boundBy = ({ cdr }: Pair, shape: Shape): SExpr => (shape === "lists" && cdr instanceof Pair ? cdr.car : cdr);

export function lookUp(name: unknown, alist: unknown, shape: Shape): SExpr | undefined {
  if (shape === "other") return undefined;
  for (let rest = alist; rest instanceof Pair; rest = rest.cdr)
    if (rest.car instanceof Pair && rest.car.car === name) return boundBy(rest.car, shape);
  return undefined;
}

export interface Entry {
  readonly name: string;
  readonly value: unknown;
  /** The cell of the alist that holds the entry. */
  readonly cell?: Pair;
}

/** Gives nothing if the value is not an alist. */
export function entriesOf(alist: unknown, shape: Shape): Entry[] | undefined {
  if (shape === "other") return undefined;
  const entries: Entry[] = [];
  let rest = alist;
  for (; rest instanceof Pair; rest = rest.cdr) {
    const entry = rest.car;
    if (!(entry instanceof Pair && isAtom(entry.car))) return undefined;
    entries.push({ name: String(entry.car), value: boundBy(entry, shape), cell: rest });
  }
  return rest === NIL ? entries : undefined;
}
