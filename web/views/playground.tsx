// The playground, opened on one's own text, on a bundled example or on a stored result.
import { go } from "../address.js";
import { listExamples } from "../menus.js";
import { Choice, type Choices } from "../parts/choice.js";
import { Heading } from "../parts/heading.js";
import { Awaited } from "../parts/waiting.js";
import { originOf, programIn, recall, startAt } from "../playground/draft.js";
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
    <>
      <div class="title">
        <Heading title="Playground" />
        <Choice
          label="Example"
          value={origin}
          options={isListed ? options : [...options, [origin, query.has("result") ? "a stored result" : "from a link"]]}
          onChoose={(chosen) => go(`/playground${chosen}`)}
        />
      </div>
      <p class="quiet lead">
        This is LISP as McCarthy wrote it: press Run for the program's values, and raise the level to run it under eval
        written in itself.
      </p>
      <Awaited task={task} doing="Opening the playground">
        {(start) => <Workbench key={start.origin} start={start} />}
      </Awaited>
    </>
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
