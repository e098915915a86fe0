// A form of pure LISP, as the experiments see it.

import type { Caveat } from "../../core/agreement.js";
import type { Attempt } from "../../core/attempt.js";
import { forAMoment } from "../../core/calls.js";
import { treeDiagram } from "../../core/data/diagram.js";
import { showUpTo } from "../../core/data/print.js";
import { isAtom, list, NIL, type SExpr, split } from "../../core/data/sexpr.js";
import { lazy, memoised } from "../../core/lazy.js";
import type { RunOutcome } from "../../core/outcome.js";
import type { Request, RunLimits } from "../../core/request.js";
import type { OnTrace, Question, RunSettings, Subject, TraceOptions } from "../../core/subject.js";
import { type Diagnostic, diagnostic } from "../../core/text/diagnostic.js";
import { NOWHERE } from "../../core/text/source.js";
import type { WatchedForm } from "../../core/watching.js";
import { audit } from "../audit/audit.js";
import { storedText } from "../conventions/stored.js";
import { engineNamed } from "../engines/engines.js";
import { describeReason, type Outcome } from "../engines/outcome.js";
import { type EngineResult, runEngine } from "../engines/run.js";
import { specialise } from "../specialise/specialise.js";
import { type Dialect, dialectName } from "../syntax/dialect.js";
import { showBindings, showExpectation, showNode, spell } from "../syntax/print-m.js";
import type { Binding, Query } from "../syntax/tree.js";
import type { Origins } from "../translate/code.js";
import { caveatsOf } from "../translate/hypotheses.js";
import { type Interpreter, isEncoded, lift, lowestAt } from "../translate/interpreter.js";
import { type Library, type Linked, linker } from "../translate/link.js";
import { authorsEntry } from "../translate/own-interpreter.js";
import type { Term } from "../translate/program.js";
import { usedBothWays } from "../translate/usage.js";
import { diagnose, diagnoseResidual } from "./diagnose.js";
import { tracingEngine } from "./trace.js";
import { watchingOf } from "./watching.js";

export const CHECKERS: readonly string[] = ["denotational", "native", "compiled", "calculus", "clocked"];

const ERRORS_MAY_BE_LOST: Caveat = {
  allows: "more-defined",
  why: "The interpreter reads a Lisp of its own, which may give a value where this dialect has none.",
};

/** What the forms of one program share. */
export interface ProgramContext {
  readonly dialect: Dialect;
  readonly bindings: readonly Binding[];
  readonly library: Library;
  readonly interpreter: () => Interpreter;
  readonly retry?: Retry | undefined;
}

/**
 * Reads a program again, to test a hint. `isSpent` is set once a hint has been offered, since one is enough for a
 * program.
 */
export interface Retry {
  isSpent: boolean;
  /** The same form, with the program read another way, if it can be. */
  twinOf(subject: PureSubject, change: Partial<Request>): PureSubject | undefined;
}

/** Makes the subjects of one program's forms. */
export function subjectsIn(context: ProgramContext): (query: Query) => PureSubject {
  const seeing = memoised((bindings: readonly Binding[]) => subjectsSharing({ ...context, bindings }));
  return (query) => seeing(query.bindings ?? context.bindings)(query);
}

function subjectsSharing(context: ProgramContext): (query: Query) => PureSubject {
  const link = linker(context.bindings, context.library);
  const texts = lazy(() => ({
    bindings: showBindings(context.bindings, context.dialect),
    interpreter: storedText(context.interpreter()),
  }));
  return (query) =>
    new PureSubject(
      query,
      context,
      lazy(() => link([query.form])),
      texts,
    );
}

export class PureSubject implements Subject {
  readonly checkers = CHECKERS;
  readonly fastest = "compiled";
  readonly span;
  readonly expected: string | undefined;
  readonly traced;
  private isAudited = false;
  private readonly form = lazy(() => showNode(this.query.form, this.context.dialect));

  constructor(
    private readonly query: Query,
    readonly context: ProgramContext,
    readonly linked: () => Linked,
    private readonly texts: () => Pick<Question, "bindings" | "interpreter">,
  ) {
    this.span = query.form.span;
    this.traced = query.traced;
    this.expected = query.expected === undefined ? undefined : showExpectation(query.expected);
  }

  question(): Question {
    const { dialect } = this.context;
    return {
      language: "pure",
      dialect: dialectName(dialect),
      form: this.form(),
      ...(this.expected !== undefined && { expected: this.expected }),
      library: showBindings(this.linked().borrowed, dialect),
      ...this.texts(),
    };
  }

  caveats() {
    const own = caveatsOf(this.linked().usages, this.context.dialect);
    return isEncoded(this.context.interpreter(), this.context.dialect) ? [...own, ERRORS_MAY_BE_LOST] : own;
  }

  termAt(level: number, origins?: Origins): Term {
    const term = { form: this.query.form, alist: this.linked().alist, dialect: this.context.dialect };
    return level === 0 ? term : lift(term, this.context.interpreter(), level, origins);
  }

  run(settings: RunSettings, limits: RunLimits): Attempt {
    return this.report(
      settings,
      limits,
      runEngine(engineNamed(settings.engine, settings), this.termAt(settings.level), limits),
    );
  }

