// What generated code calls on: the step counter, the ways to be undefined, large integers, and functions as values.

import type { CallStack } from "../../../core/calls.js";
import type { SExpr } from "../../../core/data/sexpr.js";
import { runOnHeap } from "../../../core/heap-stack.js";
import { type Meter, machine, Unfinished } from "../../../core/limits.js";
import type { Span } from "../../../core/text/source.js";
import { type Fn, type Name, named } from "../../syntax/tree.js";
import { mostDigits } from "../arithmetic.js";
import { type Reason, Stuck } from "../outcome.js";
import { Copies } from "./copies.js";
import type { Heap } from "./heap.js";
import { Image } from "./image.js";
import type { Memos } from "./memos.js";
import { Callable, type Integer, indexOf, integerOf, isSmall, LARGE, SYMBOLS, type Word, ZERO } from "./words.js";

/** A place at which the program can stick. Generated code knows it only by its number. */
export interface Site {
  readonly span: Span;
  readonly reason: (culprit: SExpr) => Reason;
  /** The name that is looked up here, or the primitive. */
  readonly name?: Name;
}

/** What belongs to one run, where the rest of the runtime belongs to the program. */
interface RunState {
  readonly meter: Meter;
  readonly image: Image;
  readonly copies: Copies;
}

const STEPS_PER_POLL = 65_536;
/** Above this an operation takes long enough to look at the clock. */
const LARGE_BITS = 4096;

const fitsIn = (bits: number, n: bigint): boolean => BigInt.asIntN(bits + 1, n) === n;

/** The result is exact if it is a safe integer. */
function onNumbers(primitive: Name | undefined, m: number, n: number): number {
  if (primitive === "PLUS") return m + n;
  if (primitive === "DIFFERENCE") return m - n;
  if (primitive === "TIMES") return m * n;
  return primitive === "QUOTIENT" ? (m - (m % n)) / n : m % n;
}

function onBigints(primitive: Name | undefined, m: bigint, n: bigint): bigint {
  if (primitive === "PLUS") return m + n;
  if (primitive === "DIFFERENCE") return m - n;
  if (primitive === "TIMES") return m * n;
  return primitive === "QUOTIENT" ? m / n : m % n;
}

export class Runtime {
  /**
   * The steps that may be taken before the next poll. Generated code counts it down.
   * An array with a buffer of its own never moves, so V8 writes its address into the machine code.
   */
  readonly allowance = new Int32Array(new ArrayBuffer(4));
  /** The steps so far are `ledger[0] - allowance[0]`. Remembered steps take no time, so they go straight on here. */
  readonly ledger = new Float64Array(new ArrayBuffer(8));
  /** The parts of the program's text that generated code hands back: functions to print, and call sites. */
  readonly nodes: Fn[] = [];
  readonly sites: Site[] = [];
  readonly constants: Image;
  /** The values of functions of no arguments that always give the same, and their steps. They last for one run. */
  readonly kept: unknown[] = [];
  readonly Callable = Callable;
  readonly runOnHeap = runOnHeap;
  /** A list that is built in a loop still has a depth limit, as if each element took a frame of 32 bytes. */
  readonly deepest = (machine.stackMb * 2 ** 20) / 32;
  /** The `pending` steps are counted first, since they may have used up the fuel. */
  readonly tooDeep = (pending: number): never => {
    this.ledger[0] = (this.ledger[0] ?? 0) + pending;
    throw new Unfinished("depth");
  };
  private run: RunState | undefined;

  constructor(
    readonly heap: Heap,
    readonly memos: Memos,
    hasIntegers: boolean,
    readonly watcher?: CallStack<unknown>,
  ) {
    this.constants = new Image(hasIntegers);
  }

  /** Runs generated code on some arguments, and leaves the exact count on the meter. */
  execute(main: (...args: Word[]) => Word, args: readonly SExpr[], meter: Meter): SExpr {
    const { heap, memos, ledger, allowance, watcher } = this;
    const image = args.length > 0 ? this.constants.copy() : this.constants;
    const words = args.map((arg) => image.add(arg));
    const copies = new Copies(heap, image, meter.limits.size);
    this.run = { meter, image, copies };
    this.kept.length = 0;
    allowance[0] = ledger[0] = 0;
    if (watcher) watcher.steps = () => Math.min(meter.limits.fuel, (ledger[0] ?? 0) - (allowance[0] ?? 0));
    memos.clear();
    heap.start(image, meter.limits.megabytes, [memos, copies]);
    try {
      const value = main(...words);
      this.count();
      return copies.sexprOf(value);
    } catch (error) {
      // Steps are counted by the block, so the fuel may have run out a little before whatever else happened.
      this.count();
      throw error;
    } finally {
      this.run = undefined;
    }
  }

