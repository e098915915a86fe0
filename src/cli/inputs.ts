// What the flags name: programs, an interpreter and a store.
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { bundledIn, bundledInterpreter, shortName } from "../core/bundled.js";
import { type LimitOptions, languageOf, type Request, towerOf } from "../core/request.js";
import { refuse } from "../core/text/diagnostic.js";
import type { Source } from "../core/text/source.js";
import { readSource } from "../host/files.js";
import { tell } from "./output.js";

export interface InterpreterFlags {
  readonly interpreter?: string;
  readonly convention?: string;
  readonly under?: readonly string[];
}

export interface ProgramFlags
  extends LimitOptions,
    InterpreterFlags,
    Pick<Request, "language" | "from" | "dialect" | "library" | "entry" | "borrow"> {
  readonly eval?: readonly string[];
  readonly json?: boolean;
}

export interface CorpusFlags {
  readonly corpus: string;
  readonly json?: boolean;
}

export const conventionNamed = (name: string | undefined): Request["convention"] =>
  name === undefined || name === "int" ? name : readSource(name);

/** What the flags say of the interpreter, with the files that they name read in. */
export const interpreterFrom = (flags: InterpreterFlags) => ({
  interpreter: flags.interpreter === undefined ? undefined : fileOrBundledInterpreter(flags.interpreter),
  convention: conventionNamed(flags.convention),
  ...towerOf((flags.under ?? []).map(fileOrBundledInterpreter), flags),
});

export function fileOrBundledInterpreter(name: string): Source {
  if (name === "-" || existsSync(name)) return readSource(name);
  const names = bundledIn("interpreters/").map(shortName);
  return (
    bundledInterpreter(name.replace(/^corpus\/interpreters\//, "")) ??
    refuse(`${name} does not exist: no such file`, `the bundled interpreters are ${names.join(", ")}`)
  );
}

/** The flags as they are, with the files and texts that they name read in. */
export function requestFrom<Flags extends ProgramFlags>(
  paths: readonly string[],
  flags: Flags,
): Omit<Flags, keyof InterpreterFlags> & Request {
  const texts = flags.eval ?? [];
  if (paths.length + texts.length === 0) {
    refuse("there is no program", "give a file, -e TEXT, or - for standard input");
  }
  if (texts.some((text) => text.trim() === "")) refuse("the text after -e is empty");
  return {
    ...flags,
    files: paths.map(readSource),
    expressions: texts.map((text, i) => ({ name: texts.length > 1 ? `<-e ${i + 1}>` : "<-e>", text })),
    ...interpreterFrom(flags),
  };
}

/** The request of a command that works at one level, which is 0 unless the flags name another. */
export function requestAtLevel<Flags extends ProgramFlags & { readonly level?: number; readonly collapse?: boolean }>(
  paths: readonly string[],
  flags: Flags,
): Omit<Flags, keyof InterpreterFlags> & Request {
  const request = requestFrom(paths, flags);
  if (flags.level || flags.under || languageOf(request) !== "pure") return request;
  const advise = (purpose: string): void =>
    tell({ severity: "note", message: `level 0 uses no interpreter; ${purpose}, add --level 1`, notes: [] });
  if (flags.interpreter !== undefined) advise("to run under yours");
  else if (flags.collapse) advise("to have one to collapse");
  return request;
}

/** The store's code takes a while to load, so commands that do not need it never do. */
export const openStore = async ({ corpus }: CorpusFlags) =>
  (await import("../corpus/store.js")).Store.open(corpus, tell);

/** A store that was asked for by name, and is not there, has probably been mistyped. */
export function warnIfMissing(command: Command): void {
  const { corpus } = command.opts<CorpusFlags>();
  if (command.getOptionValueSource("corpus") === "cli" && !existsSync(corpus))
    tell({ severity: "warning", message: `${corpus} does not exist, so it has no records`, notes: [] });
}
