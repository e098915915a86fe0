import type { Command } from "commander";
import { bundled, bundledFiles } from "../translate/bundled.js";
import { acting, type CorpusFlags, openStore, withCorpus } from "./options.js";
import { plural, print, type Status, showProgress, terminal, worst } from "./output.js";
import { reportConflicts, Tally } from "./records.js";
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
  const { checkInto } = await import("../corpus/keep.js");
  const store = await openStore(flags);
  const names = bundledFiles("programs");
  const tally = new Tally();
  let status: Status = 0;
  for (const [done, name] of names.entries()) {
    showProgress({ label: "programs", done, total: names.length });
    // Some of them show on purpose what a warning is for, so warnings are left out.
    for await (const saved of checkInto(store, { files: [bundled(`programs/${name}`)], expressions: [] })) {
      for (const { record } of saved) tally.add(record);
      status = saved.map(reportConflicts).reduce(worst, status);
    }
  }
  await print([`Checked ${plural(names.length, "program")} into ${flags.corpus}.`, tally.describe("form"), ""]);
  const example = { files: [], expressions: [{ name: "demo", text: EXAMPLE }], levels: 2 };
  status = worst(status, await tower(store, example, false, terminal));
  await print(["", "Try next:", "  npx evalquote serve    # browse these results", "  npx evalquote repl"]);
  return worst(status, tally.status);
}
