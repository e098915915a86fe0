// Explains why a run has no value. Compiled code keeps no call stack, and an interpreter can say only where its own code
// is stuck. So the form is run again briefly: with a call stack, at level 0, or in another dialect.

import { CallStack, forAMoment, isInLibrary } from "../../core/calls.js";
import { FUEL_PER_LEVEL, type RunLimits } from "../../core/request.js";
import type { RunSettings } from "../../core/subject.js";
import { advised, type Diagnostic, diagnostic } from "../../core/text/diagnostic.js";
import { NOWHERE } from "../../core/text/source.js";
import { explainUnfinished, onlySlow, SELF_INTERPRETING_LEVEL } from "../../core/unfinished.js";
import { compiled } from "../engines/compiled/compiled.js";
import type { Outcome, Undefined } from "../engines/outcome.js";
import { describeReason } from "../engines/outcome.js";
import type { EngineResult } from "../engines/run.js";
import { runEngine } from "../engines/run.js";
import type { Dialect } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import type { Binding, Name } from "../syntax/tree.js";
import { primitivesOf } from "../syntax/tree.js";
import { lowestAt } from "../translate/interpreter.js";
import { type Library, NO_LIBRARY } from "../translate/link.js";
import { authorsEntry } from "../translate/own-interpreter.js";
import { namesIn, type Usage, usageOf } from "../translate/usage.js";
import { adviceFor, explainUndefined, type KnownNames } from "./explain.js";
import { vetted } from "./hints.js";
import type { PureSubject } from "./subject.js";

/** The fuel of a run that looks for endless recursion: enough for the recursion to show, yet quick to spend. */
const STEPS_WATCHED = 5_000_000;

/** Runs the form again briefly, recording its call stack. */
const watched = (subject: PureSubject, level: number, limits: RunLimits): Outcome =>
  runEngine(compiled(), subject.termAt(level), forAMoment(limits), new CallStack()).outcome;

export function diagnose(
  subject: PureSubject,
  settings: RunSettings,
  outcome: Outcome,
  steps: number,
  limits: RunLimits,
): Diagnostic {
  if (outcome.kind === "value") return explainUnfinished("size", steps, limits, subject.span);
  if (outcome.kind === "unfinished") {
    if (outcome.limit === "size") return explainUnfinished("size", steps, limits, subject.span);
    const ended = levelThatEnds(subject, settings.level, limits);
    if (ended !== undefined) return onlySlow(explainUnfinished(outcome.limit, steps, limits, subject.span), ended);
    const recurring = recurringAt(subject, settings, outcome.recurring, limits);
    return explainUnfinished(outcome.limit, steps, limits, subject.span, recurring.map(spell));
  }
  const { dialect, retry } = subject.context;
  const problem = vetted(whyStuck(subject, settings, outcome, limits), dialect, (change) => {
    const twin = retry?.isSpent ? undefined : retry?.twinOf(subject, change);
    const valueAt = (level: number): string | undefined => {
      const fuel = Math.min(limits.fuel, fuelToTry(steps, level));
      const run = twin?.runByDefault({ level }, { ...forAMoment(limits), fuel }).run;
      return run?.outcome === "value" ? run.value : undefined;
    };
    // A wider dialect can let a faulty interpreter go on to a wrong value, which is no help.
    const value = valueAt(settings.level);
    return value !== undefined && (settings.level === 0 || value === valueAt(0));
  });
  if (retry && problem.hints) retry.isSpent = true;
  return problem;
}

/**
 * Explains a failed run of a residual program. That program has no source to point at, and its tower is too slow to run
 * again, so the original program is run at level 0.
 */
export function diagnoseResidual(
  subject: PureSubject,
  level: number,
  { outcome, steps }: EngineResult,
  limits: RunLimits,
): Diagnostic {
  const settings = { engine: subject.fastest, level: 0 };
  if (outcome.kind !== "undefined") return diagnose(subject, settings, outcome, steps, limits);
  const direct = watched(subject, 0, limits);
  if (direct.kind === "undefined") return whyStuck(subject, settings, direct, limits);
  const message = `at level ${level} the collapsed program sticks: ${describeReason(outcome.reason)}`;
  return diagnostic("undefined", subject.span, message, "the command specialise shows that program");
}

