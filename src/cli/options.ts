// The flags that several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_LIMITS, LANGUAGES, type LimitOptions, type NumericSetting, unmetRule } from "../core/request.js";
import { tell } from "./output.js";

/** `1e6` and `1_000_000` are accepted. */
export const numberIn = (text: string): number =>
  text.trim() === "" ? Number.NaN : Number(text.replace(/(?<=\d)[_,](?=\d{3})/g, ""));

/** Parses the value of a flag. */
export const numberFor =
  (name: NumericSetting) =>
  (text: string): number => {
    const value = numberIn(text);
    const rule = unmetRule(name, value);
    if (rule) throw new InvalidArgumentError(`It must be ${rule}.`);
    return value;
  };

/** Gathers names that commas part. */
export const names = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(/[\s,]+/).filter(Boolean),
];

/** Gathers the values of a flag that may be repeated. */
export const repeated = (value: string, values: string[] = []): string[] => [...values, value];

export const withJson = (command: Command): Command => command.option("--json", "print JSON Lines");

/** A flag that also answers to another name, which the help and the messages leave out. */
function withAlias(alias: string, flags: string, help: string): Option {
  const option = new Option(`${alias}, ${flags}`, help);
  option.flags = flags;
  return option;
}

/** Every command that has a choice of output takes it as `--to`. */
export const outputOption = (help: string, formats: readonly string[]): Option =>
  withAlias("--format", "--to <format>", help).choices(formats);

export const TABLE_HELP = "csv is for scripts, and excel for a spreadsheet";

export const levelsOption = (usual: number): Option =>
  withAlias("--level", "--levels <n>", `the highest level (default: ${usual})`).argParser(numberFor("levels"));

/** Warns of each of these settings that was given. `where` ends the sentence, as in "with --command". */
function warnOfIgnored(command: Command, settings: readonly string[], where: string): void {
  for (const option of command.options) {
    const name = option.attributeName();
    if (settings.includes(name) && command.getOptionValueSource(name) === "cli")
      tell({ severity: "warning", message: `${option.long} has no effect ${where}`, notes: [] });
  }
}

/** `ignored` are the settings that say nothing to a Lisp which runs in a process of its own. */
export const withCommand = (command: Command, help: string, ignored: readonly string[] = []): Command =>
  command
    .option("--command <command>", `${help}: a shell command that reads forms, and prints their values`)
    .hook("preAction", () => {
      if (command.opts().command !== undefined) warnOfIgnored(command, ignored, "with --command");
    });

export const withUnder = (command: Command): Command =>
  command.option(
    "--under <file>",
    "run under this interpreter, a file or a bundled name; given again, it names the one that runs that",
    repeated,
  );

export const withEntry = (command: Command): Command =>
  command
    .option(
      "--entry <name>",
      "the interpreter's eval: a name, or a form in which e is the program (default: found by trying)",
    )
    .option("--no-borrow", "lend the interpreter nothing from int or the library");

export const withConvention = (command: Command): Command =>
  command.option(
    "--convention <file>",
    "take the convention that describe --json printed, or int's if this is int, and probe nothing",
  );

export function withLanguage(command: Command): Command {
  command
    .optionsGroup("The language:")
    .option(
      "--dialect <name>",
      "strict, lenient, funarg, lenient,funarg or extended (default: as the text says, or else strict)",
    )
    .option("--interpreter <file>", "a file that defines eval, or a bundled one's name, for the levels above 0");
  return withConvention(withEntry(command)).hook("preAction", () => {
    const given = command.opts();
    if (given.interpreter ?? given.under) return;
    const ignored = given.command === undefined ? ["entry", "borrow", "convention"] : ["entry", "borrow"];
    warnOfIgnored(command, ignored, "without --interpreter");
  });
}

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
      repeated,
    ),
  );

const LIMITS = [
  ["fuel", "steps", "the most steps for a run (default: no limit)"],
  ["timeout", "seconds", `the most time for a run (default: ${DEFAULT_LIMITS.timeout})`],
  ["stack", "mb", `the stack, which limits depth (default: ${DEFAULT_LIMITS.stack})`],
  ["memory", "mb", `the heap (default: ${DEFAULT_LIMITS.memory})`],
  ["size", "chars", `the longest printed value (default: ${DEFAULT_LIMITS.size})`],
] as const;

/** In place of a limit's help: the command has no use for it, so it is hidden. */
export const UNUSED = "unused";

/** The help of `--timeout`, for a command that applies it to something other than a run. */
export const timeoutFor = (what: string): string => `the most time for ${what} (default: ${DEFAULT_LIMITS.timeout})`;

/** Every command that runs anything takes all the limits. `own` has the help of those that it applies in its own way. */
export function withLimits(command: Command, own: Partial<Record<keyof LimitOptions, string>> = {}): Command {
  command.optionsGroup("Limits:");
  for (const [name, unit, help] of LIMITS) {
    const option = new Option(`--${name} <${unit}>`, own[name] ?? help).argParser(numberFor(name));
    command.addOption(option.hideHelp(own[name] === UNUSED));
  }
  return command;
}

export const withCollapse = (
  command: Command,
  help = "above level 0, run the interpreter specialised to the program",
): Command => command.option("--collapse", help);

export const withCorpus = (command: Command): Command =>
  command.option("--corpus <dir>", "the store's folder", "corpus/results");

export const withLessons = (command: Command): Command =>
  command.option("--lessons <folder>", "offer the Markdown lessons in this folder, in place of the bundled course");

/** Wraps a command's action, which gives the exit status. */
export const acting =
  <Args extends unknown[]>(action: (...args: Args) => Promise<number>) =>
  async (...args: Args): Promise<void> => {
    process.exitCode = await action(...args);
  };
