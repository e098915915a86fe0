// What passes between a worker and the thread that started it.
import type { Allowance, Progress } from "../core/host.js";
import type { Diagnostic } from "../core/text/diagnostic.js";
import type { Report } from "../core/watchdog.js";
import type { JobName } from "../experiments/jobs.js";

/** To the worker. */
export interface JobOrder {
  readonly job: JobName;
  readonly input: unknown;
  /** How many results and lines are on their way. The worker waits while there are too many. */
  readonly backlog: Int32Array;
  /** Set to 1 once the answer to a question has been posted. */
  readonly answered: Int32Array;
  /** Whether V8's optimiser is to wait until the first run starts. */
  readonly holdsOptimiser?: boolean | undefined;
  /** If the job is being restarted, the units that were ended from outside. */
  readonly ended?: readonly Allowance[];
}

/** From the worker. */
export type Message =
  | Report
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "refused"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "say"; readonly lines: readonly string[] }
  | { readonly kind: "ask"; readonly asker: string }
  | { readonly kind: "done" };
