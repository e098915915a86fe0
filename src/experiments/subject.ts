// What the experiments need to know of a form, whatever its language.
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";
import type { Caveat } from "../translate/hypotheses.js";
import type { Question, RunReport } from "./record.js";
import type { RunLimits } from "./request.js";

/** How to run a form. */
export interface Way {
  readonly engine: string;
  readonly level: number;
}

export interface Attempt {
  readonly run: RunReport;
  /** For a run with no value: why, where, and what to do. It is worked out only when asked for. */
  explain(): Diagnostic | undefined;
}

export interface Subject {
  readonly span: Span;
  readonly expected: string | undefined;
  /** The engines that a check runs at level 0, the referee first. */
  readonly checkers: readonly string[];
  /** The engine for the levels above. */
  readonly fastest: string;
  question(): Question;
  caveats(): readonly Caveat[];
  run(way: Way, limits: RunLimits): Attempt;
  /** Runs by the engine that suits the form; `notice` says why, if that is not the usual one. */
  runByDefault(level: number, limits: RunLimits): Attempt & { readonly notice?: string };
}

/** A program that has been read. */
export interface Loaded {
  readonly warnings: readonly Diagnostic[];
  readonly subjects: readonly Subject[];
}
