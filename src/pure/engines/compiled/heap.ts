// The compiled engine's memory: one typed array of cells, 8 bytes each, with a mark-and-sweep garbage collector.
//
// A JavaScript object for each pair would take 48 bytes, and V8's collector would scatter the pairs of a list, so that
// every `cdr` of large data missed the processor's cache. Here a cell never moves, and cells are handed out in order of
// address. The sweep is lazy: `refill` looks for the next stretch of unmarked cells when the last is used up.
//
// The collector is generational, by sticky mark bits: a minor collection keeps the old marks, and so visits only new cells.
// That is sound because a pair points only at older values; `openCells` has the exceptions. A major collection starts from no marks.
//
// A root is a value that the collector keeps, with all that it reaches. The collector cannot see JavaScript's variables. So
// generated code puts each new value that it still needs on a stack of roots (a shadow stack), and tells the heap where that
// stack's `top` is. A finished pair never changes, so a part of a root needs no root of its own.
import { FULL_AFTER_COLLECTION, machine, Unfinished } from "../../../core/limits.js";
import type { Image } from "./image.js";
import { type Box, boxWord, bytesOf, Callable, indexOf, isBoxed, MOST_BOXES, UNBOUND, type Word } from "./words.js";

const BYTES_PER_WORD = 4;
/** One element of `marks` has a bit for each of 32 cells, which take 64 words. */
const WORDS_PER_MARKS = 64;
/** The largest heap, of 4 GB. Any higher address would not fit in a word. */
const MOST_WORDS = 2 ** 30;
/** What a run may allocate between collections, unless it is near its limit. This much stays in the processor's cache. */
const LEAST_FREE_WORDS = 2 ** 18;
/** In words. A longer stretch would let V8 optimise `cons` before it had seen a call of `refill`, and then start over. */
const LONGEST_STRETCH = 1024;
/** After a collection there is this many times as much room as the last major one had to look at. */
const FREE_PER_LIVE = 2;
/** A major collection is due when this many times as much is marked as the last major one left marked. */
const MARKED_PER_LIVE = 1.5;
/** A root counts against the depth limit as a JavaScript variable would, which takes this much of the real stack. */
const STACK_BYTES_PER_ROOT = 8;
/** What a run may put in boxes between collections, at the least. */
const LEAST_FREE_BOX_BYTES = 2 ** 21;

const roundedUp = (words: number): number => Math.ceil(words / WORDS_PER_MARKS) * WORDS_PER_MARKS;
const wordsIn = (megabytes: number): number => Math.min(MOST_WORDS, roundedUp((megabytes * 2 ** 20) / BYTES_PER_WORD));

/** V8 takes a large `ArrayBuffer` for memory in use, and collects its own garbage in haste. A shared one it leaves alone. */
const wordArray = (words: number): Int32Array =>
  new Int32Array(new (globalThis.SharedArrayBuffer ?? ArrayBuffer)(words * BYTES_PER_WORD));

/** An array for that many words and a little more. Where the system refuses so much, the heap is smaller. */
function reserved(words: number): Int32Array {
  try {
    return wordArray(words + LEAST_FREE_WORDS);
  } catch (error) {
    if (!(error instanceof RangeError) || words <= LEAST_FREE_WORDS) throw error;
    return reserved(roundedUp(words / 2));
  }
}

/** The words that wait to be marked. With tens of millions of them, a JavaScript array is slow, and then ends the process. */
class WordStack {
  length = 0;
  private words = new Int32Array(16);

