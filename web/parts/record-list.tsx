import { clip, headline } from "../../src/core/text/words.js";
import type { Summary } from "../api.js";
import { fileNames } from "../words.js";
import { Link } from "./link.js";
import { Outcome } from "./value.js";
import { Badge, wordFor } from "./verdict.js";

/** A line for each record. Its outcome is that of the first run, which is the referee's. `explained` adds why. */
export function RecordList({ items, explained }: { items: readonly Summary[]; explained?: boolean }) {
  return (
    <ul class="card records" aria-label="Results">
      {items.map(({ id, verdict, form, dialect, runs, runs: [run], programs, explanation }, index) => (
        <li key={index}>
          <Badge verdict={verdict} word={wordFor({ dialect, verdict, runs })} />
          <Link to={`/results/${id}`}>
            <code>{headline(form, 110)}</code>
          </Link>
          <span class="gives">{run && <Outcome run={run} brief />}</span>
          <span class="program">{clip(fileNames(programs).join(", "), 50)}</span>
          {explained && explanation && <span class="why">{explanation}</span>}
          {explained && !explanation && run?.outcome === "undefined" && <span class="why">{run.reason}</span>}
        </li>
      ))}
    </ul>
  );
}
