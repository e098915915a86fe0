// The experiments that a worker can be asked for. Each is loaded on demand, to keep start-up short.
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Host, Progress } from "./host.js";

export const JOBS = {
  translate: async () => (await import("./languages.js")).translateItems,
  run: async () => (await import("./run.js")).runForms,
  check: async () => (await import("./check.js")).checkForms,
  tower: async () => (await import("./tower.js")).climbTowers,
  trace: async () => (await import("./trace.js")).traceForms,
  search: async () => (await import("./search/batch.js")).searchBatch,
  display: async () => (await import("./languages.js")).displayItems,
  verify: async () => (await import("./verify.js")).verifyRecords,
  survey: async () => (await import("./survey.js")).surveyProgram,
  repl: async () => (await import("./destructive/repl.js")).readEvalPrint,
  edit: async () => (await import("./destructive/edit.js")).editStructure,
  equiv: async () => (await import("./destructive/equiv.js")).compareExpressions,
};

export type JobName = keyof typeof JOBS;
type Job<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type InputOf<Name extends JobName> = Parameters<Job<Name>>[0];
export type ResultOf<Name extends JobName> = Parameters<Job<Name>>[1] extends Host<infer Result> ? Result : never;

/** To the worker. */
export interface Order {
  readonly job: JobName;
  readonly input: unknown;
  /** How many results and lines are on their way. The worker waits while there are too many. */
  readonly backlog: Int32Array;
  /** Set to 1 once the answer to a question has been posted. */
  readonly answered: Int32Array;
}

/** From the worker. */
export type Message =
  | { readonly kind: "result"; readonly result: unknown }
  | { readonly kind: "diagnostic"; readonly diagnostic: Diagnostic }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "refused"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "say"; readonly lines: readonly string[] }
  | { readonly kind: "ask"; readonly asker: string }
  | { readonly kind: "done" };
