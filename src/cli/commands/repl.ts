import type { Command } from "commander";
import { languageOf } from "../../core/request.js";
import { acting, numberFor, withCollapse, withCorpus, withLimits, withReading, withUnder } from "../options.js";
import type { ReplFlags } from "../repl/pure.js";
import { SHARING_HELP } from "./run.js";

export function addRepl(program: Command): void {
  const command = program
    .command("repl")
    .summary("type definitions and forms, and see their values")
    .description("Type definitions and forms, and see their values. :help lists what else it does.")
    .argument("[files...]", "whose bindings to start with")
    .option("--engine <name>", "the engine to start with (default: compiled; in destructive Lisp, evaluator)")
    .option("--level <n>", "the level to start at (default: 0)", numberFor("level"))
    .option("--sharing", SHARING_HELP);
  withLimits(withReading(withCorpus(withCollapse(withUnder(command))))).action(
    acting(async (files: string[], flags: ReplFlags) =>
      languageOf({ ...flags, files: files.map((name) => ({ name, text: "" })) }) === "pure"
        ? (await import("../repl/pure.js")).repl(files, flags)
        : (await import("../repl/destructive.js")).destructiveRepl(files, flags),
    ),
  );
}
