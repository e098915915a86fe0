// A computation, one rule at a time. The page calls each a rewrite, since a step is the unit of cost.
import { useLayoutEffect, useState } from "preact/hooks";
import { numeral } from "../../src/core/text/words.js";
import { amended, go } from "../address.js";
import { FILES, type PageProgram, type Trace } from "../api.js";
import { Picture } from "../diagram/picture.js";
import { Diagnostics } from "../parts/diagnostics.js";
import { fileName } from "../words.js";
import { enclosing, preceding } from "./around.js";
import { useStepKeys } from "./moves.js";
import { Alist, Outline, Rewrite, textNamed, Written } from "./panels.js";

/** Browsers ignore or refuse a flood of changes to the address, which a held key would make. */
const ADDRESS_DELAY_MS = 120;

export function Stepper({ trace, program, asked }: { trace: Trace; program: PageProgram; asked: number }) {
  const { steps, sources } = trace;
  const last = steps.length - 1;
  const [wanted, setWanted] = useState(asked);
  const at = Math.max(0, Math.min(wanted, last));
  useLayoutEffect(() => setWanted(asked), [asked]);
  useLayoutEffect(() => {
    if (wanted === asked) return undefined;
    const timer = setTimeout(() => go(amended({ step: at + 1 }), "replace"), ADDRESS_DELAY_MS);
    return () => clearTimeout(timer);
  }, [wanted]);
  useStepKeys(steps, at, setWanted);

  const step = steps[at];
  const ending = trace.problem && at >= last && !trace.isCut && <Diagnostics items={[trace.problem]} />;
  if (!step) return ending || <p class="card empty">No rule applies to this form.</p>;

  const { detail } = step;
  const hasPremises = program.language === "pure";
  const file = textNamed(detail?.place.file, program, sources);
  // A disabled button would drop the focus, and with it the keyboard's place on the page.
  const mover = (label: string, sign: string, index: number) => (
    <button type="button" aria-label={label} aria-disabled={index === at} onClick={() => setWanted(index)}>
      {sign}
    </button>
  );
  return (
    <>
      <div class="stepper">
        {mover("First rewrite", "«", 0)}
        {mover("Previous rewrite", "←", Math.max(0, at - 1))}
        {mover("Next rewrite", "→", Math.min(last, at + 1))}
        {mover("Last rewrite", "»", last)}
        <input
          type="range"
          aria-label="Rewrite"
          min={1}
          max={steps.length}
          value={at + 1}
          onInput={(event) => setWanted(event.currentTarget.valueAsNumber - 1)}
        />
        <output>
          Rewrite {numeral(at + 1)} of {numeral(steps.length)}
        </output>
      </div>
      <Rewrite step={step} around={hasPremises ? enclosing(steps, at) : preceding(steps, at)} />
      {ending}
      {detail && (
        <div class={detail.diagram ? "columns panels with-memory" : "columns panels"}>
          <section>
            <h2>Source {file && file.name !== FILES.source && <small>{fileName(file.name)}</small>}</h2>
            <div class="card">
              {file ? (
                <Written text={file.text} start={detail.place.start} end={detail.place.end} />
              ) : (
                <p class="quiet">No file holds this term. It is part of the call that hands the program to eval.</p>
              )}
            </div>
          </section>
          {detail.diagram ? (
            <section>
              <h2>
                Memory <small>after the rewrite; a change is marked</small>
              </h2>
              <div class="card drawn">
                <Picture diagram={detail.diagram} label="The memory" />
              </div>
            </section>
          ) : (
            <section>
              <h2>
                Alist <small>newest first</small>
              </h2>
              <div class="card">
                <Alist {...detail} />
              </div>
            </section>
          )}
        </div>
      )}
      <h2>Computation {hasPremises && <small>a rewrite comes after its premises</small>}</h2>
      <Outline steps={steps} at={at} onChoose={setWanted} />
      <p class="quiet keys">
        <kbd>←</kbd> <kbd>→</kbd> go back and forward
        {hasPremises && (
          <>
            ; with <kbd>Shift</kbd> they pass over premises
          </>
        )}
        . <kbd>Home</kbd> and <kbd>End</kbd> go to either end.
      </p>
    </>
  );
}
