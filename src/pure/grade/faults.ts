// Every distinct fault of an interpreter, and what it tolerates. One cause spoils many programs, so a failure is
// dropped if a known fault accounts for it.

import fc from "fast-check";
import { answerOf } from "../../core/outcome.js";
import { clip, counted } from "../../core/text/words.js";
import { Programs, programText } from "../random-testing/programs.js";
import type { TestSetup } from "../random-testing/theorems.js";
import { cluesIn } from "../random-testing/vocabulary.js";
import type { Dialect } from "../syntax/dialect.js";
import { causeOf, type Examiner, type Showing } from "./examine.js";
import { FEATURES, type Feature, featureOf, outermostFeature, type Trait, traitsOf } from "./features.js";
import type { Fault, Grade } from "./report.js";
import { syllabusOf } from "./syllabus.js";

const TOLERANCES: Readonly<Record<string, string>> = {
  car: "CAR",
  cdr: "CDR",
  "eq-of-pair": "EQ",
  "not-a-truth-value": "COND",
  "no-true-test": "COND",
  "argument-count": "missing arguments",
  "unbound-variable": "variables",
  "unbound-function": "named functions",
};

/** The most generated programs that are shrunk. */
const MOST_SHRUNK = 60;

export interface Plan {
  /** What the interpreter is asked to run, which may be less than the dialect that it is written in. */
  readonly taught: Dialect;
  readonly seed: number;
  readonly count: number;
  readonly deadline: number;
}

export function faultsOf(
  examiner: Examiner,
  context: TestSetup["context"],
  { taught, seed, count, deadline }: Plan,
): Pick<Grade, "faults" | "tolerates"> {
  const faults = new Map<Feature, { showing: Showing; traits: Set<Trait> }>();
  const tolerances = new Map<string, { showing: Showing; isGenerated: boolean }>();
  const syllabus = syllabusOf({ ...taught, extended: false }).map((program) => ({
    traits: traitsOf(program),
    result: examiner.examine(program),
  }));
  const passed = syllabus.filter(({ result }) => result === "right").map(({ traits }) => traits);

  const has = (traits: ReadonlySet<Trait>, some: Iterable<Trait>): boolean =>
    [...some].every((trait) => traits.has(trait));
  /** A fault accounts for a failure if what their programs have in common is never got right. */
  const isAccountedFor = (traits: ReadonlySet<Trait>): boolean =>
    [...faults.values()].some((fault) => {
      const common = [...fault.traits].filter((trait) => traits.has(trait));
      return common.length > 0 && !passed.some((right) => has(right, common));
    });
  const mayBeKnown = (traits: ReadonlySet<Trait>): boolean =>
    [...faults].some(([feature, fault]) => traits.has(feature) && has(traits, fault.traits));

  function consider(first: Showing, isGenerated: boolean): void {
    if (first.kind === "forgiving" && tolerances.has(causeOf(first) ?? "")) return;
    const showing = examiner.shrunk(first);
    if (!showing) return;
    const traits = traitsOf(showing.program);
    // A wrong value on the way can lead a run past the place where it should have stuck.
    if (isAccountedFor(traits) || (isGenerated && mayBeKnown(traits))) return;
    if (showing.kind === "forgiving") tolerances.set(causeOf(showing) ?? "", { showing, isGenerated });
    else if (!faults.has(featureOf(traits))) faults.set(featureOf(traits), { showing, traits });
  }

  for (const { result, traits } of syllabus) {
    if (performance.now() > deadline) break;
    // To confirm an endless run takes a while, and an eval that never ends has one for every program.
    if (typeof result !== "string" && !(result.run.outcome === "unfinished" && isAccountedFor(traits)))
      consider(result, false);
  }
  const programs = new Programs(taught, false, cluesIn(context.interpreter(), taught));
  let [shrunk, tried] = [0, 0];
  for (const program of fc.sample(programs, { seed, numRuns: count })) {
    if (shrunk >= MOST_SHRUNK || performance.now() > deadline) break;
    tried++;
    const traits = faults.size > 0 ? traitsOf(program) : undefined;
    const result = traits && (mayBeKnown(traits) || isAccountedFor(traits)) ? "unjudged" : examiner.examine(program);
    if (typeof result === "string" || (result.kind === "forgiving" && tolerances.has(causeOf(result) ?? ""))) continue;
    consider(result, true);
    // Only a known fault makes it safe to stop early.
    if (faults.size > 0) shrunk++;
  }

  const told = (feature: string, { program, referee, run }: Showing): Fault => ({
    feature,
    program: programText(program, context.dialect),
    expected: answerOf(referee),
    got: clip(answerOf(run), 200),
    ...(run.outcome === "undefined" && { reason: run.reason }),
  });
  // A rule that is kept when it is met head on is lost by the construct around it, which may lose every rule alike.
  const tolerates = [...tolerances].map(([cause, { showing, isGenerated }]) => {
    const feature = isGenerated ? outermostFeature(showing.program.form) : (TOLERANCES[cause] ?? cause);
    return { key: isGenerated ? feature : cause, fault: told(feature, showing) };
  });
  const isCutShort = tried < count && faults.size === 0;
  return {
    faults: [
      ...[...faults].map(([feature, { showing }]) => ({ ...told(feature, showing), advice: FEATURES[feature] })),
      ...(isCutShort
        ? [{ feature: "time limit", advice: `it was so slow that only ${counted(tried, "program")} could be tried` }]
        : []),
    ],
    tolerates: tolerates
      .filter(({ key }, i) => tolerates.findIndex((other) => other.key === key) === i)
      .map(({ fault }) => fault),
  };
}
