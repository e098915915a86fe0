// Finds the distinct faults of an interpreter, and the undefined programs that it tolerates by giving them a value. It
// runs the syllabus and then random programs, and shrinks each failure. One fault spoils many programs, so failures are
// deduplicated by their tags (features.ts): a failure is dropped if a known fault accounts for it.

import fc from "fast-check";
import { answerOf } from "../../core/outcome.js";
import { clip, counted } from "../../core/text/words.js";
import { Programs, programText } from "../random-testing/programs.js";
import type { TestSetup } from "../random-testing/theorems.js";
import { cluesIn } from "../random-testing/vocabulary.js";
import type { Dialect } from "../syntax/dialect.js";
import { workingFeatures } from "./credit.js";
import { causeOf, type Discrepancy, type Examiner } from "./examine.js";
import {
  accountsFor,
  FEATURES,
  type Feature,
  featureOf,
  hasAll,
  outermostFeature,
  type Tag,
  tagsOf,
} from "./features.js";
import type { Fault, Grade } from "./report.js";
import { syllabusOf } from "./syllabus.js";

/** For each cause of a program having no value, the feature under which tolerating it is reported. */
const FEATURE_BY_CAUSE: Readonly<Record<string, string>> = {
  car: "CAR",
  cdr: "CDR",
  "eq-of-pair": "EQ",
  "not-a-truth-value": "COND",
  "no-true-test": "COND",
  "argument-count": "missing arguments",
  "unbound-variable": "variables",
  "unbound-function": "named functions",
};

/** Once a fault is known, at most this many more failures of random programs are shrunk. */
const MOST_SHRUNK = 60;
/** The most characters of a wrong value that a report shows. */
const LONGEST_SHOWN = 200;

interface NamedFault {
  readonly feature: Feature;
  readonly discrepancy: Discrepancy;
}

export interface GradingOptions {
  /** The dialect that the interpreter is asked to run, which may be smaller than the dialect that it is written in. */
  readonly objectDialect: Dialect;
  readonly seed: number;
  /** How many random programs to try. */
  readonly count: number;
  /** When to stop, by `performance.now()`. */
  readonly deadline: number;
}

/**
 * An eval that leaves out evlis gets every primitive wrong, and has one fault. So if several features fail as they would
 * with their arguments unevaluated, those faults become one, of arguments.
 */
function withArgumentsAsOne(faults: readonly NamedFault[], examiner: Examiner): readonly NamedFault[] {
  const alike = faults.filter(({ discrepancy }) => examiner.leftArgumentsUnevaluated(discrepancy));
  // A run that merely sticks is no evidence, so the one that is shown must have a value.
  const shown = alike.find(({ discrepancy }) => discrepancy.run.outcome === "value");
  if (!shown || alike.length < 2) return faults;
  const others = faults.filter((fault) => !alike.includes(fault) && fault.feature !== "arguments");
  return [{ ...shown, feature: "arguments" }, ...others];
}

