// What the playground's buttons do, and how each shows its answer.

import type { ComponentChild } from "preact";
import { counted, headline } from "../../src/core/text/words.js";
import { api, HostError, type PageProgram } from "../api.js";
import { Diagnostics } from "../parts/diagnostics.js";
import { Reasons } from "../parts/reasoning.js";
import { RecordList } from "../parts/record-list.js";
import { Runs } from "../parts/runs.js";
import { Scroller } from "../parts/scroller.js";
import { Outcome, Value } from "../parts/value.js";
import { NoLaw } from "./no-law.js";

type Action = (program: PageProgram, level: number, signal: AbortSignal) => Promise<() => ComponentChild>;

const MOST_LISTED = 200;

function Summary({ done, count }: { done: string; count: number }) {
  if (count === 0) return <p role="status">There is no form yet: add a call below the definitions.</p>;
  return (
    <p class="quiet" role="status">
      {done} {counted(count, "form")}. {count > MOST_LISTED && `Here are the first ${MOST_LISTED}.`}
    </p>
  );
}

const run: Action = async (program, level, signal) => {
  const { items, warnings } = await api.answer("run", { ...program, level }, signal);
  return () => (
    <>
      <Summary done={`At level ${level}, ran`} count={items.length} />
      <Diagnostics items={warnings.filter(({ severity, isFromRun }) => severity === "note" || isFromRun)} />
      <ol class="card values" aria-label="Values" hidden={items.length === 0}>
        {items.slice(0, MOST_LISTED).map(({ run, problem, printed }, index) => (
          <li key={index}>
            <code class="quiet">{headline(run.form, 110)}</code>
            <small class="quiet">{counted(run.steps, "step")}</small>
            {printed.length > 0 && (
              <div class="printed">
                <Value text={printed.join("\n")} most={2000} />
              </div>
            )}
            <div class="gives">
              {run.outcome === "value" ? <Value text={run.value} most={2000} /> : <Outcome run={run} />}
            </div>
            {problem && (
              <div class="why">
                <Diagnostics items={[problem]} />
              </div>
            )}
          </li>
        ))}
      </ol>
    </>
  );
};

const check: Action = async (program, level, signal) => {
  const { items, warnings } = await api.check({ ...program, levels: Math.max(1, level) }, signal);
  return () => (
    <>
      <Summary done={api.stores ? "Checked and stored" : "Checked"} count={items.length} />
      <Diagnostics items={warnings.filter(({ isFromRun }) => isFromRun)} />
      {items.length > 0 && <RecordList items={items.slice(0, MOST_LISTED)} explained />}
    </>
  );
};

const tower: Action = async (program, level, signal) => {
  const { runs, problems } = await api.answer("tower", { ...program, levels: Math.max(2, level) }, signal);
  return () => (
    <>
      <p class="quiet" role="status">
        The tower of <code>{headline(runs[0]?.form ?? "", 110)}</code>
      </p>
      <Runs runs={runs} isTower />
      <Diagnostics items={problems} />
    </>
  );
};

const specialise: Action = async (program, chosen, signal) => {
  const level = Math.max(1, chosen);
  const { residual, warnings } = await api.answer("specialise", { ...program, level }, signal);
  return () => (
    <>
      <Diagnostics items={warnings.filter(({ severity }) => severity === "error")} />
      <div class="residual">
        {[
          ["The original", program.source],
          [`What is left of level ${level}`, residual],
        ].map(([title = "", text]) => (
          <section key={title}>
            <h2>{title}</h2>
            <div class="card">
              <Scroller label={title}>
                <pre>{text}</pre>
              </Scroller>
            </div>
          </section>
        ))}
      </div>
    </>
  );
};

const isForLackOfLaw = (error: unknown): boolean =>
  error instanceof HostError && error.diagnostics.some(({ message }) => message === "there is no law to prove");

const prove: Action = async (program, _, signal) => {
  const { items } = await api.answer("prove", program, signal).catch((error: unknown) => {
    if (isForLackOfLaw(error)) return { items: [] };
    throw error;
  });
  if (items.length === 0) return () => <NoLaw language={program.language} />;
  return () =>
    items.map(({ law, answer, outline, suggestion }, index) => (
      <details key={index} class={`card law ${answer}`} open={items.length < 4 || answer !== "holds"}>
        <summary>
          <strong>{answer}</strong> <code>{law}</code>
        </summary>
        <Reasons items={outline} />
        {suggestion !== undefined && (
          <>
            <p>This near law is proved, and can take its place:</p>
            <pre class="suggestion">{suggestion}</pre>
          </>
        )}
      </details>
    ));
};

export const ACTIONS = {
  Run: { act: run, doing: "Running", title: "Ctrl+Enter" },
  Check: { act: check, doing: "Checking", title: "Run every form by every engine, and compare" },
  Tower: { act: tower, doing: "Climbing", title: "Run the last form at each level" },
  Specialise: {
    act: specialise,
    doing: "Specialising",
    title: "Show what is left of the interpreter, given this program",
  },
  Prove: { act: prove, doing: "Proving", title: "Prove each law, such as  f[f[x]] == f[x]" },
} as const;
export type ActionName = keyof typeof ACTIONS;
