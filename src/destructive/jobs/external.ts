// The forms of a program in the external language.

import type { Attempt } from "../../core/attempt.js";
import { recurringIn, usersPlace } from "../../core/calls.js";
import { lazy } from "../../core/lazy.js";
import type { RunLimits } from "../../core/request.js";
import type { Question, RunSettings, Subject } from "../../core/subject.js";
import type { Diagnostic } from "../../core/text/diagnostic.js";
import { advised, diagnostic, InputError, Reporter } from "../../core/text/diagnostic.js";
import { oneLine } from "../../core/text/layout.js";
import type { Stuck } from "../engines/operations.js";
import { Lemmas } from "../prove/lemmas.js";
import { exprDoc, showItems } from "../syntax/layout.js";
import type { ClosedExpr, Definitions, Item, Name, Query } from "../syntax/tree.js";
import { lift } from "../translate/code.js";
import { checkItems, type ExternalProgram, type Stage } from "../translate/program.js";
import { aritiesOf, resolve } from "../translate/resolve.js";
import { caveatsOf, fragmentOf, usageOf } from "../translate/usage.js";
import { attempt, explainDirectly, openAfterAMoment, type Runnable } from "./attempt.js";
import type { Channel } from "./channel.js";
import { DerivationSubject } from "./derivation.js";
import { ComparisonSubject } from "./law.js";
import { type Doubts, doubtsAbout, type Earlier, withDoubts } from "./standing.js";
import { DestructiveSubject, definitionsText } from "./subject.js";

/** What the forms of one program share. */
export interface ProgramSetup {
  readonly interpreter: () => ExternalProgram;
  /** Without one, a run has no input, and its output goes nowhere. */
  readonly channel?: Channel | undefined;
}

/** The share of an item's timeout that may go to checking a derivation before it, if nothing has checked that yet. */
const FOR_EARLIER = 0.5;

/** A derivation is checked with the laws of its stage, which may be its lemmas. */
function standingOf(subject: DerivationSubject, laws: readonly ComparisonSubject[], limits: RunLimits) {
  const seconds = (FOR_EARLIER * limits.seconds) / 2;
  const quietly = { ...limits, fuel: Infinity, onProgress: undefined, seconds };
  if (subject.standing) return subject.standing;
  const { answer } = subject.settle(quietly);
  if (answer !== "unknown" || laws.length === 0) return answer;
  for (const law of laws) law.settle({ ...quietly, seconds: seconds / laws.length });
  return subject.settle(quietly).answer;
}

/** Adds each derivation of the stages to `earlier`, for the items that come after it. */
function subjectsOf(stages: readonly Stage[], setup: ProgramSetup, earlier: Earlier[]): Subject[] {
  return stages.flatMap((stage) => {
    const { items, written, definitions } = stage;
    const arities = aritiesOf(definitions);
    const lemmas = new Lemmas(definitions);
    const doubts = doubtsAbout([...earlier], definitions);
    const bindings = lazy(() => showItems(written));
    const texts = lazy(() => ({ bindings: bindings(), interpreter: definitionsText(setup.interpreter()) }));
    const subjects = items.flatMap((item): Subject[] => {
      if (item.kind === "definition") return [];
      if (item.kind === "law") return [new ComparisonSubject(item, lemmas, bindings, doubts)];
      if (item.kind === "query")
        return [new ExternalSubject(item, { expr: resolve(item.expr, arities), definitions }, setup, texts, doubts)];
      const subject = new DerivationSubject(item, stage, lemmas, doubts);
      const laws = () => subjects.filter((each) => each instanceof ComparisonSubject);
      earlier.push({ derivation: item, answer: (limits) => standingOf(subject, laws(), limits) });
      return [subject];
    });
    return subjects;
  });
}

