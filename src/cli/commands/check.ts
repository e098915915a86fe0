import type { Command } from "commander";
import type { Request } from "../../core/request.js";
import { CHECK_FUEL, FUEL_PER_LEVEL } from "../../core/request.js";
import { InputError } from "../../core/text/diagnostic.js";
import type { Store } from "../../corpus/store.js";
import type { CheckOptions } from "../../experiments/check.js";
import { summaryOf } from "../../experiments/record.js";
import { programsUnder } from "../../host/folders.js";
import type { Listener } from "../../host/workers.js";
import { type CorpusFlags, openStore, type ProgramFlags, requestFrom } from "../inputs.js";
import { acting, numberFor, withCollapse, withCorpus, withLimits, withProgram, withUnder } from "../options.js";
import { print, printJson, type Status, tell, terminal, worst } from "../output.js";
import { explanationLines, recordLine, reportConflicts, Tally } from "../records.js";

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
    .option("--level, --levels <n>", "the highest level (default: 1)", numberFor("levels"));
  withCollapse(command, "also hold each level's specialised program against the real tower");
  withLimits(withProgram(withCorpus(withUnder(command))), CHECK_FUEL_HELP).action(acting(checkPaths));
}

async function checkPaths(paths: string[], flags: ProgramFlags & CorpusFlags): Promise<Status> {
  const store = await openStore(flags);
  const programs = flags.eval || paths.length === 0 ? [paths] : paths.flatMap(programsUnder).map((file) => [file]);
  const tally = new Tally();
  let status: Status = 0;
  for (const files of programs) {
    try {
      status = worst(status, await check(store, requestFrom(files, flags), tally, flags.json));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      error.diagnostics.forEach(tell);
      status = 2;
    }
  }
  if (!flags.json && (tally.total > 0 || status === 0)) await print(tally.describe("form"));
  return status;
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
    const records = saved.map(({ record }) => record);
    for (const record of records) tally.add(record);
    if (json) await printJson(records.map(summaryOf));
    else await print(records.flatMap((record) => [recordLine(record), ...explanationLines(record)]));
    status = saved.map(reportConflicts).reduce(worst, status);
  }
  return worst(status, tally.status);
}
