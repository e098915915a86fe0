// Two records of one question merge by union. The order in which they meet does not matter, short of a conflict.
import { answerOf, describeRun, isFinished, type RunReport } from "../core/outcome.js";
import type { Question } from "../core/subject.js";
import type { Diagnostic } from "../core/text/diagnostic.js";
import { clip } from "../core/text/words.js";
import { languageNamed } from "../experiments/languages.js";
import type { CorpusRecord } from "../experiments/record.js";
import { judge } from "../experiments/verdict.js";

export interface Merged {
  readonly record: CorpusRecord;
  /** A warning, if finished runs differ. The stored run is kept. */
  readonly conflict?: Diagnostic;
}

/** The order in which `check` makes runs: by level, the referee first. Engines that it does not list follow by name. */
export function inOrder(runs: readonly RunReport[], question: Pick<Question, "language" | "dialect">): RunReport[] {
  const order = languageNamed(question.language).checkers(question.dialect);
  const rank = ({ engine }: RunReport): number => (order.includes(engine) ? order.indexOf(engine) : order.length);
  return runs.toSorted((a, b) => a.level - b.level || rank(a) - rank(b) || (a.engine < b.engine ? -1 : 1));
}

/** Compares two unfinished runs. A tie goes by the limit's name, so that the order of merging does not matter. */
function gotFurther(run: RunReport, old: RunReport): boolean {
  if (run.steps !== old.steps) return run.steps > old.steps;
  return run.outcome === "unfinished" && old.outcome === "unfinished" && run.limit < old.limit;
}

export function merge(stored: CorpusRecord | undefined, fresh: CorpusRecord): Merged {
  const conflicts: string[] = [];
  const runs = new Map<string, RunReport>();
  for (const run of [...(stored?.runs ?? []), ...fresh.runs]) {
    const key = `${run.level} ${run.engine}`;
    const old = runs.get(key);
    if (!old || (!isFinished(old) && (isFinished(run) || gotFurther(run, old)))) runs.set(key, run);
    else if (isFinished(old) && isFinished(run)) {
      if (answerOf(old) !== answerOf(run) || old.steps !== run.steps) {
        conflicts.push(
          `stored: ${describeRun(old)} in ${old.steps} steps; new: ${describeRun(run)} in ${run.steps} steps`,
        );
      } else if (old.ms === undefined && run.ms !== undefined) runs.set(key, { ...old, ms: run.ms });
    }
  }
  const { explanation: _, ...base } = stored ?? fresh;
  const record = {
    ...base,
    runs: inOrder([...runs.values()], base),
    programs: [...new Set([...base.programs, ...fresh.programs])].sort(),
    created: [base.created, fresh.created].sort()[0] ?? base.created,
  };
  const message = `conflict with the stored record ${base.id} (${clip(base.form, 60)}); the stored run is kept`;
  const conflict: Diagnostic = { severity: "warning", message, notes: conflicts };
  return { record: { ...record, ...judge(record) }, ...(conflicts.length > 0 && { conflict }) };
}
