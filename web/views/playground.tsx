// The playground, opened on one's own text, on a bundled example or on a stored result.
import type { LanguageName } from "../../src/core/request.js";
import { go, numberIn } from "../address.js";
import { MOST_LEVEL } from "../api.js";
import { listExamples } from "../menus.js";
import { Choice, type Choices } from "../parts/choice.js";
import { Heading } from "../parts/heading.js";
import { Awaited } from "../parts/waiting.js";
import { originOf, programIn, recall, startAt } from "../playground/draft.js";
import { SteppedProgram } from "../playground/stepped-program.js";
import { Workbench } from "../playground/workbench.js";
import { useAnswer } from "../task.js";
import { TraceView } from "../trace/trace-view.js";

export function Playground({ query }: { query: URLSearchParams }) {
  const origin = originOf(query);
  const task = useAnswer((signal) => startAt(origin, signal), [origin]);
  const examples = listExamples(task.value?.examples.programs ?? []);
  const options: Choices = [
    ["", "your own text"],
    ...examples.map(
      ({ file, title, group }) => [originOf(new URLSearchParams({ example: file })), title, group] as const,
    ),
  ];
  const isListed = options.some(([value]) => value === origin);
  return (
    <div class="screen">
      <div class="title">
        <Heading title="Playground" />
        <p class="quiet">This is LISP as McCarthy wrote it. Run gives the values, and Step shows eval at work.</p>
        <Choice
          label="Example"
          value={origin}
          options={isListed ? options : [...options, [origin, query.has("result") ? "a stored result" : "from a link"]]}
          onChoose={(chosen) => go(`/playground${chosen}`)}
        />
      </div>
      <Awaited task={task} doing="Opening the playground">
        {(start) => <Workbench key={start.origin} start={start} opensStepping={query.has("step")} />}
      </Awaited>
    </div>
  );
}

/** What `&embed` shows. It starts from the link's own text, whatever draft the reader has. */
export function Embedded({ query }: { query: URLSearchParams }) {
  const origin = originOf(query);
  const task = useAnswer((signal) => startAt(origin, signal), [origin]);
  // Unless the link names a level, pure LISP is stepped at level 1, where there is an eval to see.
  const levelIn = (language: LanguageName): number =>
    query.has("level") || language !== "pure" ? numberIn(query, "level", 0, MOST_LEVEL) : 1;
  return (
    <div class="screen embedded">
      <Heading title="Stepper" />
      <Awaited task={task} doing="Opening the stepper">
        {({ origin, original, examples }) => (
          <SteppedProgram key={origin} program={programIn(original, examples)} level={levelIn(original.language)} />
        )}
      </Awaited>
    </div>
  );
}

export function PlaygroundTrace({ query }: { query: URLSearchParams }) {
  const origin = originOf(query);
  const program = useAnswer(
    async (signal) => {
      const start = await startAt(origin, signal);
      return programIn(recall(start), start.examples);
    },
    [origin],
  );
  const back = { href: `/playground${origin}`, label: "Back to the playground" };
  return <TraceView program={program} query={query} back={back} />;
}
