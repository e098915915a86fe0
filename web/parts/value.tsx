// Program text of any length, and the outcome of a run.
import { useState } from "preact/hooks";
import type { RunOutcome } from "../../src/core/outcome.js";
import { clip, counted } from "../../src/core/text/words.js";
import { Scroller } from "./scroller.js";

/** Folded beyond `most` characters, since a value may run to megabytes. */
export function Value({ text, most = 160 }: { text: string; most?: number }) {
  const [opened, setOpened] = useState<string>();
  if (text.length <= most) return <code>{text}</code>;
  const isOpen = opened === text;
  return (
    <>
      {isOpen ? (
        <Scroller label="The whole text">
          <code>{text}</code>
        </Scroller>
      ) : (
        <code>{clip(text, most)} </code>
      )}
      <button type="button" class="link" aria-expanded={isOpen} onClick={() => setOpened(isOpen ? undefined : text)}>
        {isOpen ? "Show less" : `Show all ${counted(text.length, "character")}`}
      </button>
    </>
  );
}

/** `brief` is for lists, where an outcome has only a line or two. */
export function Outcome({ run, brief }: { run: RunOutcome; brief?: boolean }) {
  switch (run.outcome) {
    case "value":
      return brief ? <code>{clip(run.value, 60)}</code> : <Value text={run.value} />;
    case "undefined":
      return <span class="quiet">⊥&nbsp;undefined{!brief && `: ${clip(run.reason, 300)}`}</span>;
    case "unfinished":
      return <span class="quiet">unfinished at the {run.limit} limit</span>;
  }
}
