// The playground's editors, its choices, and Check.
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { DIALECTS } from "../../src/core/request.js";
import { formatDiagnostic } from "../../src/core/text/diagnostic.js";
import { counted } from "../../src/core/text/words.js";
import { detectNotation } from "../../src/pure/language.js";
import { api, Failure, FILES, MOST_LEVEL, type Preview, type Summary } from "../api.js";
import { Choice, levelsUpTo, type Options } from "../parts/choice.js";
import { ChooseDialect } from "../parts/diagnostics.js";
import { RecordList } from "../parts/record-list.js";
import { Awaited, Busy, Trouble } from "../parts/waiting.js";
import { pause, useAnswer, useTask } from "../task.js";
import { fileName } from "../words.js";
import { type Draft, inLanguage, keep, languageOfFile, OWN, programIn, recall, type Start } from "./draft.js";
import { Editor } from "./editor.js";
import { Translation } from "./translation.js";

const TYPING_PAUSE_MS = 250;
const MOST_LISTED = 200;

const LANGUAGES: Options = [
  ["pure", "pure LISP"],
  ["destructive", "destructive Lisp"],
];

const DIALECT_CHOICES: Options = [["", "as the text says"], ...DIALECTS.map((name) => [name, name] as const)];

/** Kept outside the view, so that Back from one of these results leads to the list of them. */
let lastCheck: { readonly question: string; readonly items: readonly Summary[] } | undefined;

function Checked({ items }: { items: readonly Summary[] }) {
  if (items.length === 0) return <p role="status">There is no form to check: add a call below the definitions.</p>;
  return (
    <>
      <p class="quiet" role="status">
        Checked and stored {counted(items.length, "form")}.{" "}
        {items.length > MOST_LISTED && `Here are the first ${MOST_LISTED}.`}
      </p>
      <RecordList items={items.slice(0, MOST_LISTED)} explained />
    </>
  );
}

/** Whether a check was refused only for mistakes that the preview shows already. */
function isShownIn(preview: Preview | undefined, error: Error | undefined): boolean {
  const shown = new Set(preview?.errors?.map((mistake) => formatDiagnostic(mistake)));
  const mistakes = error instanceof Failure ? error.diagnostics : [];
  return mistakes.length > 0 && mistakes.every((mistake) => shown.has(formatDiagnostic(mistake)));
}

export function Workbench({ start }: { start: Start }) {
  const { origin, examples, original } = start;
  const [draft, setDraft] = useState(() => recall(start));
  const [isKept, setKept] = useState(true);
  const program = programIn(draft, examples);
  const { source, language, dialect, interpreter } = program;
  const isPure = language === "pure";
  const question = JSON.stringify([program, draft.level]);
  const checking = useTask(lastCheck?.question === question ? lastCheck.items : undefined);

  function change(changes: Partial<Draft>): void {
    const changed = { ...draft, ...changes };
    setDraft(changed);
    setKept(keep(origin, changed));
    // A verdict must not stand beside a program that it is not about.
    checking.stop();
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
  const isRefusedInPreview = isShownIn(preview.value, checking.error);
  const notation =
    isPure && detectNotation({ name: "", text: source }, /extended/.test(dialect ?? source)) !== "m" ? "m" : "s";

  const check = (): void =>
    checking.start(async (signal) => {
      const { items } = await api.check({ ...program, levels: Number(draft.level) }, signal);
      lastCheck = { question, items };
      return items;
    });
  const verdicts = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (checking.value || checking.error) verdicts.current?.firstElementChild?.scrollIntoView({ block: "nearest" });
  }, [checking.value, checking.error]);

  const interpreters: Options = [
    ["", isPure ? "the dialect's own" : "Mason's eval"],
    ...examples.interpreters
      .filter((file) => languageOfFile(file) === language)
      .map(({ name }) => [fileName(name), fileName(name)] as const),
    ...(draft.own || draft.interpreter === OWN
      ? [[OWN, draft.own === original.own ? "the result's" : "edited"] as const]
      : []),
  ];
  const editing = { language, problems, onSubmit: check };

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
          label="Up to level"
          value={draft.level}
          options={levelsUpTo(MOST_LEVEL)}
          onChoose={(level) => change({ level })}
        />
        <p class="actions">
          <a class="button" href={`/playground/trace${origin}`}>
            Trace the last form
          </a>
          <button type="button" class="primary" title="Ctrl+Enter" onClick={check}>
            Check
          </button>
        </p>
      </div>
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
        {checking.error && !isRefusedInPreview && <Trouble error={checking.error} onRetry={check} />}
        {isRefusedInPreview && <p class="quiet">Nothing was checked: first mend what is shown beside the program.</p>}
        {checking.isBusy && (
          <Busy>
            Checking…
            <button type="button" class="link" onClick={checking.stop}>
              Stop
            </button>
          </Busy>
        )}
        {!checking.isBusy && checking.value && (
          <div>
            <Checked items={checking.value} />
          </div>
        )}
      </div>
      {interpreter === undefined ? (
        <p class="quiet keys">
          <kbd>Ctrl</kbd> <kbd>Enter</kbd> checks. To read or edit an interpreter, choose it above.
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
