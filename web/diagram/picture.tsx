// A box-and-pointer diagram, and the same in words.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Box, Content, Diagram } from "../../src/core/data/diagram.js";
import { clip, counted } from "../../src/core/text/words.js";
import { Scroller } from "../parts/scroller.js";
import { Awaited } from "../parts/waiting.js";
import { useAnswer } from "../task.js";

const written = (content: Content): string => ("cell" in content ? content.cell : clip(content.atom, 200));

function boxLine({ name, car, cdr, bits, changed }: Box): string {
  const notes = [...bits.map((bit) => `${bit}=1`), ...changed.map((field) => `${field} changed`)];
  return [`${name} = (${written(car)} . ${written(cdr)})`, ...notes].join(", ");
}

function isPartial({ roots, boxes }: Diagram): boolean {
  const drawn = new Set(boxes.map(({ name }) => name));
  const contents = [...roots.map(({ content }) => content), ...boxes.flatMap(({ car, cdr }) => [car, cdr])];
  return contents.some((content) => "cell" in content && !drawn.has(content.cell));
}

/** The width of an element, in whole rem. */
function useRoom() {
  const box = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState<number>();
  useLayoutEffect(() => {
    const rem = (): number => Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
    const observer = new ResizeObserver(() => setRoom(Math.floor((box.current?.clientWidth ?? 0) / rem())));
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);
  return { box, room };
}

export function Picture({ diagram, label }: { diagram: Diagram; label: string }) {
  const { roots, boxes } = diagram;
  const task = useAnswer(() => import("./drawing.js"), []);
  const { box, room } = useRoom();
  const lines = [...roots.map(({ name, content }) => `${name} = ${written(content)}`), ...boxes.map(boxLine)];
  const summary = `A box-and-pointer diagram of ${counted(boxes.length, "cell")}; its text follows`;
  return (
    <div class="picture" ref={box}>
      {lines.length === 0 ? (
        <p class="quiet">There are no cells.</p>
      ) : (
        <>
          <Awaited task={{ ...task, value: room === undefined ? undefined : task.value }} doing="Drawing">
            {({ Drawing }) => (
              <Scroller label={label}>
                <Drawing diagram={diagram} label={summary} room={room ?? 0} />
              </Scroller>
            )}
          </Awaited>
          {isPartial(diagram) && (
            <small>Only {counted(boxes.length, "cell")} are drawn; “…” leads to the others.</small>
          )}
          <details>
            <summary>As text</summary>
            <pre>{lines.join("\n")}</pre>
          </details>
        </>
      )}
    </div>
  );
}
