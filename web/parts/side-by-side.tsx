// Items in both notations. Pointing at a part of one lights up its counterpart in the other.
import { useMemo, useState } from "preact/hooks";
import type { Display, Marked } from "../../src/core/display.js";
import type { LanguageName } from "../../src/core/request.js";
import { clip } from "../../src/core/text/words.js";
import { Value } from "./value.js";

/** Longer text is shown plain: an element for each of its parts would make the page crawl. */
const MOST_MARKED = 6000;

/** Cuts the text wherever a part starts or ends. Each piece belongs to the smallest part that holds it. */
function piecesOf({ text, marks }: Marked, parts: readonly number[]) {
  const shared = new Set(parts);
  const owners = new Array<number | undefined>(text.length);
  const cuts = new Set([0, text.length]);
  for (const [part, start, end] of marks.toSorted((a, b) => b[2] - b[1] - (a[2] - a[1]))) {
    if (!shared.has(part)) continue;
    owners.fill(part, start, end);
    cuts.add(start).add(end);
  }
  const sorted = [...cuts].sort((a, b) => a - b);
  return sorted
    .slice(0, -1)
    .map((start, i) => ({ start, text: text.slice(start, sorted[i + 1]), part: owners[start] }));
}

function Side(props: { marked: Marked; parts: readonly number[]; lit?: number; onPoint: (part?: number) => void }) {
  const { marked, parts, lit, onPoint } = props;
  const pieces = useMemo(() => piecesOf(marked, parts), [marked, parts]);
  const ranges = marked.marks.filter(([part]) => part === lit);
  return (
    <pre>
      {pieces.map(({ start, text, part }) => (
        <span
          key={start}
          class={ranges.some(([, from, to]) => from <= start && start < to) ? "lit" : undefined}
          onPointerEnter={() => onPoint(part)}
        >
          {text}
        </span>
      ))}
    </pre>
  );
}

function Pair({ m, s }: { m: Marked; s: Marked }) {
  const [lit, setLit] = useState<number>();
  // In reading order, and a whole before its parts.
  const parts = useMemo(() => {
    const coded = new Set(s.marks.map(([part]) => part));
    const ordered = m.marks.toSorted((a, b) => a[1] - b[1] || b[2] - a[2]).map(([part]) => part);
    return [...new Set(ordered)].filter((part) => coded.has(part));
  }, [m, s]);

  function onKeyDown(event: KeyboardEvent): void {
    const move = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (event.key === "Escape") setLit(undefined);
    if (move === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    setLit((now) => parts.at(now === undefined ? Math.min(move, 0) : (parts.indexOf(now) + move) % parts.length));
  }

  return (
    // biome-ignore lint/a11y/useSemanticElements: a fieldset is for form controls, and this is text
    <div
      class="pair"
      role="group"
      aria-label={`${clip(m.text, 30)} in both notations; the left and right arrows go through its parts`}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys stand in for the pointer
      tabIndex={0}
      onKeyDown={onKeyDown}
      onBlur={() => setLit(undefined)}
      onPointerLeave={(event) => event.pointerType === "mouse" && setLit(undefined)}
    >
      <Side marked={m} parts={parts} lit={lit} onPoint={setLit} />
      <Side marked={s} parts={parts} lit={lit} onPoint={setLit} />
    </div>
  );
}

const CAPTIONS: Readonly<Record<LanguageName, Record<"m" | "s", string>>> = {
  pure: { m: "M-expression", s: "S-expression" },
  destructive: { m: "External language", s: "Internal language" },
};

/** A law has no S-expression, and a form of the internal language has nothing else. */
export function SideBySide({ items, language }: { items: Display["items"]; language: LanguageName }) {
  const sides = (["m", "s"] as const).filter((side) => items.every((item) => item[side].text !== ""));
  return (
    <div class={sides.length === 2 ? "card notations" : "card notations single"}>
      <div class="pair captions">
        {sides.map((side) => (
          <span key={side}>{CAPTIONS[language][side]}</span>
        ))}
      </div>
      {items.map((item, index) =>
        sides.length === 2 && item.s.text.length <= MOST_MARKED ? (
          <Pair key={index} m={item.m} s={item.s} />
        ) : (
          <div key={index} class="pair">
            {sides.map((side) => (
              <div key={side}>
                <Value text={item[side].text} most={sides.length === 2 ? 300 : MOST_MARKED} />
              </div>
            ))}
          </div>
        ),
      )}
    </div>
  );
}
