// The integers of the extended dialect. An integer is the atom that is its numeral, so `eq` compares them by value.
import { type Atom, isAtom, type SExpr } from "../../core/data/sexpr.js";
import { type Limits, type Meter, Unfinished } from "../../core/limits.js";
import { DEFAULT_LIMITS } from "../../core/request.js";
import { isNumeral } from "../../core/text/cursor.js";
import type { Reason } from "./outcome.js";

export type Arithmetic = "PLUS" | "DIFFERENCE" | "TIMES" | "QUOTIENT" | "REMAINDER" | "LESSP";

/** A number may have this share of the size limit as its digits. Past a million, one product takes seconds to print. */
const DIGITS_PER_SIZE = 1 / 20;

export const mostDigits = ({ size = DEFAULT_LIMITS.size }: Limits): number => Math.max(1000, size * DIGITS_PER_SIZE);

/** Above this many digits an operation takes long enough to look at the clock. */
const LARGE = 1000;

const OPERATIONS = {
  PLUS: (m: bigint, n: bigint) => m + n,
  DIFFERENCE: (m: bigint, n: bigint) => m - n,
  TIMES: (m: bigint, n: bigint) => m * n,
  QUOTIENT: (m: bigint, n: bigint) => m / n,
  REMAINDER: (m: bigint, n: bigint) => m % n,
};

export function arithmetic(
  name: Arithmetic,
  x: SExpr,
  y: SExpr,
  meter: Meter | undefined,
  fail: (reason: Reason) => never,
): Atom | boolean {
  const integer = (value: SExpr): bigint =>
    isAtom(value) && isNumeral(value) ? BigInt(value) : fail({ kind: "not-a-number", value });
  const m = integer(x);
  const n = integer(y);
  if (Math.max(String(x).length, String(y).length) > LARGE) meter?.poll();
  if (name === "LESSP") return m < n;
  if (n === 0n && (name === "QUOTIENT" || name === "REMAINDER")) fail({ kind: "division-by-zero" });
  const result = String(OPERATIONS[name](m, n));
  if (meter && result.length > mostDigits(meter.limits)) throw new Unfinished("size");
  return result;
}
