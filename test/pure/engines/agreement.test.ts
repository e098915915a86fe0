import { describe, expect, test } from "vitest";
import { answerOf } from "../../../src/core/outcome.js";
import { programText } from "../../../src/pure/random-testing/programs.js";
import { DIALECTS, trials } from "../random-testing/searching.js";

describe.each(DIALECTS)("on generated %s programs, nice or not", (dialect) => {
  const finished = trials(500, { dialect, unruly: true, seed: 2 }).filter(
    ({ referee }) => referee.outcome !== "unfinished",
  );
  const allows = ({ subject }, what) => subject.caveats().some((caveat) => caveat.allows === what);
  const isConfused = ({ referee }) => ["function-as-data", "data-as-function"].includes(referee.cause);
  const meetsHypotheses = (trial) => !allows(trial, "anything") && !allows(trial, "more-defined") && !isConfused(trial);

  /** Holds `way` against the referee, and makes sure that there is something to hold. */
  function compare(some, way, view, least = 250) {
    expect(some.length).toBeGreaterThan(least);
    for (const trial of some) {
      expect(view(trial.run(way)), programText(trial.program, trial.setup.context.dialect)).toEqual(
        view(trial.referee),
      );
    }
  }

  test.each(["compiled", "calculus", "clocked"])("%s has the referee's outcome, reason and steps", (engine) => {
    compare(finished, { engine, level: 0 }, (run) => [answerOf(run), run.reason, run.steps]);
  });

  test("native has the referee's outcome and steps, if the hypotheses hold and there is no μ", () => {
    const some = finished.filter((trial) => meetsHypotheses(trial) && !allows(trial, "steps"));
    compare(some, { engine: "native", level: 0 }, (run) => [answerOf(run), run.steps]);
  });

  test.each([
    ["native", 0],
    ["compiled", 1],
  ])("%s at level %i has the referee's outcome if the hypotheses hold, and else keeps its value", (engine, level) => {
    compare(finished.filter(meetsHypotheses), { engine, level }, answerOf);
    const valued = finished.filter((trial) => trial.referee.outcome === "value" && !allows(trial, "anything"));
    compare(valued, { engine, level }, answerOf, 150);
  });
});
