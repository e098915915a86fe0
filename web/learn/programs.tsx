// The parts of a lesson that run: an example, and the exercise.
import type { ComponentChild } from "preact";
import { useState } from "preact/hooks";
import type { Example, Lesson } from "../../src/experiments/lesson.js";
import { api, FILES } from "../api.js";
import { Diagnostics } from "../parts/diagnostics.js";
import { Busy, Trouble } from "../parts/waiting.js";
import { ACTIONS } from "../playground/actions.js";
import { Editor } from "../playground/editor.js";
import { SteppedProgram } from "../playground/stepped-program.js";
import { type Task, useTask } from "../task.js";
import { judge } from "./judge.js";
import { progressOf, record } from "./progress.js";

const BUTTONS = { run: "Run", tower: "Tower", specialise: "Specialise", prove: "Prove" } as const;
const NO_PROBLEMS = [] as const;
/** One fault often breaks every check, and a beginner needs only the first few. */
const MOST_PROBLEMS_SHOWN = 2;

/** The HTML comes from markdown-it with raw HTML off, so a lesson's text cannot add markup of its own. */
export function Prose({ html }: { html: string }) {
  return <div class="prose" dangerouslySetInnerHTML={{ __html: html }} />;
}

function Source(props: { label: string; text: string; onChange: (text: string) => void; onSubmit: () => void }) {
  return <Editor {...props} language="pure" file={FILES.source} problems={NO_PROBLEMS} />;
}

function Reply({ task }: { task: Task<() => ComponentChild> }) {
  if (task.isBusy) return <Busy onStop={task.giveUp}>Working…</Busy>;
  if (task.error) return <Trouble error={task.error} onRetry={task.retry} />;
  return <>{task.value?.()}</>;
}

export function ExampleBox({ example, label }: { example: Example; label: string }) {
  const { route, level = 0, dialect, interpreter } = example;
  const [source, setSource] = useState(example.source.trimEnd());
  const task = useTask<() => ComponentChild>();
  const [isStepping, setStepping] = useState(false);
  const program = { source, language: "pure" as const, dialect, interpreter };
  const run = () => task.start((signal) => ACTIONS[BUTTONS[route]].act(program, level, signal));
  return (
    <section class="lesson-box" aria-label={label}>
      <Source label={label} text={source} onChange={setSource} onSubmit={run} />
      <p class="lesson-buttons">
        <button type="button" onClick={run}>
          {BUTTONS[route]}
        </button>
        {(route === "run" || route === "tower") && (
          <button type="button" aria-expanded={isStepping} onClick={() => setStepping(!isStepping)}>
            {isStepping ? "Close the stepper" : "Step"}
          </button>
        )}
      </p>
      <Reply task={task} />
      {isStepping && (
        <div class="lesson-stepper">
          <SteppedProgram key={source} program={program} level={level} />
        </div>
      )}
    </section>
  );
}

export function ExerciseBox({ lesson: { name, exercise } }: { lesson: Lesson }) {
  const [text, setText] = useState(() => progressOf(name).text ?? exercise.source);
  const task = useTask<() => ComponentChild>();
  function change(changed: string): void {
    setText(changed);
    record(name, { text: changed });
  }
  const check = () =>
    task.start(async (signal) => {
      const problems = await judge(exercise, text, (route, body) => api.answer(route, body, signal));
      if (problems.length === 0) {
        record(name, { isDone: true });
        return () => <p class="notice lesson-done">That is right. This lesson is done.</p>;
      }
      return () => (
        <>
          <p>Not yet.</p>
          <Diagnostics items={problems.slice(0, MOST_PROBLEMS_SHOWN)} />
        </>
      );
    });
  return (
    <section class="lesson-box" aria-label="Exercise">
      <Source label="Your answer" text={text} onChange={change} onSubmit={check} />
      <p class="lesson-buttons">
        <button type="button" class="primary" onClick={check}>
          Check my answer
        </button>
        <button type="button" onClick={() => change(exercise.source)}>
          Start again
        </button>
      </p>
      <div aria-live="polite">
        <Reply task={task} />
      </div>
      {exercise.check && (
        <details>
          <summary>What is checked</summary>
          <pre>{exercise.check}</pre>
        </details>
      )}
      <details>
        <summary>Show a hint</summary>
        <Prose html={exercise.hintHtml} />
      </details>
      <details>
        <summary>Show an answer</summary>
        <pre>{exercise.answer}</pre>
      </details>
    </section>
  );
}
