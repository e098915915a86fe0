import { type Command, Option } from "commander";
import type { Target, TranslateRequest } from "../experiments/translate.js";
import type { Listener } from "../experiments/workers.js";
import { acting, level, type ProgramFlags, requestFrom, withLimits, withProgram } from "./options.js";
import { print, printJson, type Status, terminal } from "./output.js";
import { performSoon } from "./quick.js";

export function addTranslate(program: Command): void {
  const targets: Target[] = ["s", "m", "latex", "alist"];
  const command = program
    .command("translate")
    .summary("print each item in the other notation")
    .description("Print each item of a program in the other notation.")
    .argument("[files...]", "read as one program; - is standard input")
    .addOption(new Option("--to <notation>", "by default, the one that the program is not in").choices(targets))
    .option("--level <n>", "print the program lifted n times", level);
  withLimits(withProgram(command)).action(
    acting((files: string[], flags: ProgramFlags) => translate(requestFrom(files, flags), flags.json)),
  );
  for (const option of command.options) if (/^--(?:fuel|timeout|size)$/.test(option.long ?? "")) option.hideHelp();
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
