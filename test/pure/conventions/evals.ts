// The evals in test/fixtures/evals, one in each style in which people write them.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const pathOf = (name) => fileURLToPath(new URL(`../../fixtures/evals/${name}`, import.meta.url));
export const textOf = (name) => readFileSync(pathOf(name), "utf8");

export const FRAMES_ENTRY = "(eval e (add-frame (built-in-names) (built-in-values) '()))";
export const entryOf = (name) => (name === "frames.scm" ? FRAMES_ENTRY : undefined);

export const DYNAMIC = ["lists.lisp", "evalquote.mx"];
export const LEXICAL = ["actions.scm", "frames.scm", "closures.rkt", "optional.lisp"];
export const EVALS = [...DYNAMIC, ...LEXICAL];

/** An eval's text with one piece of it changed. */
export function edited(name, from, to) {
  const text = textOf(name);
  if (!text.includes(from)) throw new Error(`${name} does not contain ${from}`);
  return text.replace(from, to);
}
