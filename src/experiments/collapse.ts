// Running a level by its residual program, for run, check and tower.

import type { Attempt } from "../core/attempt.js";
import type { Host } from "../core/host.js";
import type { RunLimits } from "../core/request.js";
import type { RunSettings, Subject } from "../core/subject.js";
import { diagnostic } from "../core/text/diagnostic.js";

/** The share of a run's timeout that specialising may take, on top of it. */
const SHARE = 0.4;

/** Where there is no residual program, this tells why, and gives nothing. */
export function runResidual(
  subject: Subject,
  settings: RunSettings,
  limits: RunLimits,
  host: Host<never>,
): Attempt | undefined {
  const seconds = Math.max(1, SHARE * limits.seconds);
  const residual = subject.collapse?.(settings.level, { ...limits, seconds }) ?? "only pure LISP can be specialised";
  if (typeof residual !== "string") return residual(settings, limits);
  host.tell(
    diagnostic("note", subject.span, `level ${settings.level} is not collapsed, so the real tower runs`, residual),
  );
  return undefined;
}

/** The residual program's run, or else the `real` one. Either says which it is. */
export function runCollapsed(
  subject: Subject,
  settings: RunSettings,
  limits: RunLimits,
  host: Host<never>,
  real: () => Attempt,
): Attempt {
  const collapsed = settings.level > 0 ? runResidual(subject, settings, limits, host) : undefined;
  if (collapsed) return collapsed;
  const attempt = real();
  // At level 0 a program is its own residual.
  return { ...attempt, run: { ...attempt.run, collapsed: settings.level === 0 && subject.collapse !== undefined } };
}
