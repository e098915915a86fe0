// What `run` asks for, and what it says of each form.

import type { Attempt } from "./attempt.js";
import type { Diagram } from "./data/diagram.js";
import type { Language } from "./language.js";
import { isRefused, type RunReport } from "./outcome.js";
import type { Request } from "./request.js";
import type { EngineOptions, Subject } from "./subject.js";
import { type Diagnostic, diagnostic } from "./text/diagnostic.js";
import { clip } from "./text/words.js";

export interface RunRequest extends Request, EngineOptions {
  readonly engine?: string | undefined;
  readonly level?: number | undefined;
  /** The functions whose calls are to be shown on the way. */
  readonly traced?: readonly string[] | undefined;
  readonly sharing?: boolean | undefined;
  /** Gives each value's diagram too, with at most this many cells. */
  readonly diagram?: number | undefined;
}

export interface RunResult {
  readonly run: RunReport;
  /** Whether the form gave what was expected of it or, with no expectation, any value. */
  readonly ok: boolean;
  /** Why not. */
  readonly problem?: Diagnostic;
  readonly diagram?: Diagram;
}

export function assess(
  { expected, span }: Pick<Subject, "expected" | "span">,
  { run, explain }: Attempt,
  areEqual: Language["areEqual"],
): RunResult {
  if (run.outcome !== "value") {
    // An endless run is the papers' ⊥ too, so a limit does not fail a form that is expected to be undefined.
    const ok = expected === "undefined" && !isRefused(run);
    const problem = ok && run.outcome === "undefined" ? undefined : explain();
    return { run, ok, ...(problem && { problem }) };
  }
  if (expected === undefined || areEqual(run.value, expected)) return { run, ok: true };
  const message = `expected ${clip(expected, 80)}, but the value is ${clip(run.value, 80)}`;
  const related = explain();
  return { run, ok: false, problem: { ...diagnostic("error", span, message), ...(related && { related }) } };
}
