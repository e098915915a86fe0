import type { Preview } from "../api.js";
import { Diagnostics } from "../parts/diagnostics.js";
import { Scroller } from "../parts/scroller.js";
import { clip } from "../words.js";

const MOST_SHOWN = 100_000;

/** The notation that a text is not in, by the reader's own rule. */
export function otherNotation(source: string): "m" | "s" {
  const code = source.replace(/#\|[\s\S]*?(?:\|#|$)|#(?!').*|;.*/g, "");
  return !code.includes("[") && /^[^\S\n]*['(‘’]/m.test(code) ? "m" : "s";
}

export function Translation({ preview, notation }: { preview: Preview; notation: "m" | "s" }) {
  const { items = [], errors = [], warnings } = preview;
  return (
    <Scroller label="Translation">
      <div aria-live="polite">
        <Diagnostics items={[...errors, ...warnings]} />
      </div>
      {items.length > 0 && <pre>{clip(items.map((item) => item[notation].text).join("\n\n"), MOST_SHOWN)}</pre>}
      {items.length + errors.length === 0 && (
        <p class="quiet">
          Type a form, such as <code>car[(A B)]</code>.
        </p>
      )}
    </Scroller>
  );
}
