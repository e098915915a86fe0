// Where the rows go. dagre puts them in layers and in order, and keeps a lane free for each pointer that passes a layer.
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import { HEIGHT, type Pointer, type Row } from "./rows.js";

const SPACING = { row: 40, lane: 14 };

/** Upright lines that are closer than this look like one. */
export const NEAR = 6;

/** The place of a row, or of a lane, which has no width. */
export interface Slot {
  readonly layer: number;
  readonly width: number;
  left: number;
}

/** Where a pointer meets a layer. */
export interface Stop {
  readonly slot: Slot;
  readonly offset: number;
}

export interface Layered {
  readonly slots: ReadonlyMap<Row, Slot>;
  /** From tail to head. */
  readonly routes: ReadonlyMap<Pointer, readonly Stop[]>;
}

export const xOf = ({ slot, offset }: Stop): number => slot.left + offset;

/** Each stop with the one after it. */
export const hopsOf = (stops: readonly Stop[]): (readonly [Stop, Stop])[] =>
  stops.slice(1).map((stop, i) => [stops[i] ?? stop, stop]);

function layered(rows: readonly Row[], pointers: readonly Pointer[], room: number, keepsOrder: boolean): Layered {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true }).setGraph({});
  const idOf = (row: Row): string => `row ${rows.indexOf(row)}`;
  const nodes = new Map(rows.map((row): [Row, NodeLabel] => [row, { width: row.width, height: HEIGHT }]));
  const edges = new Map(pointers.map((pointer): [Pointer, EdgeLabel] => [pointer, {}]));
  for (const [row, node] of nodes) graph.setNode(idOf(row), node);
  for (const [{ from, to }, edge] of edges)
    if (from.row !== to.row) graph.setEdge(idOf(from.row), idOf(to.row), edge, `pointer ${graph.edgeCount()}`);
  layout(graph, { disableOptimalOrderHeuristic: keepsOrder });

  const ys = [...new Set(Array.from(nodes.values(), ({ y }) => y ?? 0))].sort((a, b) => a - b);
  const slotAt = ({ x = 0, y = 0 }, width = 0): Slot => ({ layer: ys.indexOf(y), width, left: x - width / 2 });
  const slots = new Map(Array.from(nodes, ([row, node]) => [row, slotAt(node, row.width)]));
  const routes = new Map<Pointer, Stop[]>();
  for (const [pointer, { points = [] }] of edges) {
    const tail = slots.get(pointer.from.row);
    const head = slots.get(pointer.to.row);
    if (!tail || !head) continue;
    const lanes = points
      .map((point) => ({ slot: slotAt(point), offset: 0 }))
      .filter(({ slot: { layer } }) => (layer - tail.layer) * (layer - head.layer) < 0);
    routes.set(pointer, [{ slot: tail, offset: pointer.from.x }, ...lanes, { slot: head, offset: pointer.to.x }]);
  }
  return align({ slots, routes }, room);
}

/** dagre centres whole rows. This slides each along its layer, so that a pointer drops straight where there is room. */
function align(placed: Layered, room: number): Layered {
  const links = [...placed.routes].flatMap(([{ kind }, stops]) =>
    hopsOf(stops)
      .filter(([a, b]) => a.slot !== b.slot)
      .map(([a, b]) => ({ kind, ...(a.slot.layer < b.slot.layer ? { upper: a, lower: b } : { upper: b, lower: a }) })),
  );
  const all = new Set([...placed.slots.values(), ...links.map(({ lower }) => lower.slot)]);
  const layers: Slot[][] = [];
  for (const slot of [...all].sort((a, b) => a.left - b.left))
    layers[slot.layer] = [...(layers[slot.layer] ?? []), slot];
  const isPlaced = new Set<Slot>();
  const spacing = (a: Slot, b: Slot): number => (a.width && b.width ? SPACING.row : SPACING.lane);
  /** Whether two pointers of one channel trade columns, in which case no order of tracks keeps them apart. */
  const trades = (slot: Slot): boolean => {
    const isOver = (upper: Stop, lower: Stop): boolean => Math.abs(xOf(upper) - xOf(lower)) < NEAR;
    return links
      .filter(({ upper, lower }) => (upper.slot === slot || lower.slot === slot) && isPlaced.has(lower.slot))
      .some((a) =>
        links.some(
          (b) =>
            a !== b &&
            isPlaced.has(b.lower.slot) &&
            b.lower.slot.layer === a.lower.slot.layer &&
            isOver(a.upper, b.lower) &&
            isOver(b.upper, a.lower),
        ),
      );
  };

  for (const layer of layers) {
    layer.forEach((slot, i) => {
      const before = layer[i - 1];
      const above = links.filter(({ lower }) => lower.slot === slot);
      const wrap = above.find(({ kind }) => kind === "wrap");
      const drops = above.map(({ upper, lower }) => xOf(upper) - lower.offset);
      const leftmostDrop = drops.length > 0 ? Math.min(...drops) : 0;
      const preferredLeft = wrap ? wrap.upper.slot.left : leftmostDrop;
      const needed = layer.slice(i + 1).reduce((sum, next) => sum + SPACING.row + next.width, slot.width);
      const least = before ? before.left + before.width + spacing(before, slot) : 0;
      slot.left = Math.max(least, Math.min(preferredLeft, room - needed));
      isPlaced.add(slot);
      while (trades(slot)) slot.left += 2 * NEAR;
    });
  }
  // What hangs from nothing, such as a variable, moves over what it points at.
  for (const layer of layers.toReversed()) {
    for (const [i, slot] of [...layer.entries()].reverse()) {
      const link = links.find(({ upper }) => upper.slot === slot);
      if (!link || link.kind === "wrap" || links.some(({ lower }) => lower.slot === slot)) continue;
      const after = layer[i + 1];
      const most = after ? after.left - spacing(slot, after) - slot.width : Infinity;
      const { left } = slot;
      slot.left = Math.max(left, Math.min(most, xOf(link.lower) - link.upper.offset));
      if (trades(slot)) slot.left = left;
    }
  }
  return placed;
}

const detours = ({ routes }: Layered): number =>
  [...routes.values()].flatMap(hopsOf).reduce((sum, [a, b]) => sum + Math.abs(xOf(a) - xOf(b)), 0);

/** dagre's search for fewer crossings cannot see where in a row a pointer starts, so reading order may well beat it. */
export function layersOf(rows: readonly Row[], pointers: readonly Pointer[], room: number): Layered {
  const read = layered(rows, pointers, room, true);
  const searched = layered(rows, pointers, room, false);
  return detours(searched) < detours(read) ? searched : read;
}
