// A check runs one form several ways, and makes a record of it.

import { type Host, watching } from "../core/host.js";
import type { RunReport } from "../core/outcome.js";
import { CHECK_FUEL, FUEL_PER_LEVEL, type LimitOptions, limitsOf, type Request } from "../core/request.js";
import type { RunSettings, Subject } from "../core/subject.js";
import { eachUnit, endedRun, secondsForRun } from "../core/units.js";
import { runResidual } from "./collapse.js";
import { loadWithLaws } from "./languages.js";
import { type CorpusRecord, idOf } from "./record.js";
import { judge } from "./verdict.js";

export interface CheckOptions extends LimitOptions {
  readonly levels?: number | undefined;
}

export function checkForms(request: Request & CheckOptions, host: Host<CorpusRecord>): void {
  const limits = limitsOf(request);
  eachUnit(loadWithLaws(request, host).all, host, {
    seconds: secondsForRun(limits),
    work(subject, startStage) {
      const runs = crossCheck(subject, request, host);
      const lifted = runs.filter(({ level }) => request.collapse && level > 0);
      const collapsed = lifted.flatMap(({ engine, level }) => {
        startStage(level);
        return runResidual(subject, { engine, level }, { ...limits, fuel: fuelAt(1, request.fuel) }, host)?.run ?? [];
      });
      return recordOf(subject, [...runs, ...collapsed]);
    },
    ifEnded: (subject) =>
      recordOf(
        subject,
        waysToCheck(subject, request).map((settings) => endedRun(subject, settings, limits).run),
      ),
  });
}

export const fuelAt = (level: number, fuel = CHECK_FUEL): number =>
  Math.min(fuel * FUEL_PER_LEVEL ** level, Number.MAX_SAFE_INTEGER);

/** Each engine at level 0, and the fastest at each level above. */
function waysToCheck(subject: Subject, options: CheckOptions): RunSettings[] {
  return [
    ...subject.checkers.map((engine) => ({ engine, level: 0 })),
    ...Array.from({ length: Math.min(options.levels ?? 1, subject.highestLevel ?? Infinity) }, (_, i) => ({
      engine: subject.fastest,
      level: i + 1,
    })),
  ];
}

export function crossCheck(subject: Subject, options: CheckOptions, host: Host<never>): RunReport[] {
  const ways = waysToCheck(subject, options);
  const limits = limitsOf(options);
  const deadline = performance.now() + limits.seconds * 1000;
  return ways.map((settings, index) => {
    // Fuel is the limit that counts. Time backs it up, and no run but the last may use more than half of what is left.
    const seconds = (deadline - performance.now()) / (index === ways.length - 1 ? 1000 : 2000);
    const fuel = fuelAt(settings.level + (subject.depth ?? 0), options.fuel);
    const { run, notice } = subject.run(settings, {
      ...limits,
      fuel,
      seconds,
      onProgress: watching(host, settings.level),
    });
    if (notice) host.tell(notice);
    return run;
  });
}

let lastStamp = 0;

/** The time in microseconds, always later than the one before, so that records sort in the order of their forms. */
function timestamp(): string {
  lastStamp = Math.max(lastStamp + 1, Date.now() * 1000);
  return new Date(lastStamp / 1000).toISOString().replace("Z", `${String(lastStamp % 1000).padStart(3, "0")}Z`);
}

export function recordOf(
  subject: Subject,
  runs: readonly RunReport[],
  program = subject.span.source.name,
): CorpusRecord {
  const question = subject.question();
  const evidence = { ...question, caveats: subject.caveats(), runs };
  return { id: idOf(question), ...evidence, ...judge(evidence), programs: [program], created: timestamp() };
}
