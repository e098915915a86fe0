import type { Command } from "commander";
import { counted } from "../../core/text/words.js";
import { examples } from "../../host/package.js";
import { type CorpusFlags, openStore } from "../inputs.js";
import { acting, withCorpus } from "../options.js";
import { print, type Status, showProgress, terminal, worst } from "../output.js";
import { reportConflicts, Tally } from "../records.js";
import { tower } from "./tower.js";

export function addDemo(program: Command): void {
  const command = program
    .command("demo")
    .summary("check the bundled programs, and show a small tower")
    .description("Check the bundled programs into the store, and show a small tower. This is what npm start runs.");
  withCorpus(command).action(acting(demo));
}

const EXAMPLE = "ff[((A B) C)]";

async function demo(flags: CorpusFlags): Promise<Status> {
  const { checkInto } = await import("../../corpus/keep.js");
  const store = await openStore(flags);
  const programs = examples();
  const tally = new Tally();
  let status: Status = 0;
  for (const [done, file] of programs.entries()) {
    showProgress({ label: "programs", done, total: programs.length });
    // Some of them show on purpose what a warning is for, so warnings are left out.
    for await (const saved of checkInto(store, { files: [file], expressions: [] })) {
      for (const { record } of saved) tally.add(record);
      status = saved.map(reportConflicts).reduce(worst, status);
    }
  }
  await print([`Checked ${counted(programs.length, "program")} into ${flags.corpus}.`, tally.describe("form"), ""]);
  const example = { files: [], expressions: [{ name: "demo", text: EXAMPLE }], levels: 2 };
  status = worst(status, await tower(store, example, false, terminal));
  await print(["", "Try next:", "  npx evalquote serve    # browse these results", "  npx evalquote repl"]);
  return worst(status, tally.status);
}
