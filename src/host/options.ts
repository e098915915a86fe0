// What callers of the library pass, and the request that it makes.
import { bundledInterpreter } from "../core/bundled.js";
import type { Request } from "../core/request.js";
import {
  type DialectName,
  LANGUAGES,
  type LimitOptions,
  type NumericSetting,
  RANGES,
  unmetRule,
} from "../core/request.js";
import { type Diagnostic, refuse } from "../core/text/diagnostic.js";
import type { Source } from "../core/text/source.js";

/** A program's text, alone or with the name by which messages should call it. */
export type ProgramText = string | Source;

/** `AbortSignal`, wherever the caller's types have one. */
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } } ? Instance : never;

export interface Control extends LimitOptions {
  /** Ends the work at once. */
  readonly signal?: Signal | undefined;
  readonly onDiagnostic?: ((diagnostic: Diagnostic) => void) | undefined;
}

export interface Options extends Control, Pick<Request, "language" | "from" | "library"> {
  readonly dialect?: DialectName;
  /** For the levels above 0: the text of a program that defines eval, or a bundled one's name. */
  readonly interpreter?: ProgramText;
}

export function sourceOf(given: ProgramText, name: string): Source {
  if (typeof given === "string") return { name, text: given };
  const isSource = typeof given?.name === "string" && typeof given.text === "string";
  return isSource ? given : refuse(`${name} must be a string, or an object with a name and a text`);
}

const NUMERIC = ["timeout", ...Object.keys(RANGES)] as NumericSetting[];

/** The options as plain data that a worker can take, once they have passed the command line's checks. */
export function settingsOf<Given extends Options>(options: Given) {
  const { signal: _, onDiagnostic: __, interpreter, ...settings } = options;
  for (const name of NUMERIC) {
    const value: unknown = Reflect.get(settings, name);
    const isUnlimited = value === undefined || (value === Infinity && (name === "fuel" || name === "size"));
    const rule = isUnlimited ? undefined : unmetRule(name, Number(value));
    if (rule) refuse(`${name} must be ${rule}`);
  }
  if (options.language !== undefined && !LANGUAGES.includes(options.language)) {
    refuse("the languages are pure and destructive");
  }
  const named = typeof interpreter === "string" ? bundledInterpreter(interpreter) : undefined;
  return {
    ...settings,
    interpreter: interpreter === undefined ? undefined : (named ?? sourceOf(interpreter, "<interpreter>")),
  };
}

export const requestOf = <Given extends Options>(program: ProgramText, options: Given) => ({
  ...settingsOf(options),
  files: [sourceOf(program, "<program>")],
  expressions: [],
});
