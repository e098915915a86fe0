// The expressions around a rewrite, which are found from its neighbours in the trace.
import type { TraceStep } from "../../src/core/subject.js";

/** A recursion nests premises without limit, and the nearest few are enough to find one's place. */
const MOST_ENCLOSING = 3;

/**
 * In the calculus: the expressions that wait for this rewrite, innermost first. A rewrite comes after its premises, so
 * each is the next that is one shallower. A trace that sticks or is cut short may never reach them.
 */
export function enclosing(steps: readonly TraceStep[], at: number): string[] {
  const found: string[] = [];
  let wanted = (steps[at]?.depth ?? 0) - 1;
  for (const { depth, from, detail } of steps.slice(at + 1)) {
    if (depth !== wanted) continue;
    found.push(detail?.redex ?? from);
    wanted -= 1;
  }
  return found.slice(0, MOST_ENCLOSING);
}

/** In destructive Lisp: the whole expression, as the rewrite before this one left it, unless all of it is rewritten. */
export function preceding(steps: readonly TraceStep[], at: number): string[] {
  const whole = steps[at - 1]?.detail?.whole;
  return whole === undefined || whole === steps[at]?.detail?.redex ? [] : [whole];
}
