// The cache of lookups (memoisation). A lookup is a function that searches a list, as `assoc` does. A memo is one remembered
// result: from some cell of a list on, the search for some key gives a certain value and takes a certain number of steps.
// The table is direct-mapped: each memo has one place, where it replaces any other.
import type { Heap, WeakTable } from "./heap.js";
import type { Word } from "./words.js";

/** A memo is four numbers in a row, in this order. The cell of an empty place is 0. */
export const MEMO = { cell: 0, key: 1, value: 2, steps: 3 } as const;
const WORDS_PER_MEMO = 4;
/** The table is small enough to stay in the processor's cache. */
export const MEMO_PLACES = 2 ** 14;
const MOST_STEPS = 2 ** 30;

/**
 * JavaScript for the part of a memo's place that is the same all along a list. Lookup functions have different numbers, so
 * two of them never have the same place for one cell and key. That is why a memo need not say whose it is.
 */
export const offsetFor = (lookup: number, key: string): string => `(Math.imul(${key}, 0x9e3779b1) >> 18) + ${lookup}`;

/** JavaScript for a memo's place in the table. */
export const placeFor = (offset: string, cell: string): string =>
  `((${offset} + (${cell} >> 1)) & ${MEMO_PLACES - 1}) * ${WORDS_PER_MEMO}`;

export class Memos implements WeakTable {
  readonly table = new Int32Array(MEMO_PLACES * WORDS_PER_MEMO);
  /** For each memo that a lookup under way is going to leave: its place, its cell, and the steps up to that cell. */
  private readonly planned: number[] = [];
  private isEmpty = true;

  clear(): void {
    if (!this.isEmpty) this.table.fill(0);
    this.isEmpty = true;
    this.planned.length = 0;
  }

  readonly plan = (place: number, cell: Word, steps: number): void => {
    this.planned.push(place, cell, steps);
  };

  /** Writes the last `count` planned memos, now that their lookup has ended with `value` after `steps`. */
  readonly settle = (count: number, key: Word, value: Word, steps: number): void => {
    const { table, planned } = this;
    this.isEmpty = false;
    for (let i = 0; i < count; i++) {
      const stepsFromCell = steps - (planned.pop() as number);
      const cell = planned.pop() as Word;
      const place = planned.pop() as number;
      if (stepsFromCell >= MOST_STEPS) continue;
      table[place + MEMO.cell] = cell;
      table[place + MEMO.key] = key;
      table[place + MEMO.value] = value;
      table[place + MEMO.steps] = stepsFromCell;
    }
  };

  /** The address of a dead cell will be used again, for other data. */
  forgetDead(heap: Heap): number {
    const { table } = this;
    for (let place = 0; place < table.length && !this.isEmpty; place += WORDS_PER_MEMO) {
      const cell = table[place + MEMO.cell] as Word;
      if (cell === 0) continue;
      const isAlive =
        heap.isAlive(cell) &&
        heap.isAlive(table[place + MEMO.key] as Word) &&
        heap.isAlive(table[place + MEMO.value] as Word);
      if (!isAlive) table[place + MEMO.cell] = 0;
    }
    return 0;
  }
}
