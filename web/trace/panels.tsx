// The panels that show one step.
import { Fragment } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { TraceStep } from "../../src/core/subject.js";
import type { Source } from "../../src/core/text/source.js";
import { clip, counted, numeral } from "../../src/core/text/words.js";
import { FILES, type PageProgram } from "../api.js";
import { Scroller } from "../parts/scroller.js";
import { Value } from "../parts/value.js";
import { RULES } from "./rules.js";

type Detail = NonNullable<TraceStep["detail"]>;

export function Rewrite({ step, around }: { step: TraceStep; around: readonly string[] }) {
  const { rule, depth, from, to, detail } = step;
  return (
    <section class="card rewrite" aria-label="This rewrite" aria-live="polite">
      <header>
        <b class="rule">{rule}</b> <strong>{RULES[rule]?.title}</strong>{" "}
        {depth > 0 && <small>a premise, {depth} deep</small>}
        <code class="quiet schema">{RULES[rule]?.schema}</code>
      </header>
      <dl>
        <dt>rewrites</dt>
        <dd class="term redex">
          <Value text={detail?.redex ?? from} most={200} />
        </dd>
        <dt>to</dt>
        <dd class="term">
          <Value text={detail?.result ?? to} most={200} />
        </dd>
        {around.map((text, index) => (
          <Fragment key={index}>
            <dt>{index === 0 ? "within" : "and that within"}</dt>
            <dd class="around">
              <Value text={text} most={200} />
            </dd>
          </Fragment>
        ))}
        {detail?.whole !== undefined && (
          <>
            <dt>leaving</dt>
            <dd class="whole">
              <Value text={detail.whole} most={200} />
            </dd>
          </>
        )}
      </dl>
    </section>
  );
}

export function Alist({ bindings, hidden }: Detail) {
  const isShadowed = (name: string, index: number): boolean => bindings.findIndex((b) => b.name === name) < index;
  return (
    <Scroller label="The alist">
      <dl class="alist">
        {bindings.map(({ name, value }, index) => (
          <div key={index} class={isShadowed(name, index) ? "shadowed" : undefined}>
            <dt>
              <code>{clip(name, 40)}</code>
            </dt>
            <dd>
              <Value text={value} most={80} /> {isShadowed(name, index) && <small>shadowed</small>}
            </dd>
          </div>
        ))}
      </dl>
      {hidden > 0 && <p class="quiet">and {counted(hidden, "older binding")}</p>}
      {bindings.length === 0 && <p class="quiet">NIL: nothing is bound.</p>}
    </Scroller>
  );
}

/** How much text is shown on either side of the part being rewritten. */
const CONTEXT = 4000;

export function Written({
  text,
  start,
  end,
  label = "The source",
}: {
  label?: string;
  text: string;
  start: number;
  end: number;
}) {
  const box = useRef<HTMLElement>(null);
  const mark = useRef<HTMLElement>(null);
  // scrollIntoView would move the whole page as well.
  useLayoutEffect(() => {
    if (!box.current || !mark.current) return;
    const top = mark.current.offsetTop - box.current.scrollTop;
    const room = box.current.clientHeight - mark.current.offsetHeight;
    if (top < 0 || top > room) box.current.scrollTop += top - Math.max(0, room / 2);
  }, [text, start, end]);
  return (
    <Scroller label={label} box={box}>
      <pre>
        {start > CONTEXT && "…"}
        {text.slice(Math.max(0, start - CONTEXT), start)}
        <mark ref={mark}>{clip(text.slice(start, end), CONTEXT)}</mark>
        {clip(text.slice(end), CONTEXT)}
      </pre>
    </Scroller>
  );
}

const NEIGHBOURS = 9;

/** Whole expressions of destructive Lisp begin alike from row to row, so a row shows only the part that is rewritten. */
function abridged(step: TraceStep): TraceStep {
  const { detail } = step;
  return detail?.whole === undefined ? step : { ...step, from: detail.redex, to: detail.result };
}

/** The steps around this one, in the paper's notation, with premises indented. */
export function Outline(props: { steps: readonly TraceStep[]; at: number; onChoose: (index: number) => void }) {
  const { steps, at, onChoose } = props;
  const first = Math.max(0, Math.min(at - (NEIGHBOURS >> 1), steps.length - NEIGHBOURS));
  const near = steps.slice(first, first + NEIGHBOURS).map(abridged);
  const least = Math.min(...near.map(({ depth }) => depth));
  return (
    <ol class="card outline">
      {near.map(({ depth, rule, from, to }, i) => (
        <li key={first + i}>
          <button type="button" aria-current={first + i === at && "step"} onClick={() => onChoose(first + i)}>
            <small>{numeral(first + i + 1)}</small> <b>{rule}</b>{" "}
            <code>
              {"│ ".repeat(Math.min(depth - least, NEIGHBOURS))}
              {clip(from, 200)}
            </code>{" "}
            <span>⟶</span> <code>{clip(to, 200)}</code>
          </button>
        </li>
      ))}
    </ol>
  );
}

/** The text that an answer's places call by this name. */
export const textNamed = (
  name: string | undefined,
  { source, interpreter = "" }: PageProgram,
  bundled: readonly Source[],
): Source | undefined =>
  [{ name: FILES.source, text: source }, { name: FILES.interpreter, text: interpreter }, ...bundled].find(
    (file) => file.name === name,
  );