  private get present(): RunState {
    return this.run as RunState;
  }

  private count(): Meter {
    const { meter } = this.present;
    const steps = (this.ledger[0] ?? 0) - (this.allowance[0] ?? 0);
    meter.steps = Math.min(steps, meter.limits.fuel);
    if (steps > meter.limits.fuel) throw new Unfinished("fuel");
    return meter;
  }

  /** Early polls come sooner, so that V8 has seen one before it optimises the code that calls this. */
  readonly poll = (): void => {
    const meter = this.count();
    meter.poll();
    const allowed = Math.min(STEPS_PER_POLL, meter.steps, meter.limits.fuel - meter.steps);
    this.allowance[0] = allowed;
    this.ledger[0] = meter.steps + allowed;
  };

  readonly sexprOf = (value: Word): SExpr => this.present.copies.sexprOf(value);

  /** What to throw on sticking at a site, with `pending` steps not yet counted. */
  readonly fail = (site: number, pending: number, culprit?: Word): Stuck => {
    const { reason } = this.sites[site] as Site;
    return this.stuck(site, pending, reason(culprit === undefined ? "" : this.sexprOf(culprit)));
  };

  private stuck(site: number, pending: number, reason: Reason): Stuck {
    this.ledger[0] = (this.ledger[0] ?? 0) + pending;
    return new Stuck(reason, (this.sites[site] as Site).span);
  }

  readonly isString = (word: Word): boolean =>
    word < 0 && word - indexOf(word) === SYMBOLS && this.present.image.names[indexOf(word)]?.[0] === '"';

  /** The integer that a word stands for, if it stands for one. */
  readonly integerIn = (word: Word): Integer | undefined => {
    if (word < LARGE) return word - ZERO;
    return word < SYMBOLS ? (this.heap.boxes[indexOf(word)] as Integer) : undefined;
  };

  private operand(site: number, pending: number, word: Word): Integer {
    const n = this.integerIn(word);
    if (n === undefined) throw this.stuck(site, pending, { kind: "not-a-number", value: this.sexprOf(word) });
    return n;
  }

  /** `lessp` of anything but two small integers. */
  readonly isLess = (site: number, pending: number, x: Word, y: Word): boolean =>
    this.operand(site, pending, x) < this.operand(site, pending, y);

  /** Arithmetic on anything but two small integers with a small result. */
  readonly calculate = (top: number, site: number, pending: number, x: Word, y: Word): Word => {
    const { name } = this.sites[site] as Site;
    const m = this.operand(site, pending, x);
    const n = this.operand(site, pending, y);
    if (n === 0 && (name === "QUOTIENT" || name === "REMAINDER"))
      throw this.stuck(site, pending, { kind: "division-by-zero" });
    const quick = typeof m === "number" && typeof n === "number" ? onNumbers(name, m, n) : Number.NaN;
    const result = Number.isSafeInteger(quick) ? quick : this.exactly(name, BigInt(m), BigInt(n));
    return isSmall(result) ? (ZERO + result) | 0 : this.heap.addBox(top, result);
  };

  private exactly(primitive: Name | undefined, m: bigint, n: bigint): Integer {
    const result = onBigints(primitive, m, n);
    if (!fitsIn(LARGE_BITS, m) || !fitsIn(LARGE_BITS, result)) {
      const { meter } = this.present;
      if (!fitsIn(Math.ceil(mostDigits(meter.limits) * Math.log2(10)), result)) throw new Unfinished("size");
      meter.poll();
    }
    return integerOf(result);
  }

  /** The closure that a variable gives when it finds a definition. */
  readonly closeOver = (site: number, definition: Callable, bindings: readonly Word[]): Callable =>
    new Callable(definition.entries, definition.steps + 1, named(this.sites[site]?.name ?? ""), bindings);
}
