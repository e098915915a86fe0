// Experiments run here, in a thread with a large but bounded stack and heap. Only text goes in or comes out,
// since copying a deep S-expression to another thread would overflow the stack.

import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import type { Host } from "../core/host.js";
import { isStackOverflow, machine, offTheClock } from "../core/limits.js";
import { diagnostic, InputError } from "../core/text/diagnostic.js";
import { NOWHERE } from "../core/text/source.js";
import { raising } from "../core/unfinished.js";
import { reportingTo } from "../core/watchdog.js";
import { JOBS } from "../experiments/jobs.js";
import { describeMachine } from "./machine.js";
import type { JobOrder, Message } from "./messages.js";
import { allowOptimiser } from "./optimiser.js";

const MOST_BACKLOG = 10_000;

const LINES_PER_MESSAGE = 1000;

describeMachine();

/** Turns the optimiser off until a meter is made, which shows that reading is over. */
function holdOptimiser(): void {
  const { onMetering } = machine;
  allowOptimiser(false);
  machine.onMetering = () => {
    allowOptimiser(true);
    machine.onMetering = onMetering;
  };
}

parentPort?.on("message", async ({ job, input, backlog, answered, holdsOptimiser, ended = [] }: JobOrder) => {
  /** What the program has printed. A message for each line would take far longer than the program does. */
  const lines: string[] = [];
  const queue = (message: Message, count: number): void => {
    parentPort?.postMessage(message);
    for (
      let waiting = Atomics.add(backlog, 0, count) + count;
      waiting > MOST_BACKLOG;
      waiting = Atomics.load(backlog, 0)
    ) {
      offTheClock(() => Atomics.wait(backlog, 0, waiting));
    }
  };
  const flush = (): void => {
    const count = lines.length;
    if (count > 0) queue({ kind: "say", lines: lines.splice(0) }, count);
  };
  const send = (message: Message): void => {
    flush();
    queue(message, message.kind === "result" ? 1 : 0);
  };
  const host: Host<unknown> = {
    ...reportingTo(send, ended),
    say(line) {
      if (lines.push(line) >= LINES_PER_MESSAGE) flush();
    },
    ask(asker) {
      Atomics.store(answered, 0, 0);
      send({ kind: "ask", asker });
      offTheClock(() => Atomics.wait(answered, 0, 0));
      return (parentPort && receiveMessageOnPort(parentPort))?.message;
    },
    progress: (progress) => send({ kind: "progress", progress }),
  };
  if (holdsOptimiser) holdOptimiser();
  try {
    const experiment = (await JOBS[job]()) as (input: unknown, host: Host<unknown>) => unknown;
    await experiment(input, host);
    send({ kind: "done" });
  } catch (error) {
    if (error instanceof InputError) send({ kind: "refused", diagnostics: error.diagnostics });
    else if (isStackOverflow(error)) {
      const message = "the program is nested past the depth limit";
      send({ kind: "refused", diagnostics: [diagnostic("error", NOWHERE, message, raising("depth"))] });
    } else throw error;
  } finally {
    if (holdsOptimiser) allowOptimiser(true);
  }
});
