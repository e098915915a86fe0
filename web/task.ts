// Work that takes time. Only the newest request may answer, and leaving a view ends what it began.
import { useLayoutEffect, useRef, useState } from "preact/hooks";

type Work<T> = (signal: AbortSignal) => Promise<T>;

export interface Task<T> {
  readonly isBusy: boolean;
  /** While busy, this is still the last answer, so that a view need not flicker. */
  readonly value?: T | undefined;
  readonly error?: Error;
  start(work: Work<T>): void;
  retry(): void;
  stop(): void;
  /** Stops, and says so where the answer would have been. */
  giveUp(): void;
}

export function useTask<T>(known?: T): Task<T> {
  const [state, setState] = useState<Pick<Task<T>, "isBusy" | "value" | "error">>({ isBusy: false, value: known });
  const latest = useRef<{ work: Work<T>; control: AbortController } | undefined>(undefined);
  useLayoutEffect(() => () => latest.current?.control.abort(), []);

  function start(work: Work<T>): void {
    latest.current?.control.abort();
    const control = new AbortController();
    latest.current = { work, control };
    setState(({ value }) => ({ isBusy: true, value }));
    const settle = (end: { value: T } | { error: Error }): void => {
      if (!control.signal.aborted) setState({ isBusy: false, ...end });
    };
    work(control.signal).then(
      (value) => settle({ value }),
      (error: unknown) => settle({ error: error instanceof Error ? error : new Error(String(error)) }),
    );
  }

  return {
    ...state,
    start,
    retry: () => latest.current && start(latest.current.work),
    stop() {
      latest.current?.control.abort();
      setState({ isBusy: false });
    },
    giveUp() {
      latest.current?.control.abort();
      setState({ isBusy: false, error: new Error("it was stopped") });
    },
  };
}

/** A task that starts by itself, and again whenever one of `inputs` changes. */
export function useAnswer<T>(work: Work<T>, inputs: readonly unknown[]): Task<T> {
  const task = useTask<T>();
  useLayoutEffect(() => task.start(work), inputs);
  return task;
}

/** Waits out a burst of typing: work that is overtaken meanwhile goes no further. */
export async function pause(signal: AbortSignal, ms: number): Promise<void> {
  await new Promise((resume) => setTimeout(resume, ms));
  signal.throwIfAborted();
}
