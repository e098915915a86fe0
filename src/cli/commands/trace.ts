import type { Command } from "commander";
import { languageOf } from "../../core/request.js";
import type { TraceStep } from "../../core/subject.js";
import { refuse } from "../../core/text/diagnostic.js";
import type { CallsRequest } from "../../experiments/calls/calls.js";
import { MOST_CALLS } from "../../experiments/calls/tree.js";
import { indentFor } from "../../experiments/calls/wording.js";
import type { TraceRequest } from "../../experiments/trace.js";
import { type Listener, perform } from "../../host/workers.js";
import { type ProgramFlags, requestAtLevel } from "../inputs.js";
import { latexTracer } from "../latex-trace.js";
import { acting, names, numberFor, outputOption, withLimits, withProgram, withUnder } from "../options.js";
import { paint, print, printJson, type Status, tell, terminal } from "../output.js";
import { withProgramIo } from "../program-io.js";
import { printRun } from "./run.js";

const LENGTH_ON_TERMINAL = 1000;

export function addTrace(program: Command): void {
  const command = program
    .command("trace")
    .summary("show the computation, rule by rule or call by call")
    .description("Show each form's computation, rule by rule, with premises indented, and then its value.")
    .argument("[files...]", "read as one program; - is standard input")
    .option("--calls", "show a tree of calls and their values: your functions, or above level 0 eval's")
    .option("--only <names>", "show the calls of these functions, such as eval,assoc (repeatable)", names)
    .option(
      "--engine <name>",
      "calculus (the default), or clocked for a derivation tree; in destructive Lisp, reduction",
    )
    .option("--level <n>", "run under the interpreter, n deep, and trace that (default: 0)", numberFor("level"))
    .option("--clock <n>", "the clocked engine's clock", numberFor("clock"))
    .option("--depth <n>", "leave out premises or calls deeper than this", numberFor("depth"))
    .option(
      "--length <n>",
      `the most rewrites or calls shown (default: ${LENGTH_ON_TERMINAL} on a terminal; otherwise all rewrites, or ${MOST_CALLS} calls)`,
      numberFor("length"),
    )
    .option("--full", "do not fold long alists, constants and memories")
    .addOption(
      outputOption("latex needs amsmath; m writes the code in calls as M-expressions", ["text", "latex", "m"]),
    );
  withLimits(withProgram(withUnder(command))).action(
    acting((files: string[], flags: TraceFlags) =>
      withProgramIo((listener) => {
        const isTree = flags.calls || flags.only !== undefined;
        if (flags.to === (isTree ? "latex" : "m")) refuse(`--to ${flags.to} is ${isTree ? "not " : ""}for --calls`);
        const request = { ...requestAtLevel(files, flags), latex: flags.to === "latex", asCode: flags.to === "m" };
        return (isTree ? calls : trace)(request, flags.json, listener);
      }),
    ),
  );
}

type TraceFlags = ProgramFlags & { readonly to?: string; readonly calls?: boolean; readonly only?: string[] };

export async function calls(request: CallsRequest, json = false, listener: Listener = terminal): Promise<Status> {
  const length = request.length ?? (process.stdout.isTTY && !json ? LENGTH_ON_TERMINAL : undefined);
  let status: Status = 0;
  const quiet = json ? { ...listener, onSay: undefined } : listener;
  for await (const events of perform("calls", { ...request, length, shape: json ? "data" : "lines" }, quiet)) {
    for (const event of events) {
      if (event.kind === "lines") await print(event.lines);
      else if (event.kind === "call") await printJson([event.call]);
      else await printRun(event, json);
      if (event.kind === "run" && !event.ok) status = 1;
    }
  }
  return status;
}

function textLine({ depth, rule, from, to }: TraceStep): string {
  const indent = indentFor(depth);
  if (rule.startsWith("R_")) return `${indent}${paint("cyan", rule)}${from.slice(0, -1)}, ${to})`;
  return `${indent}${paint("cyan", rule)}  ${from}  ${paint("cyan", "⟶")}  ${to}`;
}

/** Each rewrite of a reduction starts where the last one ended, so that is written only once. */
function reductionLine({ rule, from, to }: TraceStep, isFirst: boolean): string {
  return `${isFirst ? `${" ".repeat(10)}${from}\n` : ""}${paint("cyan", `${rule.padEnd(7)} ⟶`)} ${to}`;
}

export async function trace(request: TraceRequest, json = false, listener: Listener = terminal): Promise<Status> {
  const length = request.length ?? (process.stdout.isTTY ? LENGTH_ON_TERMINAL : undefined);
  const isLatex = request.latex && !json;
  const inText = languageOf(request) === "pure" ? textLine : reductionLine;
  const line: typeof reductionLine = json ? (step) => JSON.stringify(step) : inText;
  const inLatex = latexTracer();
  // What a form prints would break JSON and LaTeX, and its rewrites show it anyway.
  const onSay = json || isLatex ? undefined : listener.onSay;
  let status: Status = 0;
  let isOpen = false;
  for await (const events of perform("trace", { ...request, length }, { ...listener, onSay })) {
    let lines: string[] = [];
    for (const event of events) {
      const isFirst = !isOpen;
      isOpen = event.kind === "step";
      if (isLatex) lines.push(...inLatex(event));
      else if (event.kind === "step") lines.push(line(event.step, isFirst));
      if (event.kind === "step") continue;
      await print(lines);
      lines = [];
      if (!isLatex) await printRun(event, json);
      else if (event.problem) tell(event.problem);
      if (!event.ok) status = 1;
    }
    await print(lines);
  }
  return status;
}
