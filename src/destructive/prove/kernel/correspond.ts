// Whether two runs with opaque calls end alike: their calls pair off, and then so do their values and their effects.
import { reject } from "../../../core/proof/rejection.js";
import { areIdentical, FIELDS, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import type { Change } from "../../equivalence/symbolic.js";
import { spell } from "../../syntax/tree.js";
import type { Event, View } from "./opaque.js";
import type { RewritingRun } from "./rewriting.js";

type Pair<T> = readonly [left: T, right: T];
type Contents = (cell: Location) => readonly Symbolic[] | undefined;

const isNew = (value: Symbolic): value is Location => value instanceof Location && !value.isOld;

/** Throws a `Rejection` unless they do. Gives false if this case cannot arise. A value is missing where its run stuck. */
export function correspond(
  runs: Pair<RewritingRun>,
  values: Pair<Symbolic | undefined>,
  isWeak: boolean,
  maySkip: (event: Event) => boolean,
): boolean {
  const [left, right] = runs;
  const { memory } = left.ground;
  /** The left run's new cells, each with the right's that it corresponds to. */
  let partners = new Map<Location, Location>();

  /** Walks both sides in step. It pairs new cells one to one, and keeps that only if all is alike. */
  function areAlike(start: readonly Pair<Symbolic>[], [ofLeft, ofRight]: Pair<Contents>): boolean {
    const [paired, seen, pending] = [new Map(partners), new Set<Location>(), [...start]];
    for (const [a, b] of pending) {
      left.ground.meter.tick();
      if (left.spent.has(a) || right.spent.has(b)) return false;
      const [x, y] = [known(a), known(b)];
      if (!isNew(x) || !isNew(y)) {
        if (!areIdentical(x, y)) return false;
      } else if (paired.has(x) ? paired.get(x) !== y : [...paired.values()].includes(y)) return false;
      else if (!seen.has(x)) {
        const [mine, theirs] = [ofLeft(x), ofRight(y)];
        if (!mine || !theirs) return false;
        paired.set(x, y);
        seen.add(x);
        pending.push(...mine.map((content, i): Pair<Symbolic> => [content, theirs[i] as Symbolic]));
      }
    }
    partners = paired;
    return true;
  }

  const pairs: Pair<Event>[] = [];
  function seeAlike(a: Event, b: Event): boolean {
    const [mine, theirs]: Pair<View> = [a.view, b.view];
    const twinOf = (change: Change) =>
      theirs.changes.find(({ cell, field }) => field === change.field && areIdentical(cell, change.cell));
    const isInStep = mine.after ? pairs.some(([x, y]) => x === mine.after && y === theirs.after) : !theirs.after;
    if (a.name !== b.name || !isInStep || mine.changes.length !== theirs.changes.length || !mine.changes.every(twinOf))
      return false;
    const start = [
      ...a.args.map((arg, i): Pair<Symbolic> => [arg, b.args[i] as Symbolic]),
      ...mine.changes.map((change): Pair<Symbolic> => [change.content, twinOf(change)?.content as Symbolic]),
      // Those that an earlier call saw may be reached through its result.
      ...[...partners].filter(([x, y]) => mine.cells.has(x) || theirs.cells.has(y)),
    ];
    return areAlike(start, [(cell) => mine.cells.get(cell), (cell) => theirs.cells.get(cell)]);
  }

  const isSingle = (event: Event): boolean => !pairs.some((pair) => pair.includes(event));
  for (const event of left.events) {
    const twin = right.events.find((other) => isSingle(other) && seeAlike(event, other));
    if (!twin) continue;
    pairs.push([event, twin]);
    if (!memory.identify(event.result, twin.result)) return false;
  }
  const [l, r] = values;
  if (l === undefined || r === undefined) reject("one side may have a value where the other has none");
  const single = [...left.events, ...right.events].find((event) => isSingle(event) && !maySkip(event));
  if (single) reject(`the two sides do not call ${spell(single.name)} on the same arguments in the same memory`);

  /** With no writes on either side, the values need only unfold to one tree. */
  function areEqual(a: Symbolic, b: Symbolic): boolean {
    const [p, q] = [left.standsFor.get(a), right.standsFor.get(b)];
    if (p !== undefined || q !== undefined) return areEqual(p ?? a, q ?? b);
    if (left.spent.has(a) || right.spent.has(b)) return false;
    const [x, y] = [known(a), known(b)];
    if (!(x instanceof Location && y instanceof Location) || (x.isOld && y.isOld)) return areIdentical(x, y);
    left.ground.meter.tick();
    return FIELDS.every((field) => areEqual(x.first[field], y.first[field]));
  }

  const now: Contents = (cell) => FIELDS.map((field) => cell.first[field]);
  const effects = [...left.changes, ...right.changes].map(
    ({ cell, field }): Pair<Symbolic> => [left.contentOf(cell, field), right.contentOf(cell, field)],
  );
  if (!(isWeak ? areEqual(l, r) : areAlike([[l, r], ...effects, ...partners], [now, now])))
    reject("the values or the effects are not shown to be the same");
  return true;
}
