// Reads a value out of the heap, as an S-expression. Each cell is copied once, so sharing is kept: a small value could
// otherwise take exponential time, and a watcher relies on one cell being always the same pair.
import { cons, type Pair, type SExpr } from "../../../core/data/sexpr.js";
import { Unfinished } from "../../../core/limits.js";
import type { Heap, WeakTable } from "./heap.js";
import type { Image } from "./image.js";
import { Callable, indexOf, isBoxed, LARGE, type Word, ZERO } from "./words.js";

/** A value with more pairs could exhaust JavaScript's heap. It is copied only if the size limit might let it be printed. */
const MOST_PAIRS = 16_000_000;
const LEAST_CHARACTERS_PER_PAIR = 2;
const BYTES_PER_COPY = 48;
/** The copies are kept by address, in pages that are made when first needed. That is several times cheaper than a `Map`. */
const CELLS_PER_PAGE = 512;
const WORDS_PER_PAGE = 2 * CELLS_PER_PAGE;

export class Copies implements WeakTable {
  private readonly pages: ((Pair | undefined)[] | undefined)[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly image: Image,
    private readonly sizeLimit = 0,
  ) {}

  sexprOf(value: Word): SExpr {
    const { cells } = this.heap;
    /** The cells that wait for a half to be copied. A value may be deeper than the stack. */
    const waiting = this.known(value) === undefined ? [value] : [];
    const mostPairs = Math.max(MOST_PAIRS, this.sizeLimit / LEAST_CHARACTERS_PER_PAIR);
    let copied = 0;
    for (let cell = waiting.at(-1); cell !== undefined; cell = waiting.at(-1)) {
      const car = this.known(cells[cell] as Word);
      const cdr = this.known(cells[cell + 1] as Word);
      if (cdr === undefined) waiting.push(cells[cell + 1] as Word);
      else if (car === undefined) waiting.push(cells[cell] as Word);
      else {
        this.keep(cell, cons(car, cdr));
        waiting.pop();
        copied++;
      }
      if (copied + waiting.length > mostPairs) throw new Unfinished("size");
    }
    return this.known(value) as SExpr;
  }

  /** The S-expression of a word, unless the word is a cell that has not been copied yet. */
  private known(word: Word): SExpr | undefined {
    const { pairs, names } = this.image;
    if (word >= 2 * pairs.length) return this.pages[Math.floor(word / WORDS_PER_PAGE)]?.[(word % WORDS_PER_PAGE) >> 1];
    if (word >= 0) return pairs[word >> 1];
    if (word < LARGE) return String(word - ZERO);
    if (!isBoxed(word)) return names[indexOf(word)];
    const box = this.heap.boxes[indexOf(word)];
    return box instanceof Callable ? box.asData() : String(box);
  }

  private keep(cell: Word, copy: Pair): void {
    const number = Math.floor(cell / WORDS_PER_PAGE);
    while (this.pages.length <= number) this.pages.push(undefined);
    const page = this.pages[number] ?? new Array<Pair | undefined>(CELLS_PER_PAGE);
    page[(cell % WORDS_PER_PAGE) >> 1] = copy;
    this.pages[number] = page;
  }

  forgetDead(heap: Heap): number {
    let kept = 0;
    for (const [number, page = []] of this.pages.entries()) {
      for (let i = 0; i < page.length; i++) {
        if (!heap.isAlive(number * WORDS_PER_PAGE + 2 * i)) page[i] = undefined;
        else if (page[i]) kept++;
      }
    }
    return kept * BYTES_PER_COPY;
  }
}
