// One run of one engine: the bookkeeping that the engines themselves are kept free of.
import type { SExpr } from "../../core/data/sexpr.js";
import { isStackOverflow, type Limits, Meter, Unfinished } from "../../core/limits.js";
import type { Span } from "../../core/text/source.js";
import type { Name } from "../syntax/tree.js";
import type { Term } from "../translate/program.js";
import { type Outcome, Stuck } from "./outcome.js";
import { asData, type Value } from "./value.js";

/** A meter that also knows which calls are under way, so that an undefined outcome can name them. */
export class Run extends Meter {
  /** Outermost first. When the engine sticks, they stay as they were. */
  readonly calls: { readonly name: Name; readonly args: readonly Value[]; readonly span: Span }[] = [];
  /** Set by the clocked engine: the least clock that suffices. */
  clock?: number;

  /** Counts the lookup of a function's name, and notes the call until `leave`. */
  enter(name: Name, args: readonly Value[], span: Span): void {
    this.step();
    this.calls.push({ name, args, span });
  }

  leave<T>(value: T): T {
    this.calls.pop();
    return value;
  }
}

/** Gives the value of a term, or throws `Stuck` or `Unfinished`. */
export type Engine = (term: Term, run: Run) => SExpr;

export interface Result {
  readonly outcome: Outcome;
  readonly steps: number;
  readonly clock?: number;
}

const CALLS_KEPT = 5;

export function runEngine(engine: Engine, term: Term, limits: Limits): Result {
  const run = new Run(limits);
  const outcome = outcomeOf(() => engine(term, run), run);
  return {
    outcome,
    steps: run.steps,
    ...(run.clock !== undefined && outcome.kind !== "unfinished" && { clock: run.clock }),
  };
}

function outcomeOf(evaluate: () => SExpr, { calls }: Run): Outcome {
  try {
    return { kind: "value", value: evaluate() };
  } catch (error) {
    if (error instanceof Unfinished) return { kind: "unfinished", limit: error.limit };
    if (isStackOverflow(error)) return { kind: "unfinished", limit: "depth" };
    if (!(error instanceof Stuck)) throw error;
    const innermost = calls.slice(-CALLS_KEPT).map((call) => ({ ...call, args: call.args.map(asData) }));
    return {
      kind: "undefined",
      reason: error.reason,
      span: error.span,
      calls: innermost.reverse(),
      depth: calls.length,
    };
  }
}
