// Partially static values: what the specialiser knows of a value while it runs the interpreter without the program's
// inputs. For example, the entry (X . v) for an input X is a pair whose car is static and whose cdr is dynamic.
import { isAtom, type SExpr } from "../../core/data/sexpr.js";
import type { Fn, Name } from "../syntax/tree.js";

/**
 * Where a static value comes from, which decides its binding time at a call of a residual function:
 * - the program's `code` always stays static;
 * - `data`, which the program quotes or computes, always becomes dynamic;
 * - a constant of the `interpreter` stays static until it is generalised.
 */
export type Origin = "code" | "data" | "interpreter";

/** An S-expression that is known now. */
export interface StaticValue {
  readonly kind: "static";
  readonly value: SExpr;
  readonly origin: Origin;
}

/** A value that only the residual program will know, in this variable. */
export interface DynamicValue {
  readonly kind: "dynamic";
  readonly variable: Name;
}

/** A pair that the interpreter made. The residual program makes the pair too, in `variable`, only if it needs the pair. */
export interface PartialPair {
  readonly kind: "pair";
  readonly car: PartialValue;
  readonly cdr: PartialValue;
  readonly variable: Name;
  readonly isData: boolean;
  readonly hasCode: boolean;
  /** How many consecutive elements, from this pair on, look like entries of an alist. */
  readonly alistLength: number;
}

/** An alist of which only the first entry for some keys is known. It can be extended and looked up in, and is otherwise opaque. */
export interface AlistTable {
  readonly kind: "table";
  /** `undefined` for a key that is known to have no entry. */
  readonly entries: ReadonlyMap<Name, PartialValue | undefined>;
  /** What follows the last entry, usually NIL. */
  readonly end: PartialValue;
  /** The keys that the next pass must keep in this table. Absent if `entries` is complete, as for the initial alist. */
  readonly requestedKeys?: Set<Name>;
}

/** A function of the interpreter: a definition that a name is bound to, or a closure. */
export interface Procedure {
  readonly kind: "definition" | "closure";
  readonly fn: Fn;
  /** A closure's values for the names that `fn` needs. */
  readonly captured: readonly PartialValue[];
}

/** For lookups.ts: a value that must not be inspected, and a key that equals no atom and records what it is compared with. */
export type ProbeValue =
  { readonly kind: "opaque" } | { readonly kind: "unmatched-key"; readonly comparedKeys: Set<Name> };

export type PartialValue =
  StaticValue | DynamicValue | PartialPair | AlistTable | Procedure | ProbeValue | { readonly kind: "unbound" };

export const staticValue = (value: SExpr, origin: Origin): StaticValue => ({ kind: "static", value, origin });

/** Whether a value is wholly the program's data, static or dynamic. A residual function takes such a value as a parameter. */
export function isData(value: PartialValue): boolean {
  if (value.kind === "static") return value.origin === "data";
  if (value.kind === "pair") return value.isData;
  return value.kind === "dynamic";
}

/**
 * Whether a value may contain the program's code, as any table or function may. Such a value is never generalised,
 * since the residual program would then have to interpret the code.
 */
export function hasCode(value: PartialValue): boolean {
  if (value.kind === "static") return value.origin === "code";
  if (value.kind === "pair") return value.hasCode;
  return value.kind !== "dynamic";
}

/** The key of a value that looks like an alist's entry: a pair whose car is an atom from the program's code. */
export function keyOf(entry: PartialValue): Name | undefined {
  if (entry.kind !== "pair") return undefined;
  const key = entry.car;
  return key.kind === "static" && key.origin === "code" && isAtom(key.value) ? key.value : undefined;
}

/** How many entries a value starts with. The entries inside a table are not counted. */
export const alistLengthOf = (value: PartialValue): number => (value.kind === "pair" ? value.alistLength : 0);

export const partialPair = (car: PartialValue, cdr: PartialValue, variable: Name): PartialPair => ({
  kind: "pair",
  car,
  cdr,
  variable,
  isData: isData(car) && isData(cdr),
  hasCode: hasCode(car) || hasCode(cdr),
  alistLength: keyOf(car) === undefined ? 0 : 1 + alistLengthOf(cdr),
});

/** Thrown when the specialiser can make no residual program. The user is shown the reason. */
export class GaveUp {
  constructor(readonly reason: string) {}
}

/**
 * Thrown when the interpreter inspects a table or a probe value, or when the residual program would need one.
 * calls.ts then tests whether the call is a lookup. If no call under way is, passes.ts starts again with fewer tables.
 */
export class OpaqueValueUsed {
  constructor(readonly value: PartialValue) {}
}

/** Thrown when a new decision, a generalisation or another key for a table, makes the pass so far useless. */
export class RestartPass {}
