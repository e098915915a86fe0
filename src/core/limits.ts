// Counting steps, and ending a run that goes on too long.
import { weighsMoreThan } from "./data/weight.js";

/** What can end a run before it has an outcome. */
export type Limit = "fuel" | "timeout" | "depth" | "memory" | "clock" | "size" | "cells";

export interface Limits {
  /** The most steps. */
  readonly fuel: number;
  readonly seconds: number;
  readonly megabytes: number;
  /** The longest printed value. */
  readonly size?: number;
  /** Told now and then how many steps a long run has taken. It may throw, to interrupt the run. */
  readonly onProgress?: ((steps: number) => void) | undefined;
}

/**
 * What only a host can know. Until one says, the stack is taken to be small, and the heap is not watched.
 * A machine that `isSealed`, as a browser is, will neither give a larger stack nor tell the heap's size. There the fast
 * engines keep up to `stackMb` of their calls on the heap, and that of destructive Lisp shows the meter what it holds.
 */
export const machine = {
  stackMb: 1,
  isSealed: false,
  holdsMoreThan: (_bytes: number): boolean => false,
  /** A host that has a larger stack elsewhere may throw here, so that no time goes on explaining the run. */
  onTooDeep: (): void => {},
  /** Called whenever a meter with time left looks at the clock, which shows that the work will stop by itself. */
  onMetering: (): void => {},
};

/** A heap that is still this full after a collection counts as full. Otherwise collections would come back to back. */
export const FULL_AFTER_COLLECTION = 0.8;

/** Thrown through an engine when a limit ends its run. Not an `Error`, since nobody wants its stack. */
export class Unfinished {
  constructor(readonly limit: Limit) {}
}

/** Whether an error is JavaScript's stack overflowing, which is the `depth` limit. Firefox has its own words. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError
    ? error.message.includes("call stack")
    : error instanceof Error && error.name === "InternalError" && error.message.includes("recursion");

/** The limit that was thrown. Any other error is thrown again. */
export function limitMet(error: unknown): Limit {
  if (!(error instanceof Unfinished) && !isStackOverflow(error)) throw error;
  const limit = error instanceof Unfinished ? error.limit : "depth";
  if (limit === "depth") machine.onTooDeep();
  return limit;
}

let idleMs = 0;
const workingTime = (): number => performance.now() - idleMs;

/** Stops the clock while this thread waits for a reader, such as a pager. */
export function offTheClock<T>(wait: () => T): T {
  const start = performance.now();
  const result = wait();
  idleMs += performance.now() - start;
  return result;
}

const TICKS_PER_POLL = 256;
const MS_PER_INSPECTION = 25;
const MS_BEFORE_WEIGHING = 1000;
/** The run gets this many times as long as a weighing took, before the next. */
const WEIGHING_SPACING = 4;

export class Meter {
  /** The uses of rules P6–P9: looking up a function's name, and entering a λ, a label or a μ. */
  steps = 0;
  private ticks = 0;
  private readonly deadline: number;
  private nextInspection: number;
  /** On a sealed machine: whether it is time to call `weigh`. */
  wantsRoots = false;
  private nextWeighing: number;

  constructor(readonly limits: Limits) {
    const now = workingTime();
    this.deadline = now + limits.seconds * 1000;
    this.nextInspection = now + MS_PER_INSPECTION;
    this.nextWeighing = now + MS_BEFORE_WEIGHING;
    if (limits.seconds > 0) machine.onMetering();
  }

  step(): void {
    if (this.steps >= this.limits.fuel) throw new Unfinished("fuel");
    this.steps++;
    this.tick();
  }

  /** Marks work that is not a step, but takes time all the same. */
  tick(): void {
    if (++this.ticks % TICKS_PER_POLL === 0) this.poll();
  }

  /** Looks at the clock and, less often, at the heap. */
  poll(): void {
    const now = workingTime();
    if (now > this.deadline) throw new Unfinished("timeout");
    this.wantsRoots = machine.isSealed && now > this.nextWeighing;
    if (now < this.nextInspection) return;
    this.nextInspection = now + MS_PER_INSPECTION;
    machine.onMetering();
    if (machine.holdsMoreThan(this.limits.megabytes * 2 ** 20)) throw new Unfinished("memory");
    this.limits.onProgress?.(this.steps);
  }

  /** Holds what the present call can reach against the memory limit. */
  weigh(roots: unknown[]): void {
    const start = workingTime();
    if (weighsMoreThan(roots, this.limits.megabytes * 2 ** 20)) throw new Unfinished("memory");
    this.wantsRoots = false;
    this.nextWeighing = start + (1 + WEIGHING_SPACING) * (workingTime() - start);
  }
}
