// The run command: each form once.
import { readOnly } from "../destructive/datum.js";
import { type Diagram, diagramOf } from "../destructive/diagram.js";
import type { Tuning } from "../engines/engines.js";
import { clip } from "../sexpr/print.js";
import { type Diagnostic, diagnostic } from "../syntax/diagnostic.js";
import { NOWHERE } from "../syntax/source.js";
import { type Host, watching } from "./host.js";
import { load } from "./languages.js";
import type { RunReport } from "./record.js";
import { limitsOf, type Request } from "./request.js";
import type { Attempt, Subject } from "./subject.js";
import { meets } from "./verdict.js";

export interface RunRequest extends Request, Tuning {
  readonly engine?: string | undefined;
  readonly level?: number | undefined;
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

export function runForms(request: RunRequest, host: Host<RunResult>): void {
  const { level = 0, clock, approximant, sharing } = request;
  const implied = clock !== undefined ? "clocked" : approximant !== undefined ? "calculus" : undefined;
  const engine = request.engine ?? implied;
  const limits = { ...limitsOf(request), onProgress: watching(host, level) };
  for (const subject of load(request, host, host)) {
    const attempt: Attempt & { notice?: string } =
      engine === undefined
        ? subject.runByDefault({ level, sharing }, limits)
        : subject.run({ engine, level, clock, approximant, sharing }, limits);
    if (attempt.notice) host.tell(diagnostic("note", NOWHERE, attempt.notice));
    const diagram = request.diagram === undefined ? undefined : drawingOf(attempt, request.diagram);
    host.emit({ ...assess(subject, attempt), ...(diagram && { diagram }) });
  }
}

/** Pure LISP cannot tell one cell from an equal one, so its value is drawn as the tree that it prints as. */
function drawingOf({ run, diagram }: Attempt, most: number): Diagram | undefined {
  if (diagram || run.outcome !== "value") return diagram?.(most);
  return diagramOf([[run.form, readOnly({ name: "<value>", text: run.value })]], { most });
}

export function assess({ expected, span }: Pick<Subject, "expected" | "span">, { run, explain }: Attempt): RunResult {
  if (run.outcome !== "value") {
    // An endless run is the papers' ⊥ too, so a limit does not fail a form that is expected to be undefined.
    const problem = expected === "undefined" && run.outcome === "undefined" ? undefined : explain();
    return { run, ok: expected === "undefined", ...(problem && { problem }) };
  }
  if (expected === undefined || meets(run, expected)) return { run, ok: true };
  const message = `expected ${clip(expected, 80)}, but the value is ${clip(run.value, 80)}`;
  const related = explain();
  return { run, ok: false, problem: { ...diagnostic("error", span, message), ...(related && { related }) } };
}
