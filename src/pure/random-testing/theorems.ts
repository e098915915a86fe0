// The theorems as properties for random testing. Each takes one generated program, and says whether the theorem holds
// of that program, fails on it, or is left open by it (as when a run meets a limit).
import { judgeDifference } from "../../core/agreement.js";
import { answerOf, describeRun, isFinished, type RunReport } from "../../core/outcome.js";
import { FUEL_PER_LEVEL, type RunLimits } from "../../core/request.js";
import type { RunSettings } from "../../core/subject.js";
import { InputError, orRefusal } from "../../core/text/diagnostic.js";
import { NOWHERE } from "../../core/text/source.js";
import { clip } from "../../core/text/words.js";
import { clocked } from "../engines/clocked.js";
import { findFlaw } from "../engines/derivation.js";
import { runEngine } from "../engines/run.js";
import { type ProgramContext, type PureSubject, subjectsIn } from "../jobs/subject.js";
import * as tree from "../syntax/tree.js";
import { standardInterpreter } from "../translate/interpreter.js";
import { namesIn, usageOf } from "../translate/usage.js";
import type { TestProgram } from "./generate.js";
import type { Finding, Theorem } from "./request.js";

/** What all test cases share. With `dropHypotheses`, programs that a theorem excludes are tested too. */
export interface TestSetup {
  readonly context: Omit<ProgramContext, "bindings">;
  readonly limits: RunLimits;
  readonly dropHypotheses: boolean;
}

export type TestFailure = Omit<Finding, "program">;

export type TestResult = "holds" | "inconclusive" | TestFailure;

/** A user's eval is suspect if it needs more than this many times int's steps. */
const SUSPECT_SLOWDOWN = 100;
/** An eval with a convention of its own may first take this many steps to build its environment. */
const STEPS_TO_START = 20_000;

/** One generated program, with the referee's run of it. */
export class TestCase {
  readonly subject: PureSubject;
  readonly referee: RunReport;

  constructor(
    readonly program: TestProgram,
    readonly setup: TestSetup,
  ) {
    const { bindings, form } = program;
    this.subject = subjectsIn({ ...setup.context, bindings })({ kind: "query", form, span: NOWHERE });
    this.referee = this.run({ engine: "denotational", level: 0 });
  }

  /** Whether the interpreter's Lisp has all that the program needs. */
  isExpressible(): boolean {
    if (!this.setup.context.interpreter().foreign) return true;
    return !(orRefusal(() => this.subject.termAt(1)) instanceof InputError);
  }

  run(settings: RunSettings, fuel = this.setup.limits.fuel * FUEL_PER_LEVEL ** settings.level): RunReport {
    return this.subject.run(settings, { ...this.setup.limits, fuel }).run;
  }
}

const refuted = (explanation: string): TestFailure => ({ kind: "counterexample", explanation });

/** Two runs that should have one outcome. */
function compare(left: RunReport, right: RunReport, how = ""): TestResult {
  if (!isFinished(left) || !isFinished(right)) return "inconclusive";
  return answerOf(left) === answerOf(right)
    ? "holds"
    : refuted(`${describeRun(left)}, but ${how}${describeRun(right)}.`);
}

/** Two engines that should also take the same steps. */
function compareExactly(left: RunReport, right: RunReport): TestResult {
  const result = compare(left, right);
  if (result !== "holds" || left.steps === right.steps) return result;
  return refuted(`${left.engine} takes ${left.steps} steps, but ${right.engine} takes ${right.steps}.`);
}

/** Theorem 5: the interpreter, run on the program's code, gives what the program gives. */
function evalIsCorrect(testCase: TestCase): TestResult {
  const { subject, referee, program, setup } = testCase;
  if (!isFinished(referee) || !testCase.isExpressible()) return "inconclusive";
  const settings = { engine: subject.fastest, level: 1 };
  const int = standardInterpreter(setup.context.dialect);
  const isUsers = setup.context.interpreter() !== int;
  const byInt = isUsers
    ? new TestCase(program, { ...setup, context: { ...setup.context, interpreter: () => int } })
    : testCase;
  const intRun = byInt.run(settings);
  if (!isFinished(intRun)) return "inconclusive";
  const toStart = setup.context.interpreter().foreign ? STEPS_TO_START : 0;
  const lifted = isUsers ? testCase.run(settings, toStart + SUSPECT_SLOWDOWN * intRun.steps) : intRun;
  if (lifted.outcome === "unfinished" && lifted.limit !== "timeout") {
    const explanation = `int finishes this in ${intRun.steps} steps, but this eval does not within ${SUSPECT_SLOWDOWN} times as many. It probably loops, which no run can prove.`;
    const stakes =
      referee.outcome === "value"
        ? `The program has the value ${clip(referee.value, 60)}, which this eval fails to give.`
        : "The program has no value, so a loop does no harm: the papers' ⊥ covers both.";
    return { kind: "suspect", explanation: `${explanation} ${stakes}`, hasValue: referee.outcome === "value" };
  }
  if (!isFinished(lifted)) return "inconclusive";
  if (answerOf(lifted) === answerOf(referee)) {
    // With int, the compiled engine that ran level 1 is tested at level 0 too. Compiling is the slowest part of a test,
    // so it is done only for programs that do more than enter one λ.
    return isUsers || referee.steps < 2 ? "holds" : compareExactly(referee, testCase.run({ ...settings, level: 0 }));
  }
  const { verdict, explanation } = judgeDifference(referee, lifted, subject.caveats());
  if (verdict === "disagree") return refuted(explanation);
  if (!setup.dropHypotheses) return "inconclusive"; // the theorem says nothing of this program
  const called = namesIn(subject.linked().usages, "called");
  if (!called.has("QUOTE") && !called.has("COND")) return { kind: "not-nice", explanation };
  // The program calls a function named QUOTE or COND, which eval takes for the special form. Only a program with a
  // value is reported, since it shows best what goes wrong.
  return referee.outcome === "value" ? { kind: "captured-name", explanation } : "inconclusive";
}

