// Starting a worker takes longer than a typical run does. So a small program at level 0 is first tried on this thread,
// for a moment. If it needs more time or stack than that, the try is forgotten and a worker starts afresh.

import { getHeapStatistics } from "node:v8";
import { runInThisContext } from "node:vm";
import type { Host } from "../core/host.js";
import { isStackOverflow, machine } from "../core/limits.js";
import type { RunResult } from "../core/result.js";
import type { Diagnostic } from "../core/text/diagnostic.js";
import type { InputOf, ResultOf } from "../experiments/jobs.js";
import { errorCode } from "./files.js";
import { describeMachine } from "./machine.js";
import { allowOptimiser } from "./optimiser.js";
import { type Listener, perform } from "./workers.js";

const MOST_CHARACTERS = 20_000;
/** The try ends after this long, or as soon as one form reports progress. */
const MOST_MS = 100;
/** A try that never looks at the clock is ended after this long. */
const MOST_MS_UNINTERRUPTED = 500;
const LEAST_HEAP = 512 * 2 ** 20;

/** The table of all the jobs would bring them all into the command's bundle, which every command has to load. */
const QUICK_JOBS = {
  run: async () => (await import("../experiments/run.js")).runForms,
  translate: async () => (await import("../experiments/languages.js")).translateItems,
};

class NeedsWorker {}

export async function* performSoon<Name extends "run" | "translate">(
  job: Name,
  input: InputOf<Name>,
  listener: Listener,
): AsyncGenerator<ResultOf<Name>[]> {
  const sources = [...input.files, ...input.expressions, ...(input.interpreter ? [input.interpreter] : [])];
  const isSmall = sources.reduce((sum, { text }) => sum + text.length, 0) <= MOST_CHARACTERS;
  const events = isSmall ? await tryHere(job, input) : undefined;
  if (!events) yield* perform(job, input, { ...listener, holdsOptimiser: isSmall && !input.collapse });
  for (const event of events ?? []) {
    if ("result" in event) yield [event.result as ResultOf<Name>];
    else listener.onDiagnostic?.(event.diagnostic);
  }
}

type JobOutput = { readonly result: unknown } | { readonly diagnostic: Diagnostic };

async function tryHere(
  job: "run" | "translate",
  input: InputOf<"run" | "translate">,
): Promise<JobOutput[] | undefined> {
  // Specialising takes longer than the moment, and cannot be interrupted by it.
  if (input.collapse) return undefined;
  // A run under an interpreter is often long or deep, and to try it here would be to read and compile twice.
  if (job === "run" && input.level) return undefined;
  // Filling this thread's heap would end the process.
  if (getHeapStatistics().heap_size_limit < LEAST_HEAP) return undefined;
  describeMachine();
  const experiment = await QUICK_JOBS[job]();
  const events: JobOutput[] = [];
  const start = performance.now();
  const giveUp = (): never => {
    throw new NeedsWorker();
  };
  const host: Host<unknown> = {
    emit(result) {
      const { run } = result as Partial<RunResult>;
      if (run?.outcome === "unfinished") giveUp();
      // A first result is not thrown away for being late, since it is often the only one.
      if (events.length > 0 && performance.now() > start + MOST_MS) giveUp();
      events.push({ result });
    },
    tell: (diagnostic) => events.push({ diagnostic }),
    progress: giveUp,
    ask: giveUp,
    say: giveUp,
  };
  const { onTooDeep } = machine;
  machine.onTooDeep = giveUp;
  allowOptimiser(false);
  try {
    const work = () => experiment({ ...input, size: Math.min(input.size ?? Infinity, 50 * MOST_CHARACTERS) }, host);
    // No watchdog can end this thread, but V8 can end a script, and with it whatever the script has called.
    Object.assign(globalThis, { evalquoteTry: work });
    runInThisContext("evalquoteTry()", { timeout: MOST_MS_UNINTERRUPTED });
    return events;
  } catch (error) {
    if (error instanceof NeedsWorker || isStackOverflow(error)) return undefined;
    if (errorCode(error) === "ERR_SCRIPT_EXECUTION_TIMEOUT") return undefined;
    throw error;
  } finally {
    Reflect.deleteProperty(globalThis, "evalquoteTry");
    machine.onTooDeep = onTooDeep;
    allowOptimiser(true);
  }
}
