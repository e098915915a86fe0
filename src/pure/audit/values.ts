// Values as Scheme and Common Lisp have them. They keep two things that pure LISP forgets: how an atom was written, and
// which pair or function is which.
import { type Atom, isAtom, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import { textOf } from "../../core/text/source.js";
import { isLiteral, isString } from "../syntax/atoms.js";
import type { Constant, Fn } from "../syntax/tree.js";

/** An atom whose spelling is known. `#f`, `()` and the symbol `nil` are three spellings of NIL. */
export class Spelt {
  constructor(
    readonly atom: Atom,
    readonly spelling: string,
  ) {}
}

export class Cell {
  constructor(
    readonly car: Value,
    readonly cdr: Value,
  ) {}
}

/** Where a variable's value is kept. `next` is the slot that the next iteration of a loop gave to that variable. */
export interface Slot {
  value: Value;
  next?: Slot | undefined;
}

/** A chain of bindings, the innermost first. */
export interface Variables {
  readonly name: string;
  readonly slot: Slot;
  readonly outer: Variables | undefined;
}

export class Closure {
  constructor(
    readonly fn: Fn,
    readonly variables: Variables | undefined,
    /** Whether it takes any number of arguments, which `fn` gets as one list. */
    readonly isVariadic = false,
  ) {}
}

/** A bare atom is one whose spelling is unknown. It behaves as in pure LISP, so it never causes a warning. */
export type Value = Atom | Spelt | Cell | Closure;

export const FALSE = new Spelt(NIL, "#f");
export const TRUE = new Spelt("T", "#t");
export const EMPTY = new Spelt(NIL, "()");

export function atomOf(value: Value): Atom | undefined {
  if (isAtom(value)) return value;
  return value instanceof Spelt ? value.atom : undefined;
}

export const listOf = (items: readonly Value[], tail: Value): Value =>
  items.reduceRight<Value>((rest, item) => new Cell(item, rest), tail);

export function itemsOf(value: Value): Value[] {
  const items = [];
  for (let rest = value; rest instanceof Cell; rest = rest.cdr) items.push(rest.car);
  return items;
}

/** Whether a value is the one that the real run gave, as far as pure LISP can print it. */
export function printsAs(value: Value, printed: SExpr): boolean {
  let rest = value;
  let printedRest = printed;
  while (rest instanceof Cell && !isAtom(printedRest)) {
    if (!printsAs(rest.car, printedRest.car)) return false;
    rest = rest.cdr;
    printedRest = printedRest.cdr;
  }
  return rest instanceof Closure ? !isAtom(printedRest) : atomOf(rest) === printedRest;
}

/** More pairs than a message has room for. */
const PAIRS_SHOWN = 60;

/** The start of a value, with its atoms as they were written. */
export function excerptOf(whole: Value): SExpr {
  let room = PAIRS_SHOWN;
  const excerpt = (value: Value): SExpr => {
    if (value instanceof Closure) return "#<function>";
    if (!(value instanceof Cell)) return isAtom(value) ? value : value.spelling;
    if (room-- <= 0) return "…";
    return list([excerpt(value.car)], value.cdr === EMPTY ? NIL : excerpt(value.cdr));
  };
  return excerpt(whole);
}

/** A constant of Common Lisp, in which each string is an object of its own. */
export const commonConstant = (value: SExpr): Value => {
  if (isAtom(value)) return isString(value) ? new Spelt(value, value) : value;
  return new Cell(commonConstant(value.car), commonConstant(value.cdr));
};

const TOKEN = /"(?:[^"\\]|\\.)*"|;.*|[()[\]']|[^\s()[\]';"]+/g;

/** A constant of Scheme. Its text is read again, to recover the spellings. */
export function schemeConstant({ value, span, quoted }: Constant): Value {
  if (!quoted) {
    const text = textOf(span);
    if (value === "T") return /^(?:#t|\(\s*(?:not|and|or)\s)/.test(text) ? TRUE : value;
    if (value !== NIL) return commonConstant(value);
    if (/^(?:#f|false$|\(\s*(?:not|and|or)[\s)])/.test(text)) return FALSE;
    return /^(?:null|empty|\(\s*(?:list|append)?\s*\))$/.test(text) ? EMPTY : NIL;
  }
  const tokens = (textOf(quoted).match(TOKEN) ?? []).filter((token) => !token.startsWith(";")).reverse();
  const read = (): Value => {
    const token = tokens.pop() ?? "";
    if (token === "'") return listOf([new Spelt("QUOTE", "quote"), read()], EMPTY);
    if (token !== "(" && token !== "[") return atomSpelt(token);
    const items = [];
    while (!/^[.)\]]$/.test(tokens.at(-1) ?? ")")) items.push(read());
    if (tokens.pop() !== ".") return listOf(items, EMPTY);
    const tail = read();
    tokens.pop();
    return listOf(items, tail);
  };
  const reread = read();
  // This small reader knows less syntax than the real one, so its result is used only if the two agree.
  return printsAs(reread, value) ? reread : commonConstant(value);
}

function atomSpelt(token: string): Value {
  if (/^#f(?:alse)?$/i.test(token)) return FALSE;
  if (/^#t(?:rue)?$/i.test(token)) return TRUE;
  return isLiteral(token) ? token : new Spelt(token.toUpperCase(), token);
}
