// Steps by level. Each level multiplies the work, so the scale is logarithmic.
import type { RunReport } from "../../src/core/outcome.js";
import { numeral } from "../../src/core/text/words.js";

const WIDTH = 400;
const HEIGHT = 250;
const PLOT = { left: 40, right: 396, top: 24, bottom: 204 };
const MOST_GRID_LINES = 6;

const isFinished = (run: RunReport): boolean => run.outcome !== "unfinished";

/** One run for each level: the first that finished, or else the first. */
function byLevel(runs: readonly RunReport[]): RunReport[] {
  const chosen = new Map<number, RunReport>();
  for (const run of [...runs.filter(isFinished), ...runs]) if (!chosen.has(run.level)) chosen.set(run.level, run);
  return [...chosen.values()].sort((a, b) => a.level - b.level);
}

const stepsOf = (run: RunReport): string => (isFinished(run) ? "" : "≥ ") + numeral(run.steps);

/** From a hundred million up, the digits would be wider than the room over a bar. */
const labelOf = (run: RunReport): string =>
  run.steps < 1e8
    ? stepsOf(run)
    : (isFinished(run) ? "" : "≥ ") + run.steps.toLocaleString("en", { notation: "compact" });

/** How many times the steps of the level below a run took. It is empty unless both finished. */
export function factor(below: RunReport | undefined, run: RunReport): string {
  if (!below?.steps || !isFinished(below) || !isFinished(run)) return "";
  return `×${(run.steps / below.steps).toLocaleString("en", { maximumSignificantDigits: 3 })}`;
}

export function StepsChart({ runs }: { runs: readonly RunReport[] }) {
  const bars = byLevel(runs);
  const powerOf = ({ steps }: RunReport): number => Math.log10(Math.max(1, steps));
  const decades = Math.max(1, Math.ceil(Math.max(...bars.map(powerOf))));
  const y = (power: number): number => PLOT.bottom - (power / decades) * (PLOT.bottom - PLOT.top);
  const stride = Math.ceil(decades / MOST_GRID_LINES);
  const powers = Array.from({ length: Math.floor(decades / stride) + 1 }, (_, i) => i * stride);
  const slot = (PLOT.right - PLOT.left) / bars.length;
  const width = Math.min(56, slot * 0.6);
  const summary = bars.map((run) => `level ${run.level}: ${stepsOf(run)}`).join("; ");
  return (
    <svg class="card chart" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`Steps at ${summary}`}>
      {powers.map((power) => (
        <g key={power} class="grid">
          <line x1={PLOT.left} x2={PLOT.right} y1={y(power)} y2={y(power)} />
          <text x={4} y={y(power) + 4}>
            10<tspan dy={-5}>{power}</tspan>
          </text>
        </g>
      ))}
      {bars.map((run, index) => {
        const x = PLOT.left + slot * (index + 0.5);
        const top = Math.min(y(powerOf(run)), PLOT.bottom - 1);
        return (
          <g key={run.level} class={isFinished(run) ? "bar" : "bar unfinished"}>
            <rect x={x - width / 2} y={top} width={width} height={PLOT.bottom - top} rx={2} />
            <text class="steps" x={x} y={top - 7}>
              {labelOf(run)}
            </text>
            <text x={x} y={PLOT.bottom + 20}>
              level {run.level}
            </text>
            <text class="factor" x={x} y={PLOT.bottom + 38}>
              {factor(bars[index - 1], run)}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
