// Searches and generated programs on this thread, from the sources.
import fc from "fast-check";
import { limitsOf } from "../../../src/core/request.js";
import { searchJob } from "../../../src/experiments/search.js";
import { readPure } from "../../../src/pure/jobs/load.js";
import { Programs } from "../../../src/pure/random-testing/programs.js";
import { SEARCH_FUEL } from "../../../src/pure/random-testing/request.js";
import { TestCase } from "../../../src/pure/random-testing/theorems.js";

const searchBatch = await searchJob();

export const DIALECTS = ["strict", "lenient", "funarg", "lenient,funarg", "extended"];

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
  const { context } = readPure({ files: [], expressions: [], dialect });
  const bench = { context, limits: limitsOf({ fuel: SEARCH_FUEL }), dropHypotheses: false };
  const programs = fc.sample(new Programs(context.dialect, unruly), { seed, numRuns: count });
  return programs.map((program) => new TestCase(program, bench));
}
