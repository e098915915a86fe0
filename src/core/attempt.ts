// What running a form gives: the report of the run, and ways to ask for more about it.
import type { Diagram } from "./data/diagram.js";
import type { RunReport } from "./outcome.js";
import type { Diagnostic } from "./text/diagnostic.js";

export interface Attempt {
  readonly run: RunReport;
  /** Something to say whatever the outcome is. */
  readonly notice?: Diagnostic;
  /** For a run with no value: why, where, and what to do. It is worked out only when asked for. */
  explain(): Diagnostic | undefined;
  /** For a run with a value: its cells, or the first `most` of them. */
  diagram?(most?: number): Diagram;
}
