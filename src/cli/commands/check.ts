import type { Command } from "commander";
import type { Request } from "../../core/request.js";
import { CHECK_FUEL, FUEL_PER_LEVEL } from "../../core/request.js";
import { InputError } from "../../core/text/diagnostic.js";
import type { Store } from "../../corpus/store.js";
import type { CheckOptions } from "../../experiments/check.js";
import { type CorpusRecord, summaryOf } from "../../experiments/record.js";
import { programsUnder } from "../../host/folders.js";
import type { Listener } from "../../host/workers.js";
import { type CorpusFlags, openStore, type ProgramFlags, requestFrom } from "../inputs.js";
import {
  acting,
  levelsOption,
  timeoutFor,
  withCollapse,
  withCommand,
  withCorpus,
  withLimits,
  withProgram,
  withUnder,
} from "../options.js";
import { print, printJson, type Status, tell, terminal, worst } from "../output.js";
import { explanationLines, recordLine, reportConflicts, Tally } from "../records.js";
import { ON_COMMAND } from "./run.js";

export const CHECK_FUEL_HELP = `the most steps at level 0 (default: ${CHECK_FUEL}); each level above gets ${FUEL_PER_LEVEL} times more`;

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .summary("run each form every way, and store a verdict")
    .description(
      "Run each form by each engine at level 0, and under the interpreter at the levels above. " +
        "Give a verdict on whether they agree, and store it. Exits 1 if any is `disagree`.",
    )
    .argument("[paths...]", "files or folders; each file is its own program")
    .addOption(levelsOption(1));
  withCollapse(command, "also hold each level's specialised program against the real tower");
  withCommand(command, "hold this Lisp against the semantics, by default at level 0 only, and store nothing");
  const timeout = timeoutFor("all the runs of a form") + ON_COMMAND;
  withLimits(withProgram(withCorpus(withUnder(command))), { fuel: CHECK_FUEL_HELP, timeout }).action(
    acting(checkPaths),
  );
}

async function checkPaths(
  paths: string[],
  flags: ProgramFlags & CorpusFlags & { readonly command?: string },
): Promise<Status> {
  const target = flags.command ?? (await openStore(flags));
  const programs = flags.eval || paths.length === 0 ? [paths] : paths.flatMap(programsUnder).map((file) => [file]);
  const tally = new Tally();
  let status: Status = 0;
  for (const files of programs) {
    try {
      const request = requestFrom(files, flags);
      const checked =
        typeof target === "string"
          ? checkCommand(target, request, tally, flags.json)
          : check(target, request, tally, flags.json);
      status = worst(status, await checked);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      error.diagnostics.forEach(tell);
      status = 2;
    }
  }
  if (!flags.json && (tally.total > 0 || status === 0)) await print(tally.describe("form"));
  return status;
}

async function show(records: readonly CorpusRecord[], tally: Tally, json: boolean): Promise<void> {
  for (const record of records) tally.add(record);
  if (json) await printJson(records.map(summaryOf));
  else await print(records.flatMap((record) => [recordLine(record), ...explanationLines(record)]));
}

async function checkCommand(command: string, request: Request, tally: Tally, json = false): Promise<Status> {
  const { checkOnCommand } = await import("../../host/on-command.js");
  for await (const records of checkOnCommand(command, request, terminal)) await show(records, tally, json);
  return tally.status;
}

export async function check(
  store: Store,
  request: Request & CheckOptions,
  tally: Tally,
  json = false,
  listener: Listener = terminal,
): Promise<Status> {
  const { checkInto } = await import("../../corpus/keep.js");
  let status: Status = 0;
  for await (const saved of checkInto(store, request, listener)) {
    await show(
      saved.map(({ record }) => record),
      tally,
      json,
    );
    status = saved.map(reportConflicts).reduce(worst, status);
  }
  return worst(status, tally.status);
}
