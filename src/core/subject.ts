// What the experiments need to know of a form, whatever its language.
import type { Caveat } from "./agreement.js";
import type { Attempt } from "./attempt.js";
import type { Diagram } from "./data/diagram.js";
import type { DialectName, LanguageName, RunLimits } from "./request.js";
import type { Span } from "./text/source.js";
import type { TextRange, WatchedForm } from "./watching.js";

/** Everything that determines the runs, as canonical text. */
export interface Question {
  readonly language: LanguageName;
  /** In destructive Lisp, which of its languages the form is in. */
  readonly dialect: DialectName | "external" | "internal" | "law";
  readonly form: string;
  /** A constant, or `undefined`. */
  readonly expected?: string;
  /** In the external language, the least fragment that holds the form and all that it calls. It follows from the rest. */
  readonly fragment?: "pure" | "pure+" | "full";
  /** The program's own entries of the alist, or the forms that made them, and those that it takes from the library. */
  readonly bindings: string;
  readonly library: string;
  readonly interpreter: string;
}

/** Options that only some engines take. */
export interface EngineOptions {
  /** Whether the compiled engine remembers what lookups find. */
  readonly cache?: boolean | undefined;
  readonly clock?: number | undefined;
  readonly approximant?: number | undefined;
}

/** How to run a form. */
export interface RunSettings extends EngineOptions {
  readonly engine: string;
  readonly level: number;
  /** Print labels for all shared cells, and not only for cycles. */
  readonly sharing?: boolean | undefined;
  /** For a law: what an earlier run kept, to be replayed in place of a search. */
  readonly evidence?: string | undefined;
}

export interface TraceStep {
  /** A premise is one deeper than its step. */
  readonly depth: number;
  readonly rule: string;
  readonly from: string;
  readonly to: string;
  /** The step taken apart, for the page. */
  readonly detail?: {
    readonly redex: string;
    readonly result: string;
    /** The newest first, and how many more there are. */
    readonly bindings: readonly { readonly name: string; readonly value: string }[];
    readonly hidden: number;
    /** Where the redex was written. */
    readonly place: TextRange;
    /** In destructive Lisp: the whole expression after the step, and its memory. */
    readonly whole?: string;
    readonly diagram?: Diagram;
  };
}

export interface TraceOptions extends EngineOptions {
  readonly engine?: string | undefined;
  readonly level?: number | undefined;
  readonly latex?: boolean | undefined;
  /** Fold nothing. */
  readonly full?: boolean | undefined;
  readonly detailed?: boolean | undefined;
}

/** Writing a step out takes time, so it is left to the listener, who may not want it. */
export type OnTrace = (depth: number, step: () => TraceStep) => void;

export interface Subject {
  readonly span: Span;
  readonly expected: string | undefined;
  /** As `Language.checkers` gives them. */
  readonly checkers: readonly string[];
  /** The engine for the levels above. */
  readonly fastest: string;
  /** How many interpreters run the form at level 0 already. Each earns a level's fuel. */
  readonly depth?: number;
  /** For a form that cannot be lifted without end. */
  readonly highestLevel?: number;
  /** The functions that the program itself asks to have traced. */
  readonly traced?: readonly string[] | undefined;
  question(): Question;
  caveats(): readonly Caveat[];
  run(settings: RunSettings, limits: RunLimits): Attempt;
  trace(options: TraceOptions, limits: RunLimits, onTrace: OnTrace): Attempt;
  /** Specialises the tower away. It gives what runs the residual program, or the reason why there is none. */
  collapse?(level: number, limits: RunLimits): ((settings: RunSettings, limits: RunLimits) => Attempt) | string;
  /** Called when this form's run was ended from outside, since later forms may depend on that run's effects. */
  abandon?(): void;
  watching(level: number): WatchedForm;
  /** Runs by the engine that suits the form. If that is not the usual one, a notice says why. */
  runByDefault(settings: Omit<RunSettings, "engine">, limits: RunLimits): Attempt;
}