  collapse(level: number, limits: RunLimits) {
    const residual = specialise(this.termAt(0), this.context.interpreter(), level, limits);
    if (typeof residual === "string") return residual;
    return (settings: RunSettings, limits: RunLimits): Attempt => {
      const result = runEngine(engineNamed(settings.engine, settings), residual, limits);
      const { run, ...attempt } = this.report(settings, limits, result);
      const explain = () => (run.outcome === "value" ? undefined : diagnoseResidual(this, level, result, limits));
      return { ...attempt, run: { ...run, collapsed: true }, explain };
    };
  }

  trace(options: TraceOptions, limits: RunLimits, onTrace: OnTrace): Attempt {
    const { engine = options.clock === undefined ? "calculus" : "clocked", level = 0 } = options;
    const term = this.termAt(level);
    const result = runEngine(tracingEngine(engine, options, term.dialect, onTrace), term, limits);
    return this.report({ engine, level }, limits, result);
  }

  watching(level: number): WatchedForm {
    const lowest = level > 0 ? lowestAt(this.context.interpreter(), level) : undefined;
    const origins: Origins = new Map();
    const term = this.termAt(level, origins);
    const run: WatchedForm["run"] = (limits, watcher) => {
      // A watcher cannot start again, so the engine is settled by a short run first.
      const { run, notice } = this.runByDefault(
        { level },
        { ...forAMoment(limits), fuel: this.context.dialect.funarg && level === 0 ? limits.fuel : 0 },
      );
      const attempt = this.report(run, limits, runEngine(engineNamed(run.engine), term, limits, watcher));
      return { ...attempt, ...(notice && { notice }) };
    };
    return {
      ...watchingOf(term, origins, this.context.dialect),
      ...(lowest ? authorsEntry(lowest) : { entry: undefined }),
      environment: lowest?.foreign?.convention.environment ?? "pairs",
      run,
    };
  }

  runByDefault({ level }: Omit<RunSettings, "engine">, limits: RunLimits): Attempt {
    const natively = (why: string): Attempt => ({
      notice: diagnostic("note", NOWHERE, `${why}, so the native engine runs this form`),
      ...this.run({ engine: "native", level }, limits),
    });
    const both = level > 0 || this.context.dialect.funarg ? undefined : usedBothWays(this.linked().usages);
    if (both !== undefined) return natively(`not nice: ${spell(both)} is both a variable and a function name`);
    const attempt = this.run({ engine: this.fastest, level }, limits);
    // In the funarg dialect, only a run can show that a constant is meant as a function.
    const { run } = attempt;
    return run.outcome === "undefined" && run.cause === "data-as-function" && level === 0
      ? natively(run.reason)
      : attempt;
  }

  /** The warning, if the Lisp that the form was written for gives another value. Only the first run to end has it. */
  private audited(value: SExpr): Diagnostic | undefined {
    const { writtenFor } = this.query;
    if (!writtenFor || this.isAudited) return undefined;
    this.isAudited = true;
    return audit(this.termAt(0), value, writtenFor);
  }

  /** Turns an engine's result into text. */
  private report(settings: RunSettings, limits: RunLimits, { outcome: given, steps, clock }: EngineResult): Attempt {
    const { engine, level } = settings;
    const mayBeClosure = this.context.dialect.funarg && (level > 0 || engine === "native");
    const outcome = mayBeClosure && given.kind === "value" ? { ...given, value: withoutAlist(given.value) } : given;
    const printed = printOutcome(outcome, limits.size, mayBeClosure && this.context.dialect.extended);
    const run = { form: this.form(), engine, level, ...printed, steps, ...(clock !== undefined && { clock }) };
    const notice = outcome.kind === "value" && run.outcome === "value" ? this.audited(outcome.value) : undefined;
    return {
      run,
      ...(notice && { notice }),
      ...(outcome.kind === "value" &&
        run.outcome === "value" && { diagram: (most) => treeDiagram(run.form, outcome.value, most) }),
      explain: () =>
        printed.outcome === "value" ? undefined : diagnose(this, { engine, level }, outcome, steps, limits),
    };
  }
}

function printOutcome(outcome: Outcome, size: number, mayHoldClosures: boolean): RunOutcome {
  switch (outcome.kind) {
    case "value": {
      const { text, whole } = showUpTo(outcome.value, size, mayHoldClosures ? withoutAlist : undefined);
      return whole ? { outcome: "value", value: text } : { outcome: "unfinished", limit: "size" };
    }
    case "undefined":
      return { outcome: "undefined", reason: describeReason(outcome.reason), cause: outcome.reason.kind };
    case "unfinished":
      return { outcome: "unfinished", limit: outcome.limit };
  }
}

/** An eval's closure, `(FUNARG fn a)`, prints as the semantics' does: `(FUNCTION fn)`. */
function withoutAlist(value: SExpr): SExpr {
  if (isAtom(value) || value.car !== "FUNARG") return value;
  const { items, tail } = split(value);
  return items.length === 3 && tail === NIL ? list(["FUNCTION", items[1] ?? NIL]) : value;
}
