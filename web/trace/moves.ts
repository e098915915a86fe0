// Moving through the steps of a trace by keyboard.
import { useLayoutEffect } from "preact/hooks";
import type { TraceStep } from "../../src/core/subject.js";

/** The index that a key leads to, if the key means anything. With Shift, an arrow passes over deeper steps. */
function target({ key, shiftKey }: KeyboardEvent, steps: readonly TraceStep[], at: number): number | undefined {
  const depth = shiftKey ? (steps[at]?.depth ?? 0) : Infinity;
  const orStay = (index: number): number => (index < 0 ? at : index);
  switch (key) {
    case "ArrowRight":
      return orStay(steps.findIndex((step, i) => i > at && step.depth <= depth));
    case "ArrowLeft":
      return orStay(steps.findLastIndex((step, i) => i < at && step.depth <= depth));
    case "Home":
      return 0;
    case "End":
      return steps.length - 1;
    default:
      return undefined;
  }
}

/** Listens on the whole window, so that a lecturer need not first find the focus. */
export function useStepKeys(steps: readonly TraceStep[], at: number, moveTo: (index: number) => void): void {
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.altKey || event.ctrlKey || event.metaKey) return;
      const index = target(event, steps, at);
      if (index === undefined) return;
      event.preventDefault();
      moveTo(index);
    };
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
}
