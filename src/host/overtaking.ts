// Answers a file's laws on two cores, by speculative execution. A law that holds is a lemma for the later ones, so the
// laws cannot simply be shared out. But most of the time goes to laws that do not hold. So while one law is slow, a second
// worker goes on with the rest, as if that law will not hold. If the guess is right, the second worker takes over. If it
// is wrong, the second worker's answers are thrown away. Either way, each law has all the earlier laws that hold as lemmas.

import { availableParallelism, cpus } from "node:os";
import type { Progress } from "../core/host.js";
import type { Settled } from "../core/proof/answer.js";
import type { LawResult, ProveRequest } from "../experiments/prove.js";
import { type Listener, perform } from "./workers.js";

/** A law is slow after this long. Nearly every proof is found sooner, and a new worker takes a good part of it to start. */
const SLOW_MS = 1000;
/** The time between two looks at the law under way, and at the cores. The system counts idle time in steps of about 10 ms. */
const POLL_MS = 200;
/** A second worker needs this much of a core to be idle. On a busy machine it would take time that the slow law needs. */
const LEAST_IDLE_SHARE = 0.5;

/** How long the machine's cores have been idle, all together. */
const idleMs = (): number => cpus().reduce((sum, { times }) => sum + times.idle, 0);

/** One worker, which answers the laws in order from some law on. */
class Lane {
  onProgress: Listener["onProgress"];
  private readonly stopper = new AbortController();
  private readonly batches: AsyncGenerator<LawResult[]>;
  private awaited: Promise<IteratorResult<LawResult[]>> | undefined;
  private current: { readonly since: number; readonly isLast: boolean } | undefined;

  /** The worker starts at once. Its progress is reported only once `onProgress` has been set. */
  constructor(request: ProveRequest, { signal, onDiagnostic }: Listener) {
    const onProgress = (progress: Progress): void => {
      this.current = { since: performance.now(), isLast: progress.done + 1 === progress.total };
      this.onProgress?.(progress);
    };
    const either = AbortSignal.any([this.stopper.signal, ...(signal ? [signal] : [])]);
    this.batches = perform("prove", request, { signal: either, onDiagnostic, onProgress });
    this.awaited = this.batches.next();
    // An error matters only if this lane's answers are ever wanted, and then `nextBatch` throws it.
    this.awaited.catch(() => {});
  }

  get hasBegun(): boolean {
    return this.current !== undefined;
  }

  /** The next answers, or undefined after the last. It calls `onSlow` whenever a slow law holds up others and a core is idle. */
  async nextBatch(onSlow: () => void): Promise<LawResult[] | undefined> {
    let idleBefore = Infinity;
    const timer = setInterval(() => {
      if (!this.current || this.current.isLast) return;
      const idle = idleMs();
      if (performance.now() - this.current.since >= SLOW_MS && idle - idleBefore > LEAST_IDLE_SHARE * POLL_MS) onSlow();
      idleBefore = idle;
    }, POLL_MS);
    try {
      return (await (this.awaited ?? this.batches.next())).value;
    } finally {
      this.awaited = undefined;
      clearInterval(timer);
    }
  }

  async stop(): Promise<void> {
    this.stopper.abort();
    await this.batches.return(undefined);
  }
}

/** The answer to each law, in the order of the file, in batches. */
export async function* answerLaws(request: ProveRequest, listener: Listener = {}): AsyncGenerator<Settled[]> {
  if (availableParallelism() < 2 || request.replay || request.interpreter)
    return yield* perform("prove", request, listener);
  /** What each law so far has added to the lemmas. It is undefined for a law whose worker the watchdog ended. */
  const log: (string | undefined)[] = [];
  let leader = new Lane({ ...request, earlier: [] }, listener);
  let overtaker: Lane | undefined;
  const overtake = (): void => {
    // A restarted worker has proved its lemmas afresh, so what it adds to them may not fit the earlier entries.
    if (overtaker || !log.every((entry) => entry !== undefined)) return;
    // The leader has given the program's warnings already.
    overtaker = new Lane({ ...request, earlier: [...log, ""] }, { signal: listener.signal });
  };
  try {
    while (true) {
      leader.onProgress = listener.onProgress;
      const batch = await leader.nextBatch(overtake);
      if (!batch) return;
      if (overtaker?.hasBegun && batch.length === 1 && batch[0]?.answer !== "holds") {
        await leader.stop();
        leader = overtaker;
        // The new leader has none of the lemmas that the slow law's search found on its way.
        log.push("");
      } else {
        await overtaker?.stop();
        for (const { lemmas } of batch) log.push(lemmas);
      }
      overtaker = undefined;
      yield batch.map(({ lemmas: _, ...settled }) => settled);
    }
  } finally {
    await Promise.all([leader.stop(), overtaker?.stop()]);
  }
}
