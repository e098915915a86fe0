// Node's own flags for the heap, as in NODE_OPTIONS, override the limits of every worker. A run would then die at
// Node's limit before it met ours, and raising ours would not help.
import { totalmem } from "node:os";
import { setFlagsFromString } from "node:v8";
import type { Worker } from "node:worker_threads";

const HEAP_FLAG = /--max[-_](?:old[-_]space|semi[-_]space|heap)[-_]size=\d+/g;

const PERCENTAGE_FLAG = /--max[-_]old[-_]space[-_]size[-_]percentage[= ]+([\d.]+)/g;

/** The flags that V8 was given. Node turns a percentage of the memory into a size, which overrides any other. */
function heapFlagsIn(options: string): string[] {
  const sizes = [...options.matchAll(PERCENTAGE_FLAG)].map(([, percentage]) => {
    const megabytes = Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 ** 20;
    return `--max-old-space-size=${Math.floor((megabytes * Number(percentage)) / 100)}`;
  });
  return [...(options.match(HEAP_FLAG) ?? []), ...sizes];
}

const heapFlags = heapFlagsIn([process.env.NODE_OPTIONS, ...process.execArgv].join(" ").replaceAll('"', ""));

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
