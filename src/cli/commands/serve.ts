import type { AddressInfo } from "node:net";
import type { Command } from "commander";
import { type CorpusFlags, openStore } from "../inputs.js";
import { acting, numberFor, withCorpus, withLessons } from "../options.js";
import { print, type Status } from "../output.js";

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .summary("browse the store, and experiment, in a web page")
    .description("Serve the web page on this machine alone, until Ctrl-C.")
    .option("--port <n>", "the port; 0 picks a free one", numberFor("port"), 1960);
  withCorpus(withLessons(command)).action(acting(serve));
}

async function serve(flags: CorpusFlags & { readonly port: number; readonly lessons?: string }): Promise<Status> {
  const { listen } = await import("../../server/server.js");
  const server = await listen(await openStore(flags), flags.port, flags.lessons);
  // The signal handlers are in place before the URL is printed, so a script may stop the server once it reads the URL.
  const stopped = new Promise((stop) => process.once("SIGINT", stop).once("SIGTERM", stop));
  await print([
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    `Showing ${flags.corpus}. Ctrl-C stops the server.`,
  ]);
  await stopped;
  // Closing a connection also ends the worker that was running for it.
  server.close();
  server.closeAllConnections();
  return 0;
}
