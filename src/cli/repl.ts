import type { Command } from "commander";
import { acting, level, withCorpus, withLimits, withReading } from "./options.js";
import type { ReplFlags } from "./repl-session.js";

export function addRepl(program: Command): void {
  const command = program
    .command("repl")
    .summary("type definitions and forms, and see their values")
    .description("Type definitions and forms, and see their values. :help lists what else it does.")
    .argument("[files...]", "whose bindings to start with")
    .option("--engine <name>", "the engine to start with")
    .option("--level <n>", "the level to start at (default: 0)", level);
  withLimits(withReading(withCorpus(command))).action(
    acting(async (files: string[], flags: ReplFlags) => (await import("./repl-session.js")).repl(files, flags)),
  );
}
