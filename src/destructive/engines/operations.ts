// The memory operations (Mason 1986, 2.1.2–2.1.5, and 9.2.2 for read and print).
import type { CallStack, OpenCall } from "../../core/calls.js";
import type { Meter } from "../../core/limits.js";
import type { Span } from "../../core/text/source.js";
import { Cell, elementsOf, isCell, NIL, T, type Value } from "../data/memory.js";
import { brief } from "../data/print.js";

/** What a run has outside its memory. */
export interface World {
  readonly meter: Meter;
  readonly watcher?: CallStack<Value> | undefined;
  /** The next datum of the input, if there is one. */
  read(): Value | undefined;
  print(value: Value): void;
}

/** A world with no input, whose output goes nowhere. */
export const sealed = (meter: Meter): World => ({ meter, read: () => undefined, print: () => {} });

const truth = (holds: boolean): Value => (holds ? T : NIL);

function store<Field extends keyof Cell>(cell: Value, field: Field, value: Cell[Field]): Value | undefined {
  if (!isCell(cell)) return undefined;
  cell[field] = value;
  return cell;
}

/** Each gives `undefined` outside its domain. */
export const OPERATIONS = {
  INT: (x) => truth(typeof x === "bigint"),
  ATOM: (x) => truth(!isCell(x)),
  ADD1: (x) => (typeof x === "bigint" ? x + 1n : undefined),
  SUB1: (x) => (typeof x === "bigint" ? x - 1n : undefined),
  EQ: (x, y) => truth(x === y),
  "ATOM:EQ": (x, y) => truth(x === y && !isCell(x)),
  CONS: (x, y) => new Cell(x, y),
  CAR: (x) => (isCell(x) ? x.car : undefined),
  CDR: (x) => (isCell(x) ? x.cdr : undefined),
  RPLACA: (x, y) => store(x, "car", y),
  RPLACD: (x, y) => store(x, "cdr", y),
  M: (x) => (isCell(x) ? x.m : undefined),
  F: (x) => (isCell(x) ? x.f : undefined),
  SETM: (x, y) => (y === 0n || y === 1n ? store(x, "m", y) : undefined),
  SETF: (x, y) => (y === 0n || y === 1n ? store(x, "f", y) : undefined),
  READ: (_x, _y, world) => world.read(),
  PRINT: (x, _y, world) => {
    world.print(x);
    return T;
  },
} as const satisfies Record<string, (x: Value, y: Value, world: World) => Value | undefined>;

export type Operation = keyof typeof OPERATIONS;

export const isOperation = (name: string): name is Operation => Object.hasOwn(OPERATIONS, name);

/** The operations on bits, whose names a program may take for functions of its own. */
export const BIT_OPERATIONS: readonly string[] = ["M", "F", "SETM", "SETF"];

/** What each destructive operation changes. */
export const FIELD_SET: Partial<Record<Operation, keyof Cell>> = { RPLACA: "car", RPLACD: "cdr", SETM: "m", SETF: "f" };

export function arityOf(name: Operation): number {
  if (name === "READ") return 0;
  return name in FIELD_SET || ["EQ", "ATOM:EQ", "CONS"].includes(name) ? 2 : 1;
}

/** Thrown through an engine when an operation is outside its domain. */
export class Stuck {
  constructor(
    readonly operation: Operation,
    readonly args: readonly Value[],
    readonly span: Span,
    /** Innermost first, from an engine that keeps them. A tail call takes the place of its caller. */
    readonly calls: Iterable<OpenCall<Value>> = [],
  ) {}

  /** The kind of reason, for programs to read, and the reason in words. */
  describe(): { cause: string; reason: string } {
    const [x = NIL, y = NIL] = this.args;
    const name = this.operation.toLowerCase();
    if (name === "read") return { cause: "no-input", reason: "read has come to the end of the input" };
    // An eval has no other way to say why it cannot go on.
    const words = name === "rplaca" && x === "ERROR" && isCell(y) ? elementsOf(y.car) : undefined;
    if (words && isCell(y)) {
      return { cause: "error", reason: [...words.map((word) => brief(word).toLowerCase()), brief(y.cdr)].join(" ") };
    }
    if (name === "add1" || name === "sub1") {
      return { cause: "not-an-integer", reason: `${name} of ${brief(x)}, which is not an integer` };
    }
    if (!isCell(x)) return { cause: "part-of-atom", reason: `${name} of the atom ${brief(x)}` };
    return { cause: "not-a-bit", reason: `${name} to ${brief(y)}, which is neither 0 nor 1` };
  }
}
