// The parts of `grade` that are for --command: checking the call, and showing a grade in the Lisp's own spelling.
import { existsSync } from "node:fs";
import { formatDiagnostic, refuse } from "../../core/text/diagnostic.js";
import { clip, counted } from "../../core/text/words.js";
import { exchangeNotes } from "../../host/exchange-notes.js";
import type { CommandGradeSettings } from "../../host/grade-command.js";
import type { Fault, Grade, GradeRequest } from "../../pure/language.js";
import { paint, terminal } from "../output.js";

export const COLOURS = { passes: "green", fails: "red", unreadable: "yellow" } as const;

export const featuresOf = (faults: readonly Fault[]): string =>
  [...new Set(faults.map(({ feature }) => feature))].join(", ");

export function checkCommandCall(
  command: string,
  paths: readonly string[],
  { given, repairs, dialect, entry, borrow }: Pick<GradeRequest, "given" | "repairs" | "dialect" | "entry" | "borrow">,
): void {
  const forFiles = {
    "--given": given,
    "--repairs": repairs,
    "--dialect": dialect,
    "--entry": entry,
    "--no-borrow": borrow === false,
  };
  for (const [flag, value] of Object.entries(forFiles))
    if (value) refuse(`${flag} is for an eval in a file, and not for a command`, "leave it out");
  if (paths.length > 0 && !command.includes("{}"))
    refuse("the command has no {} to stand for each path", "write it as in --command 'python3 {}'");
  if (paths.length === 0 && /(^|[\s"'])\{\}/.test(command)) refuse("the command has {}, but no path is given for it");
  for (const path of paths) if (!existsSync(path)) refuse(`there is no file or folder named ${path}`);
}

export async function* gradesByCommand(
  command: string,
  paths: readonly string[],
  settings: CommandGradeSettings,
): AsyncGenerator<Grade> {
  const { gradeCommand, gradeEachByCommand } = await import("../../host/grade-command.js");
  if (paths.length === 0) yield await gradeCommand(command, undefined, settings, terminal);
  else yield* gradeEachByCommand(command, paths, settings, terminal);
}

/** The most characters of a message in a row of the table. */
const LONGEST_NOTE = 100;

export function commandRow(
  { file, result, faults, limits = [], diagnostics: [first] = [] }: Grade,
  width: number,
): string {
  const notes = [
    first && clip(first.message.replace(/\s+/g, " "), LONGEST_NOTE),
    featuresOf(faults),
    limits.length > 0 && `limits: ${featuresOf(limits)}`,
  ];
  const name = file.replace(/\s/g, " ").padEnd(width);
  return `${name}  ${paint(COLOURS[result], result.padEnd(10))}  ${notes.filter(Boolean).join("; ")}`.trimEnd();
}

/** A longer program is not shown. --json has it. */
const LONGEST_PROGRAM = 600;

function example({ program, expected, got, reason, sent = "", printed }: Fault): string[] {
  if (program === undefined) return [];
  const outcome = `should give ${expected}, but gives ${got}${reason ? ` (${reason})` : ""}`;
  const exchange = printed ? exchangeNotes(sent, printed).map((note) => `    ${note}`) : [];
  return ["", `      ${clip(program, LONGEST_PROGRAM)}`, "", `    ${outcome}`, ...exchange];
}

export function commandFeedback({
  file,
  result,
  implements: judgedAs,
  faults,
  limits = [],
  passed,
  diagnostics = [],
}: Grade): string[] {
  const verdict = paint(COLOURS[result], result === "unreadable" ? "could not be graded" : result);
  const tally =
    passed &&
    `It got ${counted(passed.programs, "program")} right${passed.int ? ", and the last was int, McCarthy's eval" : ""}.`;
  const paragraphs = [
    [`${file} ${verdict}${judgedAs ? `, as ${judgedAs}` : ""}.`, ...(tally ? [tally] : [])],
    ...diagnostics.map((problem) => [formatDiagnostic(problem)]),
    ...faults.map((fault) => [`${paint("red", fault.feature)}: ${fault.advice}.`, ...example(fault)]),
    ...limits.map((limit) => [
      `${paint("yellow", limit.feature)} (a limit, and no fault): ${limit.advice}.`,
      ...example(limit),
    ]),
  ];
  return paragraphs.flatMap((lines, i) => (i > 0 ? ["", ...lines] : lines));
}
