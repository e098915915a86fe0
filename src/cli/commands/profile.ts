import type { Command } from "commander";
import type { RunRequest } from "../../core/result.js";
import { refuse } from "../../core/text/diagnostic.js";
import { clip, numeral } from "../../core/text/words.js";
import type { Profile } from "../../experiments/calls/profile.js";
import { type Listener, perform } from "../../host/workers.js";
import { type ProgramFlags, requestAtLevel } from "../inputs.js";
import { acting, numberFor, outputOption, withLimits, withProgram, withUnder } from "../options.js";
import { paint, print, printJson, type Status, tell, terminal } from "../output.js";
import { withProgramIo } from "../program-io.js";
import { printRun } from "./run.js";

export function addProfile(program: Command): void {
  const command = program
    .command("profile")
    .summary("show where the steps went")
    .description("Show each function's calls and its own steps, dearest first, and then the form's value.")
    .argument("[files...]", "read as one program; - is standard input")
    .option("--level <n>", "run under the interpreter, n deep, and profile that (default: 0)", numberFor("level"))
    .addOption(outputOption("folded is the stack format of flame graph tools", ["text", "folded"]));
  withLimits(withProgram(withUnder(command))).action(
    acting((files: string[], flags: ProgramFlags & { readonly to?: string }) => {
      if (flags.json && flags.to === "folded")
        refuse("--json and --to folded ask for different formats", "leave one of them out");
      return withProgramIo((listener) =>
        profile(requestAtLevel(files, flags), flags.json ? "json" : flags.to, listener),
      );
    }),
  );
}

const BAR = 20;

function table({ functions, run }: Profile): string[] {
  const width = Math.max(5, numeral(run.steps).length);
  const row = (steps: string, share: string, calls: string, name: string): string =>
    `${steps.padStart(width)}  ${share}  ${calls.padStart(width)}  ${name}`;
  const rows = functions
    .filter((cost) => cost.function !== null || cost.steps > 0)
    .map(({ function: name, calls, steps }) => {
      const share = run.steps > 0 ? steps / run.steps : 0;
      const bar = paint("cyan", "█".repeat(Math.round(share * BAR)).padEnd(BAR));
      return row(
        numeral(steps),
        `${(100 * share).toFixed(1).padStart(5)}% ${bar}`,
        numeral(calls),
        name ?? "(the form itself)",
      );
    });
  const blank = " ".repeat(BAR + 1);
  return [
    paint("bold", clip(run.form, 100)),
    paint("dim", row("steps", ` share${blank}`, "calls", "function")),
    ...rows,
    row(numeral(run.steps), `100.0%${blank}`, "", "in all"),
  ];
}

/** A frame can hold neither a semicolon nor, safely, a space. The form's own steps go to a frame of their own. */
const folded = ({ stacks }: Profile): string[] =>
  stacks.map(
    ({ functions, steps }) =>
      `${functions.length > 0 ? functions.map((name) => name.replace(/[\s;]/g, "_")).join(";") : "(form)"} ${steps}`,
  );

export async function profile(request: RunRequest, format = "text", listener: Listener = terminal): Promise<Status> {
  let status: Status = 0;
  for await (const profiles of perform(
    "profile",
    request,
    format === "text" ? listener : { ...listener, onSay: undefined },
  )) {
    for (const each of profiles) {
      if (format === "json") await printJson(each.functions);
      else await print(format === "folded" ? folded(each) : table(each));
      if (format !== "folded") await printRun(each, format === "json");
      else if (each.problem) tell(each.problem);
      if (!each.ok) status = 1;
    }
  }
  return status;
}
