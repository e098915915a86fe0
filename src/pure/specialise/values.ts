// What the specialiser knows of a value, while it runs the interpreter on a program whose data it does not have.
import { isAtom, type SExpr } from "../../core/data/sexpr.js";
import type { Fn, Name } from "../syntax/tree.js";

/** Where a constant comes from: the program's code, what the program quotes, or the interpreter's own text. */
export type Origin = "code" | "data" | "own";

export interface Known {
  readonly kind: "known";
  readonly value: SExpr;
  readonly origin: Origin;
}

/** A variable of the residual program. */
export interface Unknown {
  readonly kind: "unknown";
  readonly variable: Name;
}

/** A pair that the interpreter made. The residual program makes it too, as `variable`, only if it needs it. */
export interface Built {
  readonly kind: "pair";
  readonly car: Value;
  readonly cdr: Value;
  readonly variable: Name;
  readonly isData: boolean;
  readonly hasCode: boolean;
  /** How many entries of an alist start here. */
  readonly entries: number;
}

/** Entries of an alist, of which nothing is known but the first for some keys. It can only be extended, or searched. */
export interface Table {
  readonly kind: "table";
  /** `undefined` for a key that has no entry. */
  readonly entries: ReadonlyMap<Name, Value | undefined>;
  /** What follows the last entry. */
  readonly end: Value;
  /** Where to ask for another key to be kept. The program's own alist has all of its keys, and so has none of this. */
  readonly wanted?: Set<Name>;
}

/** A function of the interpreter's: one that a name is bound to, or a closure with the values that it `held`. */
export interface Procedure {
  readonly kind: "definition" | "closure";
  readonly fn: Fn;
  readonly held: readonly Value[];
}

/** For finding out whether a function is a search: a value that must not be looked at, and a key that matches no atom. */
export type Probe = { readonly kind: "sealed" } | { readonly kind: "stranger"; readonly compared: Set<Name> };

export type Value = Known | Unknown | Built | Table | Procedure | Probe | { readonly kind: "unbound" };

export const known = (value: SExpr, origin: Origin): Known => ({ kind: "known", value, origin });

/** Whether it is the program's business alone, so that a residual function takes it as a parameter. */
export const isData = (value: Value): boolean =>
  value.kind === "unknown" ||
  (value.kind === "known" ? value.origin === "data" : value.kind === "pair" && value.isData);

/** Whether to forget it would be to leave interpreting to the residual program. */
export const hasCode = (value: Value): boolean =>
  value.kind === "known" ? value.origin === "code" : value.kind === "pair" ? value.hasCode : value.kind !== "unknown";

/** The key of what looks like an alist's entry: a pair that starts with a name of the program's. */
export function keyOf(entry: Value): Name | undefined {
  const key = entry.kind === "pair" && entry.car;
  return key && key.kind === "known" && key.origin === "code" && isAtom(key.value) ? key.value : undefined;
}

export const entriesIn = (value: Value): number => (value.kind === "pair" ? value.entries : 0);

export const built = (car: Value, cdr: Value, variable: Name): Built => ({
  kind: "pair",
  car,
  cdr,
  variable,
  isData: isData(car) && isData(cdr),
  hasCode: hasCode(car) || hasCode(cdr),
  entries: keyOf(car) === undefined ? 0 : 1 + entriesIn(cdr),
});

/** Thrown when the specialiser can go no further. */
export class GaveUp {
  constructor(readonly reason: string) {}
}

/** Thrown when a table or a probe is looked at, or is wanted by the residual program. */
export class Touched {
  constructor(readonly value: Value) {}
}

/** Thrown when something has been learnt that makes the work so far useless. */
export class StartAgain {}
