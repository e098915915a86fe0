// Starting a worker takes longer than a typical run does. So a small program is first tried on this thread,
// for a moment. If it needs more time or stack than that, the try is forgotten and a worker starts afresh.
import { getHeapStatistics } from "node:v8";
import type { Host } from "../core/host.js";
import { isStackOverflow } from "../core/limits.js";
import type { RunResult } from "../core/result.js";
import type { Diagnostic } from "../core/text/diagnostic.js";
import { type InputOf, JOBS, type ResultOf } from "../experiments/jobs.js";
import { describeMachine } from "./machine.js";
import { type Listener, perform } from "./workers.js";

const MOST_CHARACTERS = 20_000;
const MOST_MS = 100;
const LEAST_HEAP = 512 * 2 ** 20;

class NeedsWorker {}

export async function* performSoon<Name extends "run" | "translate">(
  job: Name,
  input: InputOf<Name>,
  listener: Listener,
): AsyncGenerator<ResultOf<Name>[]> {
  const events = await tryHere(job, input);
  if (!events) yield* perform(job, input, listener);
  for (const event of events ?? []) {
    if ("result" in event) yield [event.result as ResultOf<Name>];
    else listener.onDiagnostic?.(event.diagnostic);
  }
}

type Event = { readonly result: unknown } | { readonly diagnostic: Diagnostic };

async function tryHere(job: "run" | "translate", input: InputOf<"run" | "translate">): Promise<Event[] | undefined> {
  const sources = [...input.files, ...input.expressions, ...(input.interpreter ? [input.interpreter] : [])];
  if (sources.reduce((sum, { text }) => sum + text.length, 0) > MOST_CHARACTERS) return undefined;
  // Specialising takes longer than the moment, and cannot be interrupted by it.
  if (input.collapse) return undefined;
  // Filling this thread's heap would end the process.
  if (getHeapStatistics().heap_size_limit < LEAST_HEAP) return undefined;
  describeMachine();
  const events: Event[] = [];
  const deadline = performance.now() + MOST_MS;
  const giveUp = (): never => {
    throw new NeedsWorker();
  };
  const host: Host<unknown> = {
    emit(result) {
      const { run } = result as Partial<RunResult>;
      if (run?.outcome === "unfinished" || performance.now() > deadline) giveUp();
      events.push({ result });
    },
    tell: (diagnostic) => events.push({ diagnostic }),
    progress: giveUp,
    ask: giveUp,
    say: giveUp,
  };
  try {
    (await JOBS[job]())({ ...input, size: Math.min(input.size ?? Infinity, 50 * MOST_CHARACTERS) }, host);
    return events;
  } catch (error) {
    if (error instanceof NeedsWorker || isStackOverflow(error)) return undefined;
    throw error;
  }
}
