// A proof, as a tree that folds.
import type { Reasoning } from "../../src/core/proof/answer.js";

function Line({ text, change }: Reasoning) {
  if (!change) return <>{text}</>;
  const [start, end] = change;
  return (
    <code>
      {text.slice(0, start)}
      {start < end && <mark>{text.slice(start, end)}</mark>}
      {text.slice(end)}
    </code>
  );
}

export function Reasons({ items, depth = 0 }: { items: readonly Reasoning[]; depth?: number }) {
  return (
    <ul class="reasons">
      {items.map((item, index) => (
        <li key={index}>
          {item.parts?.length ? (
            <details open={depth < 2}>
              <summary>{item.text}</summary>
              <Reasons items={item.parts} depth={depth + 1} />
            </details>
          ) : (
            <Line {...item} />
          )}
        </li>
      ))}
    </ul>
  );
}
