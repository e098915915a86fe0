import type { Command } from "commander";
import type { RunReport } from "../../core/outcome.js";
import { clip, headline, numeral } from "../../core/text/words.js";
import type { Store } from "../../corpus/store.js";
import type { TowerRequest } from "../../experiments/tower.js";
import { type Listener, perform } from "../../host/workers.js";
import { type CorpusFlags, openStore, type ProgramFlags, requestFrom } from "../inputs.js";
import { acting, levelsOption, withCollapse, withCorpus, withLimits, withProgram, withUnder } from "../options.js";
import { paint, print, printJson, type Status, tell, terminal, worst } from "../output.js";
import { explanationLines, outcomeText, paintVerdict, reportConflicts, shortId } from "../records.js";

export function addTower(program: Command): void {
  const command = program
    .command("tower")
    .summary("show what each level of interpretation costs")
    .description(
      "Run each form directly, under the interpreter, under the interpreter under itself, and so on. " +
        "Show the value, steps, overhead factor and time at each level, and store a record.",
    )
    .argument("[files...]", "read as one program; - is standard input")
    .addOption(levelsOption(2))
    .option("--engine <name>", "the engine at the bottom (default: compiled; in destructive Lisp, evaluator)");
  withLimits(withProgram(withCorpus(withCollapse(withUnder(command))))).action(
    acting(async (files: string[], flags: ProgramFlags & CorpusFlags) =>
      tower(await openStore(flags), requestFrom(files, flags), flags.json),
    ),
  );
}

/** In a collapsed tower, the real steps take the place of the factor. */
const WIDE = 17;

const row = (level: string, steps: string, factor: string, time: string, value: string, width = 0): string =>
  `${level.padStart(5)}  ${steps.padStart(17)}  ${factor.padStart(Math.max(8, width))}  ${time.padStart(9)}  ${value}`;

function levelRow(run: RunReport, below: RunReport | undefined): string {
  const { level, steps, ms = 0 } = run;
  if (run.outcome === "unfinished" && steps === 0 && below?.outcome === "unfinished") {
    return row(String(level), "", "", "", "not tried");
  }
  const ratio = below?.steps && run.outcome !== "unfinished" ? steps / below.steps : undefined;
  const factor = ratio === undefined ? "" : `×${ratio < 100 ? ratio.toFixed(1) : numeral(Math.round(ratio))}`;
  const time = ms < 1000 ? `${ms.toFixed(1)} ms` : `${(ms / 1000).toFixed(2)} s`;
  if (run.collapsed !== undefined) {
    const real = run.realSteps === undefined ? "?" : numeral(run.realSteps);
    return row(
      String(level),
      run.collapsed ? numeral(steps) : "not collapsed",
      real,
      time,
      clip(outcomeText(run), 60),
      WIDE,
    );
  }
  return row(String(level), numeral(steps), factor, time, clip(outcomeText(run), 60));
}

export async function tower(
  store: Store,
  request: TowerRequest,
  json = false,
  listener: Listener = terminal,
): Promise<Status> {
  const { keep } = await import("../../corpus/keep.js");
  let status: Status = 0;
  let below: RunReport | undefined;
  for await (const events of perform("tower", request, listener)) {
    for (const event of events) {
      if (event.kind === "level") {
        const { run, problem } = event;
        if (!json && run.level === 0) {
          const heading = paint(
            "dim",
            request.collapse
              ? row("level", "collapsed steps", "real steps", "time", "value", WIDE)
              : row("level", "steps", "factor", "time", "value"),
          );
          await print([`${below ? "\n" : ""}${paint("bold", headline(run.form, 100))}`, heading]);
        }
        await (json ? printJson([run]) : print(levelRow(run, run.level > 0 ? below : undefined)));
        if (problem) tell(problem);
        below = run;
        continue;
      }
      for await (const [saved] of keep(store, [[event.record]])) {
        if (!saved) continue;
        const { record } = saved;
        if (!json)
          await print([
            `${paintVerdict(record.verdict)}; stored in ${store.folder} as ${shortId(record.id)}`,
            ...explanationLines(record),
          ]);
        status = worst(status, worst(reportConflicts(saved), record.verdict === "disagree" ? 1 : 0));
      }
    }
  }
  return status;
}
