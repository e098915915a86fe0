// The coordinates of a picture. Pointers run horizontally only between layers, each on a track of its own, so none crosses a box.
import type { Diagram } from "../../src/core/data/diagram.js";
import { hopsOf, layersOf, NEAR, type Stop, xOf } from "./layers.js";
import { type Compartment, HEIGHT, type Pointer, rowsOf } from "./rows.js";

const CLEARANCE = 16;
const TRACK = 9;

export type Point = readonly [x: number, y: number];

export interface DiagramLayout {
  readonly width: number;
  readonly height: number;
  readonly rows: readonly { readonly at: Point; readonly boxes: readonly (readonly Compartment[])[] }[];
  /** The corners of each pointer, from tail to head. */
  readonly arrows: readonly { readonly points: readonly Point[]; readonly isChanged: boolean }[];
}

/** The horizontal part of a hop. Channel n lies above layer n. */
interface Segment {
  readonly channel: number;
  /** The x of its upper end, and of its lower. Both ends of a loop within a row are below it. */
  readonly top: number;
  readonly bottom: number;
  readonly isLoop: boolean;
  track?: number;
}

function segmentOf([a, b]: readonly [Stop, Stop]): Segment {
  const [upper, lower] = a.slot.layer <= b.slot.layer ? [a, b] : [b, a];
  return { channel: lower.slot.layer, top: xOf(upper), bottom: xOf(lower), isLoop: a.slot === b.slot };
}

const lengthOf = ({ top, bottom }: Segment): number => Math.abs(top - bottom);

const overlap = (a: Segment, b: Segment): boolean =>
  Math.min(a.top, a.bottom) < Math.max(b.top, b.bottom) + NEAR &&
  Math.min(b.top, b.bottom) < Math.max(a.top, a.bottom) + NEAR;

/** Gives out the tracks of one channel from the top, in the order that makes fewest crossings. Returns how many. */
function assignTracks(runs: readonly Segment[]): number {
  const hops = runs.filter(({ isLoop }) => !isLoop);
  const ordered = [
    ...hops.filter(({ top, bottom }) => top < bottom).sort((a, b) => b.top - a.top),
    ...hops.filter(({ top, bottom }) => top > bottom).sort((a, b) => a.top - b.top),
    ...runs.filter(({ isLoop }) => isLoop).sort((a, b) => lengthOf(b) - lengthOf(a)),
  ];
  const seen = new Set<Segment>();
  function assign(run: Segment): void {
    if (seen.has(run)) return;
    seen.add(run);
    // A pointer that comes down where this one goes on must turn off first, or the two would look like one.
    for (const other of hops) if (Math.abs(other.top - run.bottom) < NEAR) assign(other);
    run.track = 1 + Math.max(-1, ...runs.filter((other) => overlap(run, other)).map(({ track }) => track ?? -1));
  }
  ordered.forEach(assign);
  return 1 + Math.max(-1, ...runs.map(({ track }) => track ?? -1));
}

export function layoutOf(diagram: Diagram, room: number): DiagramLayout {
  const { rows, pointers } = rowsOf(diagram, room);
  const { slots, routes } = layersOf(rows, pointers, room);
  const runs = new Map(
    Array.from(routes, ([pointer, stops]) => {
      const all = pointer.kind === "next" ? [] : hopsOf(stops).map((hop) => ({ hop, run: segmentOf(hop) }));
      return [pointer, all.filter(({ run }) => lengthOf(run) > 0.01)];
    }),
  );
  const allSegments = [...runs.values()].flat().map(({ run }) => run);

  const [channels, tops]: [number[], number[]] = [[], []];
  let height = 0;
  for (let layer = 0; layer <= Math.max(...Array.from(slots.values(), (slot) => slot.layer)); layer++) {
    const tracks = assignTracks(allSegments.filter(({ channel }) => channel === layer));
    const first = layer === 0 ? 0 : height + CLEARANCE;
    let top = first;
    if (tracks > 0) top += (tracks - 1) * TRACK + CLEARANCE;
    else if (layer > 0) top += TRACK;
    channels.push(first);
    tops.push(top);
    height = top + HEIGHT;
  }

  function pointsOf(pointer: Pointer, stops: readonly Stop[]): Point[] {
    const tail = stops[0];
    const head = stops.at(-1);
    if (!tail || !head) return [];
    const at = (stop: Stop, down: number): Point => [xOf(stop), (tops[stop.slot.layer] ?? 0) + down];
    if (pointer.kind === "next") return [at(tail, HEIGHT / 2), at(head, HEIGHT / 2)];
    const corners = (runs.get(pointer) ?? []).flatMap(({ hop, run }) =>
      hop.map((stop): Point => [xOf(stop), (channels[run.channel] ?? 0) + (run.track ?? 0) * TRACK]),
    );
    const start = at(tail, pointer.kind === "root" ? HEIGHT - 4 : HEIGHT / 2);
    return [start, ...corners, at(head, head.slot.layer < tail.slot.layer ? HEIGHT : 0)];
  }

  const used = [...slots.values(), ...[...routes.values()].flat().map(({ slot }) => slot)];
  return {
    width: Math.max(...used.map(({ left, width }) => left + width)),
    height,
    rows: Array.from(slots, ([{ boxes }, { left, layer }]) => ({ boxes, at: [left, tops[layer] ?? 0] })),
    arrows: Array.from(routes, ([pointer, stops]) => ({
      points: pointsOf(pointer, stops),
      isChanged: pointer.isChanged,
    })),
  };
}
