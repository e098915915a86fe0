// May one expression of destructive Lisp replace another?
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { go } from "../address.js";
import { api, type Compared, type ComparisonTexts, HostError } from "../api.js";
import { Answers } from "../equivalence/answers.js";
import { addressOf, areSame, comparisonAt, EXAMPLES } from "../equivalence/comparisons.js";
import { Choice, type Choices } from "../parts/choice.js";
import { Diagnostics } from "../parts/diagnostics.js";
import { Heading } from "../parts/heading.js";
import { Awaited, Busy, Trouble } from "../parts/waiting.js";
import { Editor } from "../playground/editor.js";
import { useAnswer, useTask } from "../task.js";

/** The server would refuse to reload a much longer address. */
const MOST_ADDRESS = 8000;

function Comparer({ asked }: { asked: ComparisonTexts }) {
  const [draft, setDraft] = useState(asked);
  const task = useTask<Compared>();
  const compare = (comparison: ComparisonTexts): void => {
    task.stop();
    task.start((signal) => api.answer("equiv", comparison, signal));
  };
  useLayoutEffect(() => {
    setDraft(asked);
    compare(asked);
  }, [asked]);

  const address = addressOf(draft);
  const fits = address.length <= MOST_ADDRESS;
  const verdicts = useRef<HTMLDivElement>(null);
  const isAwaited = useRef(false);
  function submit(): void {
    isAwaited.current = true;
    if (fits && !areSame(draft, asked)) go(address);
    else compare(draft);
  }
  useLayoutEffect(() => {
    if (!isAwaited.current || !(task.value || task.error)) return;
    isAwaited.current = false;
    verdicts.current?.firstElementChild?.scrollIntoView({ block: "nearest" });
  }, [task.value, task.error]);

  const problems = useMemo(
    () => (task.error instanceof HostError ? task.error.diagnostics : (task.value?.warnings ?? [])),
    [task.error, task.value],
  );
  const field = (name: keyof ComparisonTexts, label: string, hint?: ComponentChildren) => (
    <section>
      <h2>
        {label} {hint && <small>{hint}</small>}
      </h2>
      <Editor
        language="destructive"
        label={label}
        file={name}
        text={draft[name]}
        problems={problems}
        onSubmit={submit}
        onChange={(text) => {
          setDraft((now) => ({ ...now, [name]: text }));
          // An answer must not stand beside expressions that it is not about.
          task.stop();
        }}
      />
    </section>
  );
  return (
    <>
      <div class="columns halves comparison">
        {field("left", "Left")}
        {field("right", "Right")}
        {field("assume", "Assumption", "optional: true in the memory")}
        {field("defs", "Definitions", "optional: functions to call")}
      </div>
      <div class="toolbar compare">
        <p class="quiet keys">
          <kbd>Ctrl</kbd> <kbd>Enter</kbd> compares. {!fits && "These texts are too long to be kept in the address."}
        </p>
        <button type="button" class="primary" onClick={submit}>
          Compare
        </button>
      </div>
      <div class="verdicts" ref={verdicts}>
        {task.error && <Trouble error={task.error} onRetry={task.retry} />}
        {task.isBusy && <Busy onStop={task.stop}>Comparing…</Busy>}
        {task.value && <Diagnostics items={task.value.warnings} />}
        {task.value && <Answers results={task.value.items} />}
      </div>
    </>
  );
}

export function Equivalence({ query }: { query: URLSearchParams }) {
  const task = useAnswer((signal) => comparisonAt(query, signal), [String(query)]);
  const example = EXAMPLES.find(({ comparison }) => task.value && areSame(comparison, task.value));
  const options: Choices = EXAMPLES.map(({ title, comparison }) => [addressOf(comparison), title]);
  return (
    <>
      <div class="title">
        <div>
          <Heading title="Equivalence" />
          <p class="facts">
            Do two expressions of destructive Lisp agree in every memory? Their variables may be shared or cyclic.
          </p>
        </div>
        <Choice
          label="Example"
          value={example ? addressOf(example.comparison) : ""}
          options={example ? options : [["", query.has("result") ? "a stored law" : "your own"], ...options]}
          onChoose={(address) => address && go(address)}
        />
      </div>
      <Awaited task={task} doing="Reading the law">
        {(asked) => <Comparer asked={asked} />}
      </Awaited>
    </>
  );
}
