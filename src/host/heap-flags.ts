// Node's own flags for the heap, as in NODE_OPTIONS, override the limits of every worker. A run would then die at
// Node's limit before it met ours, and raising ours would not help.
import { setFlagsFromString } from "node:v8";
import type { Worker } from "node:worker_threads";

const HEAP_FLAG = /--max[-_](?:old[-_]space|semi[-_]space|heap)[-_]size=\d+/g;

const heapFlags: readonly string[] = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ").match(HEAP_FLAG) ?? [];

let starting = 0;

/** Sets those flags aside until the worker has its heap. They are put back for the sake of the host's own workers. */
export function withOwnHeap(start: () => Worker): Worker {
  if (heapFlags.length === 0) return start();
  for (const flag of heapFlags) setFlagsFromString(flag.replace(/\d+$/, "0"));
  const worker = start();
  starting++;
  void new Promise((started) => worker.once("online", started).once("exit", started)).then(() => {
    if (--starting === 0) for (const flag of heapFlags) setFlagsFromString(flag);
  });
  return worker;
}
