// One interpreter on one program, and on the smallest program that shows the same thing.
import { judgeDifference } from "../../core/agreement.js";
import { cons, isAtom, NIL, type SExpr } from "../../core/data/sexpr.js";
import { answerOf, isFinished, type RunReport } from "../../core/outcome.js";
import { limitsOf, type RunLimits } from "../../core/request.js";
import { denotational } from "../engines/denotational.js";
import { runEngine } from "../engines/run.js";
import type { TestProgram } from "../random-testing/generate.js";
import { asSaved } from "../random-testing/programs.js";
import { SEARCH_FUEL } from "../random-testing/request.js";
import { simplerPrograms } from "../random-testing/shrink.js";
import { TestCase, type TestSetup } from "../random-testing/theorems.js";
import { binding, constant, type Fn, type Form, mapBody, mapForm } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";

/** What came of a program. A submission is `forgiving` where it gives a value to one that has none. */
export interface Showing {
  readonly kind: "wrong" | "forgiving";
  readonly program: TestProgram;
  readonly referee: RunReport;
  readonly run: RunReport;
}

/** Steps for the interpreter: int takes a few hundred for each of the program's. One that needs more is given `PATIENCE`. */
const fuelFor = (referee: RunReport): number => 20_000 + 3000 * referee.steps;
const PATIENCE = 200;
const MOST_SHRINKS = 3000;

/** With F and NIL exchanged, a lenient program that uses none of the dialect's conveniences is a strict one. */
function needsNoConvenience({ form, alist, dialect }: Term): boolean {
  const swap = (x: SExpr): SExpr =>
    isAtom(x) ? (x === NIL ? "F" : x === "F" ? NIL : x) : cons(swap(x.car), swap(x.cdr));
  const inFn = (fn: Fn): Fn => mapBody(fn, inForm);
  const inForm = (e: Form): Form => (e.kind === "constant" ? constant(swap(e.value)) : mapForm(e, inForm, inFn));
  const swapped = alist.map(({ name, value }) =>
    binding(name, value.kind === "constant" ? constant(swap(value.value)) : inFn(value)),
  );
  const term = { form: inForm(form), alist: swapped, dialect: { ...dialect, lenient: false } };
  return runEngine(denotational, term, limitsOf({ fuel: SEARCH_FUEL })).outcome.kind === "value";
}

export class Examiner {
  private readonly bench: TestSetup;

  constructor(context: TestSetup["context"], limits: RunLimits) {
    this.bench = { context, dropHypotheses: false, limits: { ...limits, fuel: SEARCH_FUEL, size: 100_000 } };
  }

  /** `right` and `unjudged` show nothing. Only programs that meet Theorem 5's hypotheses are judged. */
  examine(program: TestProgram, patience = 1): Showing | "right" | "unjudged" {
    const trial = new TestCase(program, this.bench);
    const { referee, subject } = trial;
    // What a program takes from the library would be at fault unseen.
    if (!isFinished(referee) || subject.linked().borrowed.length > 0) return "unjudged";
    const run = trial.run({ engine: subject.fastest, level: 1 }, patience * fuelFor(referee));
    if (answerOf(run) === answerOf(referee)) return referee.outcome === "value" ? "right" : "unjudged";
    if (referee.outcome === "undefined" && run.outcome !== "value") return "unjudged";
    if (judgeDifference(referee, run, subject.caveats()).verdict === "explained") return "unjudged";
    if (referee.outcome === "undefined") return { kind: "forgiving", program, referee, run };
    const isDemanded = !this.bench.context.dialect.lenient || needsNoConvenience(subject.termAt(0));
    return isDemanded ? { kind: "wrong", program, referee, run } : "unjudged";
  }

  /** The same showing by the smallest program, which is read back from its text and run with more patience. */
  shrunk(first: Showing): Showing | undefined {
    const isAlike = (other: ReturnType<Examiner["examine"]>): other is Showing =>
      typeof other !== "string" && other.kind === first.kind && causeOf(other) === causeOf(first);
    let least = first;
    for (let tries = 0, hasShrunk = true; hasShrunk && tries < MOST_SHRINKS; ) {
      hasShrunk = false;
      for (const simpler of simplerPrograms(least.program)) {
        const other = tries++ < MOST_SHRINKS ? this.examine(simpler) : "unjudged";
        if (!isAlike(other)) continue;
        [least, hasShrunk] = [other, true];
        break;
      }
    }
    const saved = asSaved(least.program, this.bench.context.dialect);
    const confirmed = saved ? this.examine(saved, PATIENCE) : "unjudged";
    return isAlike(confirmed) ? confirmed : undefined;
  }
}

/** For a program that has no value: which rule it breaks. */
export function causeOf({ referee }: Showing): string | undefined {
  if (referee.outcome !== "undefined") return undefined;
  return referee.cause === "part-of-atom" ? referee.reason.slice(0, 3) : referee.cause;
}
