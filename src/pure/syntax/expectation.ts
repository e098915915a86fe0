import { type Cursor, EXPECT_COMMENT, GAP, spanFrom, take } from "../../core/text/cursor.js";
import { fail, type Reporter } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import type { Lexis } from "./atoms.js";
import { MODERN_GAP, readDatum } from "./datum.js";
import { BOTTOM, type Expectation, type Form, type Query } from "./tree.js";

/** What a comment `expect: A` or `expect: undefined` says of the form before it. */
export function expectationAfter(span: Span, reporter: Reporter, lexis?: Lexis): Pick<Query, "expected"> {
  const cursor: Cursor = {
    source: span.source,
    reporter,
    gap: lexis === "modern" ? MODERN_GAP : GAP.s,
    offset: span.end,
  };
  if (!take(cursor, EXPECT_COMMENT)) return {};
  const start = cursor.offset;
  const expected: Expectation = take(cursor, /undefined(?!\S)|⊥/y) ? BOTTOM : readDatum(cursor, lexis);
  if (take(cursor, /[^\S\n]*$/my) === undefined)
    fail(spanFrom(cursor, start), "expect: takes one constant, or undefined");
  return { expected };
}

export const queryOf = (form: Form, span: Span, reporter: Reporter, lexis?: Lexis): Query => ({
  kind: "query",
  form,
  ...expectationAfter(span, reporter, lexis),
  span,
});
