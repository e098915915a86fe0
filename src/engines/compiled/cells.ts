// The compiled engine's data. Atoms and pairs have one shape, so that V8 sees one type everywhere,
// and `eq` is a comparison of addresses.
import { type Atom, cons, isAtom, type SExpr } from "../../sexpr/sexpr.js";
import { Unfinished } from "../limits.js";

/** An atom if `car` is null. Generated code makes pairs with an object literal of this same shape. */
export interface Cell {
  readonly car: Cell | null;
  readonly cdr: Cell | null;
  /** What searches that came through this cell went on to find. It dies with the cell. */
  memo: Memo | null;
}

/** From this cell on, the function `walker` with the argument `key` gives `value`, and takes `steps`. */
export interface Memo {
  readonly walker: number;
  readonly key: Cell;
  value: Cell;
  steps: number;
  /** How long the chain is from here. */
  length: number;
  next: Memo | null;
}

/** The most memos on one cell. Past that they are forgotten, and the chain starts afresh. */
const MOST_MEMOS = 24;

/**
 * Completes the memos that a search left on its way, now that it has ended with `value` after `steps`.
 * Until then each holds its cell in `value`, the steps up to that cell in `steps`, and the one before in `next`.
 */
export function settle(last: Memo, value: Cell, steps: number): void {
  for (let memo: Memo | null = last; memo !== null; ) {
    const before: Memo | null = memo.next;
    const cell = memo.value;
    memo.value = value;
    memo.steps = steps - memo.steps;
    memo.next = cell.memo !== null && cell.memo.length < MOST_MEMOS ? cell.memo : null;
    memo.length = memo.next === null ? 1 : memo.next.length + 1;
    cell.memo = memo;
    memo = before;
  }
}

/** A `Map` holds 2²⁴ entries. A value with that many pairs is far past the default size limit anyway. */
const MOST_PAIRS = 16_000_000;

/** Converts between S-expressions and cells. A run's own atoms go in a table of their own, over the program's. */
export class Heap {
  private readonly atoms = new Map<Atom, Cell>();
  private readonly names = new Map<Cell, Atom>();

  constructor(private readonly base?: Heap) {}

  cellOf(x: SExpr): Cell {
    const items: Cell[] = [];
    let rest = x;
    for (; !isAtom(rest); rest = rest.cdr) items.push(this.cellOf(rest.car));
    return items.reduceRight<Cell>((cdr, car) => ({ car, cdr, memo: null }), this.atom(rest));
  }

  private atom(name: Atom): Cell {
    let cell = this.base?.atoms.get(name) ?? this.atoms.get(name);
    if (!cell) {
      cell = { car: null, cdr: null, memo: null };
      this.atoms.set(name, cell);
      this.names.set(cell, name);
    }
    return cell;
  }

  /** Sharing is kept, or a small value could take exponential time. */
  sexprOf(root: Cell, done = new Map<Cell, SExpr>()): SExpr {
    const spine: Cell[] = [];
    let rest = root;
    for (; rest.cdr !== null && !done.has(rest); rest = rest.cdr) spine.push(rest);
    const tail = done.get(rest) ?? this.names.get(rest) ?? this.base?.names.get(rest) ?? "";
    return spine.reduceRight<SExpr>((cdr, cell) => {
      if (done.size > MOST_PAIRS) throw new Unfinished("size");
      const pair = cons(this.sexprOf(cell.car ?? cell, done), cdr);
      done.set(cell, pair);
      return pair;
    }, tail);
  }
}
