import { answerOf, isFinished, type RunReport } from "../../src/core/outcome.js";
import { numeral } from "../../src/core/text/words.js";
import { factor } from "./steps-chart.js";
import { Outcome } from "./value.js";

/** An outcome longer than this is not repeated down the table. */
const MOST_REPEATED = 40;

const wordsOf = (run: RunReport): string => (run.outcome === "undefined" ? `⊥ ${run.reason}` : answerOf(run));

const repeats = (run: RunReport, above: RunReport | undefined): boolean =>
  above !== undefined && wordsOf(run).length > MOST_REPEATED && wordsOf(run) === wordsOf(above);

interface Props {
  readonly runs: readonly RunReport[];
  /** In a tower each run is one level above the last, and is compared with it. */
  readonly isTower?: boolean;
  /** What the runs counted. A law's runs count cases. */
  readonly unit?: string;
}

/** Each engine and level. A finished run that departs from the first finished one is marked. */
export function Runs({ runs, isTower, unit = "Steps" }: Props) {
  const finished: readonly RunReport[] = runs.filter(isFinished);
  const differs = (run: RunReport): boolean => finished.includes(run) && answerOf(run) !== answerOf(finished[0] ?? run);
  return (
    <div class="card">
      <table class="runs" aria-label="Runs">
        <thead>
          <tr>
            <th scope="col">Engine</th>
            <th scope="col">Level</th>
            <th scope="col">Outcome</th>
            <th scope="col">{unit}</th>
            {isTower && <th scope="col">Factor</th>}
          </tr>
        </thead>
        <tbody>
          {runs.map((run, index) => (
            <tr key={`${run.engine} ${run.level}`} class={differs(run) ? "differs" : undefined}>
              <th scope="row">
                {run.engine} {run.clock !== undefined && <small>clock {numeral(run.clock)}</small>}
              </th>
              <td>{run.level}</td>
              <td>
                {differs(run) && <strong>differs </strong>}
                {repeats(run, runs[index - 1]) ? <span class="quiet">the same as above</span> : <Outcome run={run} />}
              </td>
              <td>{numeral(run.steps)}</td>
              {isTower && <td>{factor(runs[index - 1], run)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
