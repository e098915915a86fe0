// Estimates the memory that some values of destructive Lisp hold, for a host such as a browser that does not report the size of its heap.

interface Halves {
  readonly car?: unknown;
  readonly cdr?: unknown;
}

/** A pair, and its entry in the table of those that have been counted. */
const BYTES_PER_PAIR = 96;

/** Whether the values in `pending` hold more than `bytes`. The array is used as the work list, and so is changed. */
export function weighsMoreThan(pending: unknown[], bytes: number): boolean {
  const seen = new Set<unknown>();
  let weight = 0;
  while (pending.length > 0 && weight <= bytes) {
    const value = pending.pop();
    if (typeof value === "bigint") weight += value.toString(16).length / 2;
    if (typeof value !== "object" || value === null || seen.has(value)) continue;
    seen.add(value);
    const { car, cdr } = value as Halves;
    weight += BYTES_PER_PAIR;
    pending.push(cdr, car);
  }
  return weight > bytes;
}
