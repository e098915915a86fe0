// Sends an experiment to a worker, and streams back what it finds.

import type { Progress, TerminalInput } from "../core/host.js";
import type { LimitOptions } from "../core/request.js";
import { type Diagnostic, InputError, refuse } from "../core/text/diagnostic.js";
import { raising } from "../core/unfinished.js";
import { Watchdog } from "../core/watchdog.js";
import type { InputOf, JobName, ResultOf } from "../experiments/jobs.js";
import { errorCode } from "./files.js";
import type { JobOrder, Message } from "./messages.js";
import { packagePath } from "./package.js";
import { acquire, release } from "./pool.js";

export interface Listener {
  readonly onDiagnostic?: ((diagnostic: Diagnostic) => void) | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** What a program prints, and its input. Without these it prints to nowhere, and has no input. */
  readonly onSay?: ((lines: readonly string[]) => unknown) | undefined;
  readonly onAsk?: ((asker: string) => Promise<TerminalInput | undefined>) | undefined;
  /** For the command line only, when the program is small: see optimiser.ts. */
  readonly holdsOptimiser?: boolean;
  /** Ends the experiment at once. */
  readonly signal?: AbortSignal | undefined;
}

/** The messages that need not wait until the results before them have been taken. */
const WITHIN_A_BATCH = ["result", "progress", "allow", "heartbeat", "done"];

/** The results of a job, in batches of whatever has arrived since the last was taken. */
export async function* perform<Name extends JobName>(
  job: Name,
  input: InputOf<Name> & LimitOptions,
  listener: Listener = {},
): AsyncGenerator<ResultOf<Name>[]> {
  const watchdog = new Watchdog();
  watchdog.willRead(input);
  while ((yield* inOneWorker(job, input, listener, watchdog)) === "overdue") watchdog.restart();
}

async function* inOneWorker<Name extends JobName>(
  job: Name,
  input: InputOf<Name> & LimitOptions,
  { onDiagnostic, onProgress, onSay, onAsk, holdsOptimiser, signal }: Listener,
  watchdog: Watchdog,
): AsyncGenerator<ResultOf<Name>[], "done" | "overdue"> {
  signal?.throwIfAborted();
  const worker = acquire(packagePath("dist/lib/worker.cjs"), input);
  const backlog = new Int32Array(new SharedArrayBuffer(4));
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const taken = (count: number): void => {
    Atomics.sub(backlog, 0, count);
    Atomics.notify(backlog, 0);
  };
  let inbox: Message[] = [];
  let failure: unknown;
  let wake = (): void => {};
  const onMessage = (message: Message): void => {
    inbox.push(message);
    wake();
  };
  const onError = (error: unknown): void => {
    failure ??= error;
    wake();
  };
  const onAbort = (): void => onError(signal?.reason);
  const onExit = (code: number): void =>
    onError(new Error(`the worker stopped before its job was done, with exit code ${code}`));
  worker.on("message", onMessage).on("error", onError).on("exit", onExit);
  signal?.addEventListener("abort", onAbort);
  let isIdle = false;
  try {
    worker.postMessage({ job, input, backlog, answered, holdsOptimiser, ended: watchdog.ended } satisfies JobOrder);
    while (!isIdle) {
      const isInTime = inbox.length > 0 || failure || (await watchdog.wait((resolve) => (wake = resolve)));
      signal?.throwIfAborted();
      if (!isInTime) return "overdue";
      if (inbox.length === 0) throwFailure(failure);
      const messages = inbox;
      inbox = [];
      let batch: ResultOf<Name>[] = [];
      for (const [index, message] of messages.entries()) {
        const { isRepeating } = watchdog;
        watchdog.heard(message);
        if (message.kind === "result") {
          if (isRepeating) taken(1);
          else batch.push(message.result as ResultOf<Name>);
        } else if (message.kind === "progress") onProgress?.(message.progress);
        else if (message.kind === "diagnostic" && !isRepeating) onDiagnostic?.(message.diagnostic);
        else if (message.kind === "say") {
          if (!isRepeating) await onSay?.(message.lines);
          taken(message.lines.length);
        } else if (message.kind === "ask") {
          const entry = await onAsk?.(message.asker);
          watchdog.willRead(entry);
          worker.postMessage(entry);
          Atomics.store(answered, 0, 1);
          Atomics.notify(answered, 0);
        } else isIdle = message.kind === "done" || message.kind === "refused";
        if (message.kind === "refused") throw new InputError(message.diagnostics);
        if (batch.length > 0 && !WITHIN_A_BATCH.includes(messages[index + 1]?.kind ?? "")) {
          yield batch;
          taken(batch.length);
          batch = [];
        }
      }
    }
    return "done";
  } finally {
    signal?.removeEventListener("abort", onAbort);
    worker.off("message", onMessage).off("error", onError).off("exit", onExit);
    if (isIdle && !failure) release(worker, input);
    else void worker.terminate();
  }
}

function throwFailure(failure: unknown): never {
  if (errorCode(failure) !== "ERR_WORKER_OUT_OF_MEMORY") throw failure;
  refuse("the program is past the memory limit", raising("memory"));
}

/** All the results of a job. */
export async function collect<T>(batches: AsyncIterable<readonly T[]>): Promise<T[]> {
  const results: T[] = [];
  for await (const batch of batches) for (const result of batch) results.push(result);
  return results;
}
