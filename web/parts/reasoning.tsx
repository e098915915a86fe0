// A proof, as a tree that folds.
import type { Reasoning } from "../../src/core/laws.js";

export function Reasons({ items, depth = 0 }: { items: readonly Reasoning[]; depth?: number }) {
  return (
    <ul class="reasons">
      {items.map(({ text, parts = [], isChanged }, index) => (
        <li key={index}>
          {parts.length === 0 ? (
            isChanged ? (
              <mark>{text}</mark>
            ) : (
              text
            )
          ) : (
            <details open={depth < 2}>
              <summary>{text}</summary>
              <Reasons items={parts} depth={depth + 1} />
            </details>
          )}
        </li>
      ))}
    </ul>
  );
}
