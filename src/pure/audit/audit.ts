// Warns when a value is not the one that Scheme or Common Lisp would give. Pure LISP has one NIL, no case and no identity
// of pairs, and few programs depend on any of those. So the evidence comes from running the form again (evaluate.ts),
// and a warning needs both a place where the real language goes another way, and a different end.
import { brief } from "../../core/data/print.js";
import type { SExpr } from "../../core/data/sexpr.js";
import { type Diagnostic, diagnostic } from "../../core/text/diagnostic.js";
import type { RealLisp } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { type Difference, Differences, RealError } from "./differences.js";
import { evaluate } from "./evaluate.js";
import { plainDifference } from "./plain-cases.js";
import { excerptOf, printsAs } from "./values.js";

/** The warning, if there is one, about a term that gave `value`. */
export function audit(term: Term, value: SExpr, lisp: RealLisp): Diagnostic | undefined {
  const real = new Differences(lisp);
  const warning = ({ span, what, advice }: Difference, consequence: string): Diagnostic => ({
    ...diagnostic("warning", span, `in ${lisp} ${what}, so ${consequence}`, advice),
    isFromRun: true,
  });
  try {
    const theirs = evaluate(term, real);
    if (!real.first || printsAs(theirs, value)) return undefined;
    return warning(real.first, `the value there is ${brief(excerptOf(theirs))}`);
  } catch (error) {
    if (error instanceof RealError) return warning(error.difference, "there the form has no value");
    // The budget or the stack ran out, or the other path got stuck. The end is unknown.
    const difference = real.first ?? plainDifference(term, lisp);
    return difference && warning(difference, "the value there may differ");
  }
}
