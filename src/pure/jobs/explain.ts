// The message for a run of pure LISP that is undefined: why, where, within which calls, and what to try.
import { brief } from "../../core/data/print.js";
import { NIL } from "../../core/data/sexpr.js";
import { type Diagnostic, diagnostic, placeOf, showPlace } from "../../core/text/diagnostic.js";
import { type Advice, hint } from "../../core/text/hints.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { clip, counted } from "../../core/text/words.js";
import { describeReason, type Outcome, type Reason } from "../engines/outcome.js";
import { LENIENT_DEFAULTS } from "../engines/value.js";
import type { Dialect } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import { ARITY, isPrimitive, type Name } from "../syntax/tree.js";
import { foreignAdvice } from "../translate/foreign.js";

export type Undefined = Extract<Outcome, { kind: "undefined" }>;

/** What a misspelt name might have been. */
export interface KnownNames {
  readonly functions: readonly Name[];
  readonly variables: readonly Name[];
}

export function explainUndefined(outcome: Undefined, advice: readonly Advice[]): Diagnostic {
  const calls = outcome.calls.map(({ name, args, span }) => {
    const place = placeOf(span);
    const shown = clip(
      args
        .slice(0, 20)
        .map((arg) => brief(arg))
        .join("; "),
      100,
    );
    return `in ${spell(name)}[${shown}]${place ? `, called at ${showPlace(place)}` : ""}`;
  });
  const hidden = outcome.depth - calls.length;
  const more = hidden > 0 ? [`and ${counted(hidden, "more call")}`] : [];
  return diagnostic("undefined", outcome.span, describeReason(outcome.reason), ...calls, ...more, ...advice);
}

export function adviceFor(reason: Reason, dialect: Dialect, known: KnownNames): Advice[] {
  const lenient = dialect.lenient ? undefined : inLenient(reason);
  return [...aboutNames(reason, dialect, known), ...(lenient ? [hint(lenient, "dialect", "lenient")] : [])];
}

/** What the lenient dialect does where the strict one sticks. */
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

function aboutNames(reason: Reason, dialect: Dialect, known: KnownNames): Advice[] {
  const funarg = dialect.funarg ? [] : [hint("to pass a function as an argument", "dialect", "funarg")];
  if (reason.kind === "function-as-variable") return funarg;
  if (reason.kind !== "unbound-function" && reason.kind !== "unbound-variable") return [];
  const { name } = reason;
  const foreign = foreignAdvice(name);
  if (foreign) return [foreign];
  if (reason.kind === "unbound-function") return didYouMean(name, [...Object.keys(ARITY), ...known.functions], spell);
  if (isPrimitive(name)) return funarg;
  return [
    ...didYouMean(name, known.variables, spell),
    `constants are in upper case: ${name}, or '${name} in an S-expression, where a list of data needs a quote mark too`,
  ];
}
