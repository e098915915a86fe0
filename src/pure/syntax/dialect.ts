import { memoised } from "../../core/lazy.js";
import type { DialectName } from "../../core/request.js";
import { DIALECTS } from "../../core/request.js";
import { fail } from "../../core/text/diagnostic.js";
import { NOWHERE, type Span } from "../../core/text/source.js";
import { allOf } from "../../core/text/words.js";

/** The ways in which a program may depart from the papers' strict LISP. */
export interface Dialect {
  /** `NIL` is false and all else true, and fewer things are undefined. */
  readonly lenient: boolean;
  /** Functions are values. */
  readonly funarg: boolean;
  /** Integers and strings, and the forms of larger Lisps. It comes with both of the others. */
  readonly extended: boolean;
}

export const STRICT: Dialect = { lenient: false, funarg: false, extended: false };

export const EXTENDED: Dialect = { lenient: true, funarg: true, extended: true };

export function dialectName({ lenient, funarg, extended }: Dialect): DialectName {
  if (extended) return "extended";
  if (lenient) return funarg ? "lenient,funarg" : "lenient";
  return funarg ? "funarg" : "strict";
}

export function parseDialect(text: string, span: Span = NOWHERE): Dialect {
  const words = text.toLowerCase().split(/[\s,+]+/);
  const known = words.every((word) => ["strict", "lenient", "funarg", "extended"].includes(word));
  const extended = words.includes("extended");
  const lenient = extended || words.includes("lenient");
  if (!known || (words.includes("strict") && lenient)) {
    fail(span, `there is no dialect "${text}"`, `the dialects are ${allOf(DIALECTS)}`);
  }
  return { lenient, funarg: extended || words.includes("funarg"), extended };
}

/** Computes a value at most once for each dialect. */
export const perDialect = <T>(make: (dialect: Dialect) => T): ((dialect: Dialect) => T) => memoised(make, dialectName);

const includes = (wider: Dialect, narrower: Dialect): boolean =>
  wider.lenient >= narrower.lenient && wider.funarg >= narrower.funarg && wider.extended >= narrower.extended;

/** The dialects that add `wanted` to `present`, the narrowest first; none, if it is in force already. */
export const dialectsAdding = (wanted: Dialect, present: Dialect): DialectName[] =>
  includes(present, wanted)
    ? []
    : DIALECTS.filter((name) => [wanted, present].every((part) => includes(parseDialect(name), part)));
