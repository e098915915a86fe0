import type { Command } from "commander";

export function addLsp(program: Command): void {
  program
    .command("lsp")
    .summary("be the language server of your own editor")
    .description("Speak the Language Server Protocol on standard input and output. An editor starts this command.")
    .option("--stdio", "changes nothing; some editors pass it")
    // The protocol's library finds this flag among the process's arguments.
    .option("--clientProcessId <pid>", "end when that process has ended")
    .action(async () => (await import("../../lsp/server.js")).serveEditor(process.stdin, process.stdout));
}
