// Differential testing of a submitted interpreter on one program: the interpreter's result is compared with the
// referee's, and a program on which they differ is shrunk.
import { judgeDifference } from "../../core/agreement.js";
import { cons, isAtom, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import { answerOf, isFinished, type RunReport } from "../../core/outcome.js";
import { limitsOf, type RunLimits } from "../../core/request.js";
import { shrinkGreedily } from "../../core/shrink.js";
import { denotational } from "../engines/denotational.js";
import { runEngine } from "../engines/run.js";
import type { TestProgram } from "../random-testing/generate.js";
import { asSaved } from "../random-testing/programs.js";
import { SEARCH_FUEL } from "../random-testing/request.js";
import { simplerPrograms } from "../random-testing/shrink.js";
import { TestCase, type TestSetup } from "../random-testing/theorems.js";
import { call, constant } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { rewritten } from "../translate/rewrite.js";

/**
 * A program on which the submission (`run`) and the referee differ. The submission is `wrong` if it misses the
 * program's value, and `forgiving` if it gives a value to a program that has none.
 */
export interface Discrepancy {
  readonly kind: "wrong" | "forgiving";
  readonly program: TestProgram;
  readonly referee: RunReport;
  readonly run: RunReport;
}

/**
 * What one program shows. It is `right` if both give the same value, and `unjudged` if it is no evidence either way.
 */
export type Examination = Discrepancy | "right" | "unjudged";

/** The submission's fuel. It is generous: int takes a few hundred steps for each step of the program. */
const fuelFor = (referee: RunReport): number => 20_000 + 3000 * referee.steps;
/**
 * A discrepancy is confirmed with this many times the fuel, so that a slow interpreter is not taken for a wrong one.
 */
const CONFIRMING_FUEL_FACTOR = 200;
/** The most candidates that are tested in shrinking one program. */
const MOST_SHRINKING_TESTS = 3000;
/** The size limit of each run. */
const LARGEST_SIZE = 100_000;

function exchangeFalsity(x: SExpr): SExpr {
  if (!isAtom(x)) return cons(exchangeFalsity(x.car), exchangeFalsity(x.cdr));
  if (x === NIL) return "F";
  return x === "F" ? NIL : x;
}

/**
 * Whether a lenient program, with F and NIL exchanged, has a value in the strict dialect. If it has none, it needs a
 * convenience such as car[NIL], which a submission is not required to provide.
 */
function hasValueWhenStrict(term: Term): boolean {
  const strict = { ...rewritten(term, exchangeFalsity), dialect: { ...term.dialect, lenient: false } };
  return runEngine(denotational, strict, limitsOf({ fuel: SEARCH_FUEL })).outcome.kind === "value";
}

/** Runs programs on one submission. */
export class Examiner {
  private readonly setup: TestSetup;

  constructor(
    context: TestSetup["context"],
    limits: RunLimits,
    private readonly engine?: string,
  ) {
    this.setup = { context, dropHypotheses: false, limits: { ...limits, fuel: SEARCH_FUEL, size: LARGEST_SIZE } };
  }

  /** Compares the submission with the referee. Only programs that meet Theorem 5's hypotheses are judged. */
  examine(program: TestProgram, fuelFactor = 1): Examination {
    const testCase = new TestCase(program, this.setup);
    const { referee, subject } = testCase;
    // A program that borrows from the library is not judged, since the report would not show the code that failed.
    if (!isFinished(referee) || subject.linked().borrowed.length > 0) return "unjudged";
    if (!testCase.isExpressible()) return "unjudged";
    const run = testCase.run({ engine: this.engine ?? subject.fastest, level: 1 }, fuelFactor * fuelFor(referee));
    if (answerOf(run) === answerOf(referee)) return referee.outcome === "value" ? "right" : "unjudged";
    if (referee.outcome === "undefined" && run.outcome !== "value") return "unjudged";
    if (judgeDifference(referee, run, subject.caveats()).verdict === "explained") return "unjudged";
    if (referee.outcome === "undefined") return { kind: "forgiving", program, referee, run };
    const isDemanded = !this.setup.context.dialect.lenient || hasValueWhenStrict(subject.termAt(0));
    return isDemanded ? { kind: "wrong", program, referee, run } : "unjudged";
  }

  /** Whether the submission answered a call on constants as if it were given their code: `car[(A)]` gave QUOTE. */
  leftArgumentsUnevaluated({ program: { bindings, form }, run }: Discrepancy): boolean {
    if (form.kind !== "call") return false;
    const codes = form.args.flatMap((arg) => (arg.kind === "constant" ? [constant(list(["QUOTE", arg.value]))] : []));
    if (codes.length === 0 || codes.length < form.args.length) return false;
    const { referee } = new TestCase({ bindings, form: call(form.fn, codes) }, this.setup);
    return answerOf(referee) === answerOf(run);
  }

  /**
   * Shrinks a discrepancy, keeping its kind and cause. The result is then read back from its text and run with more
   * fuel. If it no longer shows the discrepancy, this gives `undefined`.
   */
  shrunk(first: Discrepancy): Discrepancy | undefined {
    const ifAlike = (other: Examination): Discrepancy | undefined =>
      typeof other !== "string" && other.kind === first.kind && causeOf(other) === causeOf(first) ? other : undefined;
    let tests = 0;
    const least = shrinkGreedily(first, {
      simpler: ({ program }) => simplerPrograms(program),
      test: (program) => {
        tests++;
        return ifAlike(this.examine(program));
      },
      hasBudget: () => tests < MOST_SHRINKING_TESTS,
    });
    const saved = asSaved(least.program, this.setup.context.dialect);
    return saved && ifAlike(this.examine(saved, CONFIRMING_FUEL_FACTOR));
  }
}

/**
 * Why the program has no value, if it has none. For a part of an atom it is "car" or "cdr", the reason's first word.
 */
export function causeOf({ referee }: Discrepancy): string | undefined {
  if (referee.outcome !== "undefined") return undefined;
  return referee.cause === "part-of-atom" ? referee.reason.slice(0, 3) : referee.cause;
}
