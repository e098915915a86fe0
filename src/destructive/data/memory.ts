// The data of destructive Lisp (Mason 1986, 2.1): atoms, and cells that can be changed.
// Any structure may be huge or cyclic, so nothing here recurses.

/** A symbol is its upper-case name. `===` is `eq` on every kind of value. */
export type Atom = string | bigint;

export type Bit = 0n | 1n;

export class Cell {
  /** The mark and field bits (2.1.5). */
  m: Bit = 0n;
  f: Bit = 0n;

  constructor(
    public car: Value,
    public cdr: Value,
  ) {}
}

export type Value = Atom | Cell;

export const NIL = "NIL";
export const T = "T";

export const isCell = (value: unknown): value is Cell => value instanceof Cell;

/** The bits of a cell that are 1. */
export const bitsSetIn = (cell: Cell): ("m" | "f")[] => (["m", "f"] as const).filter((bit) => cell[bit] === 1n);

export function list(items: readonly Value[], tail: Value = NIL): Value {
  return items.reduceRight<Value>((rest, item) => new Cell(item, rest), tail);
}

/** The elements of a list that ends in NIL; of anything else, a cycle included, `undefined`. */
export function elementsOf(value: Value): Value[] | undefined {
  const spine = new Set<Cell>();
  let rest = value;
  for (; isCell(rest) && !spine.has(rest); rest = rest.cdr) spine.add(rest);
  return rest === NIL ? Array.from(spine, ({ car }) => car) : undefined;
}

/** The cells that can be reached from `roots`, cars first (2.1.7); or the first `most` of them. */
export function cellsOf(roots: readonly Value[], most = Infinity): Set<Cell> {
  const cells = new Set<Cell>();
  const pending = roots.toReversed();
  for (let next = pending.pop(); next !== undefined && cells.size < most; next = pending.pop()) {
    if (!isCell(next) || cells.has(next)) continue;
    cells.add(next);
    pending.push(next.cdr, next.car);
  }
  return cells;
}

/** The same graph in fresh cells. */
export function copyAll(roots: readonly Value[]): Value[] {
  const copies = new Map<Cell, Cell>();
  const copyOf = (value: Value): Value => {
    if (!isCell(value)) return value;
    const copy = copies.get(value) ?? new Cell(NIL, NIL);
    copies.set(value, copy);
    return copy;
  };
  const copied = roots.map(copyOf);
  // A map's iterator also visits what is added on the way.
  for (const [{ car, cdr, m, f }, copy] of copies) {
    copy.car = copyOf(car);
    copy.cdr = copyOf(cdr);
    copy.m = m;
    copy.f = f;
  }
  return copied;
}

export const copy = (value: Value): Value => copyAll([value])[0] ?? value;

/**
 * The cells that a walk from `roots`, cars first, meets a second time: all of them as `shared`,
 * and as `looping` those that it meets while it is still inside them. Every cycle holds a looping cell.
 * The walk ends after `most` cells.
 */
export function revisited(
  roots: readonly Value[],
  most = Infinity,
): { shared: Set<Cell>; looping: Set<Cell>; count: number } {
  const shared = new Set<Cell>();
  const looping = new Set<Cell>();
  const depths = new Map<Cell, number>();
  const path: Cell[] = [];
  const pending = roots.toReversed();
  const pendingDepths = pending.map(() => 0);
  for (let next = pending.pop(); next !== undefined && depths.size < most; next = pending.pop()) {
    const depth = pendingDepths.pop() ?? 0;
    if (!isCell(next)) continue;
    const metAt = depths.get(next);
    if (metAt === undefined) {
      depths.set(next, depth);
      path[depth] = next;
      pending.push(next.cdr, next.car);
      pendingDepths.push(depth + 1, depth + 1);
    } else {
      shared.add(next);
      if (metAt < depth && path[metAt] === next) looping.add(next);
    }
  }
  return { shared, looping, count: depths.size };
}
