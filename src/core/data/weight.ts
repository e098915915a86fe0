// How much memory some values hold, for a machine that will not say.

/** What the engines' values are made of: a pair has halves, and a closure has bindings. */
interface Holder {
  readonly car?: unknown;
  readonly cdr?: unknown;
  readonly bindings?: readonly unknown[];
}

/** A pair, and its entry in the table of those that have been counted. */
const BYTES_PER_PAIR = 96;

/** Uses up `pending`. */
export function weighsMoreThan(pending: unknown[], bytes: number): boolean {
  const seen = new Set<unknown>();
  let weight = 0;
  while (pending.length > 0 && weight <= bytes) {
    const value = pending.pop();
    if (typeof value === "bigint") weight += value.toString(16).length / 2;
    if (typeof value !== "object" || value === null || seen.size === seen.add(value).size) continue;
    const { car, cdr, bindings } = value as Holder;
    weight += BYTES_PER_PAIR;
    if (bindings) pending.push(...bindings);
    else pending.push(cdr, car);
  }
  return weight > bytes;
}
