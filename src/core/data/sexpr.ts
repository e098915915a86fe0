// S-expressions: atoms, and the pairs that are built from them.
/** An atom is its upper-case name. Integers are atoms too. */
export type Atom = string;

/** A dotted pair. */
export class Pair {
  constructor(
    readonly car: SExpr,
    readonly cdr: SExpr,
  ) {}
}

/** A symbolic expression: the only data of pure LISP. */
export type SExpr = Atom | Pair;

export const NIL: Atom = "NIL";

export const isAtom = (x: unknown): x is Atom => typeof x === "string";

export const cons = (car: SExpr, cdr: SExpr): Pair => new Pair(car, cdr);

/** The list of `items`, ending in `tail`. */
export function list(items: readonly SExpr[], tail: SExpr = NIL): SExpr {
  return items.reduceRight<SExpr>((rest, item) => cons(item, rest), tail);
}

/** The elements of a list and the atom that ends it: the inverse of `list`. */
export function split(x: SExpr): { items: SExpr[]; tail: Atom } {
  const items: SExpr[] = [];
  let rest = x;
  for (; !isAtom(rest); rest = rest.cdr) items.push(rest.car);
  return { items, tail: rest };
}

/** Past this many pairs, `equal` remembers what it has compared, since shared halves can unfold to a huge tree. */
const PAIRS_BEFORE_REMEMBERING = 10_000;

/** Structural equality. Like everything in this folder, it takes no stack however deep the data. */
export function equal(x: SExpr, y: SExpr): boolean {
  const pending: [SExpr, SExpr][] = [[x, y]];
  let opened = 0;
  let compared: Map<Pair, Set<Pair>> | undefined;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [left, right] = next;
    if (left === right) continue;
    if (isAtom(left) || isAtom(right)) return false;
    if (++opened > PAIRS_BEFORE_REMEMBERING && !isAtom(left.car)) {
      compared ??= new Map();
      const partners = compared.get(left) ?? new Set();
      if (partners.has(right)) continue;
      compared.set(left, partners.add(right));
    }
    pending.push([left.cdr, right.cdr], [left.car, right.car]);
  }
  return true;
}

/** Every atom in `x`, from left to right. */
export function* atomsOf(x: SExpr): Generator<Atom> {
  const pending = [x];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (isAtom(next)) yield next;
    else pending.push(next.cdr, next.car);
  }
}

/** The one copy of a name that V8 keeps for property keys. Such copies compare by address, which speeds up lookups. */
export const intern = (name: string): Atom => Object.keys({ __proto__: null, [name]: true })[0] ?? name;
