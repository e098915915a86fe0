import type { Command } from "commander";
import type { RunRequest } from "../../core/result.js";
import { type Listener, perform } from "../../host/workers.js";
import { type ProgramFlags, requestFrom } from "../inputs.js";
import { acting, numberFor, timeoutFor, UNUSED, withLimits, withProgram, withUnder } from "../options.js";
import { print, printJson, type Status, terminal } from "../output.js";

export function addSpecialise(program: Command): void {
  const command = program
    .command("specialise")
    .alias("specialize")
    .summary("print what is left of the interpreter once it is given the program")
    .description(
      "Specialise the tower to each form, whose free variables are its inputs. Exits 1 if that cannot be done.",
    )
    .argument("[files...]", "read as one program; - is standard input")
    .option("--level <n>", "specialise the interpreter, n deep (default: 1)", numberFor("level"));
  withLimits(withProgram(withUnder(command)), { fuel: UNUSED, timeout: timeoutFor("a form"), size: UNUSED }).action(
    acting((files: string[], flags: ProgramFlags) => specialise(requestFrom(files, flags), flags.json)),
  );
}

export async function specialise(request: RunRequest, json = false, listener: Listener = terminal): Promise<Status> {
  let status: Status = 0;
  for await (const results of perform("specialise", { ...request, canonical: json }, listener)) {
    const items = results.flatMap((item) => (item.kind === "failure" ? [] : [item]));
    if (items.length < results.length) status = 1;
    await (json ? printJson(items) : print(items.map(({ text }) => text)));
  }
  return status;
}
