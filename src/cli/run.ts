import type { Command } from "commander";
import type { RunRequest, RunResult } from "../experiments/run.js";
import type { Listener } from "../experiments/workers.js";
import { acting, integer, level, type ProgramFlags, requestFrom, withLimits, withProgram } from "./options.js";
import { paint, print, type Status, tell, terminal } from "./output.js";
import { performSoon } from "./quick.js";

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .summary("print each form's value")
    .description("Print each form's value, one a line. Exits 1 if a form has no value, or not the expected one.")
    .argument("[files...]", "read as one program; - is standard input")
    .option("--engine <name>", "compiled (the default), denotational, native, calculus, clocked or naive")
    .option("--level <n>", "run under the interpreter, n deep (default: 0)", level)
    .option("--clock <n>", "run the clocked engine at this clock", integer(0))
    .option("--approximant <m>", "index every label, μ and alist entry with m, so that the run ends", integer(0));
  withLimits(withProgram(command)).action(acting(runCommand));
}

/** Silence after a file of definitions would look like a fault. In the REPL, which calls `run` itself, it does not. */
async function runCommand(files: string[], flags: ProgramFlags): Promise<Status> {
  const { forms, status } = await run(requestFrom(files, flags), flags.json);
  if (forms === 0) tell({ severity: "note", message: "there is no form to run; add one, or use -e FORM", notes: [] });
  return status;
}

export async function run(
  request: RunRequest,
  json = false,
  listener: Listener = terminal,
): Promise<{ forms: number; status: Status }> {
  let forms = 0;
  let status: Status = 0;
  for await (const results of performSoon("run", request, listener)) {
    for (const result of results) {
      await printRun(result, json);
      forms++;
      if (!result.ok) status = 1;
    }
  }
  return { forms, status };
}

/** A form with no value still gets its line, in lower case so that it cannot be taken for an atom. */
export async function printRun({ run, problem }: RunResult, json: boolean): Promise<void> {
  await print(json ? JSON.stringify(run) : run.outcome === "value" ? run.value : paint("dim", run.outcome));
  if (problem) tell(problem);
  if (!json && run.clock !== undefined)
    tell({ severity: "note", message: `the least clock is ${run.clock}`, notes: [] });
}
