import { useState } from "preact/hooks";
import { linkTo } from "../address.js";
import { type Draft, sharing } from "./draft.js";

/** The Share button, and the link that it made for as long as that is true to the draft. */
export function useSharing(draft: Draft) {
  const [made, setMade] = useState<{ draft: Draft; link: string; isCopied: boolean }>();
  async function share(): Promise<void> {
    const link = linkTo(sharing(draft));
    setMade({ draft, link, isCopied: false });
    // The clipboard may be missing or forbidden. The link is shown either way.
    await navigator.clipboard?.writeText(link).then(
      () => setMade({ draft, link, isCopied: true }),
      () => {},
    );
  }
  const shown = made?.draft === draft && (
    <label class="field shared">
      <span aria-live="polite">{made.isCopied ? "Copied this link" : "A link"} to the program and its settings</span>
      <input readOnly value={made.link} onFocus={(event) => event.currentTarget.select()} />
    </label>
  );
  return { share, shown };
}
