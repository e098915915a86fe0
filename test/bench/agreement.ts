// The compiled engine against the referee, on a million generated programs: the outcome, its reason and the steps.
import { answerOf } from "../../src/core/outcome.js";
import { programText } from "../../src/pure/random-testing/programs.js";
import { DIALECTS, trials } from "../pure/random-testing/searching.js";
import { row, table, whole } from "./measure.js";

const BATCH = 5000;
const view = (run) => JSON.stringify([answerOf(run), run.reason, run.steps]);

/** A program on which the referee meets a limit is no evidence, so it is not counted. */
export function compareWithReferee({ quick }) {
  const wanted = (quick ? 50_000 : 1_000_000) / DIALECTS.length;
  table("The compiled engine beside the referee", "dialect", "programs that agree", "with a value");
  for (const dialect of DIALECTS) {
    let agreed = 0;
    let valued = 0;
    for (let seed = 1; agreed < wanted; seed++) {
      for (const trial of trials(BATCH, { dialect, unruly: true, seed })) {
        if (trial.referee.outcome === "unfinished") continue;
        if (view(trial.run({ engine: "compiled", level: 0 })) !== view(trial.referee))
          throw new Error(`the engines differ on\n${programText(trial.program, trial.setup.context.dialect)}`);
        agreed++;
        if (trial.referee.outcome === "value") valued++;
      }
    }
    row(dialect, whole(agreed), whole(valued));
  }
}
