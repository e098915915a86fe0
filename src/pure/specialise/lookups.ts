// Recognises the interpreter's lookups, such as `assoc`, by symbolic execution, so that neither their names nor their
// text matters. A table may stand for an alist only if the interpreter reads the alist by lookups alone.
import type { Name } from "../syntax/tree.js";
import { CertainlyStuck } from "./residual.js";
import type { InterpreterCall } from "./unfold.js";
import { type AlistTable, OpaqueValueUsed, type PartialValue, partialPair, RestartPass } from "./values.js";

/** The most calls that a lookup may make in skipping one entry. This stops the probe of a function that loops. */
const MAX_PROBE_CALLS = 200;
/** The pairs that are made here never reach the residual program, so they need no variable. */
const NO_VARIABLE = "";

/** A table's entry for a key. If the table was cut down without that key, this requests the key and restarts the pass. */
export function entryFor({ entries, requestedKeys }: AlistTable, key: Name): PartialValue | undefined {
  if (entries.has(key) || !requestedKeys) return entries.get(key);
  requestedKeys.add(key);
  throw new RestartPass();
}

const isSame = (x: PartialValue, y: PartialValue | undefined): boolean =>
  x === y || (x.kind === "static" && y?.kind === "static" && x.value === y.value);

/**
 * Tests whether a call is a lookup in one of its arguments. The call is run on ((key . value) . rest), where `key`
 * equals no atom, and `value` and `rest` are opaque. A lookup returns the result of calling itself on `rest`, with its
 * other arguments unchanged. By induction, it skips every entry whose key is not among the `comparedKeys`.
 */
export class LookupProbe {
  readonly comparedKeys = new Set<Name>();
  private readonly rest: PartialValue = { kind: "opaque" };
  /** Stands for the result of the recursive call on `rest`. */
  private readonly resultOnRest: PartialValue = { kind: "opaque" };
  private calls = 0;

  constructor(
    private readonly call: InterpreterCall,
    /** Which of the call's values is the alist. */
    private readonly position: number,
  ) {}

  /** Handles a call that is made during the probe. Every call but the recursive call on `rest` is unfolded. */
  perform({ fn, values, unfold }: InterpreterCall): PartialValue {
    this.calls++;
    if (this.calls > MAX_PROBE_CALLS) throw new OpaqueValueUsed(this.resultOnRest);
    const expected = this.call.values.with(this.position, this.rest);
    const isCallOnRest =
      fn === this.call.fn &&
      values.length === expected.length &&
      values.every((value, i) => isSame(value, expected[i]));
    return isCallOnRest ? this.resultOnRest : unfold(values);
  }

  /** Runs the probe. */
  skipsUnmatchedEntry(): boolean {
    const key: PartialValue = { kind: "unmatched-key", comparedKeys: this.comparedKeys };
    const entry = partialPair(key, { kind: "opaque" }, NO_VARIABLE);
    const alist = partialPair(entry, this.rest, NO_VARIABLE);
    try {
      return this.call.unfold(this.call.values.with(this.position, alist)) === this.resultOnRest;
    } catch (error) {
      if (error instanceof OpaqueValueUsed || error instanceof CertainlyStuck) return false;
      throw error;
    }
  }
}

/**
 * An alist on which a lookup of `key` does what it would do on the table: the key's entry, or else the table's end.
 * What follows the entry is opaque, so a function that reads on after finding its key is caught.
 */
export function alistForLookup(table: AlistTable, key: Name | undefined): PartialValue {
  const entry = key === undefined ? undefined : entryFor(table, key);
  return entry ? partialPair(entry, { kind: "opaque" }, NO_VARIABLE) : table.end;
}
