import { type Command, Option } from "commander";
import { counted, numeral } from "../../core/text/words.js";
import type { SearchReport } from "../../experiments/search.js";
import { searchInWorkers } from "../../host/search.js";
import { collect } from "../../host/workers.js";
import { DEFAULT_COUNT, type FindingKind, SEARCH_FUEL, type SearchRequest, THEOREMS } from "../../pure/language.js";
import { type CorpusFlags, type InterpreterFlags, interpreterFrom, openStore } from "../inputs.js";
import { acting, numberFor, withCollapse, withCorpus, withJson, withLanguage, withLimits } from "../options.js";
import { paint, print, printJson, type Status, terminal, wrap } from "../output.js";
import { reportConflicts, shortId } from "../records.js";

type SearchFlags = CorpusFlags & Omit<SearchRequest, keyof InterpreterFlags> & InterpreterFlags;

export function addSearch(program: Command): void {
  const theorems = Object.entries(THEOREMS).map(([name, statement]) => `  ${name.padEnd(14)}${statement}`);
  const command = program
    .command("search")
    .summary("test a theorem, or your own eval, on generated programs")
    .description(
      "Test a theorem on generated programs, then shrink and store what refutes it. Exits 1 on a counterexample or a suspect.",
    )
    .addOption(new Option("--theorem <name>", "the theorem to test").choices(Object.keys(THEOREMS)).default("eval"))
    .option("--seed <n>", "repeats a search (default: a random one, which is printed)", numberFor("seed"))
    .option("--count <n>", "how many programs to try", numberFor("count"), DEFAULT_COUNT)
    .option("--drop-hypotheses", "also try programs that break the conditions of eval or alist")
    .showHelpAfterError("To test an eval of your own, use --interpreter FILE.")
    .addHelpText("after", `\nTheorems:\n${theorems.join("\n")}`);
  const fuel = `the most steps at level 0 (default: ${SEARCH_FUEL})`;
  withCollapse(command, "the same as --theorem collapse");
  withLimits(withLanguage(withJson(withCorpus(command))), { fuel }).action(acting(searchAndStore));
}

async function searchAndStore(flags: SearchFlags): Promise<Status> {
  const { keep } = await import("../../corpus/keep.js");
  const store = await openStore(flags);
  const report = await searchInWorkers({ ...flags, ...interpreterFrom(flags) }, terminal);
  (await collect(keep(store, [report.findings.map(({ record }) => record)]))).forEach(reportConflicts);
  const findings = report.findings.map(({ record, ...finding }) => ({ ...finding, id: record.id }));
  await (flags.json ? printJson([{ ...report, findings }]) : print(describe(report)));
  return findings.length > 0 ? 1 : 0;
}

const HEADINGS: Record<FindingKind, string> = {
  counterexample: "Counterexample",
  suspect: "Suspect, which is not a refutation",
  "not-nice": "Counterexample, with functions and data not kept apart",
  "captured-name": "Counterexample, with a name that eval takes for its own",
};

function describe({ theorem, seed, tried, withValue, inconclusive, findings }: SearchReport): string[] {
  return [
    paint("bold", THEOREMS[theorem]),
    `Tried ${counted(tried, "program")} from seed ${seed}: ${numeral(withValue)} had a value, ${numeral(inconclusive)} were inconclusive.`,
    ...(findings.length === 0 ? [paint("green", "No counterexample.")] : []),
    ...findings.flatMap(({ kind, program, explanation, record }) => [
      "",
      `${paint("red", HEADINGS[kind])} (stored as ${shortId(record.id)}):`,
      "",
      ...program.split("\n").map((line) => `    ${line}`),
      "",
      ...wrap(explanation, ""),
    ]),
  ];
}
