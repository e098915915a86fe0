import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../syntax/diagnostic.js";
import { errorCode } from "../syntax/files.js";
import { packagePath } from "../translate/bundled.js";
import { addCheck } from "./check.js";
import { addCorpus } from "./corpus.js";
import { addDemo } from "./demo.js";
import { addEdit } from "./edit.js";
import { addEquiv } from "./equiv.js";
import { clearProgress, tell } from "./output.js";
import { addRepl } from "./repl.js";
import { addRun } from "./run.js";
import { addSearch } from "./search.js";
import { addServe } from "./serve.js";
import { addTower } from "./tower.js";
import { addTrace } from "./trace.js";
import { addTranslate } from "./translate.js";

const COMMANDS = [
  addTranslate,
  addRun,
  addCheck,
  addTower,
  addTrace,
  addSearch,
  addEquiv,
  addRepl,
  addEdit,
  addCorpus,
  addServe,
  addDemo,
];

async function main(argv: readonly string[]): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", endOnBrokenOutput);
  const { version } = JSON.parse(readFileSync(packagePath("package.json"), "utf8")) as { version: string };
  const program = new Command("evalquote")
    .description("A workbench for McCarthy's eval.")
    .version(version)
    .exitOverride()
    .addHelpText(
      "after",
      "\nExample:\n  evalquote tower -e 'ff[x] = [atom[x] -> x; T -> ff[car[x]]]' -e 'ff[((A B) C)]'",
    );
  for (const add of COMMANDS) add(program);
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof InputError) error.diagnostics.forEach(tell);
    else if (!(error instanceof CommanderError)) {
      const message = `evalquote itself failed: ${error instanceof Error ? error.message : error}`;
      tell({ severity: "error", message, notes: ["this is a bug; please report it with the input"] });
    }
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  }
  clearProgress();
}

/** A reader such as `head` has had enough, which is no fault. Anything else, such as a full disk, is. */
function endOnBrokenOutput(error: Error): never {
  if (errorCode(error) === "EPIPE") process.exit(0);
  process.stderr.write(`evalquote: error: cannot write the output: ${error.message}\n`);
  process.exit(2);
}

void main(process.argv);
