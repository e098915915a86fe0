// Warns of `expect:` comments that belong to no form.
import { EXPECT_COMMENT } from "./cursor.js";
import type { Reporter } from "./diagnostic.js";
import { lineAt, matchAt, type Source, type Span } from "./source.js";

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