/** The derivations of the files that only give an expression its definitions. They are looked into only if it reaches one. */
function derivationsIn(context: readonly Item[], setup: ProgramSetup): Earlier[] {
  const checked = lazy(() => {
    const earlier: Earlier[] = [];
    const claims = context.slice(0, context.findLastIndex(({ kind }) => kind === "derivation") + 1);
    subjectsOf(
      checkItems(
        claims.filter(({ kind }) => kind !== "query"),
        new Reporter(),
      ).stages,
      setup,
      earlier,
    );
    return earlier;
  });
  return context
    .filter((item) => item.kind === "derivation")
    .map((derivation, i) => ({
      derivation,
      answer: (limits) => {
        try {
          return checked()[i]?.answer(limits) ?? "unknown";
        } catch (error) {
          // A mistake in a claim of the context is no reason to refuse the expression.
          if (error instanceof InputError) return "unknown";
          throw error;
        }
      },
    }));
}

export function externalSubjects({ stages, context = [] }: ExternalProgram, setup: ProgramSetup): Subject[] {
  return subjectsOf(stages, setup, derivationsIn(context, setup));
}

class ExternalSubject extends DestructiveSubject {
  private readonly form = lazy(() => oneLine(exprDoc(this.query.expr)));
  private hasWarned = false;
  private readonly usage = lazy(() => usageOf([this.closed.expr], this.closed.definitions));

  constructor(
    private readonly query: Query,
    private readonly closed: ClosedExpr,
    private readonly setup: ProgramSetup,
    private readonly texts: () => Pick<Question, "bindings" | "interpreter">,
    private readonly doubts: Doubts,
  ) {
    super(query.span, query.expected);
  }

  question(): Question {
    return {
      language: "destructive",
      dialect: "external",
      form: this.form(),
      ...(this.expected !== undefined && { expected: this.expected }),
      fragment: fragmentOf(this.usage()),
      library: "",
      ...this.texts(),
    };
  }

  protected definitionsAt = (level: number): Definitions =>
    (level > 0 ? this.setup.interpreter() : this.closed).definitions;

  override run(settings: RunSettings, limits: RunLimits): Attempt {
    const attempt = super.run(settings, limits);
    // A check runs a form in several ways, and one warning is enough.
    if (this.hasWarned) return attempt;
    this.hasWarned = true;
    return withDoubts(attempt, this.span, this.doubts([this.closed.expr], limits));
  }

  override caveats() {
    return caveatsOf(this.usage());
  }

  protected withRunnable(settings: RunSettings, limits: RunLimits, perform: (runnable: Runnable) => Attempt): Attempt {
    const { interpreter, channel } = this.setup;
    const closed = lift(this.closed, () => interpreter().definitions, settings.level);
    const explain = (stuck: Stuck): Diagnostic => this.explain(stuck, settings, limits);
    const recurring = (): Name[] => recurringIn(openAfterAMoment(this.closed, limits));
    return perform({ closed, form: this.form(), span: this.span, channel, explain, recurring });
  }

  /** Only the evaluator at level 0 knows the program's own place and calls. So it is asked, if it is quick to answer. */
  private explain(stuck: Stuck, { engine, level }: RunSettings, limits: RunLimits): Diagnostic {
    const own = explainDirectly(stuck);
    if (level === 0 && engine === this.fastest) return own;
    const runnable = { closed: this.closed, form: "", span: this.span, explain: explainDirectly };
    const direct = attempt(
      runnable,
      { engine: this.fastest, level: 0 },
      { ...limits, seconds: 1, onProgress: undefined },
    );
    const inProgram = direct.explain();
    if (inProgram?.message === own.message) return inProgram;
    const placed = usersPlace(stuck.span, [...stuck.calls]) ? own : diagnostic("undefined", this.span, own.message);
    const notes = level > 0 ? this.caveats().map(({ why }) => why) : [];
    return {
      ...advised(placed, ...notes),
      ...(level > 0 && { message: `at level ${level} the interpreter sticks: ${own.message}` }),
    };
  }
}
