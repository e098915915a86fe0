// A form's run, one step of eval at a time.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Source } from "../../src/core/text/source.js";
import { clip } from "../../src/core/text/words.js";
import { type Moment, rowsAt, type Steps } from "../../src/experiments/steps/moments.js";
import { FILES, type PageProgram } from "../api.js";
import { Choice } from "../parts/choice.js";
import { Outcome } from "../parts/value.js";
import { Busy, Trouble } from "../parts/waiting.js";
import { Controls, controlFor, destinationOf, Slider } from "./controls.js";
import { Levels } from "./levels.js";
import { AlistPane, Pane, WaitingPane } from "./panes.js";
import { type Destination, type Position, usePosition } from "./position.js";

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

/** The width, in characters, of a form in the menu. */
const FORM_WIDTH = 40;

function sourcesOf({ source, interpreter = "" }: PageProgram, steps: Steps | undefined): Source[] {
  return [
    { name: FILES.source, text: source },
    { name: FILES.interpreter, text: interpreter },
    ...(steps?.sources ?? []),
  ];
}

/** The program is lit where the top row is, and eval where the chosen row is. */
function lightsAt({ steps, position }: Position, row: number, evalFile: string | undefined): Lights {
  const moments = rowsAt(steps, position);
  const clause = moments[row]?.clause;
  return {
    program: [moments[0]?.subject, moments[0]?.clause].find((range) => range?.file === FILES.source),
    interpreter: clause?.file === evalFile ? clause : undefined,
  };
}

/** The name by which the run's ranges refer to the text in eval's editor. */
function evalFileOf({ program, level }: StepperProps, steps: Steps | undefined): string | undefined {
  if (level === 0) return undefined;
  if (program.interpreter !== undefined) return FILES.interpreter;
  return steps?.moments.find(({ clause }) => clause)?.clause?.file;
}

function Ending({ steps: { run, problem } }: { steps: Steps }) {
  if (!run) return <p class="ending">The run goes on, but is too long to follow further.</p>;
  return (
    <p class="ending">
      {run.outcome === "value" ? "The run ends with the value " : "The run has no value: "}
      {problem ? problem.message : <Outcome run={run} />}
    </p>
  );
}

function CallPane({ moment, ended }: { moment: Moment | undefined; ended: Steps | undefined }) {
  return (
    <Pane title="This call" isBroad>
      {ended && <Ending steps={ended} />}
      <code>{moment?.call}</code>
      {moment?.value !== undefined && (
        <p class="returned">
          returns <code>{moment.value}</code>
        </p>
      )}
    </Pane>
  );
}

export function Stepper(props: StepperProps) {
  const { program, level, clicked, takesFocus, onLight } = props;
  const [choice, setChoice] = useState<{ form: number; source: string }>();
  useLayoutEffect(() => setChoice(undefined), [props.form]);
  // An edit may remove the form that was chosen.
  const form = choice?.source === program.source ? choice.form : props.form;
  const { at, error, isClauseUnused, isStale, move, retry } = usePosition({ ...program, level, form });
  const [chosenRow, setRow] = useState(0);
  const row = chosenRow < (at?.steps.rows.length ?? 0) ? chosenRow : 0;
  const sources = useMemo(() => sourcesOf(program, at?.steps), [at?.steps]);
  const evalFile = evalFileOf(props, at?.steps);

  useLayoutEffect(() => onLight(at && !isStale ? lightsAt(at, row, evalFile) : {}), [at, row, isStale]);
  useLayoutEffect(() => () => onLight({}), []);
  useLayoutEffect(() => {
    if (!clicked || evalFile === undefined) return;
    const clause = { file: evalFile, start: clicked.offset, end: clicked.offset };
    move(({ position }) => ({ row, from: position, clause }));
  }, [clicked]);

  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (takesFocus) panel.current?.focus();
  }, []);

  // Only the panel listens, so an editor keeps its keys, and a lesson may hold several steppers.
  function onKeyDown(event: KeyboardEvent): void {
    const control = controlFor(event);
    if (!control) return;
    event.preventDefault();
    move(destinationOf(control, row));
  }

  return (
    <section
      class="stepping card"
      aria-label="Stepper"
      aria-busy={isStale}
      tabIndex={-1}
      ref={panel}
      onKeyDown={onKeyDown}
    >
      {error && <Trouble error={error} onRetry={retry} />}
      {!error && !at && <Busy>Running…</Busy>}
      {at && (
        <Shown
          {...{ at, row, sources, isClauseUnused, move }}
          onRow={setRow}
          onForm={(chosen) => setChoice({ form: chosen, source: program.source })}
        />
      )}
    </section>
  );
}

interface ShownProps {
  readonly at: Position;
  readonly row: number;
  readonly sources: readonly Source[];
  readonly isClauseUnused: boolean | undefined;
  move(destination: Destination): void;
  onRow(row: number): void;
  onForm(form: number): void;
}

function Shown({ at, row, sources, isClauseUnused, move, onRow, onForm }: ShownProps) {
  const { steps, position } = at;
  const moment = rowsAt(steps, position)[row];
  const isAtEnd = position >= steps.total - 1;
  const hasLevels = steps.rows.length > 1;
  const forms = steps.forms.map(({ file, start, end }, index) => {
    const text = sources.find(({ name }) => name === file)?.text.slice(start, end) ?? "";
    return [`${index}`, clip(text.replace(/\s+/g, " "), FORM_WIDTH)] as const;
  });
  const silence =
    steps.total === 0 ? "This form calls no function of yours. At level 1, eval runs it." : "This eval has not begun.";
  function stepRow(stepped: number): void {
    onRow(stepped);
    move(destinationOf({ move: "in", backwards: false }, stepped));
  }
  return (
    <>
      <div class="stepping-bar">
        <Choice label="Form" value={`${steps.form}`} options={forms} onChoose={(chosen) => onForm(Number(chosen))} />
        {steps.total > 0 && <Slider at={at} move={move} />}
        <Controls
          isAtStart={position <= 0}
          isAtEnd={isAtEnd}
          onPress={(control) => move(destinationOf(control, row))}
        />
      </div>
      <p class="sentence" aria-live="polite" aria-atomic="true">
        {isClauseUnused && <b>That clause is not used again. </b>}
        {moment?.sentence ?? silence}
        {isAtEnd && steps.total > 0 && <span class="quiet"> This is the end.</span>}
      </p>
      <div class={hasLevels ? "moment with-levels" : "moment"}>
        {hasLevels && <Levels at={at} chosen={row} sources={sources} onChoose={onRow} onStep={stepRow} />}
        <CallPane moment={moment} ended={isAtEnd ? steps : undefined} />
        {moment && <AlistPane moment={moment} />}
        {moment && <WaitingPane moment={moment} />}
      </div>
    </>
  );
}
