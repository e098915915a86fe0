// The verdict follows from the runs, so it can be worked out again whenever a record gains some.

import { areEqual } from "../destructive/compare.js";
import { readOnly } from "../destructive/datum.js";
import { clip } from "../sexpr/print.js";
import { InputError } from "../syntax/diagnostic.js";
import type { Caveat } from "../translate/hypotheses.js";
import type { CorpusRecord, Judgement, RunReport } from "./record.js";
import { DEFAULT_CELLS } from "./request.js";

type Evidence = Pick<CorpusRecord, "language" | "dialect" | "expected" | "caveats" | "runs">;

export const refereeOf = ({ language, dialect }: Pick<Evidence, "language" | "dialect">): string =>
  language === "pure" ? "denotational" : dialect === "law" ? "equiv" : "reduction";

/** Whether a run went through an eval, and so needs Theorem 5 to agree with the semantics. */
const isInterpreted = ({ engine, level }: RunReport): boolean => level > 0 || engine === "native";

export const isFinished = (run: RunReport): boolean => run.outcome !== "unfinished";

/** The value, or `undefined`: what finished runs must agree on. Their reasons for being undefined may differ. */
export const answerOf = (run: RunReport): string => (run.outcome === "value" ? run.value : run.outcome);

/** Whether a finished run gives what was expected. Text with labels can differ and still unfold to the same tree. */
export function meets(run: RunReport, expected: string): boolean {
  const answer = answerOf(run);
  if (answer === expected) return true;
  if (run.outcome !== "value" || expected === "undefined" || !(answer + expected).includes("#")) return false;
  try {
    return areEqual(readOnly({ name: "<value>", text: answer }), readOnly({ name: "<expected>", text: expected }));
  } catch (error) {
    if (error instanceof InputError) return false; // an imported record can hold any text
    throw error;
  }
}

export const nameOfRun = ({ engine, level }: RunReport): string => `${engine} at level ${level}`;

export function describeRun(run: RunReport): string {
  if (run.outcome === "value") return `${nameOfRun(run)} gives ${clip(run.value, 80)}`;
  if (run.outcome === "undefined") return `${nameOfRun(run)} is undefined (${run.reason})`;
  return `${nameOfRun(run)} reached the ${run.limit} limit`;
}

export function judge(evidence: Evidence): Judgement {
  const { expected, caveats, runs: all } = evidence;
  const runs = all.filter(({ engine }) => engine !== "naive"); // it is meant to differ
  const finished = runs.filter(isFinished);
  const referee = finished.find(({ engine, level }) => engine === refereeOf(evidence) && level === 0);
  const disagree = (explanation: string): Judgement => ({ verdict: "disagree", explanation });

  if (referee && expected !== undefined && !meets(referee, expected)) {
    const advice = evidence.dialect === "law" && expected === "HOLDS" ? " The run command shows a counterexample." : "";
    return disagree(`The author expects ${clip(expected, 80)}, but ${describeRun(referee)}.${advice}`);
  }
  // Without the referee, the others are held against the most direct of them.
  const base = referee ?? finished.find((run) => !isInterpreted(run)) ?? finished[0];
  let explanation: string | undefined;
  // Theorem 5 is about the interpreter, so an explanation cites a level above 0 if it can.
  for (const run of [...finished.filter(({ level }) => level > 0), ...finished.filter(({ level }) => level === 0)]) {
    if (!base || answerOf(run) === answerOf(base)) continue;
    const difference = `The runs differ: ${describeRun(base)}, but ${describeRun(run)}.`;
    const caveat = isInterpreted(run) ? caveats.find((caveat) => excuses(caveat, base, run)) : undefined;
    if (!caveat) return disagree(`${difference} ${blame(run)}`);
    explanation ??= `${difference} ${caveat.why}`;
  }
  const fault = faultInTower(finished) ?? faultInSteps(finished, caveats);
  if (fault) return disagree(fault);
  if (explanation) return { verdict: "explained", explanation };

  const unfinished = runs.find((run) => !isFinished(run));
  if (!unfinished && referee) return { verdict: "agree" };
  if (unfinished?.outcome === "unfinished" && unfinished.limit === "cells") {
    const explanation = `No memory of up to ${DEFAULT_CELLS} cells refutes it, but with recursion that is no proof.`;
    return { verdict: "inconclusive", explanation };
  }
  const why = unfinished ? describeRun(unfinished) : "the referee has not run";
  return { verdict: "inconclusive", explanation: `No finished runs differ, but ${why}, so it may yet give anything.` };
}

function excuses({ allows }: Caveat, base: RunReport, run: RunReport): boolean {
  switch (allows) {
    case "anything":
      return true;
    case "more-defined":
      return base.outcome === "undefined" || (isInterpreted(base) && run.outcome === "undefined");
    case "confusion":
      return base.outcome === "undefined" && ["function-as-data", "data-as-function"].includes(base.cause);
    case "steps":
      return false;
  }
}

const blame = ({ level }: RunReport): string =>
  level > 0
    ? "No failed hypothesis allows that, so the interpreter is not a correct eval."
    : "The engines should compute the same thing, so one of them is wrong.";

/** Whatever the program is like, each level must keep any value that the level below has from level 1 on (thesis 4.8.5). */
function faultInTower(finished: readonly RunReport[]): string | undefined {
  const first = finished.find(({ level, outcome }) => level > 0 && outcome === "value");
  const other = first && finished.find((run) => run.level >= first.level && answerOf(run) !== answerOf(first));
  return other && `The runs differ: ${describeRun(first)}, but ${describeRun(other)}. ${blame(other)}`;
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
