// Where the steps went: a bar for each function, dearest first.
import { clip, counted, numeral } from "../../src/core/text/words.js";
import type { AnswerOf } from "../../src/experiments/page.js";
import { Diagnostics } from "../parts/diagnostics.js";

const MOST_BARS = 60;

export function ProfileChart({ profile: { functions, run, problem } }: { profile: AnswerOf<"profile"> }) {
  const costs = functions.filter(({ steps }) => steps > 0);
  const most = costs[0]?.steps ?? 1;
  return (
    <>
      {problem && <Diagnostics items={[problem]} />}
      <div class="card">
        <table class="profile">
          <caption>
            {counted(run.steps, "step")} in all. A function's are its own, without those of the functions that it calls.
          </caption>
          <thead>
            <tr>
              <th scope="col">Function</th>
              <th scope="col">Share</th>
              <th scope="col">Steps</th>
              <th scope="col">Calls</th>
            </tr>
          </thead>
          <tbody>
            {costs.slice(0, MOST_BARS).map(({ function: name, calls, steps }) => (
              <tr key={name}>
                <th scope="row">{name === null ? "the form itself" : <code>{clip(name, 40)}</code>}</th>
                <td>
                  <span class="share" style={{ width: `calc((100% - 4rem) * ${steps / most})` }} />{" "}
                  {((100 * steps) / run.steps).toFixed(1)}%
                </td>
                <td>{numeral(steps)}</td>
                <td>{numeral(calls)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {costs.length > MOST_BARS && <p class="quiet">and {counted(costs.length - MOST_BARS, "cheaper function")}</p>}
    </>
  );
}
