// The flags that commands share, and the request that they make.
import { existsSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_LIMITS, LANGUAGES, type LimitOptions, MOST_LEVELS, type Request } from "../experiments/request.js";
import { refuse } from "../syntax/diagnostic.js";
import { readSource } from "../syntax/files.js";
import type { Source } from "../syntax/source.js";
import { bundledFiles, bundledInterpreter } from "../translate/bundled.js";

export interface ProgramFlags extends LimitOptions, Pick<Request, "language" | "from" | "dialect" | "library"> {
  readonly eval?: readonly string[];
  readonly interpreter?: string;
  readonly json?: boolean;
}

export interface CorpusFlags {
  readonly corpus: string;
  readonly json?: boolean;
}

/** Parses a whole number in a range. `1e6` and `1_000_000` are accepted. */
export const integer =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    const value = text.trim() === "" ? Number.NaN : Number(text.replace(/(?<=\d)[_,](?=\d{3})/g, ""));
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `from ${least} up`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };

export const level = integer(0, MOST_LEVELS);

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds above 0.");
}

export const withJson = (command: Command): Command => command.option("--json", "print JSON Lines");

export const withLanguage = (command: Command): Command =>
  command
    .optionsGroup("The language:")
    .option("--dialect <name>", "strict (the default), lenient, funarg or lenient,funarg")
    .option("--interpreter <file>", "a file that defines eval, or a bundled one's name, for the levels above 0");

export const withReading = (command: Command): Command =>
  withLanguage(command)
    .addOption(new Option("--language <name>", "by default, destructive for a .dl file").choices(LANGUAGES))
    .addOption(
      new Option("--from <notation>", "how to read the text, if not by its looks").choices(["m", "s", "doublets"]),
    )
    .option("--no-library", "take no functions from the library");

export const withProgram = (command: Command): Command =>
  withReading(
    withJson(command).option(
      "-e, --eval <text>",
      "program text (repeatable); it sees the files' bindings, and only its forms are run",
      (text, texts: string[] = []) => [...texts, text],
    ),
  );

export const withLimits = (command: Command, fuel = "the most steps for a run"): Command =>
  command
    .optionsGroup("Limits:")
    .option("--fuel <steps>", fuel, integer(0))
    .option("--timeout <seconds>", `the most time for a form (default: ${DEFAULT_LIMITS.timeout})`, seconds)
    .option("--stack <mb>", `the stack, which limits depth (default: ${DEFAULT_LIMITS.stack})`, integer(4, 4096))
    .option("--memory <mb>", `the heap (default: ${DEFAULT_LIMITS.memory})`, integer(32, 16_384))
    .option("--size <chars>", `the longest printed value (default: ${DEFAULT_LIMITS.size})`, integer(1, 250_000_000));

export const withCorpus = (command: Command): Command =>
  command.option("--corpus <dir>", "the store's folder", "corpus/results");

export function interpreterSource(name: string | undefined): Source | undefined {
  if (name === undefined) return undefined;
  if (name === "-" || existsSync(name)) return readSource(name);
  const names = bundledFiles("interpreters").map((file) => file.replace(/\.\w+$/, ""));
  return (
    bundledInterpreter(name.replace(/^corpus\/interpreters\//, "")) ??
    refuse(`${name} does not exist: no such file`, `the bundled interpreters are ${names.join(", ")}`)
  );
}

/** The flags as they are, with the files and texts that they name read in. */
export function requestFrom<Flags extends ProgramFlags>(
  paths: readonly string[],
  flags: Flags,
): Omit<Flags, "interpreter"> & Request {
  const texts = flags.eval ?? [];
  if (paths.length + texts.length === 0) {
    refuse("there is no program", "give a file, -e TEXT, or - for standard input");
  }
  if (texts.some((text) => text.trim() === "")) refuse("the text after -e is empty");
  return {
    ...flags,
    files: paths.map(readSource),
    expressions: texts.map((text, i) => ({ name: texts.length > 1 ? `<-e ${i + 1}>` : "<-e>", text })),
    interpreter: interpreterSource(flags.interpreter),
  };
}

/** Wraps a command's action, which gives the exit status. */
export const acting =
  <Args extends unknown[]>(action: (...args: Args) => Promise<number>) =>
  async (...args: Args): Promise<void> => {
    process.exitCode = await action(...args);
  };

/** The store's code takes a while to load, so commands that do not need it never do. */
export const openStore = async ({ corpus }: CorpusFlags) => (await import("../corpus/store.js")).Store.open(corpus);
