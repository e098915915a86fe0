// What callers of the library pass, and the request that it makes.
import { VERDICTS } from "../core/agreement.js";
import { bundledInterpreter } from "../core/bundled.js";
import type { Request } from "../core/request.js";
import { type DialectName, isNumeric, LANGUAGES, type LimitOptions, towerOf, unmetRule } from "../core/request.js";
import { type Diagnostic, InputError, refuse, worded } from "../core/text/diagnostic.js";
import type { Wording } from "../core/text/hints.js";
import type { Source } from "../core/text/source.js";
import { oneOf } from "../core/text/words.js";
import { type FunctionName, strayOptions } from "./option-names.js";

/** A program's text, alone or with the name by which messages should call it. */
export type ProgramText = string | Source;

/** `AbortSignal`, wherever the caller's types have one. */
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } } ? Instance : never;

export interface Supervision extends LimitOptions {
  /** Ends the work at once. */
  readonly signal?: Signal | undefined;
  readonly onDiagnostic?: ((diagnostic: Diagnostic) => void) | undefined;
}

export interface Options
  extends Supervision,
    Pick<Request, "language" | "from" | "library" | "entry" | "borrow" | "collapse"> {
  readonly dialect?: DialectName;
  /** For the levels above 0: the text of a program that defines eval, or a bundled one's name. */
  readonly interpreter?: ProgramText;
  /** In place of `interpreter`, a mixed tower: the program runs under the first, which runs under the second, and so on. */
  readonly under?: readonly ProgramText[];
  /** The interpreter's convention, if it is not to be probed: `"int"`, or what `describe` gave, or the JSON of that. */
  readonly convention?: string | object;
}

export function sourceOf(given: ProgramText, name: string): Source {
  if (typeof given === "string") return { name, text: given };
  const isSource = typeof given?.name === "string" && typeof given.text === "string";
  return isSource
    ? { name: given.name, text: given.text }
    : refuse(`${name} must be a string, or an object with a name and a text`);
}

const CHOICES: Readonly<Record<string, readonly unknown[]>> = {
  language: LANGUAGES,
  from: ["m", "s", "doublets"],
  to: ["s", "m", "latex", "alist", "scheme", "common-lisp"],
  verdict: [...VERDICTS, ""],
};
const TEXTS = ["dialect", "engine", "entry", "corpus", "program", "text", "path", "lessons"];
const SWITCHES = ["library", "borrow", "collapse", "sharing", "full", "dropHypotheses", "repairs"];

/** The option's rule in words, if `value` breaks the rule. */
function faultIn(name: string, value: unknown): string | undefined {
  if (isNumeric(name)) {
    const isUnlimited = value === Infinity && (name === "fuel" || name === "size");
    return isUnlimited ? undefined : unmetRule(name, typeof value === "number" ? value : Number.NaN);
  }
  const choices = Object.hasOwn(CHOICES, name) ? CHOICES[name] : undefined;
  if (choices) return choices.includes(value) ? undefined : oneOf(choices.map((choice) => `"${choice}"`));
  if (SWITCHES.includes(name)) return typeof value === "boolean" ? undefined : "true or false";
  if (name === "only" || name === "given")
    return Array.isArray(value) && value.every((each) => typeof each === "string") ? undefined : "a list of names";
  if (TEXTS.includes(name)) return typeof value === "string" ? undefined : "a string";
  try {
    structuredClone(value);
    return undefined;
  } catch {
    return "plain data";
  }
}

/** The options as plain data that a worker can take, once they have passed the command line's checks. */
export function settingsOf<Given extends object>(options: Given & Options) {
  const { signal: _, onDiagnostic: __, interpreter, under = [], convention, ...settings } = options;
  for (const [name, value] of Object.entries(settings)) {
    const fault = value === undefined ? undefined : faultIn(name, value);
    if (fault) refuse(`${name} must be ${fault}`);
  }
  if (!Array.isArray(under)) refuse("under must be a list of interpreters");
  const sourceFor = (given: ProgramText, name: string): Source =>
    (typeof given === "string" ? bundledInterpreter(given) : undefined) ?? sourceOf(given, name);
  const tower = under.map((each: ProgramText, i) => sourceFor(each, `<interpreter ${i + 1}>`));
  return {
    ...settings,
    interpreter: interpreter === undefined ? undefined : sourceFor(interpreter, "<interpreter>"),
    convention: conventionOf(convention),
    ...towerOf(tower, options),
  };
}

function conventionOf(given: Options["convention"]): Request["convention"] {
  if (given === undefined || given === "int") return given;
  return { name: "<convention>", text: typeof given === "string" ? given : JSON.stringify(given) };
}

export const requestOf = <Given extends Options>(program: ProgramText, options: Given) => ({
  ...settingsOf(options),
  files: [sourceOf(program, "<program>")],
  expressions: [],
});

const asOption: Wording = ({ control, value }) =>
  value === undefined ? `set the option ${control}` : `pass the option ${control}: ${JSON.stringify(value)}`;

/** Wraps one call of the library. `work` gets the options that are set, and hints in its diagnostics name options. */
export async function called<Given extends object, T>(
  fn: FunctionName,
  options: Given,
  work: (options: Given) => Promise<T>,
): Promise<T> {
  if (typeof options !== "object" || options === null || Array.isArray(options))
    refuse("the options must be an object");
  const set = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== null)) as Given;
  const { signal, onDiagnostic } = set as Supervision;
  if (signal !== undefined && !(signal instanceof AbortSignal)) refuse("signal must be an AbortSignal");
  if (onDiagnostic !== undefined && typeof onDiagnostic !== "function") refuse("onDiagnostic must be a function");
  for (const warning of strayOptions(fn, set)) onDiagnostic?.(warning);
  try {
    return await work({ ...set, onDiagnostic: (problem: Diagnostic) => onDiagnostic?.(worded(problem, asOption)) });
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.diagnostics.map((problem) => worded(problem, asOption)))
      : error;
  }
}
