import { memoised } from "../../core/lazy.js";
import type { DialectName } from "../../core/request.js";
import { DIALECTS } from "../../core/request.js";
import { fail } from "../../core/text/diagnostic.js";
import { NOWHERE, type Span } from "../../core/text/source.js";
import { allOf } from "../../core/text/words.js";

/** The two ways in which a program may depart from the papers' strict LISP. */
export interface Dialect {
  /** `NIL` is false and all else true, and fewer things are undefined. */
  readonly lenient: boolean;
  /** Functions are values. */
  readonly funarg: boolean;
}

export const STRICT: Dialect = { lenient: false, funarg: false };

export function dialectName({ lenient, funarg }: Dialect): DialectName {
  if (lenient) return funarg ? "lenient,funarg" : "lenient";
  return funarg ? "funarg" : "strict";
}

export function parseDialect(text: string, span: Span = NOWHERE): Dialect {
  const words = text.toLowerCase().split(/[\s,+]+/);
  const known = words.every((word) => ["strict", "lenient", "funarg"].includes(word));
  if (!known || (words.includes("strict") && words.includes("lenient"))) {
    fail(span, `there is no dialect "${text}"`, `the dialects are ${allOf(DIALECTS)}`);
  }
  return { lenient: words.includes("lenient"), funarg: words.includes("funarg") };
}

/** Computes a value at most once for each dialect. */
export const perDialect = <T>(make: (dialect: Dialect) => T): ((dialect: Dialect) => T) => memoised(make, dialectName);

const includes = (wider: Dialect, narrower: Dialect): boolean =>
  wider.lenient >= narrower.lenient && wider.funarg >= narrower.funarg;

/** The dialects that add `wanted` to `present`, the narrowest first; none, if it is in force already. */
export const dialectsAdding = (wanted: Dialect, present: Dialect): DialectName[] =>
  includes(present, wanted)
    ? []
    : DIALECTS.filter((name) => [wanted, present].every((part) => includes(parseDialect(name), part)));
