// A student pastes an interpreter, and gets the feedback of `grade`.
import { useMemo, useState } from "preact/hooks";
import { DIALECTS } from "../../src/core/request.js";
import type { Diagnostic } from "../../src/core/text/diagnostic.js";
import { allOf } from "../../src/core/text/words.js";
import type { Fault, Grade } from "../../src/pure/language.js";
import { api, FILES, type PageProgram } from "../api.js";
import { Choice, type Choices } from "../parts/choice.js";
import { Diagnostics, Excerpt } from "../parts/diagnostics.js";
import { Heading } from "../parts/heading.js";
import { Awaited, Busy, Trouble } from "../parts/waiting.js";
import { keep, recalled } from "../playground/draft.js";
import { Editor } from "../playground/editor.js";
import { useAnswer, useTask } from "../task.js";
import { CallTree } from "../trace/call-tree.js";

const FIRST = `# Replace this with your own eval, as M-expressions or S-expressions. This one has two faults.
eval[e; a] =
  [atom[e] → cdr[assoc[e; a]];
   equal[car[e]; QUOTE] → cadr[e];
   equal[car[e]; COND] → choose[cdr[e]; a];
   T → call[car[e]; values[cdr[e]; a]; a]]

call[fn; x; a] =
  [equal[fn; CAR] → caar[x];
   equal[fn; CDR] → cdr[x];
   equal[fn; CONS] → cons[car[x]; cadr[x]];
   equal[fn; ATOM] → atom[car[x]];
   equal[fn; EQ] → eq[car[x]; cadr[x]];
   atom[fn] → call[eval[fn; a]; x; a];
   eq[car[fn]; LAMBDA] → eval[caddr[fn]; pairlis[cadr[fn]; x; a]];
   eq[car[fn]; LABEL] → call[caddr[fn]; x; a]]

choose[c; a] = [eval[caar[c]; a] → eval[cadar[c]; a]; T → choose[cdr[c]; a]]
values[m; a] = [null[m] → NIL; T → cons[eval[car[m]; a]; values[cdr[m]; a]]]
`;

const DRAFT = "?grade";
const DIALECT_CHOICES: Choices = [["", "found from the text"], ...DIALECTS.map((name) => [name, name] as const)];

/** What the editor underlines: the grade's diagnostics, and each fault that has a place. */
function problemsIn({ diagnostics = [], faults }: Grade): Diagnostic[] {
  const placed = faults.flatMap(({ feature, advice, place }): Diagnostic[] =>
    place ? [{ severity: "error", message: `${feature}: ${advice}`, place, notes: [] }] : [],
  );
  return [...diagnostics, ...placed];
}

function Tree({ program }: { program: PageProgram }) {
  const task = useAnswer((signal) => api.answer("calls", { ...program, level: 1 }, signal), []);
  return (
    <Awaited task={task} doing="Tracing" onStop={task.giveUp}>
      {(tree) => <CallTree tree={tree} program={program} />}
    </Awaited>
  );
}

function FaultCard({ fault, under }: { fault: Fault; under: Omit<PageProgram, "source"> }) {
  const { feature, advice, program, expected, got, reason, place, call } = fault;
  const [isOpen, setOpen] = useState(false);
  return (
    <section class="fault">
      <div class="notice error">
        <p>
          <strong>{feature}</strong>: {advice}. {place && `Look at line ${place.line}:`}
        </p>
        {place && <Excerpt place={place} />}
        {program !== undefined && (
          <>
            <p>This program shows the fault:</p>
            <pre>{program}</pre>
            <p>
              It should give <code>{expected}</code>, but gives <code>{got}</code> {reason && `(${reason})`}{" "}
              <button type="button" class="link" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
                {isOpen ? "Hide" : "Show"} its call tree
              </button>
            </p>
          </>
        )}
        {call && (
          <p class="wrong-call">
            The innermost call of eval that goes wrong is given <code>{call.expression}</code> and the environment{" "}
            <code>{call.environment}</code>. It should give <code>{call.expected}</code>, but gives{" "}
            <code>{call.got}</code>.
          </p>
        )}
      </div>
      {isOpen && program !== undefined && <Tree program={{ ...under, source: program }} />}
    </section>
  );
}

function Feedback({ grade, interpreter }: { grade: Grade; interpreter: string }) {
  const { result, dialect, entry, faults, tolerates, borrowed, unused, diagnostics = [] } = grade;
  const whyNotGraded = grade.lacksEval ? "It has no eval to grade" : "It is unreadable";
  return (
    <>
      <h2 aria-live="polite">
        {result === "unreadable" ? whyNotGraded : `It ${result}, as ${grade.implements ?? `${dialect} LISP`}`}
        {entry && `, with ${entry} for its eval`}
      </h2>
      <Diagnostics items={diagnostics} />
      {faults.map((fault, index) => (
        <FaultCard
          key={index}
          fault={fault}
          under={{ language: "pure", dialect: grade.implements ? undefined : dialect, interpreter, entry }}
        />
      ))}
      {tolerates.length > 0 && <p>It gives a value to these programs, which have none. That is no fault.</p>}
      {tolerates.map(({ program = "", got }) => (
        <pre key={program}>{`${program.replace(/^#.*\n/, "")}  gives ${got}`}</pre>
      ))}
      {borrowed.length > 0 && <p class="quiet">Borrowed from int and the library: {allOf(borrowed)}.</p>}
      {unused.length > 0 && <p class="quiet">Defined and never used: {allOf(unused)}.</p>}
    </>
  );
}

export function Grading() {
  const [draft, setDraft] = useState(() => recalled(DRAFT, { source: FIRST, given: "", dialect: "" }));
  const task = useTask<{ grade: Grade; interpreter: string }>();
  const { source, given, dialect } = draft;
  const problems = useMemo(() => (task.value ? problemsIn(task.value.grade) : []), [task.value]);
  function change(changes: Partial<typeof draft>): void {
    setDraft({ ...draft, ...changes });
    keep(DRAFT, { ...draft, ...changes });
    task.stop();
  }
  const grade = (): void =>
    task.start(async (signal) => ({
      grade: await api.answer("grade", { source, dialect: dialect || undefined, given: given.split(/[\s,]+/) }, signal),
      interpreter: source,
    }));
  return (
    <>
      <Heading title="Grade an eval" />
      <Editor
        language="pure"
        label="Your interpreter"
        file={FILES.interpreter}
        text={source}
        problems={problems}
        onChange={(source) => change({ source })}
        onSubmit={grade}
      />
      <div class="toolbar choices grading">
        <Choice label="Dialect" value={dialect} options={DIALECT_CHOICES} onChoose={(dialect) => change({ dialect })} />
        <div class="field">
          <label for="given">Given by the teacher</label>
          <input
            id="given"
            placeholder="evcon, evlis"
            value={given}
            onInput={(event) => change({ given: event.currentTarget.value })}
          />
        </div>
        <p class="actions">
          <button type="button" class="primary" title="Ctrl+Enter" onClick={grade}>
            Grade
          </button>
        </p>
      </div>
      <div class="feedback">
        {task.error && <Trouble error={task.error} onRetry={grade} />}
        {task.isBusy && <Busy onStop={task.stop}>Grading…</Busy>}
        {!task.isBusy && task.value && <Feedback {...task.value} />}
      </div>
    </>
  );
}
