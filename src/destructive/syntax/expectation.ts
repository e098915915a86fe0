// What an author expects of a form: `= value`, or a comment `expect: value` on its last line.
import { type Cursor, EXPECT_COMMENT, QUOTE_MARK, spanFrom, take } from "../../core/text/cursor.js";
import { fail } from "../../core/text/diagnostic.js";
import { hasMore, readDatum } from "../data/datum.js";
import { showGraph } from "../data/print.js";

const UNDEFINED = /undefined(?![^\s#;])|⊥/y;

/** The text of the value that follows an equals sign, or `undefined`. */
export function readExpectation(cursor: Cursor): string {
  const sign = spanFrom(cursor, cursor.offset - 1);
  if (!hasMore(cursor)) fail(sign, "a value, or undefined, must follow =");
  if (take(cursor, UNDEFINED)) return "undefined";
  const start = cursor.offset;
  if (take(cursor, /\p{Ll}[^\s(){}]*/uy)) {
    const advice = "atoms are in upper case; a definition is written with an arrow, as in f(x) <- …";
    fail(spanFrom(cursor, start), "an expectation must be a value, or undefined", advice);
  }
  take(cursor, QUOTE_MARK); // since a list needs one everywhere else
  return showGraph(readDatum(cursor));
}

/** The same from a comment, if one starts at the cursor. */
export function readExpectComment(cursor: Cursor): string | undefined {
  if (take(cursor, EXPECT_COMMENT) === undefined) return undefined;
  const start = cursor.offset;
  const expected = take(cursor, UNDEFINED) ? "undefined" : showGraph(readDatum(cursor));
  if (take(cursor, /[^\S\n]*$/my) === undefined) fail(spanFrom(cursor, start), "expect: takes one value, or undefined");
  return expected;
}
