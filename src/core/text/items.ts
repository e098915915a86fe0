// Cuts a file into tokens and its tokens into items, so that a mistake in one does not hide the next.
import { type Cursor, spanFrom, take } from "./cursor.js";
import { fail, InputError, Overlooker, type Reporter } from "./diagnostic.js";
import { MOST_TOKENS, type Token } from "./earley.js";
import { lineAt, NOWHERE, textOf } from "./source.js";

/** What a lexer leaves in place of text that it could not read. */
export type BadToken = Token<"bad", InputError>;

const MOST_BAD_TOKENS = 100;

/** What a lexer has met so far. */
export interface Lexed<T> {
  readonly tokens: (T | BadToken)[];
  /** In brackets. */
  depth: number;
}

/** Reads tokens until the text ends, or is sure to be refused however much is left. A mistake spoils the rest of its line. */
export function tokenise<T extends Token>(
  cursor: Cursor,
  skip: (lexed: Lexed<T>) => void,
  read: (lexed: Lexed<T>) => T,
): (T | BadToken)[] {
  const lexed: Lexed<T> = { tokens: [], depth: 0 };
  const { tokens } = lexed;
  let outermost = 0;
  let bad = 0;
  for (skip(lexed); cursor.offset < cursor.source.text.length && bad < MOST_BAD_TOKENS; skip(lexed)) {
    const start = cursor.offset;
    if (lexed.depth === 0) outermost = tokens.length;
    try {
      const token = read(lexed);
      tokens.push(token);
      if (token.type === "open") lexed.depth++;
      else if (token.type === "close" && lexed.depth > 0) lexed.depth--;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A constant that is not closed yet has swallowed the items after it, which an editor still wants.
      if (cursor.reporter instanceof Overlooker) cursor.offset = start;
      take(cursor, /.*/y);
      tokens.push({ type: "bad", value: error, span: spanFrom(cursor, start) });
      lexed.depth = 0;
      bad++;
    }
    if (tokens.length - outermost > MOST_TOKENS) {
      const span = tokens[outermost]?.span ?? NOWHERE;
      const advice = `split it into definitions; or else this ${textOf(span)} is never closed`;
      fail(span, `this item is longer than the limit of ${MOST_TOKENS} tokens`, advice);
    }
  }
  return tokens;
}

const isBad = (token: Token): token is BadToken => token.type === "bad";

export function startsLine(tokens: readonly Token[], index: number): boolean {
  const previous = tokens[index - 1];
  const token = tokens[index];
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
