import { existsSync } from "node:fs";
import type { Command } from "commander";
import { bundledInterpreter } from "../../core/bundled.js";
import { type Columns, csvHeading, csvRows } from "../../core/text/csv.js";
import { formatDiagnostic, refuse, worded } from "../../core/text/diagnostic.js";
import type { Source } from "../../core/text/source.js";
import { allOf, clip, counted } from "../../core/text/words.js";
import { readSource } from "../../host/files.js";
import { programsUnder } from "../../host/folders.js";
import { gradeAll } from "../../host/grade.js";
import { collect, perform } from "../../host/workers.js";
import { type Fault, GRADING, type Grade, type GradeRequest } from "../../pure/language.js";
import { asFlag } from "../hints.js";
import { conventionNamed, fileOrBundledInterpreter } from "../inputs.js";
import {
  acting,
  names,
  numberFor,
  outputOption,
  TABLE_HELP,
  UNUSED,
  withCommand,
  withConvention,
  withEntry,
  withJson,
  withLimits,
} from "../options.js";
import { paint, print, printHarmless, printJson, type Status, terminal, wrap, write } from "../output.js";
import {
  COLOURS,
  checkCommandCall,
  commandFeedback,
  commandRow,
  featuresOf,
  gradesByCommand,
} from "./grade-command.js";
import {
  gradescopeResults,
  junitReport,
  type MarkedSubmission,
  marked,
  RUBRIC_FOR_COMMANDS,
  RUBRIC_FOR_FILES,
} from "./grade-marks.js";

type GradeFlags = Omit<GradeRequest, "file" | "convention"> & {
  readonly command?: string;
  readonly convention?: string;
  readonly to?: "text" | "csv" | "excel" | "junit" | "gradescope";
  readonly json?: boolean;
};

export function addGrade(program: Command): void {
  const command = program
    .command("grade")
    .summary("mark a class's interpreters, or get feedback on your own")
    .description(
      "Find every distinct fault of each interpreter. One file gets feedback, and several a table. Exits 1 unless all pass.",
    )
    .argument("[paths...]", "files, folders or bundled interpreters; each file is one submission")
    .option("--given <names>", "what the teacher supplied, such as evcon,evlis; it may be borrowed freely", names)
    .option("--repairs", "show the one small edit that makes every test pass, if one is found")
    .option("--dialect <name>", "grade all in this dialect (default: the narrowest in which each works)")
    .option("--seed <n>", `for the generated programs (default: ${GRADING.seed})`, numberFor("seed"))
    .option(
      "--count <n>",
      `how many of them to try (default: ${GRADING.count}; with --command, up to ${GRADING.countForCommand})`,
      numberFor("count"),
    )
    .addOption(outputOption(TABLE_HELP, ["text", "csv", "excel", "junit", "gradescope"]));
  withCommand(withConvention(withEntry(command)), "grade this Lisp, with {} for each path", ["stack", "memory"]);
  const timeout = `the most time for a submission (default: ${GRADING.timeout}; with --command, fitted to how fast it starts)`;
  withLimits(withJson(command), { fuel: UNUSED, timeout, size: UNUSED }).action(acting(grade));
}

const COLUMNS: Columns<Grade> = {
  file: ({ file }) => file,
  result: ({ result }) => result,
  dialect: ({ dialect }) => dialect,
  entry: ({ entry }) => entry,
  faults: ({ faults }) => featuresOf(faults),
  tolerates: ({ tolerates }) => featuresOf(tolerates),
  borrowed: ({ borrowed }) => borrowed.join(" "),
  unused: ({ unused }) => unused.join(" "),
  diagnostic: ({ diagnostics: [first] = [] }) => first && formatDiagnostic(first).split("\n")[0],
};

/** A file that exists but is out of reach is left to `readSource`, which says why. */
function readSubmission(path: string): Source {
  if (existsSync(path) || !bundledInterpreter(path)) return readSource(path);
  return { name: path, text: fileOrBundledInterpreter(path).text };
}

async function grade(paths: string[], { to: format = "text", json, command, ...flags }: GradeFlags): Promise<Status> {
  const settings = { ...flags, convention: conventionNamed(flags.convention) };
  if (json && format !== "text") refuse(`--json and --to ${format} ask for different formats`, "leave one of them out");
  if (command !== undefined) checkCommandCall(command, paths, flags);
  else if (paths.length === 0) refuse("there is nothing to grade", "name a file or a folder, or give --command");
  for (const path of paths) if (path !== "-" && !existsSync(path)) fileOrBundledInterpreter(path); // or says that it is missing
  if (settings.dialect !== undefined)
    await collect(perform("survey", { files: [], expressions: [], dialect: settings.dialect }));
  const files = paths.flatMap(programsUnder);
  const isOne = files.length <= 1 && files[0] === paths[0];
  const grades =
    command === undefined
      ? gradeAll(files, readSubmission, settings, terminal)
      : gradesByCommand(command, files, settings);
  if (format === "junit" || format === "gradescope") return printMarks(grades, format, command !== undefined);
  const width = Math.min(48, Math.max(...files.map((file) => file.length)));
  const counts = { passes: 0, fails: 0, unreadable: 0 };
  if (format !== "text") await write(csvHeading(COLUMNS, format));
  else if (!json && !isOne)
    await print(paint("dim", `${"file".padEnd(width)}  result      ${command === undefined ? "dialect   " : ""}notes`));
  for await (const each of grades) {
    counts[each.result]++;
    if (json) await printJson([each]);
    else if (format !== "text") await write(csvRows(COLUMNS, [each], format));
    else if (command !== undefined) await printHarmless(isOne ? commandFeedback(each) : [commandRow(each, width)]);
    else await printHarmless(isOne ? feedback(each) : [row(each, width)]);
  }
  if (!json && format === "text" && !isOne) {
    await print(
      `${counted(files.length, "submission")}: ${counts.passes} pass, ${counts.fails} fail, ${counts.unreadable} unreadable. Grade one file for its feedback.`,
    );
  }
  return counts.fails + counts.unreadable === 0 ? 0 : 1;
}

