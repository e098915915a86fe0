// The playground's editors, its choices, and its buttons.

import type { ComponentChild } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { DIALECTS } from "../../src/core/request.js";
import { formatDiagnostic } from "../../src/core/text/diagnostic.js";
import { detectNotation } from "../../src/pure/language.js";
import { api, HostError, MOST_LEVEL, type Preview } from "../api.js";
import { interpreterLabel } from "../menus.js";
import { Choice, type Choices, levelsUpTo } from "../parts/choice.js";
import { ChooseDialect } from "../parts/diagnostics.js";
import { Link } from "../parts/link.js";
import { Awaited, Busy, Trouble } from "../parts/waiting.js";
import { pause, useAnswer, useTask } from "../task.js";
import { fileName } from "../words.js";
import type { ActionName } from "./actions.js";
import { ACTIONS } from "./actions.js";
import { type Draft, inLanguage, keep, languageOfFile, OWN, programIn, recall, type StartingDraft } from "./draft.js";
import { AddLine } from "./no-law.js";
import { Panes } from "./panes.js";
import { useSharing } from "./share.js";
import { evalOf } from "./shown-eval.js";
import { Translation } from "./translation.js";

const TYPING_PAUSE_MS = 250;

const LANGUAGES: Choices = [
  ["pure", "pure LISP"],
  ["destructive", "destructive Lisp"],
];

const DIALECT_CHOICES: Choices = [["", "as the text says"], ...DIALECTS.map((name) => [name, name] as const)];

/** Kept outside the view, so that Back from a result leads to the list that it was in. */
let last: { readonly question: string; readonly answer: () => ComponentChild } | undefined;

/** Whether an action was refused only for mistakes that the preview shows already. */
function isShownIn(preview: Preview | undefined, error: Error | undefined): boolean {
  const shown = new Set(preview?.errors?.map((mistake) => formatDiagnostic(mistake)));
  const mistakes = error instanceof HostError ? error.diagnostics : [];
  return mistakes.length > 0 && mistakes.every((mistake) => shown.has(formatDiagnostic(mistake)));
}

function traceAddress(origin: string, level: string): string {
  const query = new URLSearchParams(origin);
  if (level !== "0") query.set("level", level);
  return query.size > 0 ? `/playground/trace?${query}` : "/playground/trace";
}

/** Whether the text has a form to run. A law has no S-expression. Text that cannot be read is given the benefit of the doubt. */
const mayHaveForm = (preview: Preview | undefined): boolean =>
  preview?.items?.some(({ kind, s }) => kind === "form" && s.text !== "") ?? true;

