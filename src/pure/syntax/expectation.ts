import { type Cursor, EXPECT_COMMENT, GAP, spanFrom, take } from "../../core/text/cursor.js";
import { fail, type Reporter } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import { readDatum } from "./datum.js";
import { BOTTOM, type Expectation, type Form, type Query } from "./tree.js";

/** A form to evaluate, with the expectation of a comment `expect: A` or `expect: undefined` that follows it. */
export function queryOf(form: Form, span: Span, reporter: Reporter): Query {
  const cursor: Cursor = { source: span.source, reporter, gap: GAP.s, offset: span.end };
  if (!take(cursor, EXPECT_COMMENT)) return { kind: "query", form, span };
  const start = cursor.offset;
  const expected: Expectation = take(cursor, /undefined(?!\S)|⊥/y) ? BOTTOM : readDatum(cursor);
  if (take(cursor, /[^\S\n]*$/my) === undefined)
    fail(spanFrom(cursor, start), "expect: takes one constant, or undefined");
  return { kind: "query", form, expected, span };
}
