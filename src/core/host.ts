// What a job needs from whatever runs it: somewhere to send results, a terminal, and a supervisor of its time.
import type { LimitOptions } from "./request.js";
import type { Diagnostic } from "./text/diagnostic.js";

/** How far a long job has come. */
export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total?: number;
}

/** Some input, with its name if it is a file. */
export interface TerminalInput {
  readonly text: string;
  readonly name?: string;
  /** For a REPL: a level or limits that hold from now on. */
  readonly settings?: LimitOptions & { readonly level?: number | undefined };
}

/** The input and output of a program that reads and prints. Either may be missing. */
export interface Terminal {
  /** Waits for the next input whose brackets balance, or gives `undefined` at the end. `asker` names what is reading. */
  ask?(asker: string): TerminalInput | undefined;
  say?(line: string): void;
}

/** How long the work that starts now may take. */
export interface Allowance {
  readonly seconds: number;
  /** Which of the job's forms, laws or records it is for. Without a unit, to end the work is to end the job. */
  readonly unit?: number;
  /** Which part of the unit, such as a tower's level. */
  readonly stage?: number;
}

/** What ends a job that overruns its time, and starts it again. `eachUnit` is the usual way to talk to it. */
export interface Supervisor {
  /** The units that were ended before this start of the job. */
  readonly ended: readonly Allowance[];
  /** Whether the results that were emitted before then are lost, and must be made again. */
  readonly losesResults?: boolean;
  /** Replaces the last allowance. With none, the job need only show signs of life. */
  allow(allowance: Allowance | undefined): void;
  /** Like `allow`, but from the moment when the next result is emitted. */
  allowAfterResult(allowance: Allowance | undefined): void;
}

/** Where an experiment sends what it finds, as it finds it. Experiments print nothing themselves. */
export interface Host<Result> extends Terminal {
  emit(result: Result): void;
  tell(diagnostic: Diagnostic): void;
  progress(progress: Progress): void;
  readonly supervisor?: Supervisor | undefined;
}

/** Reports a run's steps as progress. */
export const watching =
  (host: Host<never>, level: number) =>
  (steps: number): void =>
    host.progress({ label: `steps at level ${level}`, done: steps });