export function Workbench({ start, opensStepping }: { start: StartingDraft; opensStepping: boolean }) {
  const { origin, examples, original } = start;
  const [draft, setDraft] = useState(() => recall(start));
  const [isKept, setKept] = useState(true);
  const program = programIn(draft, examples);
  const { source, language, dialect, interpreter } = program;
  const isPure = language === "pure";
  const question = JSON.stringify([program, draft.level]);
  const acting = useTask(last?.question === question ? last.answer : undefined);
  const [doing, setDoing] = useState("");
  const { share, shown } = useSharing(draft);
  const [stepping, setStepping] = useState<{ key: number; takesFocus: boolean; hasRaisedLevel: boolean }>();
  const steppers = useRef(0);

  function change(changes: Partial<Draft>): void {
    const changed = { ...draft, ...changes };
    setDraft(changed);
    setKept(keep(origin, changed));
    // An answer must not stand beside a program that it is not about.
    acting.stop();
    setStepping(undefined);
  }

  function openStepper(takesFocus: boolean, hasRaisedLevel = false): void {
    acting.stop();
    steppers.current += 1;
    setStepping({ key: steppers.current, takesFocus, hasRaisedLevel });
  }
  function step(): void {
    const raisesLevel = isPure && draft.level === "0";
    if (raisesLevel) change({ level: "1" });
    openStepper(true, raisesLevel);
  }
  useLayoutEffect(() => {
    if (opensStepping) step();
  }, []);

  function chooseLevel(level: string): void {
    change({ level });
    if (stepping) openStepper(false);
  }

  const preview = useAnswer<Preview>(
    async (signal) => {
      await pause(signal, TYPING_PAUSE_MS);
      return source.trim() === "" ? { warnings: [] } : api.answer("preview", program, signal);
    },
    [source, language, dialect, interpreter],
  );
  const problems = useMemo(
    () => [...(preview.value?.errors ?? []), ...(preview.value?.warnings ?? [])],
    [preview.value],
  );
  const isRefusedInPreview = isShownIn(preview.value, acting.error);
  const notation =
    isPure && detectNotation({ name: "", text: source }, /extended/.test(dialect ?? source)) !== "m" ? "m" : "s";

  function perform(name: ActionName): void {
    setStepping(undefined);
    setDoing(ACTIONS[name].doing);
    acting.start(async (signal) => {
      const answer = await ACTIONS[name].act(program, Number(draft.level), signal);
      last = { question, answer };
      return answer;
    });
  }
  const verdicts = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (acting.value || acting.error) verdicts.current?.firstElementChild?.scrollIntoView({ block: "nearest" });
  }, [acting.value, acting.error]);

  const interpreters: Choices = [
    ["", isPure ? "the dialect's own" : "Mason's eval"],
    ...examples.interpreters
      .filter((file) => languageOfFile(file) === language)
      .map((file) => [fileName(file.name), interpreterLabel(file)] as const),
    ...(draft.own || draft.interpreter === OWN
      ? [[OWN, draft.own === original.own ? "as it came" : "edited"] as const]
      : []),
  ];
  const hasForm = mayHaveForm(preview.value);
  const applies: Record<ActionName, boolean> = {
    Run: true,
    Check: true,
    Tower: hasForm,
    Specialise: hasForm && isPure,
    Prove: true,
  };
  const buttonFor = (name: ActionName) =>
    applies[name] && (
      <button
        key={name}
        type="button"
        class={name === "Run" ? "primary" : undefined}
        title={ACTIONS[name].title}
        onClick={() => perform(name)}
      >
        {name}
      </button>
    );
  const isIdle = !stepping && !acting.isBusy && !acting.value && !acting.error;

  return (
    <ChooseDialect.Provider value={(dialect) => change({ dialect })}>
      <div class="toolbar choices">
        <Choice
          label="Language"
          value={language}
          options={LANGUAGES}
          onChoose={(chosen) => change(inLanguage(draft, chosen === "pure" ? chosen : "destructive"))}
        />
        {isPure && (
          <Choice
            label="Dialect"
            value={draft.dialect}
            options={DIALECT_CHOICES}
            onChoose={(dialect) => change({ dialect })}
          />
        )}
        <Choice
          label="Interpreter"
          value={draft.interpreter}
          options={interpreters}
          onChoose={(interpreter) => change({ interpreter, level: draft.level === "0" ? "1" : draft.level })}
        />
        <Choice label="Level" value={draft.level} options={levelsUpTo(MOST_LEVEL)} onChoose={chooseLevel} />
        <p class="actions">
          {buttonFor("Run")}
          {hasForm && isPure && (
            <button type="button" class="primary" title="Watch eval run a form, a step at a time" onClick={step}>
              Step
            </button>
          )}
          {(["Check", "Tower", "Specialise", "Prove"] as const).map(buttonFor)}
          {hasForm && (
            <Link class="button" to={traceAddress(origin, draft.level)}>
              Trace the last form
            </Link>
          )}
          <button type="button" onClick={share}>
            Share
          </button>
        </p>
      </div>
      {shown}
      {!isKept && (
        <p class="notice warning" role="alert">
          The browser will not store this text, so a reload would lose it.
        </p>
      )}
      <Panes
        program={program}
        level={Number(draft.level)}
        evalText={evalOf(program, examples)}
        problems={problems}
        stepping={stepping}
        caption={
          source !== original.source && (
            <button
              type="button"
              class="link"
              onClick={() => change({ ...inLanguage(draft, original.language), source: original.source })}
            >
              Restore the original
            </button>
          )
        }
        onEdit={(edit) => change("source" in edit ? edit : { own: edit.interpreter, interpreter: OWN })}
        onSubmit={() => perform("Run")}
      >
        <details class="translation-fold" open={isIdle || isRefusedInPreview}>
          <summary>{isPure ? `As ${notation.toUpperCase()}-expressions` : "In the internal language"}</summary>
          <div class="card translation">
            <Awaited task={preview} doing="Translating">
              {(value) => (
                <Translation preview={value} language={language} notation={notation} isAlert={isRefusedInPreview} />
              )}
            </Awaited>
          </div>
        </details>
        {stepping?.hasRaisedLevel && (
          <p class="quiet raised" role="status">
            Step went up to level 1, where eval runs the program.
          </p>
        )}
        <div class="verdicts" ref={verdicts}>
          {acting.error && !isRefusedInPreview && <Trouble error={acting.error} onRetry={acting.retry} />}
          {isRefusedInPreview && <p class="quiet">Nothing was run: first mend what is shown above.</p>}
          {acting.isBusy && <Busy onStop={acting.stop}>{doing}…</Busy>}
          <AddLine.Provider value={(line) => change({ source: `${source.trimEnd()}\n\n${line}\n` })}>
            {!acting.isBusy && acting.value && <div>{acting.value()}</div>}
          </AddLine.Provider>
        </div>
        {isIdle && (
          <p class="quiet keys">
            The result will be here. <kbd>Ctrl</kbd> <kbd>Enter</kbd> runs.
          </p>
        )}
      </Panes>
    </ChooseDialect.Provider>
  );
}
