// The host's side of the time limit: a watchdog timer, which says when a worker is to be ended from outside.
// The command, the library, the server and the site all use this one. `units.ts` is the job's side.
import type { Allowance, Supervisor } from "./host.js";
import { machine } from "./limits.js";
import { type Diagnostic, diagnostic, InputError } from "./text/diagnostic.js";
import { NOWHERE } from "./text/source.js";
import { latestUnit } from "./units.js";

/** Any message from a worker is a sign of life. One with `next` also starts a new allowance. */
interface Sign {
  readonly kind: string;
  readonly next?: { readonly allowance: Allowance | undefined };
}

/** The messages that every worker sends. An allowance travels with a result, so that a unit costs no message. */
export type Report = Sign &
  (
    | { readonly kind: "allow" | "heartbeat" }
    | { readonly kind: "result"; readonly result: unknown }
    | { readonly kind: "diagnostic"; readonly diagnostic: Diagnostic }
  );

/** How long an overdue unit may go without a sign of life. */
const GRACE_MS = 1000;
/** A unit that still shows signs of life may take this many times its allowance, since it may hold several runs. */
const MOST_ALLOWANCES = 3;
/** Outside any unit, as in reading, a job may go this long without a sign of life, and longer if its text is long. */
const SILENCE_MS = 15_000;
const SILENCE_MS_PER_CHARACTER = 0.1;
const TICK_MS = 100;
const HEARTBEAT_MS = 200;

/** A job was ended from outside, and has no unit from which to go on. */
export class Overdue extends InputError {}

export class Watchdog {
  /** The units that were ended so far. A restarted job is given them. */
  readonly ended: Allowance[] = [];
  /** Whether a restarted job is still saying what it has said before. */
  isRepeating = false;
  private allowance: Allowance | undefined;
  private spentMs = 0;
  private silentMs = 0;
  /** How long the worker took to reach its first unit. It is long if the text is long or the machine is busy. */
  private startupMs: number | undefined;
  private characters = 0;

  /** Takes note of some input that the job has to read. */
  willRead(input: unknown): void {
    if (typeof input === "string") this.characters += input.length;
    else if (typeof input === "object" && input !== null) for (const part of Object.values(input)) this.willRead(part);
  }

  heard({ next }: Sign): void {
    this.silentMs = 0;
    if (!next) return;
    this.startupMs ??= this.spentMs;
    this.spentMs = 0;
    this.allowance = next.allowance;
    if (next.allowance?.unit === latestUnit(this.ended)) this.isRepeating = false;
  }

  /**
   * Waits until `listen` calls back, and says whether that was in time. Only this waiting counts against the worker,
   * so a pager or a prompt takes none of its time. A late tick counts as one tick, so neither does a suspended process.
   */
  wait(listen: (wake: () => void) => void): Promise<boolean> {
    return new Promise((resolve) => {
      let last = performance.now();
      const count = (): void => {
        const now = performance.now();
        const ms = Math.min(now - last, TICK_MS);
        this.spentMs += ms;
        this.silentMs += ms;
        last = now;
      };
      let isOver = false;
      const finish = (): void => {
        if (isOver) return;
        isOver = true;
        clearInterval(timer);
        count();
        resolve(!this.isOverdue());
      };
      const timer = setInterval(() => {
        count();
        if (this.isOverdue()) finish();
      }, TICK_MS);
      listen(finish);
    });
  }

  private isOverdue(): boolean {
    if (!this.allowance) return this.silentMs > SILENCE_MS + SILENCE_MS_PER_CHARACTER * this.characters;
    const allowedMs = 1000 * this.allowance.seconds;
    const graceMs = GRACE_MS + (this.startupMs ?? 0);
    const allowances = this.silentMs > graceMs ? 1 : MOST_ALLOWANCES;
    return this.spentMs > allowances * allowedMs + graceMs;
  }

  /** Prepares for a new worker, in place of the overdue one. It throws if a restart would get no further. */
  restart(): void {
    const { allowance } = this;
    if (allowance?.unit === undefined || this.ended.some(({ unit }) => unit === allowance.unit)) {
      const message = `the work did not stop by itself, and was ended from outside after ${Math.round(this.spentMs / 1000)} s`;
      throw new Overdue([diagnostic("error", NOWHERE, message)]);
    }
    this.ended.push(allowance);
    this.isRepeating = true;
    this.allowance = undefined;
    this.startupMs = undefined;
    this.spentMs = 0;
    this.silentMs = 0;
  }
}

/** In a worker: the parts of a job's host that report to the watchdog. A running meter sends the heartbeat. */
export function reportingTo(send: (report: Report) => void, ended: readonly Allowance[]) {
  let lastBeat = performance.now();
  machine.onMetering = () => {
    const now = performance.now();
    if (now - lastBeat < HEARTBEAT_MS) return;
    lastBeat = now;
    send({ kind: "heartbeat" });
  };
  let next: Sign["next"];
  const supervisor: Supervisor = {
    ended,
    allow: (allowance) => send({ kind: "allow", next: { allowance } }),
    allowAfterResult(allowance) {
      next = { allowance };
    },
  };
  return {
    supervisor,
    tell: (diagnostic: Diagnostic): void => send({ kind: "diagnostic", diagnostic }),
    emit(result: unknown): void {
      send({ kind: "result", result, ...(next && { next }) });
      next = undefined;
    },
  };
}
