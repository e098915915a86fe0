// Says what would work when a word that is no command, such as `collapse`, is a flag or a subcommand of another.
import type { Command } from "commander";
import { oneOf } from "../core/text/words.js";

/** The ways to use `word` after a command of the program, such as "run --collapse" or "corpus verify". */
function usesOf(word: string, program: Command): string[] {
  return program.commands.flatMap((command) => {
    if (command.commands.some((inner) => inner.name() === word)) return `${command.name()} ${word}`;
    return command.options.some(({ long }) => long === `--${word}`) ? `${command.name()} --${word}` : [];
  });
}

/** Advice for a command line whose first word names no command, if there is any to give. */
export function adviceOnUnknownCommand(program: Command): string | undefined {
  const [word = ""] = program.args;
  const uses = usesOf(word, program);
  if (word === "collapse") uses.push("specialise, which prints the collapsed program");
  return uses.length > 0 ? `for ${word}, use ${oneOf(uses)}` : undefined;
}
