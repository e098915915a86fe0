// A real memory that fits a partial one.
import { type Atom, Cell, NIL, type Value } from "../data/memory.js";
import { BIT, CELL, known, Location, type PartialMemory, SYMBOL, type Symbolic } from "./partial-memory.js";

/** A, B, …, Z, A1, … */
const nthSymbol = (n: number): string => String.fromCharCode(65 + (n % 26)) + (Math.floor(n / 26) || "");

/** 0, 1, -1, 2, … */
const nthInteger = (n: number): bigint => BigInt(n % 2 === 1 ? (n + 1) / 2 : -n / 2);

/** The values of `variables`. What may be an atom becomes one, and a symbol is new: none of `inUse`. */
export function instanceOf(memory: PartialMemory, variables: readonly Symbolic[], inUse: ReadonlySet<Value>): Value[] {
  memory.separate();
  for (const unknown of memory.unknowns) if (unknown.kinds === CELL) memory.settle(unknown);
  let symbols = 0;
  for (const unknown of memory.unknowns) {
    if (unknown.kinds === BIT) unknown.equals ??= 0n;
    for (let n = 0; unknown.equals === undefined; n++) {
      const atom = unknown.kinds & SYMBOL ? nthSymbol(symbols++) : nthInteger(n);
      if (typeof atom === "bigint" || !inUse.has(atom)) memory.identify(unknown, atom);
    }
  }
  const cells = new Map(memory.cells.map((cell) => [cell, new Cell(NIL, NIL)]));
  const real = (given: Symbolic): Value => {
    const value = known(given);
    return value instanceof Location ? (cells.get(value) ?? NIL) : (value as Atom);
  };
  for (const [{ first }, cell] of cells) {
    Object.assign(cell, { car: real(first.car), cdr: real(first.cdr), m: real(first.m), f: real(first.f) });
  }
  return variables.map(real);
}
