// The tower: one form at each level, with what it costs.

import { type Host, watching } from "../core/host.js";
import { isFinished, type RunReport } from "../core/outcome.js";
import { limitsOf, type Request, type RunLimits } from "../core/request.js";
import type { Subject } from "../core/subject.js";
import { type Diagnostic, diagnostic, InputError, orRefusal } from "../core/text/diagnostic.js";
import { hint } from "../core/text/hints.js";
import { onlySlow, SELF_INTERPRETING_LEVEL } from "../core/unfinished.js";
import { eachUnit, endedRun, secondsForRun } from "../core/units.js";
import { fuelAt, recordOf } from "./check.js";
import { runCollapsed } from "./collapse.js";
import { load } from "./languages.js";
import type { CorpusRecord } from "./record.js";

export interface TowerRequest extends Request {
  readonly levels?: number | undefined;
  readonly engine?: string | undefined;
  readonly lastOnly?: boolean;
}

const DEFAULT_TOWER_LEVELS = 2;

export type TowerEvent =
  | { readonly kind: "level"; readonly run: RunReport; readonly problem?: Diagnostic | undefined }
  | { readonly kind: "record"; readonly record: CorpusRecord };

export function climbTowers(request: TowerRequest, host: Host<TowerEvent>): void {
  const limits = limitsOf(request);
  eachUnit(load(request, host).slice(request.lastOnly ? -1 : 0), host, {
    seconds: secondsForRun(limits),
    work(subject, startStage): TowerEvent {
      const runs = (request.collapse ? climbCollapsed : climb)(subject, request, host, startStage);
      startStage(REFEREE_STAGE);
      return { kind: "record", record: recordOf(subject, [...refereeRun(subject, runs, limits), ...runs]) };
    },
    ifEnded(subject, stage): TowerEvent {
      const isReferee = stage === REFEREE_STAGE;
      const engine = (isReferee ? subject.checkers[0] : request.engine) ?? subject.fastest;
      const { run, explain } = endedRun(subject, { engine, level: isReferee ? 0 : stage }, limits);
      if (!isReferee) host.emit({ kind: "level", run, problem: explain() });
      return { kind: "record", record: recordOf(subject, [run]) };
    },
  });
}

/** Each level is a stage of its form's unit, and the referee's run is one more. */
const REFEREE_STAGE = -1;
type OnLevel = (level: number) => void;

function climb(subject: Subject, request: TowerRequest, host: Host<TowerEvent>, onLevel: OnLevel): RunReport[] {
  const { engine = subject.fastest, levels = DEFAULT_TOWER_LEVELS } = request;
  const limits = limitsOf(request);
  const runs: RunReport[] = [];
  const timed = (level: number) => {
    const start = performance.now();
    const { run, explain } = subject.run({ engine, level }, { ...limits, onProgress: watching(host, level) });
    return { run: { ...run, ms: Math.round((performance.now() - start) * 10) / 10 }, explain };
  };
  for (let level = 0; level <= Math.min(levels, subject.highestLevel ?? Infinity); level++) {
    const below = runs.at(-1);
    if (below?.outcome === "unfinished" && below.limit !== "fuel") {
      // A level costs more than the one below it, so it would only reach the same limit.
      runs.push({ ...below, level, steps: 0, ms: 0 });
      host.emit({ kind: "level", run: { ...below, level, steps: 0, ms: 0 } });
      continue;
    }
    onLevel(level);
    const warning = forecast(runs, limits.seconds, () => timed(level - 1).run.ms);
    if (warning) host.tell(diagnostic("note", subject.span, warning, hint("to give it longer", "timeout")));
    // An eval may be too small for its own source. That is an error only if the level was asked for.
    const attempt = level > 1 && request.levels === undefined ? orRefusal(() => timed(level)) : timed(level);
    if (attempt instanceof InputError) {
      for (const problem of attempt.diagnostics) host.tell({ ...problem, severity: "note" });
      break;
    }
    const { run, explain } = attempt;
    const isNews = run.outcome !== below?.outcome;
    let problem = isNews ? explain() : undefined;
    const isInterpreterTried = level > (request.interpreter ? SELF_INTERPRETING_LEVEL : 1);
    if (problem && below?.outcome === "value" && isInterpreterTried) problem = onlySlow(problem, below.level);
    host.emit({ kind: "level", run, problem });
    runs.push(run);
  }
  return runs;
}

