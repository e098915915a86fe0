// How an engine's run ends, and why.
import type { OpenCall } from "../../core/calls.js";
import { brief } from "../../core/data/print.js";
import type { SExpr } from "../../core/data/sexpr.js";
import { isAtom, split } from "../../core/data/sexpr.js";
import type { Limit } from "../../core/limits.js";
import type { Span } from "../../core/text/source.js";
import { clip } from "../../core/text/words.js";
import { isString } from "../syntax/atoms.js";
import { spell } from "../syntax/print-m.js";
import type { Name } from "../syntax/tree.js";

/** Why no rule applies. */
export type Reason =
  | { readonly kind: "part-of-atom"; readonly primitive: "CAR" | "CDR"; readonly atom: SExpr }
  | { readonly kind: "eq-of-pair"; readonly pair: SExpr }
  | { readonly kind: "not-a-truth-value"; readonly value: SExpr }
  | { readonly kind: "no-true-test" }
  | { readonly kind: "argument-count"; readonly needed: number; readonly given: number }
  | { readonly kind: "unbound-variable" | "unbound-function"; readonly name: Name }
  | { readonly kind: "function-as-variable" | "data-as-function"; readonly name: Name }
  /** `user` is a primitive, or COND for a test. */
  | { readonly kind: "function-as-data"; readonly user: Name }
  | { readonly kind: "not-a-function" | "not-a-number"; readonly value: SExpr }
  | { readonly kind: "division-by-zero" }
  /** The program called `error` on this. */
  | { readonly kind: "error"; readonly value: SExpr }
  | { readonly kind: "index-spent"; readonly name: Name };

export function describeReason(reason: Reason): string {
  switch (reason.kind) {
    case "part-of-atom":
      return `${spell(reason.primitive)} of the atom ${brief(reason.atom)}`;
    case "eq-of-pair":
      return `eq of the non-atom ${brief(reason.pair)}`;
    case "not-a-truth-value":
      return `a test gave ${brief(reason.value)}, which is neither T nor F`;
    case "no-true-test":
      return "no test of the conditional is true";
    case "argument-count":
      return `too ${reason.given < reason.needed ? "few" : "many"} arguments: ${reason.needed} needed, ${reason.given} given`;
    case "unbound-variable":
      return `${spell(reason.name)} is an unbound variable`;
    case "unbound-function":
      return `${spell(reason.name)} is an unbound function name`;
    case "function-as-variable":
      return `the variable ${spell(reason.name)} is bound to a function`;
    case "data-as-function":
      return `the function name ${spell(reason.name)} is bound to an S-expression`;
    case "function-as-data":
      return reason.user === "COND" ? "a test gave a function" : `${spell(reason.user)} of a function`;
    case "not-a-function":
      return `${brief(reason.value)} is not a function`;
    case "not-a-number":
      return `arithmetic on ${brief(reason.value)}, which is not a number`;
    case "division-by-zero":
      return "division by zero";
    case "error":
      return messageIn(reason.value);
    case "index-spent":
      return `the approximant's index ran out at ${spell(reason.name)}`;
  }
}

/** The arguments of `error` as one line. The later ones fill the places, such as ~a, that a string has for them. */
function messageIn(value: SExpr): string {
  const parts = isAtom(value) ? [value] : split(value).items.slice(0, 50);
  const words = parts.map((part) => (isString(part) ? String(part).slice(1, -1) : brief(part)));
  const filled = words
    .shift()
    ?.replace(/~[asd]/gi, (place) => words.shift() ?? place)
    .replaceAll("~%", " ");
  return clip([filled, ...words].join(" ").trim(), 500);
}

/** Thrown through an engine when no rule applies. */
export class Stuck {
  constructor(
    readonly reason: Reason,
    readonly span: Span,
  ) {}
}

export function stuck(reason: Reason, span: Span): never {
  throw new Stuck(reason, span);
}

export type Outcome =
  | { readonly kind: "value"; readonly value: SExpr }
  | {
      readonly kind: "undefined";
      readonly reason: Reason;
      readonly span: Span;
      /** Those under way, innermost first. */
      readonly calls: readonly OpenCall<unknown>[];
      readonly dataOf: (arg: unknown) => SExpr;
    }
  | { readonly kind: "unfinished"; readonly limit: Limit; readonly recurring: readonly Name[] };

/** The outcome of a run that got stuck. */
export type Undefined = Extract<Outcome, { kind: "undefined" }>;
