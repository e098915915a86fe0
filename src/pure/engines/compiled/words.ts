// The compiled engine's values. Each is a tagged word: an integer, whose range tells what kind of value it is.
//
//   word ≥ 0             a pair. The word is the even address of its car in the heap, and its cdr is at the next address.
//   word ≥ FUNCTIONS     a function, kept in a box
//   word ≥ SYMBOLS       a symbol or a string, by its number in the table of names
//   word ≥ LARGE         a large integer, kept in a box
//   any lower word       a small integer: n is ZERO + n
//
// So `atom` is one comparison, and so is `eq` of symbols. Every word fits in 31 bits, which V8 holds without allocating.
// A box is a place in a table, for a value that does not fit in a word. The word then holds the number of that place.
import { list, type SExpr } from "../../../core/data/sexpr.js";
import type { Fn } from "../../syntax/tree.js";
import { code } from "../../translate/code.js";

/** A value of a running program, in the form of one machine integer. */
export type Word = number;

/** How many words there are for each of functions, symbols and large integers. */
const RANGE = 2 ** 26;
export const MOST_BOXES = RANGE;
export const FUNCTIONS = -RANGE;
export const SYMBOLS = -2 * RANGE;
export const LARGE = -3 * RANGE;
export const ZERO = -10 * RANGE;
/** An integer is small if it is nearer to 0 than this. */
export const SMALL_BOUND = 6 * RANGE;
/**
 * The first symbol, which no program can write. A dynamic name holds it while nothing binds the name, and so does the last
 * cdr of a list that is still being built.
 */
export const UNBOUND = SYMBOLS;

/** The place of a symbol in the table of names, or of a box in the table of boxes. */
export const indexOf = (word: Word): number => word & (RANGE - 1);

export const isBoxed = (word: Word): boolean => word < 0 && word >= LARGE && (word >= FUNCTIONS || word < SYMBOLS);

/** A JavaScript number holds an integer exactly up to 2^53. Any larger integer is a bigint. */
export type Integer = number | bigint;

export const integerOf = (n: bigint): Integer =>
  n >= Number.MIN_SAFE_INTEGER && n <= Number.MAX_SAFE_INTEGER ? Number(n) : n;

export const isSmall = (n: Integer): n is number => typeof n === "number" && Math.abs(n) < SMALL_BOUND;

/** What a box holds. */
export type Box = Callable | Integer;

export const boxWord = (box: Box, index: number): Word => (box instanceof Callable ? FUNCTIONS : LARGE) + index;

/** A function of the generated code. `top` is the first place on the heap's stack of roots that it may use. */
export type GeneratedFunction = (top: number, ...args: Word[]) => Word;

/** A function that a dynamic binding or a variable holds. */
export class Callable {
  constructor(
    /** Its code, for each number of arguments. */
    readonly entries: Readonly<Record<number, GeneratedFunction>>,
    /** What calling it costs before its code is entered. */
    readonly steps: number,
    /** Only a function value has this, for printing. Without it, this is what a label or the alist binds. */
    readonly fn?: Fn,
    /** Only a closure has these: the values of all the dynamic names. */
    readonly bindings?: readonly Word[],
  ) {}

  asData(): SExpr {
    const coded = code(this.fn as Fn);
    return this.bindings ? list(["FUNCTION", coded]) : coded;
  }
}

/** About what a box takes in JavaScript's heap, apart from its bindings or its digits. */
const BYTES_PER_BOX = 64;

export function bytesOf(box: Box): number {
  if (box instanceof Callable) return BYTES_PER_BOX + 8 * (box.bindings?.length ?? 0);
  return BYTES_PER_BOX + (typeof box === "bigint" ? digitBytes(box) : 0);
}

/** The size of a bigint, to within a factor of four. JavaScript has no quick way to ask for it exactly. */
function digitBytes(n: bigint): number {
  let bits = 2 ** 24;
  // Going down is the cheap way, since asIntN copies nothing while the number fits.
  while (bits > 128 && BigInt.asIntN(bits / 4, n) === n) bits /= 4;
  return bits / 8;
}
