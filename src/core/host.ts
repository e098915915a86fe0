import type { LimitOptions } from "./request.js";
import type { Diagnostic } from "./text/diagnostic.js";

/** How far a long job has come. */
export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total?: number;
}

/** Some input, with its name if it is a file. */
export interface Entry {
  readonly text: string;
  readonly name?: string;
  /** For a REPL: limits that hold from now on. */
  readonly limits?: LimitOptions;
}

/** The input and output of a program that reads and prints. Either may be missing. */
export interface Terminal {
  /** Waits for the next entry, whose brackets balance; `undefined` at the end. `asker` says what wants it. */
  ask?(asker: string): Entry | undefined;
  say?(line: string): void;
}

/** Where an experiment sends what it finds, as it finds it. Experiments print nothing themselves. */
export interface Host<Result> extends Terminal {
  emit(result: Result): void;
  tell(diagnostic: Diagnostic): void;
  progress(progress: Progress): void;
}

/** Reports a run's steps as progress. */
export const watching =
  (host: Host<never>, level: number) =>
  (steps: number): void =>
    host.progress({ label: `steps at level ${level}`, done: steps });
