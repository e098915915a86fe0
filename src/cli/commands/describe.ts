import type { Command } from "commander";
import { refuse } from "../../core/text/diagnostic.js";
import { collect, perform } from "../../host/workers.js";
import type { DescribeRequest } from "../../pure/language.js";
import { descriptionLines } from "../description.js";
import { fileOrBundledInterpreter } from "../inputs.js";
import { acting, timeoutFor, UNUSED, withCommand, withEntry, withJson, withLimits } from "../options.js";
import { printHarmless, printJson, type Status, terminal } from "../output.js";
import { ON_COMMAND } from "./run.js";

type DescribeFlags = Omit<DescribeRequest, "file"> & { readonly json?: boolean; readonly command?: string };

export function addDescribe(program: Command): void {
  const command = program
    .command("describe")
    .summary("say which Lisp an eval implements")
    .description("Run small programs on an eval, and say what they show: its spellings, scope, truth values and more.")
    .argument("[file]", "a file that defines an eval, or a bundled interpreter's name")
    .option("--dialect <name>", "the dialect that it is written in (default: the narrowest that its text needs)");
  const forFiles = ["dialect", "entry", "borrow", "stack", "memory"];
  withCommand(withEntry(command), "describe this Lisp, in place of a file", forFiles);
  const timeout = timeoutFor("all the probes") + ON_COMMAND;
  withLimits(withJson(command), { fuel: UNUSED, timeout, size: UNUSED }).action(acting(describe));
}

async function describe(path: string | undefined, { json, command, ...settings }: DescribeFlags): Promise<Status> {
  if (command !== undefined) {
    if (path !== undefined) refuse("give a file or --command, but not both");
    const { describeCommand } = await import("../../host/on-command.js");
    const found = await describeCommand(command, { timeout: settings.timeout });
    const how = "It was run as a command.";
    await (json ? printJson([found]) : printHarmless(descriptionLines(command, found, how)));
    return 0;
  }
  if (path === undefined) refuse("there is nothing to describe", "give a file, or --command COMMAND");
  for (const found of await collect(
    perform("describe", { ...settings, file: fileOrBundledInterpreter(path) }, terminal),
  )) {
    const how = `It is written in the ${found.dialect} dialect, and is called as ${found.entryForm ?? found.call}.`;
    const truth = found.dialect === "extended" ? " In that dialect #t is t, and #f is ()." : "";
    await (json ? printJson([found]) : printHarmless(descriptionLines(found.file, found, how + truth)));
  }
  return 0;
}
