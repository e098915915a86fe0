// Cuts a file's tokens into items, so that a mistake in one does not hide the next.
import { fail, InputError, type Reporter } from "./diagnostic.js";
import { MOST_TOKENS, type Token } from "./earley.js";
import { lineAt, textOf } from "./source.js";

/** What a lexer leaves in place of text that it could not read. */
export type BadToken = Token<"bad", InputError>;

/** The result of `read`, or a bad token if it fails. */
export function tokenOrBad<T extends Token>(read: () => T, span: () => Token["span"]): T | BadToken {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { type: "bad", value: error, span: span() };
  }
}

const MOST_BAD_TOKENS = 100;

/** Follows a lexer's depth in brackets, and stops it once the text is sure to be refused, however much is left. */
export class Tally {
  depth = 0;
  private outermost: Token | undefined;
  private inside = 0;
  private bad = 0;

  /** Counts a token, and says whether to read on. */
  admits(token: Token): boolean {
    if (this.depth === 0) [this.outermost, this.inside] = [token, 0];
    if (token.type === "open") this.depth++;
    else if (token.type === "close" && this.depth > 0) this.depth--;
    if (this.outermost && ++this.inside > MOST_TOKENS) {
      const { span } = this.outermost;
      const advice = `split it into definitions; or else this ${textOf(span)} is never closed`;
      fail(span, `this item is longer than the limit of ${MOST_TOKENS} tokens`, advice);
    }
    return token.type !== "bad" || ++this.bad < MOST_BAD_TOKENS;
  }
}

const isBad = (token: Token): token is BadToken => token.type === "bad";

export function startsLine(tokens: readonly Token[], index: number): boolean {
  const [previous, token] = [tokens[index - 1], tokens[index]];
  return !previous || !token || lineAt(token.span.source, token.span.start).start >= previous.span.end;
}

const columnOf = ({ span }: Token): number => span.start - lineAt(span.source, span.start).start;

/** For each `open` token that is closed, the index of its `close`. */
export function matchBrackets(tokens: readonly Token[]): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach(({ type }, index) => {
    if (type === "open") open.push(index);
    else if (type === "bad") open.length = 0;
    else if (type === "close" && open.length > 0) closers.set(open.pop() ?? 0, index);
  });
  return closers;
}

/**
 * Parses each item. `continues` says whether a token outside brackets belongs to the item before it.
 * After an unclosed bracket or a bad token, reading resumes at the next line that is indented no further.
 */
export function readItems<T extends Token, Result>(
  tokens: readonly (T | BadToken)[],
  reporter: Reporter,
  continues: (index: number, closers: ReadonlyMap<number, number>) => boolean,
  parse: (item: readonly T[]) => Result,
): Result[] {
  const closers = matchBrackets(tokens);
  const results: Result[] = [];
  let end = 0;
  for (let first = tokens[0]; first; first = tokens[end]) {
    const start = end;
    const isBroken = (token: Token, index: number): boolean =>
      isBad(token) || (token.type === "open" && !closers.has(index));
    let broken = false;
    for (let token: Token | undefined = first; token; token = tokens[end]) {
      if (end > start) {
        const resumes = (): boolean => startsLine(tokens, end) && columnOf(token) <= columnOf(first);
        if (broken ? resumes() : !continues(end, closers)) break;
      }
      broken ||= isBroken(token, end);
      end = (closers.get(end) ?? end) + 1;
    }
    const item = tokens.slice(start, end);
    const parsed = reporter.attempt(() => {
      const bad = item.find(isBad);
      if (bad) throw bad.value;
      const open = item.findLast((token, index) => isBroken(token, start + index));
      if (open) fail(open.span, `this ${textOf(open.span)} is never closed`);
      return [parse(item as T[])];
    });
    results.push(...parsed);
  }
  return results;
}
