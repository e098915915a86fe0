// A job's side of the time limit. The job works in units, such as forms or laws, and tells its supervisor how long
// each may take. If the supervisor has to end one from outside, it starts the job again and says which unit that was.

import type { Attempt } from "./attempt.js";
import type { Allowance, Host } from "./host.js";
import { limitsOf, type RunLimits } from "./request.js";
import { assess, type RunRequest, type RunResult } from "./result.js";
import type { RunSettings, Subject } from "./subject.js";
import { diagnostic } from "./text/diagnostic.js";
import { numeral } from "./text/words.js";
import { raising } from "./unfinished.js";

export interface Units<Item, Result> {
  /** The time for one unit. */
  readonly seconds: number;
  /** Gives the unit's last result. A unit with several stages calls `startStage`, which allows the whole time again. */
  work(item: Item, startStage: (stage: number) => void): Result;
  /** What stands for the last result of a unit that was ended from outside. */
  ifEnded(item: Item, stage: number): Result;
  /** Whether later units need what earlier ones leave behind, so that a restarted job must repeat those. */
  readonly isCumulative?: boolean;
}

/** Emits the result of each item's unit. A restarted job goes on from the unit that was ended. */
export function eachUnit<Item, Result>(items: readonly Item[], host: Host<Result>, units: Units<Item, Result>): void {
  const { supervisor } = host;
  const ended = supervisor?.ended ?? [];
  const repeatsAll = units.isCumulative || supervisor?.losesResults;
  const first = repeatsAll ? 0 : latestUnit(ended);
  const allowanceFor = (unit: number): Allowance | undefined =>
    unit < items.length ? { seconds: units.seconds, unit } : undefined;
  supervisor?.allow(allowanceFor(first));
  for (let unit = first; unit < items.length; unit++) {
    const item = items[unit] as Item;
    const overdue = ended.find((allowance) => allowance.unit === unit);
    const result = overdue
      ? units.ifEnded(item, overdue.stage ?? 0)
      : units.work(item, (stage) => supervisor?.allow({ seconds: units.seconds, unit, stage }));
    supervisor?.allowAfterResult(allowanceFor(unit + 1));
    host.emit(result);
  }
}

export const latestUnit = (ended: readonly Allowance[]): number => Math.max(0, ...ended.map(({ unit = 0 }) => unit));

const CHARACTERS_PRINTED_PER_SECOND = 10_000_000;

/** The time for a run, and for printing the longest value that it may have. */
export const secondsForRun = ({ seconds, size }: RunLimits): number => seconds + size / CHARACTERS_PRINTED_PER_SECOND;

export const endedFromOutside = (seconds: number): string =>
  `it did not stop at the timeout of ${numeral(seconds)} s, and was ended from outside`;

/** The run of a form that was ended from outside. Its count of steps was lost with it. */
export function endedRun(subject: Subject, { engine, level }: RunSettings, { seconds }: RunLimits): Attempt {
  subject.abandon?.();
  return {
    run: { form: subject.question().form, engine, level, outcome: "unfinished", limit: "timeout", steps: 0 },
    explain: () => diagnostic("unfinished", subject.span, endedFromOutside(seconds), raising("timeout")),
  };
}

/** `endedRun`, as the `run` command reports it. There is no value, so none is compared with the expected one. */
export function endedResult(subject: Subject, request: RunRequest): RunResult {
  const { engine = subject.fastest, level = 0 } = request;
  return assess(subject, endedRun(subject, { engine, level }, limitsOf(request)), () => false);
}
