// The three panes of the screen: the program, the eval that runs it, and beside them a result or the stepper.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Diagnostic } from "../../src/core/text/diagnostic.js";
import { FILES, type PageProgram } from "../api.js";
import { type Lights, Stepper, type StepperProps } from "../stepper/stepper.js";
import { Editor } from "./editor.js";

interface Props {
  readonly program: PageProgram;
  readonly level: number;
  readonly evalText: string;
  readonly problems: readonly Diagnostic[];
  /** Present while the stepper is open. A new `key` starts the stepper again. */
  readonly stepping: (Pick<StepperProps, "form" | "takesFocus"> & { readonly key: number }) | undefined;
  /** What stands beside the program's heading. */
  readonly caption?: ComponentChildren;
  /** What stands in the third pane, above the stepper if that is open. */
  readonly children: ComponentChildren;
  onEdit(changes: { source: string } | { interpreter: string }): void;
  onSubmit(): void;
}

export function Panes({ program, level, evalText, problems, stepping, caption, children, onEdit, onSubmit }: Props) {
  const [lights, setLights] = useState<Lights>({});
  const [click, setClick] = useState<{ offset: number; stepperKey: number }>();
  const editing = { language: program.language, problems, onSubmit };
  const showsEval = level > 0 || program.interpreter !== undefined;
  // The stepper runs the very text that is shown, so that its offsets are those of the editor.
  const stepped = level > 0 ? { ...program, interpreter: evalText } : program;
  return (
    <div class="workspace">
      <div class="texts">
        <section class="program-pane">
          <div class="caption">
            <h2>Program</h2>
            {caption}
          </div>
          <Editor
            {...editing}
            label="Program"
            file={FILES.source}
            text={program.source}
            lit={stepping && lights.program}
            onChange={(source) => onEdit({ source })}
          />
        </section>
        {showsEval && (
          <section class="eval-pane">
            <h2>
              Interpreter{" "}
              <small>
                {stepping
                  ? "click a clause to run to its next use"
                  : "the eval that every level above 0 runs; you may edit it"}
              </small>
            </h2>
            <Editor
              {...editing}
              label="Interpreter's text"
              file={FILES.interpreter}
              text={evalText}
              lit={stepping && lights.interpreter}
              onChange={(interpreter) => onEdit({ interpreter })}
              onPick={(offset) => stepping && setClick({ offset, stepperKey: stepping.key })}
            />
          </section>
        )}
      </div>
      <div class="outcome-pane">
        {children}
        {stepping && (
          <Stepper
            key={stepping.key}
            program={stepped}
            level={level}
            form={stepping.form}
            takesFocus={stepping.takesFocus}
            clicked={click?.stepperKey === stepping.key ? click : undefined}
            onLight={setLights}
          />
        )}
      </div>
    </div>
  );
}
