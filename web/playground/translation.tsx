import type { Language } from "../../src/experiments/request.js";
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

const SAMPLES: Readonly<Record<Language, string>> = { pure: "car[(A B)]", destructive: "car('(A B))" };

export function Translation(props: { preview: Preview; language: Language; notation: "m" | "s" }) {
  const { preview, language, notation } = props;
  const { items = [], errors = [], warnings } = preview;
  // A law has no S-expression, so it stays as it is.
  const texts = items.map((item) => item[notation].text || item.m.text);
  return (
    <Scroller label="Translation">
      <div aria-live="polite">
        <Diagnostics items={[...errors, ...warnings]} />
      </div>
      {items.length > 0 && <pre>{clip(texts.join("\n\n"), MOST_SHOWN)}</pre>}
      {items.length + errors.length === 0 && (
        <p class="quiet">
          Type a form, such as <code>{SAMPLES[language]}</code>.
        </p>
      )}
    </Scroller>
  );
}
