// One run of a closed expression of destructive Lisp, turned into text.

import type { Attempt } from "../../core/attempt.js";
import { CallStack, chainOf, forAMoment, type OpenCall, usersPlace } from "../../core/calls.js";
import { limitMet, Meter, Unfinished } from "../../core/limits.js";
import type { RunOutcome } from "../../core/outcome.js";
import type { RunLimits } from "../../core/request.js";
import type { RunSettings } from "../../core/subject.js";
import { type Diagnostic, diagnostic, InputError, refuse } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import { NOWHERE } from "../../core/text/source.js";
import { clip, counted } from "../../core/text/words.js";
import { explainUnfinished } from "../../core/unfinished.js";
import type { Places } from "../data/datum.js";
import { diagramOf } from "../data/diagram.js";
import { isCell, type Value } from "../data/memory.js";
import { brief, showUpTo } from "../data/print.js";
import { compile } from "../engines/evaluator.js";
import { Stuck, type World } from "../engines/operations.js";
import { type Reduction, reduce } from "../engines/reduction.js";
import { type ClosedExpr, type Name, spell } from "../syntax/tree.js";
import type { Channel } from "./channel.js";

/** The referee first. */
export const ENGINES = ["reduction", "evaluator"] as const;

/** A closed expression that is ready to run, with what is needed to report on the run. */
export interface Runnable {
  readonly closed: ClosedExpr;
  /** The text by which the report names the expression. `span` is where it was written. */
  readonly form: string;
  readonly span: Span;
  readonly channel?: Channel | undefined;
  readonly onStep?: ((step: Reduction) => void) | undefined;
  readonly watcher?: CallStack<Value>;
  explain(stuck: Stuck): Diagnostic;
  /** For a run that met a limit: the functions that kept calling themselves. */
  recurring?(limits: RunLimits): readonly Name[];
}

export function attempt(runnable: Runnable, settings: RunSettings, limits: RunLimits): Attempt {
  const { engine, level, sharing } = settings;
  if (settings.clock !== undefined || settings.approximant !== undefined)
    refuse("clocks and approximants are for pure LISP");
  if (!ENGINES.some((name) => name === engine)) {
    refuse(`destructive Lisp has no engine "${engine}"`, "its engines are evaluator and reduction");
  }
  const meter = new Meter(limits);
  if (runnable.watcher) runnable.watcher.steps = () => meter.steps;
  let printed = 0;
  /** The size limit is on all that the run prints, and its value. */
  const text = (value: Value): string => {
    const { text, whole } = showUpTo(value, { sharing, limit: limits.size - printed });
    if (!whole) throw new Unfinished("size");
    printed += text.length + 1;
    return text;
  };
  const print = (value: Value): void => {
    runnable.channel?.write(text(value));
    meter.poll();
  };
  const world: World = { meter, print, watcher: runnable.watcher, read: () => runnable.channel?.read() };
  const report = (outcome: RunOutcome, explain: Attempt["explain"]): Attempt => ({
    run: { form: runnable.form, engine, level, ...outcome, steps: meter.steps },
    explain,
  });
  try {
    const { closed, onStep } = runnable;
    const value =
      engine === "reduction"
        ? reduce(closed, world, onStep)
        : compile(closed.expr, closed.definitions, [], Boolean(runnable.watcher))([], world);
    const diagram = (most?: number) => diagramOf([[runnable.form, value]], most === undefined ? {} : { most });
    return { ...report({ outcome: "value", value: text(value) }, () => undefined), diagram };
  } catch (error) {
    if (error instanceof Stuck)
      return report({ outcome: "undefined", ...error.describe() }, () => runnable.explain(error));
    const [unreadable] = error instanceof InputError ? error.diagnostics : [];
    if (unreadable) {
      return report(
        { outcome: "undefined", cause: "bad-input", reason: `read: ${unreadable.message}` },
        () => unreadable,
      );
    }
    const limit = limitMet(error);
    return report({ outcome: "unfinished", limit }, () =>
      explainUnfinished(
        limit,
        meter.steps,
        limits,
        runnable.span,
        limit === "size" ? [] : runnable.recurring?.(limits).map(spell),
      ),
    );
  }
}

/** The calls that are open after a moment's run, if it has not ended by then. */
export function openAfterAMoment(
  closed: ClosedExpr,
  limits: RunLimits,
  watcher = new CallStack<Value>(),
): readonly OpenCall<Value>[] {
  const runnable = { closed, form: "", span: NOWHERE, watcher, explain: explainDirectly };
  const modest = { ...forAMoment(limits), fuel: Math.min(limits.fuel, STEPS_WATCHED) };
  return attempt(runnable, { engine: "evaluator", level: 0 }, modest).run.outcome === "unfinished" ? watcher.open : [];
}

const STEPS_WATCHED = 1_000_000;
const FORMS_SHOWN = 5;

/** Where a program of the external language is stuck, and within which calls. */
export function explainDirectly(stuck: Stuck): Diagnostic {
  const calls = [...stuck.calls];
  const written = (args: readonly Value[]): string =>
    `(${clip(
      args
        .slice(0, 20)
        .map((arg) => brief(arg))
        .join(", "),
      100,
    )})`;
  return diagnostic(
    "undefined",
    usersPlace(stuck.span, calls) ?? stuck.span,
    stuck.describe().reason,
    ...chainOf(calls, spell, written),
  );
}

/** An eval passes round the forms that it is working on. Those that the user wrote tell where the program is stuck. */
export function explainUnderEval(stuck: Stuck, places: Places, whole: Span): Diagnostic {
  const forms = [...new Set(Array.from(stuck.calls, ({ args: [form] }) => form))].filter(isCell);
  const [innermost, ...outer] = forms.filter((form) => places.has(form) && !isCell(form.car));
  const span = (innermost && places.get(innermost)) ?? whole;
  const lines = outer.slice(0, FORMS_SHOWN).map((form) => `in ${brief(form, 100)}`);
  if (outer.length > FORMS_SHOWN) lines.push(`and ${counted(outer.length - FORMS_SHOWN, "more call")}`);
  return diagnostic("undefined", span, stuck.describe().reason, ...lines);
}
