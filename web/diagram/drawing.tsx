// A diagram as SVG. This brings in dagre, so only a view that has a picture loads it.
import { useMemo } from "preact/hooks";
import type { Diagram } from "../../src/core/data/diagram.js";
import { type DiagramLayout, layoutOf, type Point } from "./layout.js";
import { type Compartment, HEIGHT } from "./rows.js";

const MARGIN = 4;
const BEND = 7;
const HEAD = 8;
const UNITS_IN_REM = 15;
/** A wide picture shrinks this far, and then scrolls. */
const LEAST_SCALE = 0.75;

/** The point at `distance` from one point towards another, but no more than halfway. */
function towards([x, y]: Point, [toX, toY]: Point, distance: number): Point {
  const share = Math.min(0.5, distance / Math.hypot(toX - x, toY - y));
  return [x + (toX - x) * share, y + (toY - y) * share];
}

function Arrow({ points, isChanged }: DiagramLayout["arrows"][number]) {
  const [before, tip] = points.slice(-2);
  if (!before || !tip) return null;
  const [x, y] = towards(tip, before, HEAD);
  const dx = (tip[1] - y) / 2;
  const dy = (tip[0] - x) / 2;
  const line = points
    .map((point, i) => {
      const last = points[i - 1];
      const next = points[i + 1];
      if (!last) return `M${point}`;
      return next ? `L${towards(point, last, BEND)} Q${point} ${towards(point, next, BEND)}` : `L${x},${y}`;
    })
    .join(" ");
  return (
    <g class={isChanged ? "arrow changed" : "arrow"}>
      <path d={line} />
      <polygon points={`${tip} ${x + dx},${y - dy} ${x - dx},${y + dy}`} />
    </g>
  );
}

function CompartmentView({ kind, text, x, width, isChanged }: Compartment) {
  return (
    <g class={isChanged ? `${kind} changed` : kind}>
      {kind !== "root" && <rect x={x} width={width} height={HEIGHT} />}
      {kind === "pointer" && <circle cx={x + width / 2} cy={HEIGHT / 2} r={3.5} />}
      {kind === "nil" && <line x1={x} y1={HEIGHT} x2={x + width} y2={0} />}
      {text && (
        <text x={x + width / 2} y={HEIGHT / 2}>
          {text}
        </text>
      )}
    </g>
  );
}

/** `room` is the width that there is to fill, in rem. */
export function Drawing({ diagram, label, room }: { diagram: Diagram; label: string; room: number }) {
  const layout = useMemo(() => layoutOf(diagram, (room * UNITS_IN_REM) / 0.9), [diagram, room]);
  const width = layout.width + 2 * MARGIN;
  const height = layout.height + 2 * MARGIN;
  const rem = (scale: number): string => `${(width * scale) / UNITS_IN_REM}rem`;
  return (
    <svg
      class="diagram"
      viewBox={`${-MARGIN} ${-MARGIN} ${width} ${height}`}
      style={{ maxWidth: rem(1), minWidth: rem(LEAST_SCALE) }}
      role="img"
      aria-label={label}
    >
      {layout.rows.map(({ at, boxes }, row) => (
        <g key={row} transform={`translate(${at})`}>
          {boxes.flat().map((part) => (
            <CompartmentView key={part.x} {...part} />
          ))}
        </g>
      ))}
      {layout.arrows
        .toSorted((a, b) => Number(a.isChanged) - Number(b.isChanged))
        .map((arrow, index) => (
          <Arrow key={index} {...arrow} />
        ))}
    </svg>
  );
}
