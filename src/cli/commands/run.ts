import type { Command } from "commander";
import { dotComment, toDot, wordDiagram } from "../../core/data/diagram.js";
import { COMMAND_SECONDS } from "../../core/request.js";
import type { RunRequest, RunResult } from "../../core/result.js";
import { performSoon } from "../../host/quick.js";
import type { Listener } from "../../host/workers.js";
import { type ProgramFlags, requestAtLevel } from "../inputs.js";
import {
  acting,
  numberFor,
  outputOption,
  timeoutFor,
  withCollapse,
  withCommand,
  withLimits,
  withProgram,
  withUnder,
} from "../options.js";
import { paint, print, type Status, tell, terminal } from "../output.js";
import { withProgramIo } from "../program-io.js";
import { outcomeText } from "../records.js";

export const SHARING_HELP = "in destructive Lisp, label every shared cell, and not only cycles";

/** How the help of `--timeout` ends, in a command that takes `--command`. */
export const ON_COMMAND = `; with --command, for one answer (default: ${COMMAND_SECONDS})`;

/** Graphviz takes minutes over more, and nobody could read the picture. */
const MOST_BOXES = 10_000;

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .summary("print each form's value")
    .description("Print each form's value, one a line. Exits 1 if a form has no value, or not the expected one.")
    .argument("[files...]", "read as one program; - is standard input")
    .option(
      "--engine <name>",
      "compiled (the default), denotational, native, calculus, clocked or naive; in destructive Lisp, evaluator (the default) or reduction",
    )
    .option("--level <n>", "run under the interpreter, n deep (default: 0)", numberFor("level"))
    .option("--clock <n>", "run the clocked engine at this clock", numberFor("clock"))
    .option(
      "--approximant <m>",
      "index every label, μ and alist entry with m, so that the run ends",
      numberFor("approximant"),
    )
    .option("--sharing", SHARING_HELP)
    .addOption(outputOption("dot gives each value's box-and-pointer diagram", ["text", "dot"]));
  withCommand(command, "run each form on this Lisp", ["fuel", "stack", "memory"]);
  withLimits(withProgram(withCollapse(withUnder(command))), { timeout: `${timeoutFor("a run")}${ON_COMMAND}` }).action(
    acting(runCommand),
  );
}

/** Silence after a file of definitions would look like a fault. In the REPL, which calls `run` itself, it does not. */
async function runCommand(
  files: string[],
  flags: ProgramFlags & { readonly to?: string; readonly level?: number; readonly command?: string },
): Promise<Status> {
  const request = { ...requestAtLevel(files, flags), diagram: flags.to === "dot" ? MOST_BOXES : undefined };
  const { forms, status } = await withProgramIo((listener) => run(request, flags.json, listener, flags.command));
  if (forms === 0) tell({ severity: "note", message: "there is no form to run; add one, or use -e FORM", notes: [] });
  return status;
}

export async function run(
  request: RunRequest,
  json = false,
  listener: Listener = terminal,
  command?: string,
): Promise<{ forms: number; status: Status }> {
  let forms = 0;
  let status: Status = 0;
  // In JSON, and in DOT, what a form prints must not come between the lines of the results.
  const output: string[] = [];
  const onSay = (lines: readonly string[]): unknown =>
    json ? output.push(...lines) : print(request.diagram ? lines.flatMap(dotComment) : lines);
  const batches =
    command === undefined
      ? performSoon("run", request, { ...listener, onSay })
      : (await import("../../host/on-command.js")).runOnCommand(command, request, listener);
  for await (const results of batches) {
    for (const result of results) {
      const { run } = result;
      if (output.length > 0) await printRun({ ...result, run: { ...run, output: output.splice(0) } }, json);
      else if (json || !request.diagram || result.diagram) await printRun(result, json);
      // A bare word among the graphs would not be DOT.
      else await printRun({ ...result, diagram: wordDiagram(run.form, outcomeText(run)) }, json);
      forms++;
      if (!result.ok) status = 1;
    }
  }
  return { forms, status };
}

/** A form with no value still gets its line, in lower case so that it cannot be taken for an atom. */
export async function printRun({ run, problem, diagram }: RunResult, json: boolean): Promise<void> {
  const answer = run.outcome === "value" ? run.value : paint("dim", run.outcome);
  const text = diagram ? toDot(diagram) : answer;
  await print(json ? JSON.stringify(diagram ? { ...run, dot: text } : run) : text);
  if (problem) tell(problem);
  if (!json && run.clock !== undefined)
    tell({ severity: "note", message: `the least clock is ${run.clock}`, notes: [] });
}
