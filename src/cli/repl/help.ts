// What both REPLs say about their commands: the list that `:help` prints, and the answer to a command that is misused.
import { refuse } from "../../core/text/diagnostic.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { print, wrap } from "../output.js";

/** For each command, what it takes and what it does. */
type Help = Readonly<Record<string, readonly [takes: string, does: string]>>;

/** The column at which each description starts. */
const MARGIN = " ".repeat(20);
/** The width for output that is not a terminal, and the least width that leaves room for a description. */
const USUAL_WIDTH = 80;
const LEAST_WIDTH = 40;

/** Lines are broken between words, since a terminal would break them anywhere. */
export function printHelp(help: Help, footer: string): Promise<void> {
  const width = Math.max(LEAST_WIDTH, process.stdout.columns || USUAL_WIDTH) - 1;
  const rows = Object.entries(help).flatMap(([name, [takes, does]]) => {
    const [first = "", ...rest] = wrap(does, MARGIN, width);
    return [`${name} ${takes}`.padEnd(MARGIN.length) + first.trimStart(), ...rest];
  });
  return print([...rows, ...wrap(footer, "", width)]);
}

export function refuseCommand(command: string, help: Help): never {
  return refuse(
    `there is no command ${command}`,
    ...didYouMean(command, Object.keys(help), String),
    ":help lists them",
  );
}

/** A flag of the command line would otherwise be read as the start of a form, and get a parse error. */
export function refuseFlags(command: string, argument: string, settable: readonly string[]): void {
  const [, flag] = /^--([a-z][a-z-]*)(?![^\s=])/.exec(argument) ?? [];
  if (flag === undefined) return;
  const setting = settable.find((name) => flag === name || flag === `${name}s`);
  refuse(
    `${command} takes no flag --${flag}`,
    setting ? `type :set ${setting} VALUE first` : ":help says what it takes",
  );
}
