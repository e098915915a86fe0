// One worker's share of random testing: fast-check generates programs, tests a theorem on each, and shrinks a failure.
import fc from "fast-check";
import { limitsOf } from "../../core/request.js";
import type { Diagnostic } from "../../core/text/diagnostic.js";
import { readPure } from "../jobs/load.js";
import type { TestProgram } from "./generate.js";
import { asSaved, Programs, programText } from "./programs.js";
import { type BatchFinding, categoryOf, type Findings, SEARCH_FUEL, type SearchRequest } from "./request.js";
import { TESTS, TestCase, type TestFailure, type TestSetup } from "./theorems.js";
import { cluesIn } from "./vocabulary.js";

/**
 * Tests the theorem on `count` programs, and returns at most one shrunk finding of each category that is not already known.
 */
export function searchBatch(request: SearchRequest, tell: (warning: Diagnostic) => void): Findings<BatchFinding> {
  const { theorem, seed, count, dropHypotheses = false, known = [] } = request;
  const { context, warnings } = readPure({ ...request, files: [], expressions: [] });
  for (const warning of warnings) tell(warning);
  const setup: TestSetup = {
    context,
    dropHypotheses,
    limits: limitsOf({ ...request, fuel: request.fuel ?? SEARCH_FUEL }),
  };
  // Only Theorem 5 needs its programs to be nice.
  const mayBreakHypotheses = dropHypotheses || theorem !== "eval";
  const programs = new Programs(context.dialect, mayBreakHypotheses, cluesIn(context.interpreter(), context.dialect));
  const findings: BatchFinding[] = [];

  // Each pass stops at the first kind of failure that is new, and shrinks it. The last pass gives the counts.
  for (;;) {
    const counts = { tried: 0, withValue: 0, inconclusive: 0 };
    let found: { testCase: TestCase; failure: TestFailure } | undefined;
    // While a failure is being shrunk, only failures of its own category count. Before that, any new category does.
    const isWanted = (failure: TestFailure): boolean =>
      found
        ? categoryOf(failure) === categoryOf(found.failure)
        : ![...known, ...findings.map(categoryOf)].includes(categoryOf(failure));
    const passes = (program: TestProgram): boolean => {
      let testCase = new TestCase(program, setup);
      let result = TESTS[theorem](testCase);
      if (typeof result !== "string" && isWanted(result)) {
        // A failure counts only if the text that the user will be shown fails too.
        const saved = asSaved(program, context.dialect);
        if (saved) testCase = new TestCase(saved, setup);
        const again = saved && TESTS[theorem](testCase);
        result = typeof again === "object" ? again : "inconclusive";
      }
      if (!found) {
        counts.tried++;
        if (testCase.referee.outcome === "value") counts.withValue++;
        if (result === "inconclusive" || (result !== "holds" && result.kind === "suspect")) counts.inconclusive++;
      }
      if (typeof result === "string" || !isWanted(result)) return true;
      found = { testCase, failure: result };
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
      const { testCase, failure } = found;
      const runs = theorem === "naive" ? [testCase.run({ engine: "naive", level: 0 })] : [];
      findings.push({
        ...failure,
        program: programText(testCase.program, context.dialect),
        subject: testCase.subject,
        runs,
      });
    }
    if (!found || found.failure.kind === "counterexample") return { ...counts, findings };
  }
}
