import { join } from "node:path";
import type { Command } from "commander";
import { counted } from "../../core/text/words.js";
import { type CorpusFlags, openStore, warnIfMissing } from "../inputs.js";
import { acting, withCorpus, withLessons } from "../options.js";
import { print, type Status, tell } from "../output.js";

export function addSite(program: Command): void {
  const command = program
    .command("site")
    .summary("write the page as static files, which need no server")
    .description("Write the whole workbench, with the store's records, for any file server or to open from the disk.")
    .argument("<folder>", "a new or an empty folder (hidden files do not count), or one that site wrote before");
  withCorpus(withLessons(command)).action(acting(site));
}

async function site(folder: string, flags: CorpusFlags & { lessons?: string }, command: Command): Promise<Status> {
  warnIfMissing(command);
  const { writeSite } = await import("../../corpus/site.js");
  const { total, problems } = await writeSite(folder, await openStore(flags), flags.lessons);
  problems.forEach(tell);
  await print(
    `Wrote the site, with ${counted(total, "result")} from ${flags.corpus}. Open ${join(folder, "index.html")}`,
  );
  return problems.length > 0 ? 1 : 0;
}
