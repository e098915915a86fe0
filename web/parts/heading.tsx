import { useLayoutEffect } from "preact/hooks";
import { headline } from "../../src/core/text/words.js";

/** Names the view, on the page and in the browser's history. `form` is program text. */
export function Heading({ title, form }: { title?: string; form?: string }) {
  const text = [title, form && headline(form, 60)].filter(Boolean).join(" ");
  useLayoutEffect(() => {
    document.title = `${text} · evalquote`;
  }, [text]);
  return (
    <h1 class={title ? undefined : "form"}>
      {title} {form && <code>{headline(form, 90)}</code>}
    </h1>
  );
}