/** A shrunk program for each distinct fault, and for each kind of undefined program that is given a value. */
export function faultsOf(
  examiner: Examiner,
  context: TestSetup["context"],
  { objectDialect, seed, count, deadline }: GradingOptions,
): Pick<Grade, "faults" | "tolerates" | "works"> {
  const faults = new Map<Feature, { discrepancy: Discrepancy; tags: Set<Tag> }>();
  const tolerances = new Map<string, { discrepancy: Discrepancy; isGenerated: boolean }>();
  const syllabus = syllabusOf({ ...objectDialect, extended: false }).map((program) => ({
    tags: tagsOf(program),
    result: examiner.examine(program),
  }));
  const passed = syllabus.filter(({ result }) => result === "right").map(({ tags }) => tags);

  const isAccountedFor = (tags: ReadonlySet<Tag>): boolean =>
    [...faults.values()].some((fault) => accountsFor(fault.tags, tags, passed));
  /** Whether a program has every tag of some known fault's program, so that it may fail for the same reason. */
  const mayBeKnown = (tags: ReadonlySet<Tag>): boolean =>
    [...faults].some(([feature, fault]) => tags.has(feature) && hasAll(tags, fault.tags));

  /** Shrinks a discrepancy, and records it unless it is already known. */
  function consider(first: Discrepancy, isGenerated: boolean): void {
    if (first.kind === "forgiving" && tolerances.has(causeOf(first) ?? "")) return;
    const discrepancy = examiner.shrunk(first);
    if (!discrepancy) return;
    const tags = tagsOf(discrepancy.program);
    // This drops tolerances too: a wrong value from a known fault can lead a run past the place where it should stick.
    if (isAccountedFor(tags) || (isGenerated && mayBeKnown(tags))) return;
    if (discrepancy.kind === "forgiving") tolerances.set(causeOf(discrepancy) ?? "", { discrepancy, isGenerated });
    else if (!faults.has(featureOf(tags))) faults.set(featureOf(tags), { discrepancy, tags });
  }

  for (const { result, tags } of syllabus) {
    if (performance.now() > deadline) break;
    // Confirming an endless run is slow, and an eval that always loops has such a run for every program.
    if (typeof result !== "string" && !(result.run.outcome === "unfinished" && isAccountedFor(tags)))
      consider(result, false);
  }
  // A generated program may have a function for its value, which another Lisp prints in its own way.
  const generated = context.interpreter().foreign ? { ...objectDialect, funarg: false } : objectDialect;
  const programs = new Programs(generated, false, cluesIn(context.interpreter(), generated));
  let shrunk = 0;
  let tried = 0;
  for (const program of fc.sample(programs, { seed, numRuns: count })) {
    if (shrunk >= MOST_SHRUNK || performance.now() > deadline) break;
    tried++;
    const tags = faults.size > 0 ? tagsOf(program) : undefined;
    if (tags && (mayBeKnown(tags) || isAccountedFor(tags))) continue;
    const result = examiner.examine(program);
    if (typeof result === "string" || (result.kind === "forgiving" && tolerances.has(causeOf(result) ?? ""))) continue;
    consider(result, true);
    // Stopping early must not let a faulty submission pass, so the count starts only when a fault is known.
    if (faults.size > 0) shrunk++;
  }

  const reportOf = (feature: string, { program, referee, run }: Discrepancy): Fault => ({
    feature,
    program: programText(program, context.dialect),
    expected: answerOf(referee),
    got: clip(answerOf(run), LONGEST_SHOWN),
    ...(run.outcome === "undefined" && { reason: run.reason }),
  });
  // Suppose the syllabus shows that the interpreter sticks at car[A], yet it gives λ[[]; B][car[A]] a value. Then the λ
  // is what hides the error, and it may hide errors of any cause. So a tolerance that only a random program shows is
  // reported under the program's outermost construct, and once for each construct.
  const tolerates = [...tolerances].map(([cause, { discrepancy, isGenerated }]) => {
    const feature = isGenerated ? outermostFeature(discrepancy.program.form) : (FEATURE_BY_CAUSE[cause] ?? cause);
    return { key: isGenerated ? feature : cause, fault: reportOf(feature, discrepancy) };
  });
  // With no fault confirmed, a program that seemed wrong only needed more fuel.
  const trials = syllabus.flatMap(({ tags, result }) => {
    const isWrong = typeof result !== "string" && result.kind === "wrong" && faults.size > 0;
    return isWrong || result === "right" ? [{ tags, isRight: !isWrong }] : [];
  });
  const named = withArgumentsAsOne(
    [...faults].map(([feature, { discrepancy }]) => ({ feature, discrepancy })),
    examiner,
  );
  const isCutShort = tried < count && faults.size === 0;
  return {
    faults: [
      ...named.map(({ feature, discrepancy }) => ({
        ...reportOf(feature, discrepancy),
        advice: FEATURES[feature],
      })),
      ...(isCutShort
        ? [{ feature: "time limit", advice: `it was so slow that only ${counted(tried, "program")} could be tried` }]
        : []),
    ],
    works: workingFeatures(trials, [...faults.keys(), ...named.map(({ feature }) => feature)]),
    tolerates: tolerates
      .filter(({ key }, i) => tolerates.findIndex((other) => other.key === key) === i)
      .map(({ fault }) => fault),
  };
}
