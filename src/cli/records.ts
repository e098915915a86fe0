// How records and runs look on a terminal.
import { type Judgement, VERDICTS, type Verdict } from "../core/agreement.js";
import type { RunReport } from "../core/outcome.js";
import { clip, counted, headline, numeral, sentence } from "../core/text/words.js";
import { raising } from "../core/unfinished.js";
import type { Saved } from "../corpus/store.js";
import type { CorpusRecord } from "../experiments/record.js";
import { type Colour, hintText, paint, type Status, tell, wrap } from "./output.js";

const COLOURS: Record<Verdict, Colour> = { agree: "green", explained: "cyan", inconclusive: "yellow", disagree: "red" };

export const paintVerdict = (verdict: Verdict, width = 0): string => paint(COLOURS[verdict], verdict.padEnd(width));

export const shortId = (id: string): string => id.slice(0, 10);

export function outcomeText(run: RunReport): string {
  if (run.outcome === "value") return run.value;
  return run.outcome === "undefined" ? "undefined" : `unfinished (${run.limit})`;
}

type Judged = Judgement & Pick<CorpusRecord, "id" | "form" | "runs" | "fragment">;

/** The verdict, the id, the form and the referee's answer. */
export function recordLine({ id, form, verdict, fragment, runs: [first] }: Judged): string {
  const answer = first && first.outcome !== "unfinished" ? ` = ${clip(outcomeText(first), 30)}` : "";
  return `${paintVerdict(verdict, 12)}  ${paint("dim", shortId(id))}  ${headline(form, 60)}${answer}${fragment ? paint("dim", `  [${fragment}]`) : ""}`;
}

export function explanationLines({ verdict, explanation, runs }: Judged): string[] {
  const limit = runs.flatMap((run) => (run.outcome === "unfinished" ? [run.limit] : []))[0];
  const advice = verdict === "inconclusive" && limit ? hintText(raising(limit)).map(sentence) : [];
  return explanation ? wrap([explanation, ...advice].join(" "), "    ") : [];
}

/** Counts verdicts. */
export class Tally {
  private readonly counts = new Map<Verdict, number>();
  total = 0;

  add({ verdict }: Judgement): void {
    this.counts.set(verdict, (this.counts.get(verdict) ?? 0) + 1);
    this.total++;
  }

  get status(): Status {
    return this.counts.has("disagree") ? 1 : 0;
  }

  /** "5 forms: 4 agree, 1 explained" */
  describe(noun: string): string {
    const parts = VERDICTS.flatMap((verdict) => {
      const n = this.counts.get(verdict);
      return n ? [`${numeral(n)} ${paintVerdict(verdict)}`] : [];
    });
    return [counted(this.total, noun), ...(parts.length > 0 ? [parts.join(", ")] : [])].join(": ");
  }
}

/** Reports where a new run contradicts a stored one. */
export function reportConflicts({ conflict }: Saved): Status {
  if (conflict) tell(conflict);
  return conflict ? 1 : 0;
}