  push(word: Word): void {
    if (this.length === this.words.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[this.length++] = word;
  }

  pop(): Word {
    return this.words[--this.length] as Word;
  }
}

/** A table that refers to values without keeping them alive. */
export interface WeakTable {
  /** Forgets the values that are about to be freed, and gives the bytes that the table still holds. */
  forgetDead(heap: Heap): number;
}

export class Heap {
  /** The system gives memory only to the pages of these arrays that are used, so their full size costs nothing. */
  readonly cells: Int32Array;
  /** The same memory, one word on, so that a pair's word is the index of its cdr too. */
  readonly cdrs: Int32Array;
  readonly roots = wordArray(Math.ceil((machine.stackMb * 2 ** 20) / STACK_BYTES_PER_ROOT));
  private readonly marks: Int32Array;
  /** The start and the end of the stretch of free cells that `cons` is using. */
  readonly free = new Int32Array(new ArrayBuffer(8));
  /** The table of boxes. A boxed word says where its value is in this table. */
  readonly boxes: (Box | undefined)[] = [];
  /** Values that stay alive until the run ends. */
  readonly pinned: Word[] = [];
  /** The end of the part of `cells` that is in use. It grows with the data that survive collections. */
  end = 0;
  private imageEnd = 0;
  private imageBoxes = 0;
  private mostWords = 0;
  private markedWords = 0;
  /** How many words the last major collection marked. */
  private liveWords = 0;
  /** The marked cells that end a list which is still being built. Only they can come to point at a newer cell. */
  private openCells: number[] = [];
  private weakTables: readonly WeakTable[] = [];
  private boxMarks = new Uint8Array();
  private freeBoxes: number[] = [];
  private boxBytesLeft = 0;

  constructor(private readonly megabytes: number) {
    this.cells = reserved(wordsIn(megabytes));
    this.cdrs = this.cells.subarray(1);
    this.marks = wordArray(this.cells.length / WORDS_PER_MARKS);
  }

  /** Whether the heap is large enough for a run with this memory limit. */
  suits(megabytes: number): boolean {
    return megabytes <= this.megabytes && this.roots.length * STACK_BYTES_PER_ROOT >= machine.stackMb * 2 ** 20;
  }

  /** Empties the heap for a new run. */
  start(image: Image, megabytes: number, weakTables: readonly WeakTable[]): void {
    this.unmarkAll();
    this.liveWords = 0;
    this.mostWords = Math.min(wordsIn(megabytes), this.cells.length - LEAST_FREE_WORDS);
    this.imageEnd = roundedUp(image.halves.length);
    if (this.imageEnd > this.mostWords) throw new Unfinished("memory");
    this.cells.set(image.halves);
    this.end = this.imageEnd + LEAST_FREE_WORDS;
    this.free.fill(this.imageEnd);
    this.boxes.length = this.pinned.length = 0;
    for (const box of image.boxes) this.boxes.push(box);
    this.imageBoxes = image.boxes.length;
    this.freeBoxes = [];
    this.boxBytesLeft = LEAST_FREE_BOX_BYTES;
    this.weakTables = weakTables;
  }

  /** Finds more free cells for a `cons` of `car` and `cdr`, and gives the address of the first. */
  refill(top: number, car: Word, cdr: Word): number {
    let start = this.nextCell(this.free[1] as number, this.end, 0);
    if (start === this.end) {
      // In a heap that can grow no more, a minor collection would most likely be followed by a major one.
      const isMajor = this.markedWords >= MARKED_PER_LIVE * this.liveWords || this.end >= this.mostWords;
      this.collect(top, [car, cdr], isMajor);
      start = this.nextCell(this.imageEnd, this.end, 0);
    }
    this.free[1] = this.nextCell(start, Math.min(this.end, start + LONGEST_STRETCH), 1);
    return start;
  }

  /** The address of the first cell, from `address` on, whose mark is `bit`. The search stops at about `end`. */
  private nextCell(address: number, end: number, bit: 0 | 1): number {
    const { marks } = this;
    for (let at = address; at < end; at = (at | (WORDS_PER_MARKS - 1)) + 1) {
      const group = marks[at >> 6] as number;
      const matches = (bit === 1 ? group : ~group) >> ((at >> 1) & 31);
      const lowestMatch = matches & -matches;
      if (matches !== 0) return at + 2 * (31 - Math.clz32(lowestMatch));
    }
    return end;
  }

  /** Gives a word to a function or a large integer. A closure's bindings must be alive already. */
  addBox(top: number, box: Box): Word {
    this.boxBytesLeft -= bytesOf(box);
    if (this.boxBytesLeft < 0) this.collect(top, [], true);
    const index = this.freeBoxes.pop() ?? this.boxes.length;
    if (index >= MOST_BOXES) throw new Unfinished("memory");
    this.boxes[index] = box;
    return boxWord(box, index);
  }

  /** During a collection, whether a value survives it. */
  isAlive(word: Word): boolean {
    if (isBoxed(word)) return indexOf(word) < this.imageBoxes || this.boxMarks[indexOf(word)] === 1;
    return word < this.imageEnd || ((this.marks[word >> 6] as number) & (1 << (word >> 1))) !== 0;
  }

