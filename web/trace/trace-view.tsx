// One run, seen in three ways: rule by rule, call by call, and by where its steps went.

import { counted } from "../../src/core/text/words.js";
import type { AnswerOf } from "../../src/experiments/page.js";
import { amended, go, numberIn } from "../address.js";
import { api, MOST_LEVEL, type PageProgram } from "../api.js";
import { Choice, levelsUpTo } from "../parts/choice.js";
import { Heading } from "../parts/heading.js";
import { Link } from "../parts/link.js";
import { Outcome } from "../parts/value.js";
import { Awaited } from "../parts/waiting.js";
import { type Task, useAnswer } from "../task.js";
import { CallTree } from "./call-tree.js";
import { ProfileChart } from "./profile-chart.js";
import { Stepper } from "./stepper.js";

interface Props {
  readonly program: Task<PageProgram>;
  readonly query: URLSearchParams;
  readonly back: { readonly href: string; readonly label: string };
}

const VIEWS = { trace: "Rules", calls: "Calls", profile: "Profile" } as const;
type TraceTab = keyof typeof VIEWS;
type Seen = { [V in TraceTab]: AnswerOf<V> & { readonly view: V } }[TraceTab];

function Shown({ seen, program, query }: { seen: Seen; program: PageProgram; query: URLSearchParams }) {
  switch (seen.view) {
    case "trace":
      return <Stepper trace={seen} program={program} asked={numberIn(query, "step", 1, Infinity) - 1} />;
    case "calls":
      return <CallTree key={`${seen.run.level} ${seen.run.form}`} tree={seen} program={program} />;
    case "profile":
      return <ProfileChart profile={seen} />;
  }
}

export function TraceView({ program: { value: program, ...loading }, query, back }: Props) {
  const level = numberIn(query, "level", 0, MOST_LEVEL);
  const views = Object.keys(VIEWS) as TraceTab[];
  const view = views.find((name) => name === query.get("view")) ?? "trace";
  const task = useAnswer(
    async (signal) => program && ({ ...(await api.answer(view, { ...program, level }, signal)), view } as Seen),
    [program, level, view],
  );
  const seen = task.value;
  return (
    <>
      <div class="title">
        <div>
          <Heading title={seen ? "Trace of" : "Trace"} form={seen?.run.form} />
          <div class="facts">
            <Link to={back.href}>{back.label}</Link>
            {seen && (
              <div>
                Outcome: <Outcome run={seen.run} />
              </div>
            )}
            {seen?.view === "trace" && seen.isCut && (
              <strong>Only the first {counted(seen.steps.length, "rewrite")} are shown.</strong>
            )}
            {seen?.view === "calls" && seen.isCut && (
              <strong>Only the first {counted(seen.calls.length, "call")} are shown.</strong>
            )}
          </div>
        </div>
        <Choice
          label="Level"
          value={`${level}`}
          options={levelsUpTo(MOST_LEVEL)}
          onChoose={(chosen) => go(amended({ level: chosen, step: undefined }))}
        />
      </div>
      <nav class="tabs" aria-label="Ways to see the run">
        {views.map((name) => (
          <Link
            key={name}
            to={amended({ view: name === "trace" ? undefined : name, step: undefined })}
            aria-current={name === view}
          >
            {VIEWS[name]}
          </Link>
        ))}
      </nav>
      <Awaited task={loading.error ? { ...loading, value: undefined } : task} doing="Tracing" onStop={task.giveUp}>
        {(seen) => seen && program && <Shown seen={seen} program={program} query={query} />}
      </Awaited>
    </>
  );
}
