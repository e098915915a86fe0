// A form's run, one step of eval at a time.
import type { PageProgram } from "../api.js";

/** Offsets into a text. `end` is exclusive. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** What the editors should light up. A missing stretch means that nothing in that editor is lit. */
export interface Lights {
  readonly program?: Stretch | undefined;
  readonly interpreter?: Stretch | undefined;
}

export interface StepperProps {
  readonly program: PageProgram;
  readonly level: number;
  /** The form to start with, counted from 0 among those that run. By default it is the last. */
  readonly form?: number | undefined;
  /** The last click in eval's editor. Each new object runs to the next use of the clause at its offset. */
  readonly clicked?: { readonly offset: number } | undefined;
  /** Whether to take the keyboard's focus on opening, as it should after a press of Step. */
  readonly takesFocus?: boolean | undefined;
  /** Called at each step, and with no stretches when the stepper closes. */
  onLight(lights: Lights): void;
}

export function Stepper(_: StepperProps) {
  return <section class="stepping card" aria-label="Stepper" />;
}
