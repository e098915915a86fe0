// Checks that two runs end alike, by building an isomorphism between their new cells. First the opaque calls are paired
// off. Evaluation is deterministic, so paired calls are both undefined or have the same value and effects. Then the two
// values, and the effects on old cells, are compared.
import { reject } from "../../../core/proof/rejection.js";
import { areIdentical, FIELDS, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import type { Change } from "../../equivalence/symbolic.js";
import { spell } from "../../syntax/tree.js";
import type { OpaqueCall } from "./opaque.js";
import type { RewritingRun } from "./rewriting.js";

type BothSides<T> = readonly [left: T, right: T];
/** The fields of a new cell at some moment, or nothing if the cell was out of sight then. */
type Contents = (cell: Location) => readonly Symbolic[] | undefined;

const isNew = (value: Symbolic): value is Location => value instanceof Location && !value.isOld;

/**
 * Throws a `Rejection` unless the runs correspond. Returns false if the case turns out to be impossible. A value is
 * undefined where its run stuck. `maySkip` says which calls need no partner.
 */
export function correspond(
  runs: BothSides<RewritingRun>,
  values: BothSides<Symbolic | undefined>,
  isWeak: boolean,
  maySkip: (opaqueCall: OpaqueCall) => boolean,
): boolean {
  const [left, right] = runs;
  const { memory } = left.proofCase;
  /** Each new cell of the left run, with its partner in the right run. Invariant: the map is one to one. */
  let partners = new Map<Location, Location>();

  /** Whether each pair of values is isomorphic. This extends `partners`, but only if the answer is yes. */
  function areAlike(start: readonly BothSides<Symbolic>[], [ofLeft, ofRight]: BothSides<Contents>): boolean {
    const paired = new Map(partners);
    const seen = new Set<Location>();
    const pending = [...start];
    for (const [a, b] of pending) {
      left.proofCase.meter.tick();
      if (left.unusable.has(a) || right.unusable.has(b)) return false;
      const x = known(a);
      const y = known(b);
      if (!isNew(x) || !isNew(y)) {
        if (!areIdentical(x, y)) return false;
        continue;
      }
      const keepsOneToOne = paired.has(x) ? paired.get(x) === y : ![...paired.values()].includes(y);
      if (!keepsOneToOne) return false;
      if (seen.has(x)) continue;
      const leftFields = ofLeft(x);
      const rightFields = ofRight(y);
      if (!leftFields || !rightFields) return false;
      paired.set(x, y);
      seen.add(x);
      pending.push(...leftFields.map((content, i): BothSides<Symbolic> => [content, rightFields[i] as Symbolic]));
    }
    partners = paired;
    return true;
  }

  const pairs: BothSides<OpaqueCall>[] = [];
  /** Whether two calls are of one function, on the same arguments and the same visible memory. */
  function areSameCall(a: OpaqueCall, b: OpaqueCall): boolean {
    const leftView = a.view;
    const rightView = b.view;
    const twinOf = (change: Change) =>
      rightView.changes.find(({ cell, field }) => field === change.field && areIdentical(cell, change.cell));
    // Calls that write must come in the same order, so the last writers before these two must be partners.
    const isInStep = leftView.after
      ? pairs.some(([x, y]) => x === leftView.after && y === rightView.after)
      : !rightView.after;
    if (
      a.name !== b.name ||
      !isInStep ||
      leftView.changes.length !== rightView.changes.length ||
      !leftView.changes.every(twinOf)
    )
      return false;
    const start = [
      ...a.args.map((arg, i): BothSides<Symbolic> => [arg, b.args[i] as Symbolic]),
      ...leftView.changes.map((change): BothSides<Symbolic> => [change.content, twinOf(change)?.content as Symbolic]),
      // New cells that an earlier call saw may be reached through that call's result.
      ...[...partners].filter(([x, y]) => leftView.cells.has(x) || rightView.cells.has(y)),
    ];
    return areAlike(start, [(cell) => leftView.cells.get(cell), (cell) => rightView.cells.get(cell)]);
  }

  const isUnpaired = (opaqueCall: OpaqueCall): boolean => !pairs.some((pair) => pair.includes(opaqueCall));
  for (const opaqueCall of left.opaqueCalls) {
    const twin = right.opaqueCalls.find((other) => isUnpaired(other) && areSameCall(opaqueCall, other));
    if (!twin) continue;
    pairs.push([opaqueCall, twin]);
    if (!memory.identify(opaqueCall.result, twin.result)) return false;
  }
  const [leftValue, rightValue] = values;
  if (leftValue === undefined || rightValue === undefined) reject("one side may have a value where the other has none");
  const unpaired = [...left.opaqueCalls, ...right.opaqueCalls].find(
    (opaqueCall) => isUnpaired(opaqueCall) && !maySkip(opaqueCall),
  );
  if (unpaired) reject(`the two sides do not call ${spell(unpaired.name)} on the same arguments in the same memory`);

  /** The comparison for ≡: the values need only unfold to one tree. check.ts has made sure that neither side writes. */
  function areEqual(a: Symbolic, b: Symbolic): boolean {
    const p = left.standsFor.get(a);
    const q = right.standsFor.get(b);
    if (p !== undefined || q !== undefined) return areEqual(p ?? a, q ?? b);
    if (left.unusable.has(a) || right.unusable.has(b)) return false;
    const x = known(a);
    const y = known(b);
    if (!(x instanceof Location && y instanceof Location) || (x.isOld && y.isOld)) return areIdentical(x, y);
    left.proofCase.meter.tick();
    return FIELDS.every((field) => areEqual(x.first[field], y.first[field]));
  }

  const now: Contents = (cell) => FIELDS.map((field) => cell.first[field]);
  const effects = [...left.changes, ...right.changes].map(
    ({ cell, field }): BothSides<Symbolic> => [left.contentOf(cell, field), right.contentOf(cell, field)],
  );
  if (
    !(isWeak
      ? areEqual(leftValue, rightValue)
      : areAlike([[leftValue, rightValue], ...effects, ...partners], [now, now]))
  )
    reject("the values or the effects are not shown to be the same");
  return true;
}
