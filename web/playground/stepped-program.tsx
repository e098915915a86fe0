// The editors and the stepper alone, for a lesson or for a frame in someone's course notes.
import { useState } from "preact/hooks";
import { api, type PageProgram } from "../api.js";
import { Awaited } from "../parts/waiting.js";
import { useAnswer } from "../task.js";
import { Panes } from "./panes.js";
import { evalOf } from "./shown-eval.js";

interface Props {
  /** The program to start with. Edits are not stored. */
  readonly program: PageProgram;
  readonly level: number;
  /** The form to start with, counted from 0. By default it is the last. */
  readonly form?: number | undefined;
}

const NO_PROBLEMS = [] as const;

export function SteppedProgram({ program: original, level, form }: Props) {
  const examples = useAnswer((signal) => api.examples(signal), []);
  const [program, setProgram] = useState(original);
  const [presses, setPresses] = useState(0);
  const [isEdited, setEdited] = useState(false);
  function step(): void {
    setPresses(presses + 1);
    setEdited(false);
  }
  // An edit may have removed the form that was asked for.
  const stepping = { key: presses, takesFocus: presses > 0, form: program === original ? form : undefined };
  return (
    <Awaited task={examples} doing="Opening the stepper">
      {(bundled) => (
        <Panes
          program={program}
          level={level}
          evalText={evalOf(program, bundled)}
          problems={NO_PROBLEMS}
          stepping={isEdited ? undefined : stepping}
          onEdit={(changes) => {
            setProgram({ ...program, ...changes });
            setEdited(true);
          }}
          onSubmit={step}
        >
          {isEdited && (
            <p class="card empty">
              The text has changed.
              <button type="button" class="primary" title="Ctrl+Enter" onClick={step}>
                Step
              </button>
            </p>
          )}
        </Panes>
      )}
    </Awaited>
  );
}
