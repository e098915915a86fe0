// The compiled engine's heap at sizes that a program would take too long to reach.
import { expect, test } from "vitest";
import { Unfinished } from "../../../src/core/limits.js";
import { Heap } from "../../../src/pure/engines/compiled/heap.js";
import { Image } from "../../../src/pure/engines/compiled/image.js";
import { MOST_BOXES, ZERO } from "../../../src/pure/engines/compiled/words.js";

function emptyHeap() {
  const heap = new Heap(32);
  heap.start(new Image(true), 32, []);
  return heap;
}

test("a box that no word could name meets the memory limit", () => {
  const heap = emptyHeap();
  heap.boxes.length = MOST_BOXES;
  expect(() => heap.addBox(0, 2 ** 40)).toThrow(Unfinished);
});

test("marking a long list of pairs keeps few words waiting", () => {
  // A word for each element would make an array too long for V8 before the default memory limit was met.
  const heap = emptyHeap();
  const element = heap.refill(0, ZERO, ZERO);
  heap.cells.set([ZERO, ZERO], element);
  let list = ZERO;
  for (let cell = element + 2; cell < 100_000; cell += 2) {
    heap.cells.set([element, list], cell);
    list = cell;
  }
  const { push } = Array.prototype;
  let longest = 0;
  Array.prototype.push = function (...items) {
    longest = Math.max(longest, push.apply(this, items));
    return this.length;
  };
  try {
    heap.collect(0, [list], true);
  } finally {
    Array.prototype.push = push;
  }
  expect([heap.isAlive(element), heap.isAlive(element + 2), heap.isAlive(list + 2)]).toEqual([true, true, false]);
  expect(longest).toBeLessThan(10);
});
