import { type Command, Option } from "commander";
import { VERDICTS } from "../../core/agreement.js";
import type { LimitOptions } from "../../core/request.js";
import { type CsvFormat, csvHeading, csvRows } from "../../core/text/csv.js";
import { type Diagnostic, refuse } from "../../core/text/diagnostic.js";
import { clip, numeral } from "../../core/text/words.js";
import { type CorpusRecord, type Filter, withoutTexts } from "../../experiments/record.js";
import { type CorpusFlags, openStore, warnIfMissing } from "../inputs.js";
import { acting, outputOption, TABLE_HELP, timeoutFor, withCorpus, withJson, withLimits } from "../options.js";
import {
  paint,
  print,
  printHarmless,
  printJson,
  type Status,
  showProgress,
  tell,
  terminal,
  worst,
  write,
} from "../output.js";
import { explanationLines, outcomeText, paintVerdict, recordLine, Tally } from "../records.js";
import { CHECK_FUEL_HELP } from "./check.js";

export function addCorpus(program: Command): void {
  const corpus = program.command("corpus").summary("list, show, verify, export or import stored records");
  corpus.hook("preAction", (_, action) => {
    if (action.name() !== "import") warnIfMissing(corpus);
  });
  withJson(withCorpus(corpus.description("Work on the store of records."))).configureHelp({ showGlobalOptions: true });
  const add = (name: string, summary: string, description: string): Command =>
    corpus.command(name).summary(summary).description(description);
  const flags = <Own>(command: Command): Own & CorpusFlags => command.optsWithGlobals();

  withFilters(add("list", "list the records", "Print a line for each record, oldest first.")).action(
    acting((_, command) => list(flags(command))),
  );
  add("show", "show one record", "Show one record in full.")
    .argument("<id>", "its id, or enough of the start of it")
    .action(acting((id: string, _, command) => show(id, flags(command))));
  withLimits(
    add("verify", "run every record again", "Run every record again. Exits 1 on a disagreement or a damaged file."),
    { fuel: CHECK_FUEL_HELP, timeout: timeoutFor("all the runs of a record") },
  ).action(acting((_, command) => verify(flags(command))));
  withFilters(add("export", "print the records in full", "Print the records in full, for import or for a spreadsheet."))
    .addOption(outputOption(TABLE_HELP, ["jsonl", "csv", "excel"]).default("jsonl"))
    .action(acting((_, command) => exportRecords(flags(command))));
  add("import", "merge an export into the store", "Merge an export into the store. Exits 1 on a conflict.")
    .argument("<file>", "JSON Lines from `corpus export`; - is standard input")
    .action(
      acting(async (file: string, _, command) => {
        const { importInto } = await import("./corpus-import.js");
        return importInto(await openStore(flags(command)), file, flags(command).json);
      }),
    );
}

const withFilters = (command: Command): Command =>
  command
    .addOption(new Option("--verdict <verdict>", "only records with this verdict").choices(VERDICTS))
    .option("--program <name>", "only records from a program with this in its name")
    .option("--text <text>", "only records with this in their id, form, values, explanation or program's name");

/** Prints the records that pass the filter, a batch at a time. Damaged files are named, and the rest still shown. */
async function eachRecord(
  flags: CorpusFlags & Filter,
  show: (records: CorpusRecord[]) => Promise<void>,
  heading = "",
): Promise<Status> {
  const { Catalogue, recordIn } = await import("../../corpus/catalogue.js");
  const { entries, problems } = await new Catalogue(await openStore(flags)).select(flags);
  await write(heading);
  for (let start = 0; start < entries.length; start += 200) await show(entries.slice(start, start + 200).map(recordIn));
  problems.forEach(tell);
  return problems.length > 0 ? 2 : 0;
}

async function list(flags: CorpusFlags & Filter): Promise<Status> {
  const tally = new Tally();
  const status = await eachRecord(flags, (records) => {
    for (const record of records) tally.add(record);
    if (!flags.json) return printHarmless(records.map(recordLine));
    return printJson(records.map(withoutTexts));
  });
  if (!flags.json) await print(tally.describe("record"));
  return status;
}

async function exportRecords(flags: CorpusFlags & Filter & { readonly to: "jsonl" | CsvFormat }): Promise<Status> {
  const { to: format } = flags;
  if (format === "jsonl") return eachRecord(flags, printJson);
  if (flags.json) refuse(`--json and --to ${format} ask for different formats`, "leave one of them out");
  const { RECORD_COLUMNS: columns } = await import("../../corpus/exchange.js");
  return eachRecord(flags, (records) => write(csvRows(columns, records, format)), csvHeading(columns, format));
}

async function show(id: string, flags: CorpusFlags): Promise<Status> {
  const record = (await (await openStore(flags)).find(id)) ?? refuse(`no record in ${flags.corpus} has the id ${id}`);
  await (flags.json ? printJson([record]) : printHarmless(describe(record)));
  return 0;
}

function describe(record: CorpusRecord): string[] {
  const field = (name: string, text: string | undefined): string[] =>
    text
      ? text
          .trimEnd()
          .split("\n")
          .map((line, i) => `${paint("dim", (i === 0 ? name : "").padEnd(9))} ${line}`)
      : [];
  const runs = record.runs.map((run) => {
    const outcome = run.outcome === "undefined" ? `undefined: ${run.reason}` : clip(outcomeText(run), 1000);
    return `${run.engine.padEnd(12)}  level ${run.level}  ${numeral(run.steps).padStart(13)} steps  ${outcome}`;
  });
  return [
    ...field("id", record.id),
    ...field("form", record.form),
    ...field("expected", record.expected),
    ...field("language", [record.language, record.dialect, record.fragment].filter(Boolean).join(", ")),
    ...field("program", record.programs.join("\n")),
    ...field("bindings", record.bindings),
    ...field("library", record.library),
    ...field("runs", runs.join("\n")),
    ...field("verdict", paintVerdict(record.verdict)),
    ...explanationLines(record).map((line) => `      ${line}`),
  ];
}

async function verify(flags: CorpusFlags & LimitOptions): Promise<Status> {
  const { verifyStore } = await import("../../corpus/keep.js");
  const problems: Diagnostic[] = [];
  const tally = new Tally();
  for await (const results of verifyStore(await openStore(flags), flags, problems, terminal)) {
    for (const result of results) tally.add(result);
    const faulty = results.filter(({ verdict }) => verdict === "disagree");
    await (flags.json
      ? printJson(results)
      : printHarmless(faulty.flatMap((each) => [recordLine(each), ...explanationLines(each)])));
    showProgress({ label: "records verified", done: tally.total });
  }
  problems.forEach(tell);
  if (!flags.json) await print(tally.describe("record"));
  return worst(tally.status, problems.length > 0 ? 1 : 0);
}
