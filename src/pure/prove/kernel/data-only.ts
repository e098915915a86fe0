// The step from the funarg and extended dialects to the strict or the lenient one. A law that reaches only data means
// the same in both, so equations.ts translates it as usual, and asks here about whatever else it meets. This is trusted:
// docs/kernel-pure.md gives the argument.
import { atomsOf, NIL, type SExpr } from "../../../core/data/sexpr.js";
import { Rejection } from "../../../core/proof/rejection.js";
import { REFUSED } from "../../../core/text/diagnostic.js";
import type { Span } from "../../../core/text/source.js";
import { byValue, isString } from "../../syntax/atoms.js";
import type { PrimitiveFn } from "../../syntax/tree.js";
import type { Expression } from "./expressions.js";

/** A part of a program that proofs do not cover. `what` completes a sentence of which that part is the subject. */
export class Uncovered extends Rejection {
  constructor(
    readonly what: string,
    readonly span: Span,
  ) {
    super(`a part of it ${what}`);
  }
}

export function uncovered(what: string, span: Span): never {
  throw new Uncovered(what, span);
}

/** Translates a call. What is not covered inside the library is reported at the call that the author wrote. */
export function reportedAt<T>(span: Span, translate: () => T): T {
  try {
    return translate();
  } catch (error) {
    if (error instanceof Uncovered && error.span.source.isBundled) uncovered(error.what, span);
    throw error;
  }
}

/**
 * Whether another atom may stand for the same string. The reader keeps escapes as they are written, so "\x41;" and "A"
 * are two atoms, and it puts U+FFFD for any control character. A backslash and a quote mark have only one spelling.
 */
const mayHaveOtherSpelling = (string: string): boolean => /[\\\ufffd]/.test(string.replace(/\\[\\"]/g, ""));

/** Rejects a constant of the extended dialect that holds a refusal, or a second spelling of a number or a string. */
export function checkConstant(value: SExpr, span: Span): void {
  for (const atom of atomsOf(value)) {
    if (atom.startsWith(`"${REFUSED}`)) uncovered(`is ${atom.slice(1, -1)}`, span);
    if (byValue(atom) !== atom) uncovered(`spells the number ${byValue(atom)} as ${atom}`, span);
    if (isString(atom) && mayHaveOtherSpelling(atom)) uncovered("has an escape or a line break in a string", span);
  }
}

/** A call of one of the primitives that the extended dialect adds. */
export function addedPrimitive({ name, span }: PrimitiveFn, [argument = NIL]: readonly Expression[]): Expression {
  // Invariant: every constant has passed `checkConstant`, so this error is the author's own.
  if (name === "ERROR") return ["bottom"];
  // No value is a function, but the argument must still have a value.
  if (name === "FUNCTIONP") return typeof argument === "object" ? ["let", argument, NIL] : NIL;
  if (name === "NUMBERP") return uncovered("asks whether an atom is a number", span);
  if (name === "STRINGP") return uncovered("asks whether an atom is a string", span);
  return uncovered("does arithmetic", span);
}
