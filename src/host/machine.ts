import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { resourceLimits } from "node:worker_threads";
import { machine } from "../core/limits.js";

/** Tells the engines on this thread about its stack and its heap. */
export function describeMachine(): void {
  Object.assign(machine, { stackMb: resourceLimits.stackSizeMb ?? 1, holdsMoreThan });
}

/** Garbage does not count, so a heap that looks too full is collected first. */
function holdsMoreThan(bytes: number): boolean {
  if (getHeapStatistics().used_heap_size <= bytes) return false;
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
  return getHeapStatistics().used_heap_size > 0.8 * bytes; // the margin keeps collections from coming back to back
}
