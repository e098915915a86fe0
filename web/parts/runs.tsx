import type { RunReport } from "../../src/experiments/record.js";
import { numeral } from "../words.js";
import { Outcome } from "./value.js";

const answerOf = (run: RunReport): string => (run.outcome === "value" ? run.value : run.outcome);

/** Each engine and level. A finished run that departs from the first finished one is marked. */
export function Runs({ runs }: { runs: readonly RunReport[] }) {
  const finished: readonly RunReport[] = runs.filter(({ outcome }) => outcome !== "unfinished");
  const differs = (run: RunReport): boolean => finished.includes(run) && answerOf(run) !== answerOf(finished[0] ?? run);
  return (
    <div class="card">
      <table class="runs" aria-label="Runs">
        <thead>
          <tr>
            <th scope="col">Engine</th>
            <th scope="col">Level</th>
            <th scope="col">Outcome</th>
            <th scope="col">Steps</th>
          </tr>
        </thead>
        <tbody>
          {runs.map((run) => (
            <tr key={`${run.engine} ${run.level}`} class={differs(run) ? "differs" : undefined}>
              <th scope="row">
                {run.engine} {run.clock !== undefined && <small>clock {numeral(run.clock)}</small>}
              </th>
              <td>{run.level}</td>
              <td>
                {differs(run) && <strong>differs </strong>}
                <Outcome run={run} />
              </td>
              <td>{numeral(run.steps)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
