// What generated code calls on: the step counter, the ways to be undefined, and functions as values.

import type { CallStack } from "../../../core/calls.js";
import { list, type SExpr } from "../../../core/data/sexpr.js";
import { runOnHeap } from "../../../core/heap-stack.js";
import { type Meter, machine, Unfinished } from "../../../core/limits.js";
import type { Span } from "../../../core/text/source.js";
import { type Fn, type Name, named } from "../../syntax/tree.js";
import { code } from "../../translate/code.js";
import { mostDigits } from "../arithmetic.js";
import { type Reason, Stuck } from "../outcome.js";
import { type Cell, Heap, type Integer, integerOf, settle, sexprOf } from "./cells.js";

export type Operand = Cell | Callable;
type GeneratedFunction = (...args: Operand[]) => Operand;

/** A function that a dynamic binding or a variable holds. */
export class Callable {
  constructor(
    /** Its code, for each number of arguments. */
    readonly entries: Readonly<Record<number, GeneratedFunction>>,
    /** What calling it costs before its code is entered. */
    readonly steps: number,
    /** Only a function value has this, for printing. Without it, this is what a label or the alist binds. */
    readonly fn?: Fn,
    /** Only a closure has these: the values of all the dynamic names. */
    readonly bindings?: readonly unknown[],
  ) {}

  asData(): SExpr {
    const coded = code(this.fn as Fn);
    return this.bindings ? list(["FUNCTION", coded]) : coded;
  }
}

/** A place at which the program can stick. Generated code knows it only by its number. */
export interface Site {
  readonly span: Span;
  readonly reason: (culprit: SExpr) => Reason;
  /** The name that is looked up here, or the primitive. */
  readonly name?: Name;
}

const STEPS_PER_POLL = 65_536;
/** Above this an operation takes long enough to look at the clock. */
const LARGE_BITS = 4096;

const fitsIn = (bits: number, n: bigint): boolean => [0n, -1n].includes(n >> BigInt(bits));

function arithmetic(primitive: Name | undefined, m: bigint, n: bigint): bigint {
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
  readonly constants: (Cell | Fn)[] = [];
  readonly sites: Site[] = [];
  readonly programHeap: Heap;
  /** The values of functions of no arguments that always give the same, and their steps. They last for one run. */
  readonly kept: unknown[] = [];
  readonly Callable = Callable;
  readonly settle = settle;
  readonly runOnHeap = runOnHeap;
  /** A recursion that was turned into a loop still has a depth limit: a frame of 32 bytes for each call. */
  readonly deepest = (machine.stackMb * 2 ** 20) / 32;
  readonly tooDeep = (): never => {
    throw new Unfinished("depth");
  };
  private meter: Meter | undefined;

  constructor(
    private readonly hasIntegers: boolean,
    readonly watcher?: CallStack<unknown>,
  ) {
    this.programHeap = new Heap(hasIntegers);
  }

  /** Runs generated code on some arguments, and leaves the exact count on the meter. */
  execute(main: GeneratedFunction, args: readonly SExpr[], meter: Meter): SExpr {
    const heap = new Heap(this.hasIntegers, this.programHeap);
    this.kept.length = 0;
    this.meter = meter;
    this.allowance[0] = this.ledger[0] = 0;
    if (this.watcher) {
      const { ledger, allowance } = this;
      const { fuel } = meter.limits;
      this.watcher.steps = () => Math.min(fuel, (ledger[0] ?? 0) - (allowance[0] ?? 0));
      this.watcher.dataOf = (value) => sexprOf(value as Operand, true);
    }
    try {
      const value = main(...args.map((arg) => heap.cellOf(arg)));
      this.count();
      return sexprOf(value);
    } catch (error) {
      // Steps are counted by the block, so the fuel may have run out a little before whatever else happened.
      this.count();
      throw error;
    }
  }

  private count(): Meter {
    const meter = this.meter as Meter;
    const steps = (this.ledger[0] ?? 0) - (this.allowance[0] ?? 0);
    meter.steps = Math.min(steps, meter.limits.fuel);
    if (steps > meter.limits.fuel) throw new Unfinished("fuel");
    return meter;
  }

  readonly poll = (roots?: unknown[]): void => {
    const meter = this.count();
    meter.poll();
    if (roots && meter.wantsRoots) meter.weigh(roots);
    const allowed = Math.min(STEPS_PER_POLL, meter.limits.fuel - meter.steps);
    this.allowance[0] = allowed;
    this.ledger[0] = meter.steps + allowed;
  };

  /** What to throw on sticking at a site, with `pending` steps not yet counted. */
  readonly fail = (site: number, pending: number, culprit?: Operand): Stuck => {
    this.ledger[0] = (this.ledger[0] ?? 0) + pending;
    const { reason, span } = this.sites[site] as Site;
    return new Stuck(reason(culprit === undefined ? "" : sexprOf(culprit)), span);
  };

  /** Arithmetic on anything but two small integers with a small result. */
  readonly calculate = (site: number, pending: number, x: Operand, y: Operand): Integer | boolean => {
    const { name, span } = this.sites[site] as Site;
    const fail = (reason: Reason): never => {
      this.ledger[0] = (this.ledger[0] ?? 0) + pending;
      throw new Stuck(reason, span);
    };
    const integer = (z: Operand): bigint =>
      typeof z === "object" ? fail({ kind: "not-a-number", value: sexprOf(z) }) : BigInt(z);
    const m = integer(x);
    const n = integer(y);
    if (name === "LESSP") return m < n;
    if (n === 0n && (name === "QUOTIENT" || name === "REMAINDER")) fail({ kind: "division-by-zero" });
    const result = arithmetic(name, m, n);
    if (!fitsIn(LARGE_BITS, m) || !fitsIn(LARGE_BITS, result)) {
      const meter = this.meter as Meter;
      if (!fitsIn(Math.ceil(mostDigits(meter.limits) * Math.log2(10)), result)) throw new Unfinished("size");
      meter.poll();
    }
    return integerOf(result);
  };

  /** The closure that a variable gives when it finds a definition. */
  readonly closeOver = (site: number, definition: Callable, bindings: readonly unknown[]): Callable =>
    new Callable(definition.entries, definition.steps + 1, named(this.sites[site]?.name ?? ""), bindings);
}
