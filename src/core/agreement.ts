// Judges a difference between two runs of one form: either a failed hypothesis explains it, or something is wrong.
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
  /** An explanation for the user, which names the identifier that breaks the hypothesis. */
  readonly why: string;
}

/**
 * Whether a run went through an eval, and so needs Theorem 5 to agree with the semantics. Every run above level 0 does,
 * and so does every run of the `evalEngines`, which a `Language` declares.
 */
export const isInterpreted = ({ engine, level }: RunReport, evalEngines: readonly string[]): boolean =>
  level > 0 || evalEngines.includes(engine);

/** Judges two finished runs with different answers. `base` is the more direct run. Only level 0 needs `evalEngines`. */
export function judgeDifference(
  base: RunReport,
  run: RunReport,
  caveats: readonly Caveat[],
  evalEngines: readonly string[] = [],
): Required<Judgement> {
  const difference = `The runs differ: ${describeRun(base)}, but ${describeRun(run)}.`;
  const caveat = isInterpreted(run, evalEngines)
    ? caveats.find((caveat) => excuses(caveat, base, run, evalEngines))
    : undefined;
  return { verdict: caveat ? "explained" : "disagree", explanation: `${difference} ${caveat?.why ?? blame(run)}` };
}

function excuses({ allows }: Caveat, base: RunReport, run: RunReport, evalEngines: readonly string[]): boolean {
  switch (allows) {
    case "anything":
      return true;
    case "more-defined":
      return base.outcome === "undefined" || (isInterpreted(base, evalEngines) && run.outcome === "undefined");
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
