// The message for a run of pure LISP that is undefined: why, where, within which calls, and what to try.
import { chainOf, isInLibrary, usersPlace } from "../../core/calls.js";
import { brief } from "../../core/data/print.js";
import { NIL } from "../../core/data/sexpr.js";
import { type Diagnostic, diagnostic } from "../../core/text/diagnostic.js";
import { type Advice, hint } from "../../core/text/hints.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { type Span, textOf } from "../../core/text/source.js";
import { clip } from "../../core/text/words.js";
import { describeReason, type Reason, type Undefined } from "../engines/outcome.js";
import { LENIENT_DEFAULTS } from "../engines/value.js";
import type { Dialect } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import { type Binding, isPrimitive, type Name } from "../syntax/tree.js";
import { foreignAdvice } from "../translate/foreign.js";
import { glossOf } from "./glosses.js";

/**
 * The diagnostic for an undefined run. It points at the innermost place that the user wrote, or else at the `whole`
 * form. `translated` holds the definitions that the extended dialect's translation gave.
 */
export function explainUndefined(outcome: Undefined, whole: Span, translated: readonly Binding[] = []): Diagnostic {
  const { reason, span, calls, dataOf } = outcome;
  const written = (args: readonly unknown[]): string =>
    `[${clip(
      args
        .slice(0, 20)
        .map((arg) => brief(dataOf(arg)))
        .join("; "),
      100,
    )}]`;
  const [message = describeReason(reason), ...advice] = isInLibrary(span) ? glossOf(outcome) : [];
  return diagnostic(
    "undefined",
    usersPlace(span, calls) ?? whole,
    message,
    ...chainOf(callsAsWritten(calls, translated), spell, (args) => (args === NOT_SHOWN ? "[…]" : written(args))),
    ...advice,
  );
}

/** Stands for the arguments of a lifted function, since some of them were never written. */
const NOT_SHOWN: readonly unknown[] = [];

/**
 * The calls, without the names that only the translation made. A local function gets back the name by which it was
 * called, and a function that stands for a loop or a jump is left out.
 */
function callsAsWritten(calls: Undefined["calls"], translated: readonly Binding[]): Undefined["calls"] {
  const wordsIn = ({ source }: Span): string[] =>
    source.text
      .toUpperCase()
      .replaceAll("'", "′")
      .split(/[\s()[\];=]+/);
  const called = new Set(calls.map(({ site }) => site.name));
  const madeUp = new Set(
    translated.filter(({ name, span }) => called.has(name) && !wordsIn(span).includes(name)).map(({ name }) => name),
  );
  return calls.flatMap((call) => {
    if (!madeUp.has(call.site.name)) return [call];
    const word = textOf(call.site.span);
    return /^[^\s()[\]]+$/.test(word)
      ? [{ ...call, site: { ...call.site, name: word.toUpperCase() }, args: NOT_SHOWN }]
      : [];
  });
}

/** The defined names, from which to suggest a correction for a misspelt name. */
export interface KnownNames {
  readonly dialect: Dialect;
  readonly functions: readonly Name[];
  readonly variables: readonly Name[];
}

/** What to try after an undefined run. A hint to change the dialect is only a proposal, which hints.ts tests. */
export function adviceFor({ reason, span }: Undefined, known: KnownNames): Advice[] {
  const lenient = inLenient(reason);
  return [...aboutNames(reason, span, known), ...(lenient ? [hint(lenient, "dialect", "lenient")] : [])];
}

/** What the lenient dialect is good for, where the strict one sticks. */
function inLenient(reason: Reason): string | undefined {
  switch (reason.kind) {
    case "part-of-atom":
      return reason.atom === NIL ? `to have ${spell(reason.primitive)} of NIL give NIL` : undefined;
    case "eq-of-pair":
      return "to have eq of a non-atom give NIL";
    case "not-a-truth-value":
      return "to have NIL false and all else true";
    case "no-true-test":
      return "to have such a conditional give NIL";
    case "argument-count":
      return reason.given < reason.needed ? "to have NIL for a missing argument" : undefined;
    case "unbound-variable": {
      const value = LENIENT_DEFAULTS.get(reason.name);
      return value && `to have an unbound ${spell(reason.name)} give ${value}`;
    }
    default:
      return undefined;
  }
}

function aboutNames(reason: Reason, span: Span, known: KnownNames): Advice[] {
  if (
    reason.kind !== "unbound-function" &&
    reason.kind !== "unbound-variable" &&
    reason.kind !== "function-as-variable"
  )
    return [];
  const { name } = reason;
  const functions = known.functions;
  const isMeantAsFunction =
    reason.kind === "function-as-variable" || (reason.kind === "unbound-variable" && isPrimitive(name));
  // After a parenthesis, such a name heads a clause of COND, which has had its own warning.
  if (isMeantAsFunction)
    return span.source.text[span.start - 1] === "("
      ? []
      : [hint("to pass a function as an argument", "dialect", "funarg")];
  const foreign = foreignAdvice(name, known.dialect);
  if (reason.kind === "unbound-function") return [...didYouMean(name, functions, spell), ...foreign];
  if (foreign.length > 0) return foreign;
  return [
    ...didYouMean(name, known.variables, spell),
    `constants are in upper case: ${name}, or '${name} in an S-expression, where a list of data needs a quote mark too`,
  ];
}