  /** Frees what cannot be reached from the roots below `top`, or from the values `inHand`. */
  protected collect(top: number, inHand: readonly Word[], isMajor: boolean): void {
    if (top > this.roots.length) throw new Unfinished("depth");
    const boxMarks = new Uint8Array(this.boxes.length);
    const filledSince = this.openCells.map((cell) => this.cdrs[cell] as Word);
    if (isMajor) this.unmarkAll();
    else boxMarks.set(this.boxMarks);
    this.boxMarks = boxMarks;
    this.openCells = this.openCells.filter((cell) => this.cdrs[cell] === UNBOUND);
    this.mark(this.roots.subarray(0, top));
    this.mark(Int32Array.from([...this.pinned, ...inHand, ...(isMajor ? [] : filledSince)]));
    if (isMajor) this.liveWords = this.markedWords;

    const boxBytes = this.sweepBoxes();
    const otherBytes = this.weakTables.reduce((sum, table) => sum + table.forgetDead(this), boxBytes);
    const held = this.imageEnd + this.markedWords + otherBytes / BYTES_PER_WORD;
    if (held > FULL_AFTER_COLLECTION * this.mostWords) {
      if (isMajor) throw new Unfinished("memory");
      this.collect(top, inHand, true);
      return;
    }
    const room = FREE_PER_LIVE * (this.liveWords + top + boxBytes / BYTES_PER_WORD);
    const wanted = roundedUp(this.imageEnd + this.markedWords + Math.max(LEAST_FREE_WORDS, room));
    this.end = Math.max(this.end, Math.min(wanted, this.mostWords));
    this.boxBytesLeft = Math.max(LEAST_FREE_BOX_BYTES, Math.min(room, this.mostWords - held) * BYTES_PER_WORD);
    this.free.fill(this.imageEnd);
  }

  private unmarkAll(): void {
    this.marks.fill(0, 0, this.end / WORDS_PER_MARKS);
    this.boxMarks = new Uint8Array();
    this.markedWords = 0;
    this.openCells = [];
  }

  /**
   * Marks all that the roots reach. A place on the stack of roots may hold a stale word, which an earlier call or run left
   * there. To follow it only keeps some garbage a little longer. But every place must hold a word, and no other number.
   */
  private mark(roots: Int32Array): void {
    const pending = new WordStack();
    const { cells, marks, imageEnd, end } = this;
    let count = 0;
    for (let next = 0; next < roots.length || pending.length > 0; ) {
      let word = (pending.length > 0 ? pending.pop() : roots[next++]) as Word;
      while (word >= imageEnd && word < end) {
        const group = marks[word >> 6] as number;
        const bit = 1 << (word >> 1);
        if ((group & bit) !== 0) break;
        marks[word >> 6] = group | bit;
        count++;
        const car = cells[word] as Word;
        const cdr = cells[word + 1] as Word;
        if (cdr === UNBOUND) this.openCells.push(word);
        word = cdr;
        if (car === cdr || (car < imageEnd && !isBoxed(car))) continue;
        // The car goes first, so that a list keeps one word waiting however long it is.
        if (cdr >= imageEnd || isBoxed(cdr)) pending.push(cdr);
        word = car;
      }
      if (isBoxed(word) && this.boxMarks[indexOf(word)] === 0) {
        this.boxMarks[indexOf(word)] = 1;
        const box = this.boxes[indexOf(word)];
        if (box instanceof Callable) for (const binding of box.bindings ?? []) pending.push(binding);
      }
    }
    this.markedWords += 2 * count;
  }

  /** Frees the boxes that were not marked, and gives the bytes of the others. */
  private sweepBoxes(): number {
    const { boxes, boxMarks } = this;
    let bytes = 0;
    this.freeBoxes = [];
    for (let index = boxes.length - 1; index >= this.imageBoxes; index--) {
      const box = boxes[index];
      if (box !== undefined && boxMarks[index] === 1) bytes += bytesOf(box);
      else {
        boxes[index] = undefined;
        // A stale root may have marked an empty place. The next box there must not seem old.
        boxMarks[index] = 0;
        this.freeBoxes.push(index);
      }
    }
    return bytes;
  }
}
