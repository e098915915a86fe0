import type { LanguageName } from "../../src/core/request.js";
import { clip } from "../../src/core/text/words.js";
import type { Preview } from "../api.js";
import { Diagnostics } from "../parts/diagnostics.js";
import { Scroller } from "../parts/scroller.js";

const MOST_SHOWN = 100_000;

const SAMPLES: Readonly<Record<LanguageName, string>> = { pure: "car[(A B)]", destructive: "car('(A B))" };

interface Props {
  readonly preview: Preview;
  readonly language: LanguageName;
  readonly notation: "m" | "s";
  /** Whether the program's mistakes have just stopped a check. */
  readonly isAlert: boolean;
}

export function Translation({ preview, language, notation, isAlert }: Props) {
  const { items = [], errors = [], warnings } = preview;
  // A law has no S-expression, so it stays as it is.
  const texts = items.map((item) => item[notation].text || item.m.text);
  return (
    <Scroller label="Translation">
      <div aria-live="polite" role={isAlert ? "alert" : undefined}>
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