/** The program with every label made a μ, and every μ a label. */
function swapRecursions({ bindings, form }: TestProgram): TestProgram {
  const inForm = (e: tree.Form): tree.Form => tree.mapForm(e, inForm, inFn);
  const inFn = (fn: tree.Fn): tree.Fn => {
    if (fn.kind === "lambda") return tree.lambda(fn.params, inForm(fn.body));
    return "body" in fn ? tree.recursion(fn.kind === "mu" ? "label" : "mu", fn.name, inFn(fn.body)) : fn;
  };
  return { bindings: tree.mapFunctions(bindings, inFn), form: inForm(form) };
}

/** Theorem 4: the result stays the same when the alist is reversed and its unreachable entries are changed. */
function onlyReachMatters(testCase: TestCase): TestResult {
  const { program, subject, setup } = testCase;
  const own = [usageOf(program.form)];
  const mentioned = new Set([...namesIn(own, "freeVariables"), ...namesIn(own, "freeFunctions")]);
  // Definition 2 also asks the alists to agree on what those names' own definitions use.
  const kept = setup.dropHypotheses ? mentioned : subject.linked().reached;
  const bindings = program.bindings
    .map((entry) => (kept.has(entry.name) ? entry : tree.binding(entry.name, tree.constant("OTHER"))))
    .reverse();
  const settings = { engine: "calculus", level: 0 };
  const what = setup.dropHypotheses ? "that the form itself does not mention" : "that the form cannot reach";
  return compare(
    testCase.run(settings),
    new TestCase({ ...program, bindings }, setup).run(settings),
    `with each entry ${what} bound to OTHER, `,
  );
}

/**
 * The clocked engine agrees with the referee, derives exactly the values, and reports the least clock that suffices.
 */
function clockIsSound(testCase: TestCase): TestResult {
  const { subject, referee, setup } = testCase;
  const at = (clock?: number): RunReport => testCase.run({ engine: "clocked", level: 0, clock });
  const unclocked = at();
  const agreement = compareExactly(referee, unclocked);
  if (agreement !== "holds") return agreement;
  let isDerived = false;
  const engine = clocked(undefined, (derivation) => {
    isDerived = !findFlaw(derivation, setup.context.dialect);
  });
  runEngine(engine, subject.termAt(0), setup.limits);
  if (isDerived !== (unclocked.outcome === "value"))
    return refuted(`${describeRun(unclocked)}, but it has ${isDerived ? "a" : "no"} valid derivation tree.`);
  const least = unclocked.clock ?? 0;
  if (isFinished(at(least - 1))) return refuted(`the least clock is said to be ${least}, but one less suffices.`);
  const changed = [least, least + 1, 2 * least + 7].map(at).find((run) => answerOf(run) !== answerOf(unclocked));
  return changed
    ? refuted(`${describeRun(unclocked)}, but with a clock of at least ${least}, ${describeRun(changed)}.`)
    : "holds";
}

/** Once an approximant has a value, later approximants have the same, and a high enough one agrees with the referee. */
function approximantsConverge(testCase: TestCase): TestResult {
  const { referee, setup } = testCase;
  // Each step lowers an index by at most one, so the last of these is high enough for any run that has a value.
  const indices = [0, 1, 2, 3, 4, ...(isFinished(referee) ? [referee.steps + 5] : [])];
  const runs = indices.map((approximant) =>
    testCase.run({ engine: "calculus", level: 0, approximant }, 100 * setup.limits.fuel),
  );
  if (!runs.every(isFinished)) return "inconclusive";
  for (const [i, run] of runs.entries()) {
    const before = runs[i - 1];
    if (before?.outcome === "value" && answerOf(before) !== answerOf(run)) {
      return refuted(
        `approximant ${indices[i - 1]} gives ${before.value}, but approximant ${indices[i]} gives ${answerOf(run)}.`,
      );
    }
  }
  return compare(referee, runs.at(-1) ?? referee, `at index ${indices.at(-1)}, `);
}

/** Level 2 is tried where level 1 takes no more steps than this. */
const MOST_STEPS_FOR_LEVEL_TWO = 400;

/** The residual program of each level has the outcome of the real tower, within the tower's number of steps. */
function collapseIsFaithful(testCase: TestCase): TestResult {
  const { subject, setup } = testCase;
  for (const level of [1, 2]) {
    const settings = { engine: subject.fastest, level };
    const real = testCase.run(settings);
    const residual = isFinished(real) && subject.collapse(level, setup.limits);
    if (typeof residual !== "function") return "inconclusive";
    const result = compare(
      real,
      residual({ engine: "denotational", level }, { ...setup.limits, fuel: real.steps }).run,
    );
    if (result !== "holds" || real.steps > MOST_STEPS_FOR_LEVEL_TWO) return result;
  }
  return "holds";
}

/** The test of each theorem. */
export const TESTS: Record<Theorem, (testCase: TestCase) => TestResult> = {
  eval: evalIsCorrect,
  calculus: (testCase) => compareExactly(testCase.referee, testCase.run({ engine: "calculus", level: 0 })),
  mu: ({ program, setup, referee }) =>
    compare(referee, new TestCase(swapRecursions(program), setup).referee, "with μ and label exchanged, "),
  alist: onlyReachMatters,
  clock: clockIsSound,
  collapse: collapseIsFaithful,
  approximants: approximantsConverge,
  naive: (testCase) => compare(testCase.referee, testCase.run({ engine: "naive", level: 0 })),
};
