// Gives the engines what only Node knows: the size of this thread's stack, and how full its heap is.
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { resourceLimits } from "node:worker_threads";
import { FULL_AFTER_COLLECTION, machine } from "../core/limits.js";

/** Tells the engines on this thread about its stack and its heap. */
export function describeMachine(): void {
  Object.assign(machine, { stackMb: resourceLimits.stackSizeMb ?? 1, holdsMoreThan });
}

let collectGarbage: (() => void) | undefined;

/**
 * V8 gives its `gc` function to a context that is made while --expose-gc is on. The flag belongs to the whole process,
 * which may be a caller's, so it is turned off again. Another thread may turn it off too soon, hence the loop.
 */
function garbageCollector(): () => void {
  const exposed = (): (() => void) | undefined => runInNewContext("globalThis.gc");
  let gc = exposed();
  while (!gc) {
    setFlagsFromString("--expose-gc");
    gc = exposed();
    setFlagsFromString("--no-expose-gc");
  }
  return gc;
}

/** Garbage does not count, so a heap that looks too full is collected first. */
function holdsMoreThan(bytes: number): boolean {
  if (getHeapStatistics().used_heap_size <= bytes) return false;
  collectGarbage ??= garbageCollector();
  collectGarbage();
  return getHeapStatistics().used_heap_size > FULL_AFTER_COLLECTION * bytes;
}
