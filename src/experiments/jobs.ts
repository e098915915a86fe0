// The table of jobs that a worker can be asked for. Each job is loaded when it is first wanted.
import type { Host } from "../core/host.js";

export const JOBS = {
  translate: async () => (await import("./languages.js")).translateItems,
  run: async () => (await import("./run.js")).runForms,
  check: async () => (await import("./check.js")).checkForms,
  tower: async () => (await import("./tower.js")).climbTowers,
  trace: async () => (await import("./trace.js")).traceForms,
  calls: async () => (await import("./calls/calls.js")).traceCalls,
  profile: async () => (await import("./calls/profile.js")).profileForms,
  specialise: async () => (await import("../pure/language.js")).specialiseForms,
  prove: async () => (await import("./prove.js")).proveLaws,
  search: async () => (await import("./search.js")).searchJob(),
  grade: async () => (await import("../pure/language.js")).loadGrader(),
  describe: async () => (await import("../pure/language.js")).describeFile,
  page: async () => (await import("./page.js")).answerPage,
  verify: async () => (await import("./verify.js")).verifyRecords,
  survey: async () => (await import("../pure/language.js")).surveyProgram,
  repl: async () => (await import("../destructive/language.js")).readEvalPrint,
  edit: async () => (await import("../destructive/language.js")).editStructure,
  equiv: async () => (await import("../destructive/language.js")).compareExpressions,
  analyse: async () => (await import("./editing/analysis.js")).analyseText,
  hover: async () => (await import("./editing/hover.js")).describeOffset,
  failures: async () => (await import("./editing/failures.js")).markFailures,
};

export type JobName = keyof typeof JOBS;
type Job<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type InputOf<Name extends JobName> = Parameters<Job<Name>>[0];
export type ResultOf<Name extends JobName> = Parameters<Job<Name>>[1] extends Host<infer Result> ? Result : never;
