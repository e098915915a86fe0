import type { Limit } from "./limits.js";
import type { RunLimits } from "./request.js";
import { type Diagnostic, diagnostic } from "./text/diagnostic.js";
import type { Span } from "./text/source.js";
import { numeral } from "./text/words.js";

/** The message for a run that a limit ended. It names the limit and the flag that raises it. */
export function explainUnfinished(limit: Limit, steps: number, limits: RunLimits, span: Span): Diagnostic {
  const after = `after ${numeral(steps)} steps`;
  const [message, flag] = {
    fuel: [`the fuel limit was reached ${after}`, "--fuel STEPS"],
    timeout: [`the timeout of ${numeral(limits.seconds)} s was reached ${after}`, "--timeout SECONDS"],
    depth: [`the depth limit was reached: the recursion filled the stack ${after}`, "--stack MB"],
    memory: [`the memory limit of ${numeral(limits.megabytes)} MB was reached ${after}`, "--memory MB"],
    clock: [`the clock ran out ${after}`, "--clock N"],
    size: [`what is to be printed is longer than the size limit of ${numeral(limits.size)} characters`, "--size CHARS"],
    cells: ["every memory within the bound on cells was searched", "equiv --cells N"],
  }[limit];
  const endless = limit === "size" ? "" : "it may never end; ";
  return diagnostic("unfinished", span, message ?? limit, `${endless}to raise the limit, use ${flag}`);
}
