// The playground's editors, its choices, and its buttons.

import type { ComponentChild } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { DIALECTS } from "../../src/core/request.js";
import { formatDiagnostic } from "../../src/core/text/diagnostic.js";
import { detectNotation } from "../../src/pure/language.js";
import { api, FILES, HostError, MOST_LEVEL, type Preview } from "../api.js";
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
import { Editor } from "./editor.js";
import { useSharing } from "./share.js";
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

export function Workbench({ start }: { start: StartingDraft }) {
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

  function change(changes: Partial<Draft>): void {
    const changed = { ...draft, ...changes };
    setDraft(changed);
    setKept(keep(origin, changed));
    // An answer must not stand beside a program that it is not about.
    acting.stop();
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
  const editing = { language, problems, onSubmit: () => perform("Run") };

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
          onChoose={(interpreter) => change({ interpreter })}
        />
        <Choice
          label="Level"
          value={draft.level}
          options={levelsUpTo(MOST_LEVEL)}
          onChoose={(level) => change({ level })}
        />
        <p class="actions">
          {(Object.keys(ACTIONS) as ActionName[]).map((name) => (
            <button
              key={name}
              type="button"
              class={name === "Run" ? "primary" : undefined}
              title={ACTIONS[name].title}
              onClick={() => perform(name)}
            >
              {name}
            </button>
          ))}
          <Link class="button" to={`/playground/trace${origin}`}>
            Trace the last form
          </Link>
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
      <div class="columns halves">
        <section>
          <div class="caption">
            <h2>Program</h2>
            {source !== original.source && (
              <button
                type="button"
                class="link"
                onClick={() => change({ ...inLanguage(draft, original.language), source: original.source })}
              >
                Restore the original
              </button>
            )}
          </div>
          <Editor
            {...editing}
            label="Program"
            file={FILES.source}
            text={source}
            onChange={(source) => change({ source })}
          />
        </section>
        <section>
          <h2>{isPure ? `As ${notation.toUpperCase()}-expressions` : "In the internal language"}</h2>
          <div class="card translation">
            <Awaited task={preview} doing="Translating">
              {(value) => (
                <Translation preview={value} language={language} notation={notation} isAlert={isRefusedInPreview} />
              )}
            </Awaited>
          </div>
        </section>
      </div>
      <div class="verdicts" ref={verdicts}>
        {acting.error && !isRefusedInPreview && <Trouble error={acting.error} onRetry={acting.retry} />}
        {isRefusedInPreview && <p class="quiet">Nothing was run: first mend what is shown beside the program.</p>}
        {acting.isBusy && <Busy onStop={acting.stop}>{doing}…</Busy>}
        {!acting.isBusy && acting.value && <div>{acting.value()}</div>}
      </div>
      {interpreter === undefined ? (
        <p class="quiet keys">
          <kbd>Ctrl</kbd> <kbd>Enter</kbd> runs. To read or edit an interpreter, choose it above.
        </p>
      ) : (
        <section>
          <h2>
            Interpreter <small>every level above 0 runs this eval; you may edit it</small>
          </h2>
          <Editor
            {...editing}
            label="Interpreter's text"
            file={FILES.interpreter}
            text={interpreter}
            onChange={(own) => change({ own, interpreter: OWN })}
          />
        </section>
      )}
    </ChooseDialect.Provider>
  );
}
