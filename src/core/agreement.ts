// What it means when two runs of one form differ.
import { describeRun, type RunReport } from "./outcome.js";

export const VERDICTS = ["agree", "explained", "inconclusive", "disagree"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Judgement {
  readonly verdict: Verdict;
  readonly explanation?: string;
}

/** A hypothesis that fails, and how eval may therefore differ from the semantics. */
export interface Caveat {
  /**
   * `anything`; `more-defined`: eval may go on where the semantics is undefined; `confusion`: it may go on where
   * the semantics is stuck on a function used as data, or on data used as a function; `steps`: it may count otherwise.
   */
  readonly allows: "anything" | "more-defined" | "confusion" | "steps";
  /** For the user, naming the identifier. */
  readonly why: string;
}

/** Whether a run went through an eval, and so needs Theorem 5 to agree with the semantics. */
export const isInterpreted = ({ engine, level }: RunReport): boolean => level > 0 || engine === "native";

/** For finished runs with different answers, of which `base` is the more direct. */
export function judgeDifference(base: RunReport, run: RunReport, caveats: readonly Caveat[]): Required<Judgement> {
  const difference = `The runs differ: ${describeRun(base)}, but ${describeRun(run)}.`;
  const caveat = isInterpreted(run) ? caveats.find((caveat) => excuses(caveat, base, run)) : undefined;
  return { verdict: caveat ? "explained" : "disagree", explanation: `${difference} ${caveat?.why ?? blame(run)}` };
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
