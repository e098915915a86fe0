// Symbolic execution of an expression over a partial memory. A run never writes to an old cell of that memory: it keeps
// a list of its own changes, so that two runs can share the memory.
import { cellsOf, isCell, NIL, T, type Value } from "../data/memory.js";
import type { Operation } from "../engines/operations.js";
import type { Definitions, Expr, Name } from "../syntax/tree.js";
import {
  ATOM,
  areIdentical,
  type Field,
  INTEGER,
  known,
  Location,
  type PartialMemory,
  type Symbolic,
  shift,
} from "./partial-memory.js";

export type SymbolicEnvironment = ReadonlyMap<Name, Symbolic>;

const truth = (holds: boolean): Symbolic => (holds ? T : NIL);

const bindings = (names: readonly { name: Name }[], values: readonly Symbolic[]) =>
  names.map(({ name }, i) => [name, values[i] ?? NIL] as const);

const newCell = (car: Symbolic, cdr: Symbolic): Location => new Location(false, { car, cdr, m: 0n, f: 0n });

/** Thrown when a run will never end, or has gone on too long. Such a case is passed over. */
export class Endless {}

/** A run's latest write to one field of an old cell. */
export interface Change {
  readonly cell: Location;
  readonly field: Field;
  content: Symbolic;
}

/** A call under way. */
interface SymbolicFrame {
  readonly name: Name;
  readonly args: readonly Symbolic[];
  /** How many writes the run had made before this call. */
  readonly writes: number;
  readonly depth: number;
  /** The nearest enclosing call whose depth is a power of 2. */
  readonly landmark: SymbolicFrame | undefined;
}

export class SymbolicRun {
  /** At most one for each field of each old cell. */
  readonly changes: Change[] = [];
  /** How many writes the run has made, to old cells or new. */
  writes = 0;
  private frame: SymbolicFrame | undefined;

  constructor(
    protected readonly memory: PartialMemory,
    private readonly definitions: Definitions,
    /** Called at each function call. It may throw, to end the run. */
    private readonly onCall: () => void,
  ) {}

  contentOf(cell: Location, field: Field): Symbolic {
    return this.changeTo(cell, field)?.content ?? cell.first[field];
  }

  /** This is where aliasing matters: the cell may be one whose field has been changed. */
  private changeTo(cell: Location, field: Field): Change | undefined {
    return this.changes.find((change) => change.field === field && this.memory.eq(change.cell, cell));
  }

  /** The value, or `undefined` if the run sticks. */
  evaluate(e: Expr, environment: SymbolicEnvironment): Symbolic | undefined {
    if (e.kind === "constant") return this.build(e.value);
    if (e.kind === "quote") return this.build(e.datum);
    if (e.kind === "variable") return environment.get(e.name);
    const values: Symbolic[] = [];
    for (const arg of e.kind === "if" ? [e.args[0]] : e.args) {
      const value = this.evaluate(arg, environment);
      if (value === undefined) return undefined;
      values.push(value);
    }
    const [x = NIL, y = NIL] = values;
    switch (e.kind) {
      case "if":
        return this.evaluate(e.args[this.isTrue(x) ? 1 : 2], environment);
      case "seq":
        return values.at(-1);
      case "let":
        return this.evaluate(e.body, new Map([...environment, ...bindings(e.names, values)]));
      case "operation":
        return this.operate(e.name, x, y);
      case "call":
        return this.call(e.name, values);
    }
  }

  protected isTrue(value: Symbolic): boolean {
    return !this.memory.eq(value, NIL);
  }

  protected call(name: Name, args: readonly Symbolic[]): Symbolic | undefined {
    const definition = this.definitions.get(name);
    const caller = this.frame;
    this.frame = this.enter(name, args);
    const value = definition && this.evaluate(definition.body, new Map(bindings(definition.params, args)));
    this.frame = caller;
    return value;
  }

  /**
   * Makes a call's frame. A call that repeats an enclosing call, with no write between, never ends. Comparing each call
   * with one landmark is enough to notice that (Brent's cycle detection).
   */
  private enter(name: Name, args: readonly Symbolic[]): SymbolicFrame {
    this.onCall();
    const { frame: caller, writes } = this;
    const depth = caller?.depth ?? 0;
    const landmark = (depth & (depth - 1)) === 0 ? caller : caller?.landmark;
    const isAlike = landmark?.name === name && landmark.writes === writes;
    if (isAlike && landmark.args.every((arg, i) => areIdentical(arg, args[i] ?? NIL))) throw new Endless();
    return { name, args, writes, depth: depth + 1, landmark };
  }

  protected operate(name: Operation, x: Symbolic, y: Symbolic): Symbolic | undefined {
    const { memory } = this;
    switch (name) {
      case "INT":
        return truth(memory.is(INTEGER, x));
      case "ATOM":
        return truth(memory.is(ATOM, x));
      case "ADD1":
      case "SUB1":
        return memory.is(INTEGER, x) ? shift(known(x), name === "ADD1" ? 1n : -1n) : undefined;
      case "EQ":
        return truth(memory.eq(x, y));
      case "ATOM:EQ":
        return truth(memory.is(ATOM, x) && memory.eq(x, y));
      case "CONS":
        return newCell(x, y);
      case "CAR":
      case "CDR":
        return this.get(x, name === "CAR" ? "car" : "cdr");
      case "M":
      case "F": {
        const bit = this.get(x, name === "M" ? "m" : "f");
        return bit === undefined ? undefined : memory.settle(bit);
      }
      case "RPLACA":
      case "RPLACD":
        return this.set(x, name === "RPLACA" ? "car" : "cdr", y);
      case "SETM":
      case "SETF":
        return memory.eq(y, 0n) || memory.eq(y, 1n) ? this.set(x, name === "SETM" ? "m" : "f", y) : undefined;
      case "READ":
      case "PRINT":
        throw new Error(`${name} got past the checks`);
    }
  }

  private get(value: Symbolic, field: Field): Symbolic | undefined {
    const cell = this.memory.settle(value);
    return cell instanceof Location ? this.contentOf(cell, field) : undefined;
  }

  private set(value: Symbolic, field: Field, content: Symbolic): Symbolic | undefined {
    const cell = this.memory.settle(value);
    if (!(cell instanceof Location)) return undefined;
    this.writes++;
    const earlier = this.changeTo(cell, field);
    if (earlier) earlier.content = content;
    else if (cell.isOld) this.changes.push({ cell, field, content });
    else cell.first[field] = content;
    return cell;
  }

  private build(datum: Value): Symbolic {
    if (!isCell(datum)) return datum;
    const cells = new Map(Array.from(cellsOf([datum]), (cell) => [cell, newCell(NIL, NIL)]));
    const built = (value: Value): Symbolic => (isCell(value) ? (cells.get(value) ?? NIL) : value);
    for (const [{ car, cdr }, { first }] of cells) Object.assign(first, { car: built(car), cdr: built(cdr) });
    return built(datum);
  }
}
