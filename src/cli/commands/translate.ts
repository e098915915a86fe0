import type { Command } from "commander";
import type { Target, TranslateRequest } from "../../core/language.js";
import { performSoon } from "../../host/quick.js";
import type { Listener } from "../../host/workers.js";
import { type ProgramFlags, requestAtLevel } from "../inputs.js";
import { acting, numberFor, outputOption, UNUSED, withLimits, withProgram, withUnder } from "../options.js";
import { print, printJson, type Status, terminal } from "../output.js";

export function addTranslate(program: Command): void {
  const targets: Target[] = ["s", "m", "latex", "alist", "scheme", "common-lisp"];
  const command = program
    .command("translate")
    .summary("print each item in the other notation")
    .description("Print each item of a program in the other notation.")
    .argument("[files...]", "read as one program; - is standard input")
    .addOption(outputOption("by default, the notation that the program is not in", targets))
    .option("--level <n>", "print the program lifted n times (default: 0)", numberFor("level"));
  withLimits(withProgram(withUnder(command)), { fuel: UNUSED, timeout: UNUSED, size: UNUSED }).action(
    acting((files: string[], flags: ProgramFlags) => translate(requestAtLevel(files, flags), flags.json)),
  );
}

export async function translate(
  request: TranslateRequest,
  json = false,
  listener: Listener = terminal,
): Promise<Status> {
  for await (const items of performSoon("translate", { ...request, canonical: json }, listener)) {
    await (json ? printJson(items) : print(items.map(({ text }) => text)));
  }
  return 0;
}