/**
 * The fuel for trying a hint on a run that stuck after `steps`. It ends most endless runs long before the time limit.
 */
const fuelToTry = (steps: number, level: number): number => 1000 * steps + 4 * STEPS_WATCHED * FUEL_PER_LEVEL ** level;

const hasBundledInterpreter = ({ context }: PureSubject): boolean =>
  context.interpreter().alist.every(({ span }) => span === NOWHERE || isInLibrary(span));

/** A level below `level` at which the form has a value, if that is good evidence that `level` would end too. */
function levelThatEnds(subject: PureSubject, level: number, limits: RunLimits): number | undefined {
  if (level === 0) return undefined;
  const isCoveredByTheorem5 = hasBundledInterpreter(subject) && subject.caveats().length === 0;
  const witness = isCoveredByTheorem5 ? 0 : SELF_INTERPRETING_LEVEL;
  if (witness >= level) return undefined;
  return watched(subject, witness, { ...limits, fuel: STEPS_WATCHED }).kind === "value" ? witness : undefined;
}

/**
 * The functions that recur in an unfinished run: the program's, if the program itself does not end, or else the
 * interpreter's.
 */
function recurringAt(
  subject: PureSubject,
  { engine, level }: RunSettings,
  own: readonly Name[],
  limits: RunLimits,
): readonly Name[] {
  const at = (level: number): readonly Name[] | undefined => {
    const outcome = watched(subject, level, { ...limits, fuel: Math.min(limits.fuel, STEPS_WATCHED) });
    return outcome.kind === "unfinished" ? outcome.recurring : undefined;
  };
  if (level === 0 && engine !== "compiled") return own;
  // A tower is merely slow unless its first level fails to end too.
  return at(0) ?? (level > 0 ? at(1) : undefined) ?? [];
}

function whyStuck(
  subject: PureSubject,
  { engine, level }: RunSettings,
  given: Undefined,
  limits: RunLimits,
): Diagnostic {
  const { bindings, library, dialect } = subject.context;
  const interpreter = () => lowestAt(subject.context.interpreter(), level);
  const isInt = level > 0 && hasBundledInterpreter(subject);
  const again = engine === "compiled" && !(isInt && level > 1) ? watched(subject, level, limits) : given;
  const outcome = again.kind === "undefined" ? again : given;
  const added = level > 0 ? authorsEntry(interpreter()).added : [];
  const calls = outcome.calls.filter(({ site }) => !added.includes(site.name));
  const own = explainUndefined({ ...outcome, calls }, subject.span, dialect.extended ? bindings : []);
  if (level === 0)
    return advised(own, ...adviceFor(outcome, namesKnown(dialect, bindings, library, subject.linked().usages)));

  const message = `at level ${level} the interpreter sticks: ${own.message}`;
  const { alist } = interpreter();
  const advice = isInt
    ? []
    : adviceFor(outcome, namesKnown(interpreter().dialect, alist, NO_LIBRARY, alist.map(usageOf)));
  const direct = watched(subject, 0, limits);
  if (direct.kind !== "undefined") return advised({ ...own, message }, ...advice);
  const inProgram = whyStuck(subject, { engine: "denotational", level: 0 }, direct, limits);
  return {
    ...inProgram,
    related: isInt ? diagnostic("note", outcome.span, message) : { ...own, severity: "note", message },
  };
}

const namesKnown = (
  dialect: Dialect,
  bindings: readonly Binding[],
  library: Library,
  usages: readonly Usage[],
): KnownNames => ({
  dialect,
  functions: [
    ...primitivesOf(dialect),
    ...bindings.map(({ name }) => name),
    ...library.names(),
    ...namesIn(usages, "defined"),
  ],
  variables: [...namesIn(usages, "parameters"), ...bindings.map(({ name }) => name)],
});
