// One worker's share of a search.
import fc from "fast-check";
import { crossCheck, recordOf } from "../check.js";
import type { Host } from "../host.js";
import { readPure } from "../pure.js";
import { limitsOf } from "../request.js";
import type { Candidate } from "./generate.js";
import { type Finding, type FindingKind, type Findings, SEARCH_FUEL, type SearchRequest } from "./plan.js";
import { asSaved, Programs, programText } from "./programs.js";
import { type Bench, type Failure, TESTS, Trial } from "./theorems.js";
import { cluesIn } from "./vocabulary.js";

/** `name` is what the store will call the programs found. */
export function searchBatch(request: SearchRequest & { readonly name: string }, host: Host<Findings>): void {
  const { theorem, seed, count, dropHypotheses = false } = request;
  const { setting } = readPure({ ...request, files: [], expressions: [] });
  const bench: Bench = { setting, dropHypotheses, limits: limitsOf({ ...request, fuel: request.fuel ?? SEARCH_FUEL }) };
  // Only Theorem 5 needs its programs to be nice.
  const unruly = dropHypotheses || theorem !== "eval";
  const programs = new Programs(setting.dialect, unruly, cluesIn(setting.interpreter(), setting.dialect));
  const findings: Finding[] = [];

  // Each pass stops at the first kind of failure that is new, and shrinks it. The last pass gives the counts.
  for (;;) {
    const counts = { tried: 0, withValue: 0, inconclusive: 0 };
    let found: { trial: Trial; failure: Failure } | undefined;
    const isWanted = (kind: FindingKind): boolean =>
      found ? kind === found.failure.kind : !findings.some((finding) => finding.kind === kind);
    const passes = (program: Candidate): boolean => {
      let trial = new Trial(program, bench);
      let result = TESTS[theorem](trial);
      if (typeof result !== "string" && isWanted(result.kind)) {
        // A failure counts only if the text that the user will be shown fails too.
        const saved = asSaved(program, setting.dialect);
        if (saved) trial = new Trial(saved, bench);
        const again = saved && TESTS[theorem](trial);
        result = typeof again === "object" ? again : "inconclusive";
      }
      if (!found) {
        counts.tried++;
        if (trial.referee.outcome === "value") counts.withValue++;
        if (result === "inconclusive" || (result !== "holds" && result.kind === "suspect")) counts.inconclusive++;
      }
      if (typeof result === "string" || !isWanted(result.kind)) return true;
      found = { trial, failure: result };
      return false;
    };
    let crash: { error: unknown } | undefined;
    // fast-check would take an exception for a counterexample.
    const guarded = (program: Candidate): boolean => {
      try {
        return crash !== undefined || passes(program);
      } catch (error) {
        crash = { error };
        return true;
      }
    };
    fc.check(fc.property(programs, guarded), { seed, numRuns: count });
    if (crash) throw crash.error;

    if (found) findings.push(findingOf(found.trial, found.failure, request, host));
    if (!found || found.failure.kind === "counterexample") {
      host.emit({ ...counts, findings });
      return;
    }
  }
}

function findingOf(
  trial: Trial,
  failure: Failure,
  request: SearchRequest & { name: string },
  host: Host<never>,
): Finding {
  const runs = crossCheck(trial.subject, { timeout: 2, fuel: trial.bench.limits.fuel }, host);
  if (request.theorem === "naive") runs.push(trial.run({ engine: "naive", level: 0 }));
  const program = programText(trial.program, trial.bench.setting.dialect);
  return { ...failure, program, record: recordOf(trial.subject, runs, request.name) };
}
