// The entry point of the command line.
import type { Worker } from "node:worker_threads";
import { Command, CommanderError } from "commander";
import { InputError } from "../core/text/diagnostic.js";
import { errorCode } from "../host/files.js";
import { packageFile } from "../host/package.js";
import { adopt } from "../host/pool.js";
import { addCheck } from "./commands/check.js";
import { addCorpus } from "./commands/corpus.js";
import { addDemo } from "./commands/demo.js";
import { addDescribe } from "./commands/describe.js";
import { addEdit } from "./commands/edit.js";
import { addEquiv } from "./commands/equiv.js";
import { addGrade } from "./commands/grade.js";
import { addLsp } from "./commands/lsp.js";
import { addProfile } from "./commands/profile.js";
import { addProve } from "./commands/prove.js";
import { addRepl } from "./commands/repl.js";
import { addRun } from "./commands/run.js";
import { addSearch } from "./commands/search.js";
import { addServe } from "./commands/serve.js";
import { addSite } from "./commands/site.js";
import { addSpecialise } from "./commands/specialise.js";
import { addTower } from "./commands/tower.js";
import { addTrace } from "./commands/trace.js";
import { addTranslate } from "./commands/translate.js";
import { adviceOnUnknownCommand } from "./near-misses.js";
import { clearProgress, tell } from "./output.js";
import { warnOfRepeatedFlags } from "./repeated-flags.js";

/** The commands, under the headings that `--help` gives them. Commander's own `help` joins the last. */
const COMMANDS = {
  "Write and run programs:": [addRun, addRepl, addTranslate, addEdit, addLsp],
  "Watch eval at work:": [addTower, addTrace, addProfile, addSpecialise, addDescribe],
  "Check, refute and prove:": [addCheck, addSearch, addGrade, addProve, addEquiv],
  "Browse and share results:": [addCorpus, addServe, addSite],
  "Get started:": [addDemo],
};

/** The worker that launch.ts started. */
declare const earlyWorker: Worker | undefined;

async function main(argv: readonly string[]): Promise<void> {
  if (earlyWorker) adopt(earlyWorker);
  for (const stream of [process.stdout, process.stderr]) stream.on("error", endOnBrokenOutput);
  const { version } = JSON.parse(packageFile("package.json").text) as { version: string };
  const program = new Command("evalquote")
    .description("A workbench for McCarthy's eval.")
    .version(version)
    .exitOverride()
    .addHelpText(
      "after",
      "\nExample:\n  evalquote tower -e 'ff[x] = [atom[x] -> x; T -> ff[car[x]]]' -e 'ff[((A) B)]'",
    );
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  // These settings come after the commands, which would otherwise inherit them.
  program.helpCommand("help [command]", "show a command's arguments and flags");
  program.configureHelp({ subcommandTerm: (command) => command.name() });
  warnOfRepeatedFlags(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof InputError) error.diagnostics.forEach(tell);
    else if (!(error instanceof CommanderError)) {
      const message = `evalquote itself failed: ${error instanceof Error ? error.message : error}`;
      tell({ severity: "error", message, notes: ["this is a bug; please report it with the input"] });
    }
    const isUnknown = error instanceof CommanderError && error.code === "commander.unknownCommand";
    const advice = isUnknown ? adviceOnUnknownCommand(program) : undefined;
    if (advice) tell({ severity: "note", message: advice, notes: [] });
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  }
  clearProgress();
}

/** What a shell reports for a tool that SIGPIPE ended. */
const CUT_SHORT = 141;

/** A reader such as `head` that has had enough needs no message, but the work is not done. A full disk needs one. */
function endOnBrokenOutput(error: Error): never {
  if (errorCode(error) === "EPIPE" || errorCode(error) === "ECONNRESET") process.exit(CUT_SHORT);
  process.stderr.write(`evalquote: error: cannot write the output: ${error.message}\n`);
  process.exit(2);
}

void main(process.argv);
