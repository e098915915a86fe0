// Starts worker threads, and keeps those that are idle for the next job.
// A pool library would add about 50 ms to every command's start, and has no way to stream results.
import { Worker } from "node:worker_threads";
import { DEFAULT_LIMITS, type LimitOptions } from "../core/request.js";
import { withOwnHeap } from "./heap-flags.js";

const MOST_IDLE = 4;
const idle: { readonly worker: Worker; readonly size: string }[] = [];

export const workerLimits = ({ stack = DEFAULT_LIMITS.stack, memory = DEFAULT_LIMITS.memory }: LimitOptions) => ({
  stackSizeMb: stack,
  // A run stops itself at `memory`. This hard limit is for reading and printing, and as a last resort.
  maxOldGenerationSizeMb: 2 * memory + 1024,
  maxYoungGenerationSizeMb: 192,
});

/** The caller's own flags, such as --input-type, are not meant for the worker. */
export const startWorker = (script: string, options: LimitOptions): Worker =>
  withOwnHeap(() => new Worker(script, { resourceLimits: workerLimits(options), execArgv: [] }));

/** A worker with the stack and the heap that the options ask for. */
export function acquire(script: string, options: LimitOptions): Worker {
  const wanted = JSON.stringify(workerLimits(options));
  const index = idle.findIndex(({ size }) => size === wanted);
  const [found] = index < 0 ? [] : idle.splice(index, 1);
  found?.worker.ref();
  return found?.worker ?? forgottenIfItDies(startWorker(script, options));
}

/** A worker that fails while it is idle has no job to fail. It leaves the pool, so that no job waits for it. */
function forgottenIfItDies(worker: Worker): Worker {
  const forget = (): void => {
    const index = idle.findIndex((entry) => entry.worker === worker);
    if (index >= 0) idle.splice(index, 1);
  };
  return worker.on("error", forget).on("exit", forget);
}

/** An idle worker does not keep the process alive. */
export function release(worker: Worker, options: LimitOptions): void {
  worker.unref();
  idle.push({ worker, size: JSON.stringify(workerLimits(options)) });
  if (idle.length > MOST_IDLE) void idle.shift()?.worker.terminate();
}

/** Takes in a worker that was started elsewhere, with the default limits. */
export const adopt = (worker: Worker): void => release(forgottenIfItDies(worker), {});
