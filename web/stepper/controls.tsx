// The stepper's moves, each with its button and its key.

import { useLayoutEffect, useState } from "preact/hooks";
import { numeral } from "../../src/core/text/words.js";
import { type Move, rowsAt, searchFor } from "../../src/experiments/steps/moments.js";
import type { Destination, Position } from "./position.js";

interface Control {
  readonly label: string;
  readonly face: string;
  readonly key: string;
  readonly backwards: boolean;
  readonly move: Move | "end";
}

const CONTROLS: readonly Control[] = [
  { label: "Go to the start", face: "«", key: "Home", backwards: true, move: "end" },
  { label: "Back out", face: "‹ Out", key: "ArrowUp", backwards: true, move: "out" },
  { label: "Back over", face: "‹ Over", key: "Shift+ArrowLeft", backwards: true, move: "over" },
  { label: "Back", face: "‹ Back", key: "ArrowLeft", backwards: true, move: "in" },
  { label: "Step in", face: "Step in ›", key: "ArrowRight", backwards: false, move: "in" },
  { label: "Step over", face: "Over ›", key: "Shift+ArrowRight", backwards: false, move: "over" },
  { label: "Step out", face: "Out ›", key: "ArrowDown", backwards: false, move: "out" },
  { label: "Go to the end", face: "»", key: "End", backwards: false, move: "end" },
];

export function destinationOf({ move, backwards }: Pick<Control, "move" | "backwards">, row: number): Destination {
  return ({ steps, position }) => {
    if (move === "end") return backwards ? 0 : steps.total - 1;
    if (backwards && !rowsAt(steps, position)[row]) return 0;
    return searchFor(steps, position, row, move, backwards);
  };
}

/** The control that a key works, if any. A menu keeps its own keys. */
export function controlFor(event: KeyboardEvent): Control | undefined {
  if (event.altKey || event.ctrlKey || event.metaKey || event.target instanceof HTMLSelectElement) return undefined;
  // A list that has the focus scrolls by the upright arrows.
  const isInList = event.target instanceof Element && event.target.matches(".scroller");
  if (isInList && ["ArrowUp", "ArrowDown"].includes(event.key)) return undefined;
  const pressed = event.shiftKey ? `Shift+${event.key}` : event.key;
  return CONTROLS.find(({ key }) => key === pressed);
}

export function Controls(props: { isAtStart: boolean; isAtEnd: boolean; onPress: (control: Control) => void }) {
  // A disabled button would drop the focus, and with it the keys.
  return (
    <div class="moves">
      {CONTROLS.map((control) => (
        <button
          key={control.key}
          type="button"
          class={control.key === "ArrowRight" ? "primary" : undefined}
          aria-label={control.label}
          aria-keyshortcuts={control.key}
          aria-disabled={control.backwards ? props.isAtStart : props.isAtEnd}
          title={`${control.label} (${control.key.replace("Arrow", "")})`}
          onClick={() => props.onPress(control)}
        >
          {control.face}
        </button>
      ))}
    </div>
  );
}

export function Slider({ at, move }: { at: Position; move: (destination: Destination) => void }) {
  // The thumb stays under the pointer while its moment is being fetched.
  const [dragged, setDragged] = useState<number>();
  useLayoutEffect(() => setDragged(undefined), [at]);
  const { total, isCut } = at.steps;
  const step = (dragged ?? at.position) + 1;
  return (
    <div class="progress">
      <input
        type="range"
        aria-label="Position in the run"
        min={1}
        max={total}
        value={step}
        onInput={(event) => {
          const position = event.currentTarget.valueAsNumber - 1;
          setDragged(position);
          move(() => position);
        }}
      />
      <span>
        {numeral(step)} of {numeral(total)}
        {isCut && "+"}
      </span>
    </div>
  );
}