async function printMarks(
  grades: AsyncIterable<Grade>,
  format: "junit" | "gradescope",
  isCommand: boolean,
): Promise<Status> {
  const submissions: MarkedSubmission[] = [];
  let status: Status = 0;
  for await (const each of grades) {
    if (each.result !== "passes") status = 1;
    submissions.push(
      isCommand ? marked(each, RUBRIC_FOR_COMMANDS, commandFeedback) : marked(each, RUBRIC_FOR_FILES, feedback),
    );
  }
  const lines = format === "junit" ? junitReport(submissions) : submissions.map(gradescopeResults);
  await write(`${lines.join("\n")}\n`);
  return status;
}

function row(
  {
    file,
    result,
    dialect,
    implements: judgedAs,
    entry,
    faults,
    tolerates,
    borrowed,
    unused,
    diagnostics: [first] = [],
  }: Grade,
  width: number,
): string {
  const helpers = borrowed.filter(
    (name) => !/^c[ad]+r$/.test(name) && !faults.some(({ feature }) => feature === `borrowed ${name}`),
  );
  const notes = [
    result === "unreadable" && first && `${first.place ? `line ${first.place.line}: ` : ""}${first.message}`,
    featuresOf(faults),
    judgedAs && `judged as ${judgedAs}`,
    entry && `its eval is ${entry}`,
    tolerates.length > 0 && `tolerates ${featuresOf(tolerates)}`,
    helpers.length > 0 && `borrows ${helpers.join(", ")}`,
    unused.length > 0 && `never uses ${clip(unused.join(", "), 60)}`,
  ];
  return `${file.replace(/\s/g, " ").padEnd(width)}  ${paint(COLOURS[result], result.padEnd(10))}  ${(result === "unreadable" ? "" : dialect).padEnd(8)}  ${notes.filter(Boolean).join("; ")}`;
}

/** A fault's feature and advice. Its place follows, as a diagnostic. */
function headingOf({ feature, advice, place }: Fault): string[] {
  const heading = `${paint("red", feature)}: ${advice}.`;
  if (!place) return [heading];
  return [heading, formatDiagnostic({ severity: "note", message: "the fault is most likely here", place, notes: [] })];
}

const outcomeInWords = (got: string | undefined): string =>
  got === "unfinished" || got === "undefined" ? `is ${got}` : `gives ${got}`;

/** The call of eval that went wrong, and the edit that mends it. */
function findingsOf({ call, repair }: Fault): string[] {
  const lines: string[] = [];
  if (call) {
    lines.push(
      `    The innermost call of eval that goes wrong is given ${call.expression} and the environment ${call.environment}.`,
      `    It should give ${call.expected}, but ${outcomeInWords(call.got)}.`,
    );
  }
  if (repair) lines.push(`    Every test passes with ${repair.to} in place of ${repair.from}.`);
  return lines;
}

function feedback({
  file,
  result,
  dialect,
  implements: judgedAs = `${dialect} LISP`,
  entry,
  faults,
  tolerates,
  borrowed,
  unused,
  lacksEval,
  diagnostics = [],
}: Grade): string[] {
  const whyNotGraded = lacksEval ? "has no eval to grade" : "is unreadable";
  const shown = ({ program, expected, got, reason }: Fault): string[] =>
    program === undefined
      ? []
      : [
          "",
          ...program.split("\n").map((line) => `      ${line}`),
          "",
          `    should give ${expected}, but ${outcomeInWords(got)}${reason ? ` (${reason})` : ""}`,
        ];
  const entryFlag = entry && ` --entry ${/^[\w.-]+$/.test(entry) ? entry : "ENTRY"}`;
  const flags = `--level 1 --interpreter ${/^[\w./-]+$/.test(file) ? file : "FILE"}${entryFlag ?? ""}`;
  const paragraphs = [
    [
      `${file} ${paint(COLOURS[result], result === "unreadable" ? whyNotGraded : result)}${result === "unreadable" ? "" : `, as ${judgedAs}`}${entry ? `, with ${entry} for its eval` : ""}.`,
    ],
    ...diagnostics.map((problem) => [formatDiagnostic(worded(problem, asFlag))]),
    ...faults.map((fault) => [...headingOf(fault), ...shown(fault), ...findingsOf(fault)]),
    faults.some(({ program }) => program)
      ? [`To watch one go wrong, save it and run: evalquote trace --calls ${flags} PROGRAM`]
      : [],
    tolerates.length > 0 ? ["It gives a value to these programs, which have none. That is no fault:"] : [],
    tolerates.map(
      ({ program = "", got }) => `    ${program.replace(/^#.*\n/, "").replaceAll("\n", "  ")}  gives ${got}`,
    ),
    borrowed.length > 0 ? wrap(`Borrowed from int and the library: ${allOf(borrowed)}.`, "") : [],
    unused.length > 0 ? wrap(`Defined and never used: ${allOf(unused)}.`, "") : [],
  ];
  return paragraphs.filter((lines) => lines.length > 0).flatMap((lines, i) => (i > 0 ? ["", ...lines] : lines));
}
