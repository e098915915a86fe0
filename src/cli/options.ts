// The flags that several commands share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { DEFAULT_LIMITS, LANGUAGES, type NumericSetting, unmetRule } from "../core/request.js";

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

/** How a table is printed. It is `--to`, as in every command that has a choice of output, and `--format` too. */
export const tableFormat = (usual: string, ...others: string[]): Option =>
  new Option("--to, --format <format>", "csv is for scripts, and excel for a spreadsheet").choices([
    usual,
    "csv",
    "excel",
    ...others,
  ]);

export const ENTRY_HELP =
  "the interpreter's eval: a name, or a form in which e is the program (default: found by trying)";
export const CONVENTION_HELP =
  "take the convention that describe --json printed, or int's if this is int, and probe nothing";

export const withCommand = (command: Command, help: string): Command =>
  command.option("--command <command>", `${help}: a shell command that reads forms, and prints their values`);

export const withUnder = (command: Command): Command =>
  command.option(
    "--under <file>",
    "run under this interpreter, a file or a bundled name; given again, it names the one that runs that",
    repeated,
  );

export const withLanguage = (command: Command): Command =>
  command
    .optionsGroup("The language:")
    .option("--dialect <name>", "strict (the default), lenient, funarg, lenient,funarg or extended")
    .option("--interpreter <file>", "a file that defines eval, or a bundled one's name, for the levels above 0")
    .option("--entry <name>", ENTRY_HELP)
    .option("--convention <file>", CONVENTION_HELP)
    .option("--no-borrow", "lend the interpreter nothing from int or the library");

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

export const withLimits = (command: Command, fuel = "the most steps for a run"): Command =>
  command
    .optionsGroup("Limits:")
    .option("--fuel <steps>", fuel, numberFor("fuel"))
    .option(
      "--timeout <seconds>",
      `the most time for a form (default: ${DEFAULT_LIMITS.timeout})`,
      numberFor("timeout"),
    )
    .option("--stack <mb>", `the stack, which limits depth (default: ${DEFAULT_LIMITS.stack})`, numberFor("stack"))
    .option("--memory <mb>", `the heap (default: ${DEFAULT_LIMITS.memory})`, numberFor("memory"))
    .option("--size <chars>", `the longest printed value (default: ${DEFAULT_LIMITS.size})`, numberFor("size"));

export const withCollapse = (
  command: Command,
  help = "above level 0, run the interpreter specialised to the program",
): Command => command.option("--collapse", help);

export const withCorpus = (command: Command): Command =>
  command.option("--corpus <dir>", "the store's folder", "corpus/results");

/** Wraps a command's action, which gives the exit status. */
export const acting =
  <Args extends unknown[]>(action: (...args: Args) => Promise<number>) =>
  async (...args: Args): Promise<void> => {
    process.exitCode = await action(...args);
  };
