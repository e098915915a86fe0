// A memory that is known only as far as it has been asked about (after Mason 1986, 5.2–5.4).
// A question that is still open splits it into two cases, and Choices says which of them this one is.
//
// n cells can be aliased in exponentially many ways, and most runs cannot tell those ways apart. So a lazy memory
// leaves open whether two cells are one, until it is asked.
import type { Atom } from "../data/memory.js";
import type { Choices } from "./choices.js";

/** What an unknown may be, as a set of bits. */
export const SYMBOL = 1;
export const INTEGER = 2;
export const CELL = 4;
export const BIT = 8;
export const ATOM = SYMBOL | INTEGER;

/** The value that a variable, or a field of an old cell, has at the start. `equals` is set once that is learnt. */
class UnknownValue {
  equals: Symbolic | undefined;
  constructor(public kinds: number) {}
}

/** An unknown integer plus a known one, not 0. This is all that add1 and sub1 can make. */
class Shifted {
  constructor(
    readonly base: UnknownValue,
    readonly by: bigint,
  ) {}
}

export type Field = "car" | "cdr" | "m" | "f";
export const FIELDS: readonly Field[] = ["car", "cdr", "m", "f"];

/**
 * A cell. For an old cell, `first` is its contents at the start. A new cell belongs to one run, which updates `first`.
 */
export class Location {
  /** Another location that has turned out to be the same cell. */
  equals: Location | undefined;
  constructor(
    /** Whether it was there before the run. */
    readonly isOld: boolean,
    readonly first: Record<Field, Symbolic>,
  ) {}
}

export type Symbolic = Atom | Location | UnknownValue | Shifted;

/** Thrown when a case needs more cells than the memory may have. */
export class TooManyCells {}

/** A value, with all that has been learnt about it. */
export function known(value: Symbolic): Symbolic {
  if (value instanceof UnknownValue || value instanceof Location)
    return value.equals === undefined ? value : known(value.equals);
  return value instanceof Shifted && value.base.equals !== undefined ? shift(known(value.base), value.by) : value;
}

export function shift(integer: Symbolic, by: bigint): Symbolic {
  if (typeof integer === "bigint") return integer + by;
  if (integer instanceof Shifted) return shift(integer.base, integer.by + by);
  return integer instanceof UnknownValue && by !== 0n ? new Shifted(integer, by) : integer;
}

/** Whether two values are the same, whatever is learnt later. */
export function areIdentical(left: Symbolic, right: Symbolic): boolean {
  const x = known(left);
  const y = known(right);
  return x === y || (x instanceof Shifted && y instanceof Shifted && x.base === y.base && x.by === y.by);
}

export function kindsOf(value: Symbolic): number {
  if (value instanceof UnknownValue) return value.kinds;
  if (value === 0n || value === 1n) return INTEGER | BIT;
  if (value instanceof Location) return CELL;
  return typeof value === "string" ? SYMBOL : INTEGER;
}

/** The unknown in a value, and what is added to it. */
function openPart(value: Symbolic): [UnknownValue | undefined, bigint] {
  if (value instanceof Shifted) return [value.base, value.by];
  return [value instanceof UnknownValue ? value : undefined, 0n];
}

export class PartialMemory {
  /** The old cells. While the memory is lazy, several of these may be one. */
  cells: Location[] = [];
  readonly unknowns: UnknownValue[] = [];
  /**
   * Pairs of values that are known to differ. There are infinitely many atoms and cells, so some real memory meets all
   * these constraints unless the two values of a pair are identical.
   */
  private readonly distinct: [Symbolic, Symbolic][] = [];

  constructor(
    readonly choices: Choices,
    private readonly mostCells: number,
    /** The bits that the language in use has. The others are 0. */
    private readonly bits: readonly Field[],
    /** A lazy memory may have more than `mostCells`. */
    private isLazy: boolean,
  ) {}

