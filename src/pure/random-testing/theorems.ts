// The claims that a search can attack. Each is a test of one program.
import { judgeDifference } from "../../core/agreement.js";
import { answerOf, describeRun, isFinished, type RunReport } from "../../core/outcome.js";
import { FUEL_PER_LEVEL, type RunLimits } from "../../core/request.js";
import type { RunSettings } from "../../core/subject.js";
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

export interface TestSetup {
  readonly context: Omit<ProgramContext, "bindings">;
  readonly limits: RunLimits;
  readonly dropHypotheses: boolean;
}

export type TestFailure = Omit<Finding, "program">;

export type TestResult = "holds" | "inconclusive" | TestFailure;

/** A user's eval is suspect if it needs more than this many times int's steps. */
const PATIENCE = 100;

/** One program on the setup, with the referee's run of it. */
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

function evalIsCorrect(testCase: TestCase): TestResult {
  const { subject, referee, program, setup } = testCase;
  if (!isFinished(referee)) return "inconclusive";
  const settings = { engine: subject.fastest, level: 1 };
  const int = standardInterpreter(setup.context.dialect);
  const isUsers = setup.context.interpreter() !== int;
  const byInt = isUsers
    ? new TestCase(program, { ...setup, context: { ...setup.context, interpreter: () => int } })
    : testCase;
  const yardstick = byInt.run(settings);
  if (!isFinished(yardstick)) return "inconclusive";
  const lifted = isUsers ? testCase.run(settings, PATIENCE * yardstick.steps) : yardstick;
  if (lifted.outcome === "unfinished" && lifted.limit !== "timeout") {
    const explanation = `int finishes this in ${yardstick.steps} steps, but this eval does not within ${PATIENCE} times as many. It probably loops, which no run can prove.`;
    const stakes =
      referee.outcome === "value"
        ? `The program has the value ${clip(referee.value, 60)}, which this eval fails to give.`
        : "The program has no value, so a loop does no harm: the papers' ⊥ covers both.";
    return { kind: "suspect", explanation: `${explanation} ${stakes}`, hasValue: referee.outcome === "value" };
  }
  if (!isFinished(lifted)) return "inconclusive";
  if (answerOf(lifted) === answerOf(referee)) {
    // With int, the engine that ran level 1 is on testCase too. Compiling is the dearest part of a testCase,
    // so it is kept for programs that do more than enter one λ.
    return isUsers || referee.steps < 2 ? "holds" : compareExactly(referee, testCase.run({ ...settings, level: 0 }));
  }
  const { verdict, explanation } = judgeDifference(referee, lifted, subject.caveats());
  if (verdict === "disagree") return refuted(explanation);
  if (!setup.dropHypotheses) return "inconclusive"; // the theorem says nothing of this program
  const called = namesIn(subject.linked().usages, "called");
  if (!called.has("QUOTE") && !called.has("COND")) return { kind: "not-nice", explanation };
  // An unbound quote is captured too, but one that has a value to lose shows better what goes wrong.
  return referee.outcome === "value" ? { kind: "captured-name", explanation } : "inconclusive";
}

function swapRecursions({ bindings, form }: TestProgram): TestProgram {
  const inForm = (e: tree.Form): tree.Form => tree.mapForm(e, inForm, inFn);
  const inFn = (fn: tree.Fn): tree.Fn => {
    if (fn.kind === "lambda") return tree.lambda(fn.params, inForm(fn.body));
    return "body" in fn ? tree.recursion(fn.kind === "mu" ? "label" : "mu", fn.name, inFn(fn.body)) : fn;
  };
  const inBinding = ({ name, value }: tree.Binding) =>
    tree.binding(name, value.kind === "constant" ? value : inFn(value));
  return { bindings: bindings.map(inBinding), form: inForm(form) };
}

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

function clockIsSound(testCase: TestCase): TestResult {
  const { subject, referee, setup } = testCase;
  const at = (clock?: number): RunReport => testCase.run({ engine: "clocked", level: 0, clock });
  const free = at();
  const agreement = compareExactly(referee, free);
  if (agreement !== "holds") return agreement;
  let isDerived = false;
  const engine = clocked(undefined, (derivation) => {
    isDerived = !findFlaw(derivation, setup.context.dialect);
  });
  runEngine(engine, subject.termAt(0), setup.limits);
  if (isDerived !== (free.outcome === "value"))
    return refuted(`${describeRun(free)}, but it has ${isDerived ? "a" : "no"} valid derivation.`);
  const least = free.clock ?? 0;
  if (isFinished(at(least - 1))) return refuted(`the least clock is said to be ${least}, but one less suffices.`);
  const changed = [least, least + 1, 2 * least + 7].map(at).find((run) => answerOf(run) !== answerOf(free));
  return changed
    ? refuted(`${describeRun(free)}, but with a clock of at least ${least}, ${describeRun(changed)}.`)
    : "holds";
}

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
const SHORT = 400;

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
    if (result !== "holds" || real.steps > SHORT) return result;
  }
  return "holds";
}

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
