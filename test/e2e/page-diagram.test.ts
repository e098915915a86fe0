// The geometry of box-and-pointer diagrams, which needs no browser.
import fc from "fast-check";
import { expect, test } from "vitest";
import { layoutOf } from "../../web/diagram/layout.js";
import { HEIGHT } from "../../web/diagram/rows.js";

/** A number names a cell, which may have no box. */
const content = fc.oneof(fc.constantFrom("A", "NIL", "LONGER"), fc.nat(11), fc.nat(5));
const contentOf = (it) => (typeof it === "number" ? { cell: `c${it}` } : { atom: it });
const diagramOf = (roots, cells) => ({
  roots: roots.map((it, i) => ({ name: `x${i}`, content: contentOf(it) })),
  boxes: cells.map(([car, cdr], i) => ({
    name: `c${i}`,
    car: contentOf(car),
    cdr: contentOf(cdr),
    bits: [],
    changed: [],
  })),
});

/** Each compartment, with its edges and the name of its cell. */
const placesIn = ({ rows }) =>
  rows.flatMap(({ at: [x, top], boxes }) =>
    boxes.flatMap((parts) =>
      parts.map((part) => ({
        ...part,
        cell: parts[0].text,
        left: x + part.x,
        right: x + part.x + part.width,
        top,
        bottom: top + HEIGHT,
      })),
    ),
  );

const bounds = ([x, y], [toX, toY]) => ({
  left: Math.min(x, toX),
  right: Math.max(x, toX),
  top: Math.min(y, toY),
  bottom: Math.max(y, toY),
});

/** A negative `slack` counts things that only touch. */
const meet = (a, b, slack = 0.1) =>
  a.left + slack < b.right && b.left + slack < a.right && a.top + slack < b.bottom && b.top + slack < a.bottom;

test("in any memory, arrows join the right cells, avoid boxes and merge only towards one cell, and no boxes overlap", () => {
  const cells = fc.array(fc.tuple(content, content), { minLength: 1, maxLength: 12, size: "max" });
  const property = fc.property(
    fc.array(content, { maxLength: 3 }),
    cells,
    fc.constantFrom(300, 1200),
    (roots, cells, room) => {
      const diagram = diagramOf(roots, cells);
      const plan = layoutOf(diagram, room);
      const places = placesIn(plan);
      const at = (point) => places.find((place) => meet(place, bounds(point, point), -0.1));
      const drawn = plan.arrows.flatMap(({ points }) =>
        at(points[0])
          .cell.split(", ")
          .map((tail) => `${tail} → ${at(points.at(-1)).cell}`),
      );
      const meant = [
        ...roots.map((to, i) => [`x${i}`, to]),
        ...cells.flatMap((fields, i) => fields.map((to) => [`c${i}`, to])),
      ].flatMap(([tail, to]) => (typeof to === "number" && to < cells.length ? [`${tail} → c${to}`] : []));
      expect(drawn.sort()).toEqual(meant.sort());

      const struck = plan.arrows.flatMap(({ points }) =>
        points
          .slice(1)
          .flatMap((point, i) =>
            places.filter((place) => place !== at(points[0]) && meet(place, bounds(points[i], point))),
          ),
      );
      expect(struck).toEqual([]);
      const uprights = plan.arrows
        .flatMap(({ points }) =>
          points.slice(1).map((point, i) => ({ ...bounds(points[i], point), head: at(points.at(-1)) })),
        )
        .filter(({ top, bottom }) => top < bottom)
        .map((line) => ({ ...line, right: line.right + 2 }));
      expect(uprights.filter((a) => uprights.some((b) => a.head !== b.head && meet(a, b)))).toEqual([]);
      expect(places.filter((a) => places.some((b) => a !== b && meet(a, b)))).toEqual([]);
      expect(
        places.filter(({ left, right, bottom }) => left < 0 || right > plan.width + 0.1 || bottom > plan.height),
      ).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1986, numRuns: 150 });
});

test("a list is one row, until it is too long for its room", () => {
  const list = diagramOf(
    [],
    [1, 2, 3, 4, 5, "NIL"].map((cdr) => ["A", cdr]),
  );
  const lengths = (room) => layoutOf(list, room).rows.map(({ boxes }) => boxes.length);
  const { width } = layoutOf(list, Infinity);
  expect([lengths(width + 1), lengths(width - 1), lengths(width / 2)]).toEqual([[6], [5, 1], [3, 3]]);
});
