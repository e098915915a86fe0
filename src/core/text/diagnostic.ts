// Errors, warnings and notes for the user, each with its place in the text.
import { type Advice, type Hint, inWords, type Wording } from "./hints.js";
import { lineAt, NOWHERE, type Span } from "./source.js";

/** A place in a source, with enough of its line to show. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** How many characters it covers. */
  readonly length: number;
  readonly excerpt: string;
  /** The carets that go under `excerpt`. */
  readonly marker: string;
}

/** Anything there is to tell about a program. It is plain data, so the terminal, the server and the page share it. */
export interface Diagnostic {
  readonly severity: "error" | "warning" | "note" | "undefined" | "unfinished";
  readonly message: string;
  readonly place?: Place;
  /** A second place that bears on it, such as the first of two definitions. */
  readonly related?: Diagnostic;
  /** The calls under way, and what to do. */
  readonly notes: readonly string[];
  /** Settings that would help. `worded` adds them to the notes. */
  readonly hints?: readonly Hint[];
  /** The diagnostic holds for a whole session, so it need not be shown twice. */
  readonly once?: true;
  /** A warning that a run found, so reading the program did not show it. */
  readonly isFromRun?: true;
}

const CONTEXT = 60;

export function placeOf(span: Span): Place | undefined {
  if (span.source === NOWHERE.source) return undefined;
  const { name, text } = span.source;
  const line = lineAt(span.source, span.start);
  const from = span.start - line.start > 2 * CONTEXT ? span.start - CONTEXT : line.start;
  const to = Math.min(line.end, span.start + 2 * CONTEXT);
  const before = (from > line.start ? "…" : "") + text.slice(from, span.start);
  const marked = [...text.slice(span.start, Math.min(span.end, to))].length;
  return {
    file: name,
    line: line.line,
    column: span.start - line.start + 1,
    length: span.end - span.start,
    excerpt: (before + text.slice(span.start, to) + (to < line.end ? "…" : "")).replace(/[^\P{Cc}\t]/gu, "\ufffd"),
    marker: before.replace(/[^\t]/gu, " ") + "^".repeat(Math.max(1, marked)),
  };
}

export function diagnostic(
  severity: Diagnostic["severity"],
  span: Span,
  message: string,
  ...advice: Advice[]
): Diagnostic {
  const place = placeOf(span);
  const { assumed } = span.source;
  const mayBeGarbled = assumed && place && /[^\t -~]/.test(place.excerpt);
  const doubt = mayBeGarbled ? [`the file was read as ${assumed}; if this line looks wrong, save it as UTF-8`] : [];
  return advised({ severity, message, ...(place && { place }), notes: [] }, ...advice, ...doubt);
}

export function advised(problem: Diagnostic, ...advice: Advice[]): Diagnostic {
  const hints = [...(problem.hints ?? []), ...advice.filter((each) => typeof each !== "string")];
  const notes = [...problem.notes, ...advice.filter((each) => typeof each === "string")];
  return { ...problem, notes, ...(hints.length > 0 && { hints }) };
}

/** A diagnostic that also says its hints, in the words of the place that shows it. */
export const worded = (problem: Diagnostic, wording: Wording): Diagnostic => ({
  ...problem,
  notes: [...problem.notes, ...inWords(problem.hints ?? [], wording)],
  ...(problem.related && { related: worded(problem.related, wording) }),
});

export const showPlace = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

/** A diagnostic as the terminal shows it. `paint` colours the severity and the carets. */
export function formatDiagnostic(problem: Diagnostic, paint = (text: string): string => text): string {
  const { severity, message, place, related, notes } = problem;
  return [
    `${place ? showPlace(place) : "evalquote"}: ${paint(severity)}: ${message}`,
    ...(place ? [`  ${place.excerpt}`, `  ${paint(place.marker)}`] : []),
    ...notes.map((note) => `  ${note}`),
    ...(related ? [formatDiagnostic(related)] : []),
  ].join("\n");
}

/** The input or the call was wrong. This is the one error that evalquote throws on purpose. */
export class InputError extends Error {
  override readonly name = "InputError";
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((problem) => formatDiagnostic(problem)).join("\n"));
  }
}

/** Stops with an error at a place. */
export function fail(span: Span, message: string, ...notes: Advice[]): never {
  throw new InputError([diagnostic("error", span, message, ...notes)]);
}

/** Stops with an error that has no place. */
export function refuse(message: string, ...notes: Advice[]): never {
  fail(NOWHERE, message, ...notes);
}

/** The result of `work`, or the `InputError` that it throws. */
export function orRefusal<T>(work: () => T): T | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const MOST_REPORTED = 20;

/** Gathers what is wrong with independent items, so that one pass reports several mistakes. */
export class Reporter {
  readonly warnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];

  warn(span: Span, message: string, ...notes: Advice[]): void {
    if (this.warnings.length < MOST_REPORTED) this.warnings.push(diagnostic("warning", span, message, ...notes));
  }

  /** The results of `work`, or none if it fails; the failure is kept for `finish`. */
  attempt<T>(work: () => T[]): T[] {
    const results = orRefusal(work);
    if (!(results instanceof InputError)) return results;
    this.reject(results.diagnostics);
    return [];
  }

  /** Keeps errors for `finish`. */
  reject(errors: readonly Diagnostic[]): void {
    this.errors.push(...errors);
    if (this.errors.length >= MOST_REPORTED) this.finish();
  }

  /** Throws all the errors so far, in the order of the text. */
  finish(): void {
    if (this.errors.length === 0) return;
    const files = this.errors.map(({ place }) => place?.file);
    const file = ({ place }: Diagnostic): number => files.indexOf(place?.file);
    const line = ({ place }: Diagnostic): number => place?.line ?? 0;
    throw new InputError(this.errors.toSorted((a, b) => file(a) - file(b) || line(a) - line(b)));
  }
}

/** For an editor: a reporter with which a reader skips each item that it cannot read, however many there are. */
export class Overlooker extends Reporter {
  override reject(): void {}
}

/** Starts the message of a run that stopped at an unsupported feature. Such a run says nothing of the program's value. */
export const REFUSED = "refused: ";