/** Beside a collapsed tower, the real one climbs only as far as it can quickly. */
const SECONDS_FOR_REAL_LEVEL = 1;

function climbCollapsed(
  subject: Subject,
  request: TowerRequest,
  host: Host<TowerEvent>,
  onLevel: OnLevel,
): RunReport[] {
  const { engine = subject.fastest, levels = DEFAULT_TOWER_LEVELS } = request;
  const limits = limitsOf(request);
  const reals: RunReport[] = [];
  const residuals: RunReport[] = [];
  let below: RunReport | undefined;
  for (let level = 0; level <= Math.min(levels, subject.highestLevel ?? Infinity); level++) {
    onLevel(level);
    const settings = { engine, level };
    const start = performance.now();
    const { run, explain } = runCollapsed(subject, settings, limits, host, () => subject.run(settings, limits));
    const ms = Math.round((performance.now() - start) * 10) / 10;
    const isReal = level === 0 || !run.collapsed;
    const { collapsed: _, ...plain } = run;
    const quickly = { ...limits, seconds: Math.min(limits.seconds, SECONDS_FOR_REAL_LEVEL) };
    // Beside a collapsed level, the real level is run briefly, as long as every real level below it has finished.
    let real: RunReport | undefined;
    if (isReal) real = plain;
    else if (reals.length === level && reals.every(isFinished)) real = subject.run(settings, quickly).run;
    if (real && (isReal || isFinished(real))) reals.push(real);
    if (!isReal) residuals.push({ ...run, ms });
    const shown = { ...run, ms, ...(real && isFinished(real) && { realSteps: real.steps }) };
    host.emit({ kind: "level", run: shown, problem: run.outcome === below?.outcome ? undefined : explain() });
    below = run;
    // The levels above would only meet the same limit.
    if (isReal && !isFinished(run)) break;
  }
  return [...reals, ...residuals];
}

/**
 * Warns of a level that will not finish in time. The factor from one level to the next only grows, so the last factor
 * gives a lower bound on the steps. Time follows the steps of the level below more closely than a level's own,
 * since each of those is interpreted once however long the alists are.
 */
function forecast(runs: readonly RunReport[], seconds: number, timeAgain: () => number): string | undefined {
  const [lower, upper] = runs.slice(-2);
  if (!lower || !upper || lower.steps === 0 || !isFinished(upper) || (upper.ms ?? 0) < 20) return undefined;
  const factor = upper.steps / lower.steps;
  let ms = upper.ms ?? 0;
  // A short run is mostly compiling and warming up, which the next level does not multiply.
  for (let tries = 0; tries < 2 && ms < 500 && ms * factor > seconds * 1000; tries++) ms = Math.min(ms, timeAgain());
  const estimate = (ms / 1000) * factor;
  if (estimate <= seconds) return undefined;
  const round = (n: number): string => n.toLocaleString("en", { maximumSignificantDigits: 2 });
  return `level ${upper.level + 1} is estimated at over ${round(upper.steps * factor)} steps and about ${round(estimate)} s, but the timeout is ${seconds} s`;
}

/** A verdict needs the referee's run, whichever engine climbed. */
function refereeRun(subject: Subject, [ground]: readonly RunReport[], limits: RunLimits): RunReport[] {
  const [engine] = subject.checkers;
  if (!engine || !ground || ground.engine === engine) return [];
  const modest = { fuel: Math.min(fuelAt(0), limits.fuel), seconds: Math.min(1, limits.seconds) };
  return [subject.run({ engine, level: 0 }, isFinished(ground) ? limits : { ...limits, ...modest }).run];
}
