// Reaches a record's verdict by differential testing: the runs of one form are compared with the referee's run.
// The verdict follows from the runs alone, so it can be worked out again whenever a record gains more runs.
import { type Caveat, isInterpreted, type Judgement, judgeDifference } from "../core/agreement.js";
import type { Language } from "../core/language.js";
import { assertsLaw } from "../core/laws.js";
import { answerOf, describeRun, isFinished, isRefused, nameOfRun, type RunReport } from "../core/outcome.js";
import { clip } from "../core/text/words.js";
import { languageNamed } from "./languages.js";
import type { CorpusRecord } from "./record.js";

type Evidence = Pick<CorpusRecord, "language" | "dialect" | "expected" | "caveats" | "runs">;

/** How many characters of the expected value an explanation quotes. */
const MOST_QUOTED = 80;

const disagree = (explanation: string): Judgement => ({ verdict: "disagree", explanation });

export function judge(evidence: Evidence): Judgement {
  const { expected, caveats } = evidence;
  const language = languageNamed(evidence.language);
  const { evalEngines, faultyEngines } = language;
  const runs = evidence.runs.filter(({ engine }) => !faultyEngines.includes(engine));
  const finished = runs.filter(isFinished);
  const [refereeName] = language.checkers(evidence.dialect);
  const referee = finished.find(({ engine, level }) => engine === refereeName && level === 0);

  const miscompiled = faultInCollapse(finished);
  if (miscompiled) return disagree(miscompiled);
  if (referee && isRefused(referee))
    return { verdict: "inconclusive", explanation: `The form has no outcome of its own: ${describeRun(referee)}.` };
  if (referee && expected !== undefined && !language.areEqual(answerOf(referee), expected)) {
    const surprise = `The author expects ${clip(expected, MOST_QUOTED)}, but ${describeRun(referee)}.`;
    return disagree(assertsLaw(evidence) ? `${surprise} ${whyLawFails(referee)}` : surprise);
  }

  // Without the referee, the runs are compared with the most direct run.
  const base = referee ?? finished.find((run) => !isInterpreted(run, evalEngines)) ?? finished[0];
  let explanation: string | undefined;
  // Theorem 5 is about the interpreter, so an explanation cites a level above 0 if it can.
  for (const run of [...finished.filter(({ level }) => level > 0), ...finished.filter(({ level }) => level === 0)]) {
    if (!base || answerOf(run) === answerOf(base)) continue;
    const judgement = judgeDifference(base, run, caveats, evalEngines);
    if (judgement.verdict === "disagree") return judgement;
    explanation ??= judgement.explanation;
  }
  const uncollapsed = finished.filter(({ collapsed }) => !collapsed);
  const fault = faultInTower(finished) ?? faultInSteps(uncollapsed, caveats, evalEngines);
  if (fault) return disagree(fault);
  if (explanation) return { verdict: "explained", explanation };

  const unfinished = runs.find((run) => !isFinished(run));
  if (!unfinished && referee) return { verdict: "agree" };
  return { verdict: "inconclusive", explanation: whyInconclusive(unfinished, language) };
}

/** The first point of a refuted law's outline, which gives the counterexample. */
function whyLawFails({ proof }: RunReport): string {
  if (!proof) return "The run command shows a counterexample.";
  return proof.outline
    .slice(0, 1)
    .flatMap(({ text, parts = [] }) => [text, ...parts.map((part) => part.text)])
    .join(" ");
}

/** Says why there is no verdict yet. With no `unfinished` run, the reason is that the referee's run is missing. */
function whyInconclusive(unfinished: RunReport | undefined, language: Language): string {
  const specific = unfinished && (language.explainOwnLimit?.(unfinished) ?? unfinished.proof?.outline[0]?.text);
  if (specific !== undefined) return specific;
  const why = unfinished ? describeRun(unfinished) : "the referee has not run";
  return `No finished runs differ, but ${why}, so it may yet give anything.`;
}

/** A run of a residual program must give the same answer as every other run at its level. */
function faultInCollapse(finished: readonly RunReport[]): string | undefined {
  for (const run of finished.filter(({ collapsed }) => collapsed)) {
    const real = finished.find((other) => other.level === run.level && answerOf(other) !== answerOf(run));
    if (real) return `The specialiser is wrong: ${describeRun(real)}, but ${describeRun(run)}.`;
  }
  return undefined;
}

/** Whatever the program is like, each level must keep any value that the level below has from level 1 on (thesis 4.8.5). */
function faultInTower(finished: readonly RunReport[]): string | undefined {
  const first = finished.find(({ level, outcome }) => level > 0 && outcome === "value");
  const other = first && finished.find((run) => run.level >= first.level && answerOf(run) !== answerOf(first));
  return other && judgeDifference(first, other, []).explanation;
}

/** Engines that reach a value at one level must count the same steps. */
function faultInSteps(
  finished: readonly RunReport[],
  caveats: readonly Caveat[],
  evalEngines: readonly string[],
): string | undefined {
  const evalMayDiffer = caveats.some(({ allows }) => allows === "steps" || allows === "anything");
  const isExcused = ({ engine, level }: RunReport): boolean =>
    evalEngines.includes(engine) && (evalMayDiffer || level > 0);
  const counted = finished.filter((run) => run.outcome === "value" && !isExcused(run));
  for (const run of counted) {
    const other = counted.find(({ level, steps }) => level === run.level && steps !== run.steps);
    if (other)
      return `The counts differ: ${nameOfRun(run)} takes ${run.steps} steps, but ${other.engine} takes ${other.steps}.`;
  }
  return undefined;
}
