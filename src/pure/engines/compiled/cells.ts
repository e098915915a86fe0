// The compiled engine's data. Atoms and pairs have one shape, so that V8 sees one type everywhere,
// and `eq` is a comparison of addresses.
import { type Atom, cons, isAtom, Pair, type SExpr } from "../../../core/data/sexpr.js";
import { Unfinished } from "../../../core/limits.js";
import { isNumeral } from "../../../core/text/cursor.js";

/** Generated code makes pairs with an object literal of this same shape. */
export type Cell = AtomCell | PairCell | Integer;

/** In the extended dialect an integer is no cell but a JavaScript number or, past 2^53, a bigint. */
export type Integer = number | bigint;

export const integerOf = (n: bigint): Integer =>
  n >= Number.MIN_SAFE_INTEGER && n <= Number.MAX_SAFE_INTEGER ? Number(n) : n;

/** The extended dialect's pairs can hold closures too. */
interface Opaque {
  asData(): SExpr;
}

const isPair = (x: Cell | Opaque): x is PairCell => typeof x === "object" && "car" in x && x.car !== null;

function leafOf(x: AtomCell | Integer | Opaque): SExpr {
  if (typeof x !== "object") return String(x);
  return "car" in x ? x.cdr : x.asData();
}

/** No program can take the cdr of an atom, so that field is free to hold its name. */
interface AtomCell extends Annotated {
  readonly car: null;
  readonly cdr: Atom;
}

interface PairCell extends Annotated {
  readonly car: Cell;
  readonly cdr: Cell;
}

interface Annotated {
  /** What lookups that came through this cell went on to find. It dies with the cell. `sexprOf` borrows the field. */
  memo: Memo | Pair | null;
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
 * Completes the memos that a lookup left on its way, now that it has ended with `value` after `steps`.
 * Until then each holds its cell in `value`, the steps up to that cell in `steps`, and the one before in `next`.
 */
export function settle(last: Memo, value: Cell, steps: number): void {
  for (let memo: Memo | null = last; memo !== null; ) {
    const before: Memo | null = memo.next;
    const cell = memo.value;
    memo.value = value;
    memo.steps = steps - memo.steps;
    if (typeof cell !== "object") {
      memo = before;
      continue;
    }
    const others = cell.memo as Memo | null;
    memo.next = others !== null && others.length < MOST_MEMOS ? others : null;
    memo.length = memo.next === null ? 1 : memo.next.length + 1;
    cell.memo = memo;
    memo = before;
  }
}

/** Turns S-expressions into cells. A run's own atoms go in a table of their own, over the program's. */
export class Heap {
  private readonly atoms = new Map<Atom, Cell>();

  constructor(
    private readonly hasIntegers: boolean,
    private readonly base?: Heap,
  ) {}

  cellOf(x: SExpr, keepsCopies = false): Cell {
    const pairs: Pair[] = [];
    let rest = x;
    for (; !isAtom(rest); rest = rest.cdr) pairs.push(rest);
    return pairs.reduceRight<Cell>(
      (cdr, pair) => ({ car: this.cellOf(pair.car, keepsCopies), cdr, memo: keepsCopies ? pair : null }),
      this.atom(rest),
    );
  }

  private atom(name: Atom): Cell {
    if (this.hasIntegers && isNumeral(name)) return name.length < 16 ? Number(name) : integerOf(BigInt(name));
    let cell = this.base?.atoms.get(name) ?? this.atoms.get(name);
    if (!cell) {
      cell = { car: null, cdr: name, memo: null };
      this.atoms.set(name, cell);
    }
    return cell;
  }
}

/** A value with this many pairs is far past the default size limit, and copying it could exhaust the heap. */
const MOST_PAIRS = 16_000_000;

/**
 * Sharing is kept, or a small value could take exponential time. For that, each cell holds its copy in `memo` until
 * the whole is done, which is several times cheaper than a `Map`. The memos that this displaces were only a cache.
 * A watched run has no cache, and keeps the copies, so that one cell is always the same pair.
 */
export function sexprOf(root: Cell | Opaque, keepsCopies = false): SExpr {
  const visited: PairCell[] = [];
  const copyOf = (x: Cell | Opaque): SExpr | undefined => {
    if (!isPair(x)) return leafOf(x);
    return x.memo instanceof Pair ? x.memo : undefined;
  };
  /** The pairs that wait for a half to be copied. A value may be deeper than the stack. */
  const waiting = isPair(root) && !copyOf(root) ? [root] : [];
  try {
    for (let pair = waiting.at(-1); pair; pair = waiting.at(-1)) {
      const car = copyOf(pair.car);
      const cdr = copyOf(pair.cdr);
      if (car === undefined || cdr === undefined) waiting.push((cdr === undefined ? pair.cdr : pair.car) as PairCell);
      else {
        pair.memo = cons(car, cdr);
        visited.push(pair);
        waiting.pop();
      }
      if (visited.length + waiting.length > MOST_PAIRS) throw new Unfinished("size");
    }
    return copyOf(root) as SExpr;
  } finally {
    if (!keepsCopies) for (const cell of visited) cell.memo = null;
  }
}
