// The trace command: a computation, rule by rule, as it happens.

import type { Host } from "../core/host.js";
import { languageOf, limitsOf } from "../core/request.js";
import { assess, type RunRequest, type RunResult } from "../core/result.js";
import type { TraceOptions, TraceStep } from "../core/subject.js";
import { diagnostic } from "../core/text/diagnostic.js";
import { hint } from "../core/text/hints.js";
import { NOWHERE } from "../core/text/source.js";
import { numeral } from "../core/text/words.js";
import { eachUnit, endedResult, secondsForRun } from "../core/units.js";
import { languageNamed, loadForms } from "./languages.js";

export interface TraceRequest extends RunRequest, TraceOptions {
  /** Rewrites deeper than this are made, but not shown. */
  readonly depth?: number | undefined;
  /** The most rewrites shown for each form. */
  readonly length?: number | undefined;
  /** Trace only the program's last form. */
  readonly lastOnly?: boolean;
}

export type TraceEvent =
  { readonly kind: "step"; readonly step: TraceStep } | ({ readonly kind: "run"; readonly isCut: boolean } & RunResult);

export function traceForms(request: TraceRequest, host: Host<TraceEvent>): void {
  const { depth: deepest = Infinity, length = Infinity } = request;
  const { areEqual } = languageNamed(languageOf(request));
  const limits = limitsOf(request);
  eachUnit(loadForms(request, host, host).slice(request.lastOnly ? -1 : 0), host, {
    seconds: secondsForRun(limits),
    work(subject): TraceEvent {
      let lines = 0;
      const attempt = subject.trace(request, limits, (depth, step) => {
        if (depth <= deepest && ++lines <= length) host.emit({ kind: "step", step: step() });
      });
      const isCut = lines > length;
      if (isCut) {
        const unit = attempt.run.engine === "clocked" ? "statements" : "rewrites";
        const message = `the trace is cut after ${length} of ${numeral(lines)} ${unit}`;
        host.tell(diagnostic("note", NOWHERE, message, hint("to see more", "length")));
      }
      return { kind: "run", isCut, ...assess(subject, attempt, areEqual) };
    },
    ifEnded: (subject): TraceEvent => ({ kind: "run", isCut: true, ...endedResult(subject, request) }),
  });
}
