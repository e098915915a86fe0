import { type Cursor, EXPECT_COMMENT, GAP, readDatum, spanFrom, take } from "./datum.js";
import { fail, type Reporter } from "./diagnostic.js";
import { lineAt, matchAt, type Source, type Span } from "./source.js";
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

/** An `expect:` comment that no form takes would look like a test, and test nothing. `takers` are the forms that may. */
export function warnOfStrayExpectations(source: Source, takers: readonly Span[], reporter: Reporter): void {
  const comments = [...source.text.matchAll(/[#;][^\S\n]*expect:/gi)];
  if (comments.length === 0) return;
  const ends = takers.map(({ end }) => end).filter((end) => matchAt(EXPECT_COMMENT, source.text, end) !== undefined);
  const taken = new Set(ends.map((end) => lineAt(source, end).line));
  for (const { index: start, 0: text } of comments) {
    if (taken.has(lineAt(source, start).line)) continue;
    const advice = "it must follow a form that has no = after it, on that form's last line";
    reporter.warn({ source, start, end: start + text.length }, "this expect: comment is not checked", advice);
  }
}
