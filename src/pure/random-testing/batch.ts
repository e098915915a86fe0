// One worker's share of a search.
import fc from "fast-check";
import { limitsOf } from "../../core/request.js";
import type { Diagnostic } from "../../core/text/diagnostic.js";
import { readPure } from "../jobs/load.js";
import type { TestProgram } from "./generate.js";
import { asSaved, Programs, programText } from "./programs.js";
import { type Findings, type Found, SEARCH_FUEL, type SearchRequest, sortOf } from "./request.js";
import { type Failure, TESTS, TestCase, type TestSetup } from "./theorems.js";
import { cluesIn } from "./vocabulary.js";

export function searchBatch(request: SearchRequest, tell: (warning: Diagnostic) => void): Findings<Found> {
  const { theorem, seed, count, dropHypotheses = false, known = [] } = request;
  const { context, warnings } = readPure({ ...request, files: [], expressions: [] });
  for (const warning of warnings) tell(warning);
  const bench: TestSetup = {
    context,
    dropHypotheses,
    limits: limitsOf({ ...request, fuel: request.fuel ?? SEARCH_FUEL }),
  };
  // Only Theorem 5 needs its programs to be nice.
  const unruly = dropHypotheses || theorem !== "eval";
  const programs = new Programs(context.dialect, unruly, cluesIn(context.interpreter(), context.dialect));
  const findings: Found[] = [];

  // Each pass stops at the first kind of failure that is new, and shrinks it. The last pass gives the counts.
  for (;;) {
    const counts = { tried: 0, withValue: 0, inconclusive: 0 };
    let found: { trial: TestCase; failure: Failure } | undefined;
    const isWanted = (failure: Failure): boolean =>
      found
        ? sortOf(failure) === sortOf(found.failure)
        : ![...known, ...findings.map(sortOf)].includes(sortOf(failure));
    const passes = (program: TestProgram): boolean => {
      let trial = new TestCase(program, bench);
      let result = TESTS[theorem](trial);
      if (typeof result !== "string" && isWanted(result)) {
        // A failure counts only if the text that the user will be shown fails too.
        const saved = asSaved(program, context.dialect);
        if (saved) trial = new TestCase(saved, bench);
        const again = saved && TESTS[theorem](trial);
        result = typeof again === "object" ? again : "inconclusive";
      }
      if (!found) {
        counts.tried++;
        if (trial.referee.outcome === "value") counts.withValue++;
        if (result === "inconclusive" || (result !== "holds" && result.kind === "suspect")) counts.inconclusive++;
      }
      if (typeof result === "string" || !isWanted(result)) return true;
      found = { trial, failure: result };
      return false;
    };
    let crash: { error: unknown } | undefined;
    // fast-check would take an exception for a counterexample.
    const guarded = (program: TestProgram): boolean => {
      try {
        return crash !== undefined || passes(program);
      } catch (error) {
        crash = { error };
        return true;
      }
    };
    fc.check(fc.property(programs, guarded), { seed, numRuns: count });
    if (crash) throw crash.error;

    if (found) {
      const { trial, failure } = found;
      const runs = theorem === "naive" ? [trial.run({ engine: "naive", level: 0 })] : [];
      findings.push({ ...failure, program: programText(trial.program, context.dialect), subject: trial.subject, runs });
    }
    if (!found || found.failure.kind === "counterexample") return { ...counts, findings };
  }
}
