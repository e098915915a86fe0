// How a run ended, as text. The papers' ⊥ covers both errors and endless runs; an outcome tells them apart.

import type { Limit } from "./limits.js";
import type { Reasoning } from "./proof/answer.js";
import { REFUSED } from "./text/diagnostic.js";
import { clip } from "./text/words.js";

export type RunOutcome =
  | { readonly outcome: "value"; readonly value: string }
  | {
      readonly outcome: "undefined";
      readonly reason: string;
      /** The kind of reason, for programs to read. */
      readonly cause: string;
    }
  | { readonly outcome: "unfinished"; readonly limit: Limit };

/** One form, run by one engine at one level. */
export type RunReport = RunOutcome & {
  readonly form: string;
  readonly engine: string;
  readonly level: number;
  readonly steps: number;
  /** From the clocked engine: the least clock that suffices. */
  readonly clock?: number;
  /** From `run` in destructive Lisp: the lines that the form printed, if any. */
  readonly output?: readonly string[];
  /** If collapsing was asked for: whether this is a run of the residual program, whose steps it then has. */
  readonly collapsed?: boolean;
  /** In a collapsed tower: the real tower's steps, where they are known. */
  readonly realSteps?: number;
  /** For a law: its proof in words, and as JSON that can be replayed. */
  readonly proof?: { readonly outline: readonly Reasoning[]; readonly evidence?: string };
  /** In a tower: how long it took. */
  readonly ms?: number;
};

export const isFinished = (run: RunReport): boolean => run.outcome !== "unfinished";

/** Whether the run stopped at an unsupported feature, which is not the program's own undefined outcome. */
export const isRefused = (run: RunReport): boolean => run.outcome === "undefined" && run.reason.startsWith(REFUSED);

/** The value, or `undefined`: what finished runs must agree on. Their reasons for being undefined may differ. */
export const answerOf = (run: RunReport): string => (run.outcome === "value" ? run.value : run.outcome);

export const nameOfRun = ({ engine, level, collapsed }: RunReport): string =>
  `${engine} at level ${level}${collapsed ? ", collapsed," : ""}`;

export function describeRun(run: RunReport): string {
  if (run.outcome === "value") return `${nameOfRun(run)} gives ${clip(run.value, 80)}`;
  if (run.outcome === "undefined") return `${nameOfRun(run)} is undefined (${run.reason})`;
  return `${nameOfRun(run)} reached the ${run.limit} limit`;
}
