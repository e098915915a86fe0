// The run command: each form once.
import type { Tuning } from "../engines/engines.js";
import { clip } from "../sexpr/print.js";
import { type Diagnostic, diagnostic } from "../syntax/diagnostic.js";
import { NOWHERE } from "../syntax/source.js";
import { type Host, watching } from "./host.js";
import { load } from "./languages.js";
import type { RunReport } from "./record.js";
import { limitsOf, type Request } from "./request.js";
import type { Attempt, Subject } from "./subject.js";
import { answerOf } from "./verdict.js";

export interface RunRequest extends Request, Tuning {
  readonly engine?: string | undefined;
  readonly level?: number | undefined;
}

export interface RunResult {
  readonly run: RunReport;
  /** Whether the form gave what was expected of it or, with no expectation, any value. */
  readonly ok: boolean;
  /** Why not. */
  readonly problem?: Diagnostic;
}

export function runForms(request: RunRequest, host: Host<RunResult>): void {
  const { level = 0, clock, approximant } = request;
  const implied = clock !== undefined ? "clocked" : approximant !== undefined ? "calculus" : undefined;
  const engine = request.engine ?? implied;
  const limits = { ...limitsOf(request), onProgress: watching(host, level) };
  for (const subject of load(request, host)) {
    const attempt: Attempt & { notice?: string } =
      engine === undefined
        ? subject.runByDefault(level, limits)
        : subject.run({ engine, level, clock, approximant }, limits);
    if (attempt.notice) host.tell(diagnostic("note", NOWHERE, attempt.notice));
    host.emit(assess(subject, attempt));
  }
}

export function assess({ expected, span }: Subject, { run, explain }: Attempt): RunResult {
  if (run.outcome !== "value") {
    // An endless run is the papers' ⊥ too, so a limit does not fail a form that is expected to be undefined.
    const problem = expected === "undefined" && run.outcome === "undefined" ? undefined : explain();
    return { run, ok: expected === "undefined", ...(problem && { problem }) };
  }
  if (expected === undefined || expected === answerOf(run)) return { run, ok: true };
  const message = `expected ${clip(expected, 80)}, but the value is ${clip(run.value, 80)}`;
  return { run, ok: false, problem: diagnostic("error", span, message) };
}
