// A tree of calls. Only the rows in sight are elements, so that a tree of any size stays quick.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Source } from "../../src/core/text/source.js";
import { numeral } from "../../src/core/text/words.js";
import type { TextRange } from "../../src/core/watching.js";
import type { AnswerOf } from "../../src/experiments/page.js";
import { FILES, type PageProgram } from "../api.js";
import { Diagnostics } from "../parts/diagnostics.js";
import { fileName } from "../words.js";
import { useFolding } from "./folding.js";
import { textNamed, Written } from "./panels.js";

const ROW_PX = 26;
const ROWS = 14;

function Marked(props: {
  title: string;
  mark: TextRange | undefined;
  program: PageProgram;
  sources: readonly Source[];
}) {
  const { title, mark, program, sources } = props;
  const file = textNamed(mark?.file, program, sources);
  return (
    <section>
      <h2>
        {title} {file && file.name !== FILES.source && <small>{fileName(file.name)}</small>}
      </h2>
      <div class="card">
        {file && mark ? (
          <Written label={title} text={file.text} start={mark.start} end={mark.end} />
        ) : (
          <p class="quiet">No text holds this. It was made in order to hand the program to eval.</p>
        )}
      </div>
    </section>
  );
}

export function CallTree({
  tree: { calls, sources, problem },
  program,
}: {
  tree: AnswerOf<"calls">;
  program: PageProgram;
}) {
  const { visible, selected, isOpen, select, toggle, onKeyDown } = useFolding(calls, ROWS - 1);
  const box = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  useLayoutEffect(() => box.current?.focus({ preventScroll: true }), []);
  useLayoutEffect(() => {
    if (!box.current) return;
    const y = visible.indexOf(selected) * ROW_PX;
    box.current.scrollTop = Math.max(y + ROW_PX - box.current.clientHeight, Math.min(y, box.current.scrollTop));
    setTop(box.current.scrollTop);
  }, [selected, visible]);

  const ending = problem && <Diagnostics items={[problem]} />;
  if (calls.length === 0)
    return (
      ending || <p class="card empty">This form calls none of the program's functions. At level 1 it calls eval.</p>
    );
  const first = Math.max(0, Math.floor(top / ROW_PX) - 2);
  const rows = visible.slice(first, first + ROWS + 4);
  // Deep in a recursion, the indentation is taken from the shallowest row in sight.
  const least = Math.max(0, Math.min(...rows.map((node) => calls[node]?.depth ?? 0)) - 6);
  const { detail } = calls[selected] ?? {};
  return (
    <>
      <div
        ref={box}
        class="card call-tree"
        role="tree"
        aria-label="Calls"
        aria-activedescendant={rows.includes(selected) ? `call-${selected}` : undefined}
        tabIndex={0}
        style={{ height: `${Math.min(ROWS, calls.length + 1) * ROW_PX}px` }}
        onKeyDown={onKeyDown}
        onScroll={(event) => setTop(event.currentTarget.scrollTop)}
      >
        <div role="none" style={{ height: `${visible.length * ROW_PX}px`, paddingTop: `${first * ROW_PX}px` }}>
          {rows.map((node) => {
            const { depth = 0, value, detail } = calls[node] ?? {};
            return (
              // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the tree has the focus and the keys
              <div
                key={node}
                id={`call-${node}`}
                role="treeitem"
                aria-level={depth + 1}
                aria-selected={node === selected}
                aria-expanded={isOpen(node)}
                style={{ height: `${ROW_PX}px`, paddingLeft: `${0.5 + (depth - least) * 0.9}rem` }}
                onClick={(event) =>
                  event.target === event.currentTarget || node === selected ? toggle(node) : select(node)
                }
              >
                <code>{detail?.text}</code>{" "}
                {value === undefined ? <small>never returned</small> : <code class="gives">= {value}</code>}
              </div>
            );
          })}
        </div>
      </div>
      <p class="quiet keys">
        Call {numeral(selected + 1)} of {numeral(calls.length)}. <kbd>↑</kbd> <kbd>↓</kbd> move; <kbd>←</kbd>{" "}
        <kbd>→</kbd> fold and unfold. In an alist, … is the caller's.
      </p>
      <div class="columns halves panels">
        <Marked title="The clause that made the call" mark={detail?.clause} program={program} sources={sources} />
        <Marked title="The part of the program" mark={detail?.subject} program={program} sources={sources} />
      </div>
      {ending}
    </>
  );
}
