// What callers of the library pass, and the request that it makes.

import { refuse } from "../syntax/diagnostic.js";
import type { DialectName } from "../syntax/dialect.js";
import type { Source } from "../syntax/source.js";
import { bundledInterpreter } from "../translate/bundled.js";
import { LANGUAGES, type LimitOptions, MOST_LEVELS, type Request } from "./request.js";
import type { Listener } from "./workers.js";

/** A program's text, alone or with the name by which messages should call it. */
export type ProgramText = string | Source;

export interface Options
  extends LimitOptions,
    Pick<Listener, "signal" | "onDiagnostic">,
    Pick<Request, "language" | "from" | "library"> {
  readonly dialect?: DialectName;
  /** For the levels above 0: the text of a program that defines eval, or a bundled one's name. */
  readonly interpreter?: ProgramText;
}

function sourceOf(given: ProgramText, name: string): Source {
  if (typeof given === "string") return { name, text: given };
  const isSource = typeof given?.name === "string" && typeof given.text === "string";
  return isSource ? given : refuse(`${name} must be a string, or an object with a name and a text`);
}

export function requestOf<Given extends Options & { readonly level?: number; readonly levels?: number }>(
  program: ProgramText,
  { signal: _, onDiagnostic: __, interpreter, ...options }: Given,
): Omit<Given, keyof Options> & Request {
  for (const level of [options.level ?? 0, options.levels ?? 0]) {
    if (!Number.isInteger(level) || level < 0 || level > MOST_LEVELS)
      refuse(`a level is a whole number from 0 to ${MOST_LEVELS}`);
  }
  if (options.language !== undefined && !LANGUAGES.includes(options.language)) {
    refuse("the languages are pure and destructive");
  }
  for (const name of ["fuel", "timeout", "memory", "stack", "size"] as const) {
    if (!((options[name] ?? 0) >= 0)) refuse(`${name} must be a number, and not negative`);
  }
  return {
    ...(options as Omit<Given, keyof Options>),
    files: [sourceOf(program, "<program>")],
    expressions: [],
    interpreter:
      interpreter === undefined
        ? undefined
        : (typeof interpreter === "string" && bundledInterpreter(interpreter)) ||
          sourceOf(interpreter, "<interpreter>"),
  };
}
