import type { Command } from "commander";
import type { LimitOptions } from "../../core/request.js";
import { refuse } from "../../core/text/diagnostic.js";
import { readSource } from "../../host/files.js";
import { collect, perform } from "../../host/workers.js";
import { acting, withLimits } from "../options.js";
import type { Status } from "../output.js";

const WORDS = ["print", "up", "left", "right", "lpi", "lpo", "rpi", "rpo", "ok"];

const HELP = `
Commands, read from standard input:
  print         print the current expression
  N             go down to its Nth element
  up            go to the list that holds it
  left, right   go to the element beside it
  lpi, lpo      move its left parenthesis in or out
  rpi, rpo      move its right parenthesis in or out
  (d N)         delete its Nth element
  (i N X)       insert X as its Nth element
  ok            print the whole, and end`;

export function addEdit(program: Command): void {
  const command = program
    .command("edit")
    .summary("edit an S-expression with Mason's structure editor")
    .description("Edit an S-expression with Mason's structure editor. A file is read, and never changed.")
    .argument("[file]", "holds one S-expression")
    .option("-e, --eval <text>", "the S-expression, in place of a file")
    .addHelpText("after", HELP);
  withLimits(command).action(acting(edit));
}

async function edit(
  file: string | undefined,
  { eval: text, ...limits }: LimitOptions & { eval?: string },
): Promise<Status> {
  if ((file === undefined) === (text === undefined)) refuse("give one S-expression to edit: a file, or -e TEXT");
  if (file === "-") refuse("standard input holds the commands", "give the S-expression in a file, or with -e TEXT");
  const source = file === undefined ? { name: "<-e>", text: text ?? "" } : readSource(file);
  const { talkTo } = await import("../repl/dialogue.js");
  const { completions, needsMore } = await import("../repl/lines.js");
  await talkTo((listener) => collect(perform("edit", { ...limits, source }, listener)), {
    prompt: () => "edit> ",
    isUnfinished: needsMore,
    complete: (line) => completions(line, WORDS, []),
  });
  return 0;
}
