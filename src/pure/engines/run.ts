// One run of one engine: the bookkeeping that the engines themselves are kept free of.
import { type CallSite, CallStack, recurringIn } from "../../core/calls.js";
import type { SExpr } from "../../core/data/sexpr.js";
import { type Limits, limitMet, Meter } from "../../core/limits.js";
import type { Term } from "../translate/program.js";
import { type Outcome, Stuck } from "./outcome.js";
import { asData, type Value } from "./value.js";

/** A meter that also knows which calls are under way, so that an undefined outcome can name them. */
export class Run extends Meter {
  readonly calls: CallStack<unknown>;
  /** Set by the clocked engine: the least clock that suffices. */
  clock?: number;

  /** Only with a `watcher` does the compiled engine tell of its calls. */
  constructor(
    limits: Limits,
    readonly watcher?: CallStack<unknown>,
  ) {
    super(limits);
    this.calls = watcher ?? new CallStack();
    this.calls.steps = () => this.steps;
    this.calls.dataOf = (value) => asData(value as Value);
  }

  /** Counts the lookup of a function's name, and notes the call until `leave`. */
  enter(site: CallSite, args: readonly Value[]): void {
    this.calls.enter(site, args);
    this.step();
  }

  leave<T>(value: T): T {
    this.calls.leave(value);
    return value;
  }
}

/** Gives the value of a term, or throws `Stuck` or `Unfinished`. */
export type Engine = (term: Term, run: Run) => SExpr;

export interface EngineResult {
  readonly outcome: Outcome;
  readonly steps: number;
  readonly clock?: number;
}

export function runEngine(engine: Engine, term: Term, limits: Limits, watcher?: CallStack<unknown>): EngineResult {
  const run = new Run(limits, watcher);
  const outcome = outcomeOf(() => engine(term, run), run);
  return {
    outcome,
    steps: run.steps,
    ...(run.clock !== undefined && outcome.kind !== "unfinished" && { clock: run.clock }),
  };
}

function outcomeOf(evaluate: () => SExpr, run: Run): Outcome {
  try {
    return { kind: "value", value: evaluate() };
  } catch (error) {
    const { calls } = run;
    const dataOf = (arg: unknown) => calls.dataOf(arg) as SExpr;
    if (error instanceof Stuck) return { kind: "undefined", ...error, calls: calls.open.toReversed(), dataOf };
    return { kind: "unfinished", limit: limitMet(error), recurring: recurringIn(calls.open) };
  }
}
