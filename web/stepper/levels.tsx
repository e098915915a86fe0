// The tower at one moment: a row for each interpreter, which says what it evaluates and by which clause.
import type { Source } from "../../src/core/text/source.js";
import { rowsAt } from "../../src/experiments/steps/moments.js";
import { Excerpt, Pane } from "./panes.js";
import type { Position } from "./position.js";

interface Props {
  readonly at: Position;
  readonly chosen: number;
  readonly sources: readonly Source[];
  onChoose(row: number): void;
  onStep(row: number): void;
}

export function Levels({ at: { steps, position }, chosen, sources, onChoose, onStep }: Props) {
  return (
    <Pane title="Levels" note="each eval is run by the one beneath it" isBroad>
      {rowsAt(steps, position).map((moment, row) => (
        <div key={row} class={row === chosen ? "level-row chosen" : "level-row"}>
          <button type="button" aria-pressed={row === chosen} onClick={() => onChoose(row)}>
            Eval {row + 1}
          </button>
          <small>{row === 0 ? "runs the program" : `runs eval ${row}`}</small>
          <div>
            {moment ? (
              <Excerpt range={moment.subject} sources={sources} />
            ) : (
              <span class="quiet">It has not begun.</span>
            )}
            {moment && !moment.subject && <code>{moment.call}</code>}
          </div>
          <button type="button" aria-label={`Step eval ${row + 1}`} onClick={() => onStep(row)}>
            Step ›
          </button>
          <small>by the clause</small>
          <div>
            <Excerpt range={moment?.clause} sources={sources} />
          </div>
        </div>
      ))}
    </Pane>
  );
}
