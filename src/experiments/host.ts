import type { Diagnostic } from "../syntax/diagnostic.js";

/** How far a long job has come. */
export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total?: number;
}

/** Where an experiment sends what it finds, as it finds it. Experiments print nothing themselves. */
export interface Host<Result> {
  emit(result: Result): void;
  tell(diagnostic: Diagnostic): void;
  progress(progress: Progress): void;
}

/** Reports a run's steps as progress. */
export const watching =
  (host: Host<never>, level: number) =>
  (steps: number): void =>
    host.progress({ label: `steps at level ${level}`, done: steps });
