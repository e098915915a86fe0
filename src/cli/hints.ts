// How the command line and the REPL word a hint.
import type { Control, Hint, Wording } from "../core/text/hints.js";

const PLACEHOLDERS: Partial<Record<Control, string>> = {
  defs: "FILE",
  corpus: "DIR",
  fuel: "STEPS",
  timeout: "SECONDS",
  stack: "MB",
  memory: "MB",
  size: "CHARS",
};

const settingOf = ({ control, value }: Hint): string => `${control} ${value ?? PLACEHOLDERS[control] ?? "N"}`;

export const asFlag: Wording = (hint) => `use ${hint.control === "cells" ? "equiv " : ""}--${settingOf(hint)}`;

/** For a REPL whose `:set` takes these. */
export const asReplCommand =
  (settable: readonly string[]): Wording =>
  (hint) => {
    if (hint.control === "language") return `leave, and start a REPL for ${hint.value} Lisp`;
    if (!settable.includes(hint.control)) return undefined;
    return `type ${hint.control === "dialect" ? ":" : ":set "}${settingOf(hint)}`;
  };
