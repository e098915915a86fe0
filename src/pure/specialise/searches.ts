// A table may stand for an alist only if the interpreter does nothing with it but search it by key, from the front.
// Whether a function is such a search is found by trying it, so neither its name nor its text matters.
import type { Name } from "../syntax/tree.js";
import { Sticks } from "./residual.js";
import type { Call } from "./unfold.js";
import { built, StartAgain, type Table, Touched, type Value } from "./values.js";

/** The most calls that a search may make in passing over one entry. */
const LONGEST_TRIAL = 200;

export function entryFor({ entries, wanted }: Table, key: Name): Value | undefined {
  if (entries.has(key) || !wanted) return entries.get(key);
  wanted.add(key);
  throw new StartAgain();
}

const isSame = (x: Value, y: Value | undefined): boolean =>
  x === y || (x.kind === "known" && y?.kind === "known" && x.value === y.value);

/**
 * Runs a call on an alist whose first entry has a key that matches nothing, and of which all else is sealed.
 * A search ends by calling itself on the rest, with nothing else changed, so it passes over every entry whose key is
 * not among those that it `compared`.
 */
export class Trial {
  readonly compared = new Set<Name>();
  private readonly rest: Value = { kind: "sealed" };
  private readonly answer: Value = { kind: "sealed" };
  private calls = 0;

  constructor(
    private readonly call: Call,
    private readonly position: number,
  ) {}

  /** What becomes of each call that is made meanwhile. */
  perform({ fn, values, unfold }: Call): Value {
    if (++this.calls > LONGEST_TRIAL) throw new Touched(this.answer);
    const expected = this.call.values.with(this.position, this.rest);
    const isNext =
      fn === this.call.fn &&
      values.length === expected.length &&
      values.every((value, i) => isSame(value, expected[i]));
    return isNext ? this.answer : unfold(values);
  }

  passesOver(): boolean {
    const entry = built({ kind: "stranger", compared: this.compared }, { kind: "sealed" }, "");
    try {
      return this.call.unfold(this.call.values.with(this.position, built(entry, this.rest, ""))) === this.answer;
    } catch (error) {
      if (error instanceof Touched || error instanceof Sticks) return false;
      throw error;
    }
  }
}

/** An alist on which a search for `key` does what it would on the table, provided that it stops where it finds the key. */
export function standIn(table: Table, key: Name | undefined): Value {
  const entry = key === undefined ? undefined : entryFor(table, key);
  return entry ? built(entry, { kind: "sealed" }, "") : table.end;
}
