// The forms of a program in the internal language. They are fed to eval one after another, with one alist.

import type { Attempt } from "../../core/attempt.js";
import { type CallSite, CallStack, recurringIn } from "../../core/calls.js";
import { lazy, memoised } from "../../core/lazy.js";
import type { RunLimits } from "../../core/request.js";
import type { Question, RunSettings, Subject } from "../../core/subject.js";
import { diagnostic } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import { NOWHERE } from "../../core/text/source.js";
import { endedRun } from "../../core/units.js";
import type { Places } from "../data/datum.js";
import { copyAll, elementsOf, isCell, NIL, type Value } from "../data/memory.js";
import { showGraph } from "../data/print.js";
import type { Definitions } from "../syntax/tree.js";
import { alistOf, interpreted, lift } from "../translate/code.js";
import type { InternalForm, InternalProgram } from "../translate/program.js";
import { aritiesOnAlist } from "../translate/program.js";
import { attempt, explainUnderEval, openAfterAMoment, type Runnable } from "./attempt.js";
import type { ProgramSetup } from "./external.js";
import { DestructiveSubject, definitionsText } from "./subject.js";

/** Sees a call of eval on `(F …)` as a call of the program's function F. The interpreter's other calls have no name. */
class CallsUnderEval extends CallStack<Value> {
  private readonly siteOf = memoised((name: string): CallSite => ({ name, span: NOWHERE }));
  private readonly defined: ReadonlySet<Value>;

  constructor(alist: Value) {
    super();
    this.defined = new Set(aritiesOnAlist(elementsOf(alist) ?? []).keys());
  }

  private seen({ name }: CallSite, [form]: readonly Value[]): CallSite {
    return this.siteOf(name === "EVAL" && isCell(form) && this.defined.has(form.car) ? String(form.car) : "");
  }

  override enter = (site: CallSite, args: readonly Value[]): void => super.enter(this.seen(site, args), args);
  override follow = (site: CallSite, args: readonly Value[]): void => super.follow(this.seen(site, args), args);
}

/** An alist that forms change as they are evaluated. */
export class AlistSession {
  readonly alist: Value;
  readonly places: Places = new WeakMap();

  constructor(
    library: readonly Value[],
    private readonly setup: ProgramSetup,
  ) {
    this.alist = alistOf(copyAll(library));
  }

  /** Level 0 has one eval already, and each level above puts another under it. */
  runnableOf(form: Value, span: Span, level: number): Runnable {
    const { definitions } = this.setup.interpreter();
    return {
      closed: lift(interpreted(form, this.alist, definitions), () => definitions, level),
      form: showGraph(form),
      span,
      channel: this.setup.channel,
      explain: (stuck) => explainUnderEval(stuck, this.places, span),
      recurring: (limits) => {
        const [copied = NIL, alist = NIL] = copyAll([form, this.alist]);
        const open = openAfterAMoment(interpreted(copied, alist, definitions), limits, new CallsUnderEval(alist));
        return recurringIn(open.filter(({ site }) => site.name !== ""));
      },
    };
  }
}

/** How far one engine at one level has come through the program. */
interface Course {
  readonly session: AlistSession;
  done: number;
  /** A run that a limit ended. Where it stopped is an accident, so nothing is known of the forms after it. */
  cut?: Attempt;
}

export function internalSubjects(program: InternalProgram, library: readonly Value[], setup: ProgramSetup): Subject[] {
  const forms = [...program.context, ...program.forms];
  const courses = new Map<string, Course>();
  /** The form that was ended from outside. The alist was lost with it, so nothing is known of the forms after it. */
  let abandoned = Infinity;
  const texts = lazy(() => forms.map(({ make }) => `${showGraph(make())}\n`));
  const shared = lazy(() => ({
    library: library.map((entry) => `${showGraph(entry)}\n`).join(""),
    interpreter: definitionsText(setup.interpreter()),
  }));

  class InternalSubject extends DestructiveSubject {
    override readonly depth = 1;
    protected definitionsAt = (): Definitions => setup.interpreter().definitions;

    constructor(
      private readonly form: InternalForm,
      private readonly index: number,
    ) {
      super(form.span, form.expected);
    }

    question(): Question {
      return {
        language: "destructive",
        dialect: "internal",
        form: texts()[this.index]?.trimEnd() ?? "",
        ...(this.expected !== undefined && { expected: this.expected }),
        bindings: texts().slice(0, this.index).join(""),
        ...shared(),
      };
    }

    abandon(): void {
      abandoned = Math.min(abandoned, this.index);
    }

    protected withRunnable(
      settings: RunSettings,
      limits: RunLimits,
      perform: (runnable: Runnable) => Attempt,
    ): Attempt {
      if (this.index > abandoned) {
        const why = "an earlier form was ended from outside, and the alist was lost with it";
        return { ...endedRun(this, settings, limits), explain: () => diagnostic("unfinished", this.span, why) };
      }
      const key = `${settings.engine} ${settings.level}`;
      const begun = courses.get(key);
      const course = begun && begun.done <= this.index ? begun : { session: new AlistSession(library, setup), done: 0 };
      courses.set(key, course);
      for (const earlier of forms.slice(course.done, this.index)) {
        next(course, earlier, settings, (runnable) => attempt(runnable, settings, limits));
      }
      return next(course, this.form, settings, perform);
    }
  }

  /** Someone who is watching a run goes on after a form that was cut short, as at a REPL. A check does not. */
  function next(
    course: Course,
    { make, span }: InternalForm,
    settings: RunSettings,
    perform: (runnable: Runnable) => Attempt,
  ): Attempt {
    const { session, cut } = course;
    const runnable = session.runnableOf(make(session.places), span, settings.level);
    course.done++;
    if (cut) return { ...cut, run: { ...cut.run, form: runnable.form, steps: 0 } };
    const result = perform(runnable);
    if (result.run.outcome === "unfinished" && !setup.channel) course.cut = result;
    return result;
  }

  return program.forms.map((form, i) => new InternalSubject(form, program.context.length + i));
}