  unknown(kinds = ATOM | CELL): UnknownValue {
    const unknown = new UnknownValue(kinds);
    this.unknowns.push(unknown);
    return unknown;
  }

  /** Whether a value is of one of these kinds. */
  is(kinds: number, given: Symbolic): boolean {
    const value = known(given);
    const possible = kindsOf(value);
    if (!(value instanceof UnknownValue) || !(possible & kinds) || !(possible & ~kinds))
      return (possible & kinds) !== 0;
    const answer = this.choices.choose();
    value.kinds &= answer ? kinds : ~kinds;
    return answer;
  }

  /** Whether two values are the same atom or the same cell. */
  eq(left: Symbolic, right: Symbolic): boolean {
    if (areIdentical(left, right)) return true;
    const undo = this.identify(left, right);
    if (!undo) return false;
    if (!this.choices.choose()) return true;
    undo();
    this.distinct.push([left, right]);
    return false;
  }

  /** Unifies two values, and returns a function that undoes that; or nothing, if they are known to differ. */
  identify(left: Symbolic, right: Symbolic): (() => void) | undefined {
    const trail: (() => void)[] = [];
    const undo = (): void => {
      for (const back of trail.reverse()) back();
    };
    if (this.unify(left, right, trail) && !this.distinct.some(([a, b]) => areIdentical(a, b))) return undo;
    undo();
    return undefined;
  }

  private unify(left: Symbolic, right: Symbolic, trail: (() => void)[]): boolean {
    const x = known(left);
    const y = known(right);
    if (areIdentical(x, y)) return true;
    if (x instanceof Location && y instanceof Location) {
      if (!this.isLazy || !x.isOld || !y.isOld) return false;
      x.equals = y;
      trail.push(() => Object.assign(x, { equals: undefined }));
      return FIELDS.every((field) => this.unify(x.first[field], y.first[field], trail));
    }
    const [unknown, by] = openPart(x);
    const [other] = openPart(y);
    if (!unknown) return other !== undefined && this.unify(y, x, trail);
    const kinds = kindsOf(x) & kindsOf(y);
    if (kinds === 0 || other === unknown || (y instanceof Location && !y.isOld)) return false;
    if (other) {
      const before = other.kinds;
      other.kinds = kinds;
      trail.push(() => Object.assign(other, { kinds: before }));
    }
    unknown.equals = shift(y, -by);
    trail.push(() => Object.assign(unknown, { equals: undefined }));
    return true;
  }

  /** Splits the case until it is known whether the value is an atom or a cell, or, for a bit, whether it is 0 or 1. */
  settle(given: Symbolic): Symbolic {
    const value = known(given);
    if (!(value instanceof UnknownValue)) return value;
    if (value.kinds === BIT) value.equals = this.choices.choose() ? 0n : 1n;
    else if (!this.is(ATOM, value) && (this.isLazy || !this.cells.some((cell) => this.eq(value, cell))))
      value.equals = this.anotherCell();
    return known(value);
  }

  /** Settles all aliasing. From here on the memory is not lazy, and has at most `mostCells`. */
  separate(): void {
    if (!this.isLazy) return;
    const firsts: Location[] = [];
    for (const cell of this.cells) {
      if (firsts.some((other) => this.eq(cell, other))) continue;
      firsts.push(cell);
      if (firsts.length > this.mostCells) throw new TooManyCells();
    }
    this.cells = this.cells.filter((cell) => !cell.equals);
    this.isLazy = false;
  }

  private anotherCell(): Location {
    if (!this.isLazy && this.cells.length >= this.mostCells) throw new TooManyCells();
    const bit = (field: Field): Symbolic => (this.bits.includes(field) ? this.unknown(BIT) : 0n);
    const cell = new Location(true, { car: this.unknown(), cdr: this.unknown(), m: bit("m"), f: bit("f") });
    this.cells.push(cell);
    return cell;
  }
}
