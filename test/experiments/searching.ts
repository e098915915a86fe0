// Searches and generated programs on this thread, from the sources.
import fc from "fast-check";
import { readPure } from "../../src/experiments/pure.js";
import { limitsOf } from "../../src/experiments/request.js";
import { searchBatch } from "../../src/experiments/search/batch.js";
import { SEARCH_FUEL } from "../../src/experiments/search/plan.js";
import { Programs } from "../../src/experiments/search/programs.js";
import { Trial } from "../../src/experiments/search/theorems.js";

export const DIALECTS = ["strict", "lenient", "funarg", "lenient,funarg"];

/** One batch of a search. `interpreter` is a text. */
export function searched({ interpreter, ...options }) {
  const reports = [];
  searchBatch(
    {
      theorem: "eval",
      seed: 1,
      name: "test",
      interpreter: interpreter && { name: "eval", text: interpreter },
      ...options,
    },
    { emit: (findings) => reports.push(findings), tell() {}, progress() {} },
  );
  return reports[0];
}

/** Generated programs, each with the referee's run. With `unruly`, some are not nice. */
export function trials(count, { dialect = "strict", unruly = false, seed = 1 } = {}) {
  const { setting } = readPure({ files: [], expressions: [], dialect });
  const bench = { setting, limits: limitsOf({ fuel: SEARCH_FUEL }), dropHypotheses: false };
  const programs = fc.sample(new Programs(setting.dialect, unruly), { seed, numRuns: count });
  return programs.map((program) => new Trial(program, bench));
}
