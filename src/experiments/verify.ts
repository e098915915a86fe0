// Runs stored records again, and holds what was stored against what happens now.

import type { Judgement } from "../core/agreement.js";
import type { Host } from "../core/host.js";
import { answerOf, describeRun, isFinished, nameOfRun, type RunReport } from "../core/outcome.js";
import { type LimitOptions, limitsOf } from "../core/request.js";
import { InputError } from "../core/text/diagnostic.js";
import { eachUnit, endedFromOutside, secondsForRun } from "../core/units.js";
import { fuelAt } from "./check.js";
import { recall } from "./languages.js";
import type { CorpusRecord } from "./record.js";
import { judge } from "./verdict.js";

export interface Verification extends Judgement {
  readonly id: string;
  readonly form: string;
  readonly runs: readonly RunReport[];
}

export function verifyRecords(
  request: LimitOptions & { readonly records: readonly CorpusRecord[] },
  host: Host<Verification>,
): void {
  const limits = limitsOf(request);
  eachUnit(request.records, host, {
    seconds: secondsForRun(limits),
    work(record, startStage): Verification {
      const { id, form } = record;
      try {
        return { id, form, ...verify(record, request, startStage) };
      } catch (error) {
        // An imported record can hold any text at all, and one such must not stop the others from being verified.
        if (!(error instanceof Error)) throw error;
        const why = error instanceof InputError ? error.diagnostics[0]?.message : error.message;
        const explanation = `The stored question cannot be run: ${why}`;
        return { id, form, verdict: "disagree", explanation, runs: [] };
      }
    },
    ifEnded({ id, form }): Verification {
      const explanation = `The record is not verified: ${endedFromOutside(limits.seconds)}.`;
      return { id, form, verdict: "inconclusive", explanation, runs: [] };
    },
  });
}

function verify(
  record: CorpusRecord,
  options: LimitOptions,
  onRun: (index: number) => void,
): Judgement & { runs: RunReport[] } {
  const subject = recall(record);
  const limits = limitsOf(options);
  const storedAs = (engine: string, level: number): RunReport | undefined =>
    record.runs.find((run) => run.engine === engine && run.level === level);
  const missing = subject.checkers.filter((engine) => !storedAs(engine, 0)).map((engine) => ({ engine, level: 0 }));
  const fuelFor = (level: number): number => fuelAt(level + (subject.depth ?? 0), options.fuel);
  const ground = record.runs.find((run) => run.level === 0 && isFinished(run))?.steps ?? 0;

  const runs = [...missing, ...record.runs].map(({ engine, level }, index) => {
    onRun(index);
    const stored = storedAs(engine, level);
    // What was left unfinished claims nothing, so it gets only a short try, and no search for a proof.
    if (stored && !isFinished(stored)) {
      const fuel = Math.min(stored.steps, fuelFor(level));
      return subject.run({ engine, level, evidence: "null" }, { ...limits, fuel, seconds: limits.seconds / 10 }).run;
    }
    const fuel = Math.max(2 * (stored?.steps ?? ground), fuelFor(level));
    return subject.run({ engine, level, evidence: stored?.proof?.evidence }, { ...limits, fuel }).run;
  });

  const fault =
    runs.map((run) => faultIn(storedAs(run.engine, run.level), run)).find(Boolean) ?? faultInVerdict(record);
  if (fault) return { verdict: "disagree", explanation: fault, runs };
  return { ...judge({ ...record, caveats: subject.caveats(), runs }), runs };
}

function faultIn(stored: RunReport | undefined, fresh: RunReport): string | undefined {
  if (!stored || !isFinished(stored)) return undefined;
  if (isFinished(fresh) && answerOf(stored) !== answerOf(fresh)) {
    return `The store says that ${describeRun(stored)}, but ${describeRun(fresh)}.`;
  }
  const differs = isFinished(fresh) ? fresh.steps !== stored.steps : fresh.steps > stored.steps;
  if (!differs) return undefined;
  const now = `${isFinished(fresh) ? "" : "at least "}${fresh.steps}`;
  return `The store says that ${nameOfRun(stored)} takes ${stored.steps} steps, but it takes ${now}.`;
}

function faultInVerdict(record: CorpusRecord): string | undefined {
  const { verdict } = judge(record);
  return verdict === record.verdict
    ? undefined
    : `The stored verdict is ${record.verdict}, but its runs give ${verdict}.`;
}
