// What the forms of both languages of destructive Lisp have in common.
import type { Caveat } from "../../core/agreement.js";
import type { CallStack } from "../../core/calls.js";
import type { RunLimits } from "../../core/request.js";
import type { Attempt, OnTrace, Question, Subject, TraceOptions, Way } from "../../core/subject.js";
import type { Span } from "../../core/text/source.js";
import type { Watching } from "../../core/watching.js";
import type { Value } from "../data/memory.js";
import { showItems } from "../syntax/layout.js";
import type { Definitions } from "../syntax/tree.js";
import { type ExternalProgram, isDefinition } from "../translate/program.js";
import { attempt, ENGINES, type Trial } from "./attempt.js";
import { tracer } from "./trace.js";
import { watchingOf } from "./watching.js";

/** A program's definitions as they are written, in canonical form. */
export const definitionsText = ({ items }: ExternalProgram): string => showItems(items.filter(isDefinition));

export abstract class DestructiveSubject implements Subject {
  readonly checkers = ENGINES;
  readonly fastest = "evaluator";

  constructor(
    readonly span: Span,
    readonly expected: string | undefined,
  ) {}

  declare readonly depth?: number;

  /** Those that the engine runs. */
  protected abstract definitionsAt(level: number): Definitions;

  abstract question(): Question;

  /** Sets up what is to be run, and hands it to `perform`. */
  protected abstract withTrial(way: Way, limits: RunLimits, perform: (trial: Trial) => Attempt): Attempt;

  caveats(): readonly Caveat[] {
    return [];
  }

  run(way: Way, limits: RunLimits): Attempt {
    return this.withTrial(way, limits, (trial) => attempt(trial, way, limits));
  }

  runByDefault(way: Omit<Way, "engine">, limits: RunLimits): Attempt {
    return this.run({ ...way, engine: this.fastest }, limits);
  }

  watching(level: number): Watching {
    const way = { engine: this.fastest, level };
    const run: Watching["run"] = (limits, watcher) =>
      this.withTrial(way, limits, (trial) => attempt({ ...trial, watcher: watcher as CallStack<Value> }, way, limits));
    return { ...watchingOf(this.definitionsAt(level)), entry: level + (this.depth ?? 0) > 0 ? "EVAL" : undefined, run };
  }

  trace(options: TraceOptions, limits: RunLimits, onTrace: OnTrace): Attempt {
    const way = { ...options, engine: "reduction", level: options.level ?? 0 };
    return this.withTrial(way, limits, (trial) =>
      attempt({ ...trial, onStep: tracer(trial.term, options, onTrace) }, way, limits),
    );
  }
}
