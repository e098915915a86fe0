// One record: its verdict, its program in both notations, and its runs.
import type { CorpusRecord } from "../../src/experiments/record.js";
import { api } from "../api.js";
import { Heading } from "../parts/heading.js";
import { Runs } from "../parts/runs.js";
import { SideBySide } from "../parts/side-by-side.js";
import { StepsChart } from "../parts/steps-chart.js";
import { Badge, VERDICTS } from "../parts/verdict.js";
import { Awaited } from "../parts/waiting.js";
import { displayOf, programOf } from "../question.js";
import { useAnswer } from "../task.js";
import { TraceView } from "../trace/trace-view.js";
import { clip, fileNames } from "../words.js";

/** A program may have dozens of definitions. Up to this many stay with the form; more go below the runs. */
const FEW_DEFINITIONS = 2;

function Details({ record }: { record: CorpusRecord }) {
  const { id, form, verdict, explanation, dialect, programs, runs, bindings, library } = record;
  const display = useAnswer((signal) => displayOf(record, signal), [id]);
  const areFew = (bindings + library).split("\n").length - 1 <= FEW_DEFINITIONS;
  const definitions = areFew ? undefined : display.value?.items.filter(({ kind }) => kind === "binding");
  return (
    <>
      <div class="title">
        <div>
          <Heading form={form} />
          <p class="facts">
            {fileNames(programs)
              .slice(0, 5)
              .map((name) => (
                <a key={name} href={`/?${new URLSearchParams({ program: name })}`}>
                  {clip(name, 50)}
                </a>
              ))}
            <span>{dialect} dialect</span>
            <code>{id.slice(0, 10)}</code>
          </p>
        </div>
        <p class="actions">
          <a class="button primary" href={`/results/${id}/trace`}>
            Trace
          </a>
          <a class="button" href={`/playground?result=${id}`}>
            Open in the playground
          </a>
        </p>
      </div>
      <p class={`notice explanation ${verdict}`}>
        <Badge verdict={verdict} /> <span>{explanation ?? VERDICTS[verdict].meaning}</span>
      </p>
      <h2>
        Translation <small>point at a part to see its counterpart</small>
      </h2>
      <Awaited task={display} doing="Translating">
        {({ items }) => <SideBySide items={items.filter(({ kind }) => areFew || kind === "form")} />}
      </Awaited>
      <div class="columns">
        <section>
          <h2>Runs</h2>
          <Runs runs={runs} />
        </section>
        <section>
          <h2>
            Steps by level <small>logarithmic</small>
          </h2>
          <StepsChart runs={runs} />
        </section>
      </div>
      {definitions && (
        <section>
          <h2>Definitions</h2>
          <SideBySide items={definitions} />
        </section>
      )}
    </>
  );
}

export function Result({ id }: { id: string }) {
  const task = useAnswer((signal) => api.result(id, signal), [id]);
  return (
    <>
      {task.error && <Heading title="No result to show" />}
      <Awaited task={task} doing="Reading the result">
        {(record) => <Details record={record} />}
      </Awaited>
      {task.error && <a href="/">See all results</a>}
    </>
  );
}

export function ResultTrace({ id, query }: { id: string; query: URLSearchParams }) {
  const program = useAnswer(async (signal) => programOf(await api.result(id, signal), signal), [id]);
  return <TraceView program={program} query={query} back={{ href: `/results/${id}`, label: "Back to the result" }} />;
}
