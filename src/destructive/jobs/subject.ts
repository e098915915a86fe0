// What the forms of both languages of destructive Lisp have in common.
import type { Caveat } from "../../core/agreement.js";
import type { RunLimits } from "../../core/request.js";
import type { Attempt, OnTrace, Question, Subject, TraceOptions, Way } from "../../core/subject.js";
import type { Span } from "../../core/text/source.js";
import { showItems } from "../syntax/layout.js";
import { type ExternalProgram, isDefinition } from "../translate/program.js";
import { attempt, ENGINES, type Trial } from "./attempt.js";
import { tracer } from "./trace.js";

/** A program's definitions as they are written, in canonical form. */
export const definitionsText = ({ items }: ExternalProgram): string => showItems(items.filter(isDefinition));

export abstract class DestructiveSubject implements Subject {
  readonly checkers = ENGINES;
  readonly fastest = "evaluator";

  constructor(
    readonly span: Span,
    readonly expected: string | undefined,
  ) {}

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

  trace(options: TraceOptions, limits: RunLimits, onTrace: OnTrace): Attempt {
    const way = { ...options, engine: "reduction", level: options.level ?? 0 };
    return this.withTrial(way, limits, (trial) =>
      attempt({ ...trial, onStep: tracer(trial.term, options, onTrace) }, way, limits),
    );
  }
}
