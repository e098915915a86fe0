// What the forms of both languages of destructive Lisp have in common.
import type { Caveat } from "../../core/agreement.js";
import type { Attempt } from "../../core/attempt.js";
import type { CallStack } from "../../core/calls.js";
import type { RunLimits } from "../../core/request.js";
import type { OnTrace, Question, RunSettings, Subject, TraceOptions } from "../../core/subject.js";
import type { Span } from "../../core/text/source.js";
import type { WatchedForm } from "../../core/watching.js";
import type { Value } from "../data/memory.js";
import { showItems } from "../syntax/layout.js";
import type { Definitions } from "../syntax/tree.js";
import { type ExternalProgram, isDefinition } from "../translate/program.js";
import { attempt, ENGINES, type Runnable } from "./attempt.js";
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
  protected abstract withRunnable(
    settings: RunSettings,
    limits: RunLimits,
    perform: (runnable: Runnable) => Attempt,
  ): Attempt;

  caveats(): readonly Caveat[] {
    return [];
  }

  run(settings: RunSettings, limits: RunLimits): Attempt {
    return this.withRunnable(settings, limits, (runnable) => attempt(runnable, settings, limits));
  }

  runByDefault(settings: Omit<RunSettings, "engine">, limits: RunLimits): Attempt {
    return this.run({ ...settings, engine: this.fastest }, limits);
  }

  watching(level: number): WatchedForm {
    const settings = { engine: this.fastest, level };
    const run: WatchedForm["run"] = (limits, watcher) =>
      this.withRunnable(settings, limits, (runnable) =>
        attempt({ ...runnable, watcher: watcher as CallStack<Value> }, settings, limits),
      );
    return { ...watchingOf(this.definitionsAt(level)), entry: level + (this.depth ?? 0) > 0 ? "EVAL" : undefined, run };
  }

  trace(options: TraceOptions, limits: RunLimits, onTrace: OnTrace): Attempt {
    const settings = { ...options, engine: "reduction", level: options.level ?? 0 };
    return this.withRunnable(settings, limits, (runnable) =>
      attempt({ ...runnable, onStep: tracer(runnable.closed, options, onTrace) }, settings, limits),
    );
  }
}
