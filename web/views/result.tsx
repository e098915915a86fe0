// One record: its verdict, its program in both notations, and its runs.

import { clip } from "../../src/core/text/words.js";
import type { CorpusRecord } from "../../src/experiments/record.js";
import { api } from "../api.js";
import { Picture } from "../diagram/picture.js";
import { Heading } from "../parts/heading.js";
import { Link } from "../parts/link.js";
import { Reasons } from "../parts/reasoning.js";
import { Runs } from "../parts/runs.js";
import { SideBySide } from "../parts/side-by-side.js";
import { StepsChart } from "../parts/steps-chart.js";
import { Badge, VERDICTS, wordFor } from "../parts/verdict.js";
import { Awaited } from "../parts/waiting.js";
import { displayOf, programOf, storedProgram } from "../question.js";
import { useAnswer } from "../task.js";
import { TraceView } from "../trace/trace-view.js";
import { fileNames } from "../words.js";

/** A program may have dozens of definitions. Up to this many stay with the form; more go below the runs. */
const FEW_DEFINITIONS = 2;

const KINDS: Partial<Record<CorpusRecord["dialect"], string>> = {
  external: "destructive Lisp",
  internal: "destructive Lisp, internal language",
  law: "a law",
};

/** A stored value is text, which hides sharing. So the form is run again for its cells. */
function ValuePicture({ record }: { record: CorpusRecord }) {
  const task = useAnswer(
    async (signal) => {
      const { diagram } = await api.answer(
        "diagram",
        { ...storedProgram(record), interpreter: record.interpreter },
        signal,
      );
      return diagram ? { ...diagram, roots: diagram.roots.map((root) => ({ ...root, name: "value" })) } : null;
    },
    [record.id],
  );
  return (
    <section>
      <h2>
        Value <small>its cells, with all their sharing</small>
      </h2>
      <div class="card drawn">
        <Awaited task={task} doing="Drawing">
          {(diagram) =>
            diagram ? (
              <Picture diagram={diagram} label="The value's cells" />
            ) : (
              <p class="quiet">The form gave no value within the server's limits.</p>
            )
          }
        </Awaited>
      </div>
    </section>
  );
}

function Details({ record }: { record: CorpusRecord }) {
  const { id, form, verdict, explanation, language, dialect, fragment, programs, runs, bindings, library } = record;
  const display = useAnswer((signal) => displayOf(record, signal), [id]);
  const isLaw = dialect === "law";
  const isInternal = dialect === "internal";
  const isDerivation = isLaw && form.startsWith("derive ");
  const lawHeading = isDerivation ? "Derivation" : "Law";
  const meaning = isLaw && verdict === "agree" ? "That is what was expected." : VERDICTS[verdict].meaning;
  const areFew = (bindings + (isInternal ? "" : library)).split("\n").length - 1 <= FEW_DEFINITIONS;
  const definitions = areFew ? undefined : display.value?.items.slice(0, -1);
  const hasCells =
    language === "destructive" &&
    runs.some((run) => run.level === 0 && run.outcome === "value" && /^[(#]/.test(run.value));
  return (
    <>
      <div class="title">
        <div>
          <Heading form={form} />
          <p class="facts">
            {fileNames(programs)
              .slice(0, 5)
              .map((name) => (
                <Link key={name} to={`/?${new URLSearchParams({ program: name })}`}>
                  {clip(name, 50)}
                </Link>
              ))}
            <span>{isDerivation ? "a derivation" : (KINDS[dialect] ?? `${dialect} dialect`)}</span>
            {isLaw && <strong>expected to {record.expected === "FAILS" ? "fail" : "hold"}</strong>}
            {fragment && <span>{fragment} fragment</span>}
            <code>{id.slice(0, 10)}</code>
          </p>
        </div>
        <p class="actions">
          {!(isLaw && (language === "pure" || isDerivation)) && (
            <Link class="button primary" to={isLaw ? `/equiv?result=${id}` : `/results/${id}/trace`}>
              {isLaw ? "Compare the sides" : "Trace"}
            </Link>
          )}
          <Link class="button" to={`/playground?result=${id}`}>
            Open in the playground
          </Link>
        </p>
      </div>
      <p class={`notice explanation ${verdict}`}>
        <Badge verdict={verdict} word={wordFor(record)} /> <span>{explanation ?? meaning}</span>
      </p>
      {runs[0]?.proof && (
        <section>
          <h2>{isDerivation ? "Reasoning" : "Proof"}</h2>
          <div class="card law">
            <Reasons items={runs[0].proof.outline} />
          </div>
        </section>
      )}
      {hasCells && <ValuePicture record={record} />}
      {isLaw || isInternal ? (
        <h2>{isLaw ? lawHeading : "Program"}</h2>
      ) : (
        <h2>
          Translation <small>point at a part to see its counterpart</small>
        </h2>
      )}
      <Awaited task={display} doing="Translating">
        {({ items }) => <SideBySide items={areFew ? items : items.slice(-1)} language={language} />}
      </Awaited>
      <div class={isLaw ? undefined : "columns"}>
        <section>
          <h2>Runs</h2>
          <Runs runs={runs} unit={isLaw ? "Cases" : "Steps"} />
        </section>
        {!isLaw && (
          <section>
            <h2>
              Steps by level <small>logarithmic</small>
            </h2>
            <StepsChart runs={runs} />
          </section>
        )}
      </div>
      {definitions && (
        <section>
          <h2>{isInternal ? "Earlier forms" : "Definitions"}</h2>
          <SideBySide items={definitions} language={language} />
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
      {task.error && <Link to="/">See all results</Link>}
    </>
  );
}

export function ResultTrace({ id, query }: { id: string; query: URLSearchParams }) {
  const program = useAnswer(async (signal) => programOf(await api.result(id, signal), signal), [id]);
  return <TraceView program={program} query={query} back={{ href: `/results/${id}`, label: "Back to the result" }} />;
}
