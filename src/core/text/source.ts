// Named texts, and the spans and lines within them.
/** A program's text, and the name under which messages refer to it. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** The encoding that was assumed, if the bytes were not Unicode. */
  readonly assumed?: string;
  /** The text is part of evalquote, so a message points at the user's own text instead if it can. */
  readonly isBundled?: boolean;
}

/** The largest source, in bytes. */
export const MOST_BYTES = 32 * 2 ** 20;

/** A stretch of a source. `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** The span of a node that no source holds, such as a lifted form. */
export const NOWHERE: Span = { source: { name: "", text: "" }, start: 0, end: 0 };

/** From the start of one span to the end of another. */
export const spanning = (first: Span, last: Span): Span => ({
  source: first.source,
  start: first.start,
  end: last.end,
});

export const textOf = (span: Span): string => span.source.text.slice(span.start, span.end);

const lineStarts = new WeakMap<Source, number[]>();

/** The line that holds `offset`: its number from 1, and where it starts and ends. */
export function lineAt(source: Source, offset: number): { line: number; start: number; end: number } {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0];
    for (const { index } of source.text.matchAll(/\n/g)) starts.push(index + 1);
    lineStarts.set(source, starts);
  }
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((starts[middle] ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, start: starts[low] ?? 0, end: (starts[low + 1] ?? source.text.length + 1) - 1 };
}

/** The text that a sticky pattern matches at `offset`, if it does. */
export function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.test(text) ? text.slice(offset, pattern.lastIndex) : undefined;
}

export const isWithin = (inner: Span, outer: Span): boolean =>
  inner.source === outer.source && inner.start >= outer.start && inner.end <= outer.end;
