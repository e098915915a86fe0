// The message for a run that a limit ended, with a hint on how to raise the limit.
import type { Limit } from "./limits.js";
import type { RunLimits } from "./request.js";
import { type Diagnostic, diagnostic } from "./text/diagnostic.js";
import { type Hint, hint } from "./text/hints.js";
import type { Span } from "./text/source.js";
import { allOf, numeral } from "./text/words.js";

/** The hint that raises a limit. */
export const raising = (limit: Limit): Hint => hint("to raise the limit", limit === "depth" ? "stack" : limit);

const MAY_NEVER_END = "it may never end";
const ENDS_AT_LEVEL = "it ends at level";

/** Corrects the message for an unfinished level of a tower, when the form is known to have a value at a lower `level`. */
export function onlySlow(problem: Diagnostic, level: number): Diagnostic {
  const slow = `${ENDS_AT_LEVEL} ${level}, so it is most likely only slow: each level multiplies the steps and the space`;
  const isForecast = (note: string): boolean => note.startsWith(MAY_NEVER_END) || note.startsWith(ENDS_AT_LEVEL);
  return { ...problem, notes: problem.notes.map((note) => (isForecast(note) ? slow : note)) };
}

/** From this level on, an interpreter has run itself. Below it, a faulty one may yet loop on its own text. */
export const SELF_INTERPRETING_LEVEL = 2;

/** The message for a run that a limit ended. `recurring` are the functions that were calling themselves. */
export function explainUnfinished(
  limit: Limit,
  steps: number,
  limits: RunLimits,
  span: Span,
  recurring: readonly string[] = [],
): Diagnostic {
  const after = `after ${numeral(steps)} steps`;
  const message = {
    fuel: `the fuel limit was reached ${after}`,
    timeout: `the timeout of ${numeral(limits.seconds)} s was reached ${after}`,
    depth: `the depth limit was reached: the recursion filled the stack ${after}`,
    memory: `the memory limit of ${numeral(limits.megabytes)} MB was reached ${after}`,
    clock: `the clock ran out ${after}`,
    size: `what is to be printed, or a number on the way, is too long for the size limit of ${numeral(limits.size)} characters`,
    cells: "every memory within the bound on cells was searched",
  }[limit];
  const culprits = recurring.length > 0 ? `: ${allOf(recurring)} kept recurring` : "";
  return diagnostic(
    "unfinished",
    span,
    message,
    ...(limit === "size" ? [] : [`${MAY_NEVER_END}${culprits}`]),
    raising(limit),
  );
}
