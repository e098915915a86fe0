// The run command: each form once.

import { type Host, watching } from "../core/host.js";
import { languageOf, limitsOf } from "../core/request.js";
import { assess, type RunRequest, type RunResult } from "../core/result.js";
import type { Subject } from "../core/subject.js";
import { eachUnit, endedResult, secondsForRun } from "../core/units.js";
import { type CallsRequest, withTree } from "./calls/calls.js";
import { runCollapsed } from "./collapse.js";
import { languageNamed, load, loadForms } from "./languages.js";

/** A setting that only one engine takes is enough to choose that engine. */
function engineImpliedBy({ clock, approximant }: RunRequest): string | undefined {
  if (clock !== undefined) return "clocked";
  return approximant === undefined ? undefined : "calculus";
}

export function runForms(request: RunRequest, host: Host<RunResult>): void {
  const { level = 0, clock, approximant, sharing } = request;
  const engine = request.engine ?? engineImpliedBy(request);
  const limits = { ...limitsOf(request), onProgress: watching(host, level) };
  const { areEqual } = languageNamed(languageOf(request));
  eachUnit((level > 0 ? loadForms : load)(request, host, host), host, {
    seconds: secondsForRun(limits),
    work(subject) {
      const traced = request.traced?.length ? request.traced : subject.traced;
      if (traced) tellCalls(subject, { ...request, traced, only: traced }, host);
      const settings = { engine: engine ?? subject.fastest, level, clock, approximant, sharing };
      const real = () =>
        engine === undefined ? subject.runByDefault(settings, limits) : subject.run(settings, limits);
      const attempt = request.collapse ? runCollapsed(subject, settings, limits, host, real) : real();
      if (attempt.notice) host.tell(attempt.notice);
      const diagram = request.diagram === undefined ? undefined : attempt.diagram?.(request.diagram);
      return { ...assess(subject, attempt, areEqual), ...(diagram && { diagram }) };
    },
    ifEnded: (subject) => endedResult(subject, { ...request, engine }),
  });
}

const TRACED_LENGTH = 1000;

/** The output of TRACE is sent as a note, so that each form still has one result. The program's own calls are at level 0. */
function tellCalls(subject: Subject, request: CallsRequest, host: Host<never>): void {
  withTree(subject, { length: TRACED_LENGTH, ...request, level: 0 }, host, (event) => {
    if (event.kind === "lines") host.tell({ severity: "note", message: "traced calls", notes: event.lines });
  });
}
