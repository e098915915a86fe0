// The verdict follows from the runs, so it can be worked out again whenever a record gains some.
import { type Caveat, isInterpreted, type Judgement, judgeDifference } from "../core/agreement.js";
import { answerOf, describeRun, isFinished, nameOfRun, type RunReport } from "../core/outcome.js";
import { DEFAULT_CELLS } from "../core/request.js";
import { clip } from "../core/text/words.js";
import { languageNamed } from "./languages.js";
import type { CorpusRecord } from "./record.js";

type Evidence = Pick<CorpusRecord, "language" | "dialect" | "expected" | "caveats" | "runs">;

export function judge(evidence: Evidence): Judgement {
  const { expected, caveats, runs: all } = evidence;
  const runs = all.filter(({ engine }) => engine !== "naive"); // it is meant to differ
  const finished = runs.filter(isFinished);
  const { checkers, areEqual } = languageNamed(evidence.language);
  const referee = finished.find(({ engine, level }) => engine === checkers(evidence.dialect)[0] && level === 0);
  const disagree = (explanation: string): Judgement => ({ verdict: "disagree", explanation });

  const miscompiled = faultInCollapse(finished);
  if (miscompiled) return disagree(miscompiled);
  if (referee && expected !== undefined && !areEqual(answerOf(referee), expected)) {
    const advice =
      evidence.dialect === "law" && expected === "HOLDS"
        ? ` ${
            referee.proof?.outline
              .slice(0, 1)
              .flatMap(({ text, parts = [] }) => [text, ...parts.map((part) => part.text)])
              .join(" ") ?? "The run command shows a counterexample."
          }`
        : "";
    return disagree(`The author expects ${clip(expected, 80)}, but ${describeRun(referee)}.${advice}`);
  }
  // Without the referee, the others are held against the most direct of them.
  const base = referee ?? finished.find((run) => !isInterpreted(run)) ?? finished[0];
  let explanation: string | undefined;
  // Theorem 5 is about the interpreter, so an explanation cites a level above 0 if it can.
  for (const run of [...finished.filter(({ level }) => level > 0), ...finished.filter(({ level }) => level === 0)]) {
    if (!base || answerOf(run) === answerOf(base)) continue;
    const judgement = judgeDifference(base, run, caveats);
    if (judgement.verdict === "disagree") return judgement;
    explanation ??= judgement.explanation;
  }
  const fault =
    faultInTower(finished) ??
    faultInSteps(
      finished.filter(({ collapsed }) => !collapsed),
      caveats,
    );
  if (fault) return disagree(fault);
  if (explanation) return { verdict: "explained", explanation };

  const unfinished = runs.find((run) => !isFinished(run));
  if (!unfinished && referee) return { verdict: "agree" };
  if (unfinished?.outcome === "unfinished" && unfinished.limit === "cells") {
    const explanation = `No memory of up to ${DEFAULT_CELLS} cells refutes it, but with recursion that is no proof.`;
    return { verdict: "inconclusive", explanation };
  }
  const [trouble] = unfinished?.proof?.outline ?? [];
  if (trouble) return { verdict: "inconclusive", explanation: trouble.text };
  const why = unfinished ? describeRun(unfinished) : "the referee has not run";
  return { verdict: "inconclusive", explanation: `No finished runs differ, but ${why}, so it may yet give anything.` };
}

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
function faultInSteps(finished: readonly RunReport[], caveats: readonly Caveat[]): string | undefined {
  const nativeMayDiffer = caveats.some(({ allows }) => allows === "steps" || allows === "anything");
  const counted = finished.filter(
    ({ engine, level, outcome }) => outcome === "value" && !(engine === "native" && (nativeMayDiffer || level > 0)),
  );
  for (const run of counted) {
    const other = counted.find(({ level, steps }) => level === run.level && steps !== run.steps);
    if (other)
      return `The counts differ: ${nameOfRun(run)} takes ${run.steps} steps, but ${other.engine} takes ${other.steps}.`;
  }
  return undefined;
}
