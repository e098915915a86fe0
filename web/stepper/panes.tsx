// What the stepper shows of a moment: the alist, the calls that wait, the value, and where each level is.
import type { ComponentChildren } from "preact";
import { lineAt, type Source } from "../../src/core/text/source.js";
import { clip, numeral } from "../../src/core/text/words.js";
import type { TextRange } from "../../src/core/watching.js";
import type { Moment } from "../../src/experiments/steps/moments.js";
import { Scroller } from "../parts/scroller.js";

/** An excerpt keeps this many characters before its mark, so that the mark shows in a narrow row. */
const MOST_BEFORE_MARK = 16;
const MOST_MARKED = 160;

export function Pane(props: { title: string; note?: string; isBroad?: boolean; children: ComponentChildren }) {
  return (
    <div class={props.isBroad ? "pane broad" : "pane"}>
      <p class="pane-title">
        <b>{props.title}</b> {props.note}
      </p>
      <Scroller label={props.title}>{props.children}</Scroller>
    </div>
  );
}

export function AlistPane({ moment: { alist, moreEntries, environment } }: { moment: Moment }) {
  if (environment !== undefined) {
    return (
      <Pane title="Environment">
        <code>{environment}</code>
      </Pane>
    );
  }
  return (
    <Pane title="Alist" note="newest first">
      {alist.length === 0 && <p class="quiet">Nothing is bound.</p>}
      <ol>
        {alist.map(({ name, value, isNew, isHidden }, index) => (
          <li key={index} class={isNew ? "just-bound" : undefined}>
            <code title={value}>{isHidden ? <s>{`${name} = ${value}`}</s> : `${name} = ${value}`}</code>
            {isNew && <small>just bound</small>}
            {isHidden && <small>hidden</small>}
          </li>
        ))}
      </ol>
      {moreEntries > 0 && <p class="quiet">and {numeral(moreEntries)} more</p>}
    </Pane>
  );
}

export function WaitingPane({ moment: { waiting, depth } }: { moment: Moment }) {
  return (
    <Pane title="Calls that wait" note="innermost first">
      {depth === 0 && <p class="quiet">No call waits.</p>}
      <ol>
        {waiting.map((call, index) => (
          <li key={index}>
            <code title={call}>{call}</code>
          </li>
        ))}
      </ol>
      {depth > waiting.length && <p class="quiet">and {numeral(depth - waiting.length)} more</p>}
    </Pane>
  );
}

/** The line on which a range starts, with the range marked. */
export function Excerpt({ range, sources }: { range: TextRange | undefined; sources: readonly Source[] }) {
  const source = sources.find(({ name }) => name === range?.file);
  if (!range || !source) return null;
  const { text } = source;
  const { line, start } = lineAt(source, range.start);
  const before = text.slice(start, range.start).trimStart();
  return (
    <code>
      <small>line {line} </small>
      {before.length > MOST_BEFORE_MARK ? `…${before.slice(-MOST_BEFORE_MARK)}` : before}
      <mark>{clip(text.slice(range.start, range.end).replace(/\s+/g, " "), MOST_MARKED)}</mark>
      {text.slice(range.end, lineAt(source, range.end).end)}
    </code>
  );
}
