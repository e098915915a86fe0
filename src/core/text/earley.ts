// Runs a nearley grammar over tokens, one item at a time, so that the chart stays small and errors stay apart.
import nearley from "nearley";
import { fail } from "./diagnostic.js";
import type { Span } from "./source.js";

export interface Token<Type extends string = string, Value = unknown> {
  readonly type: Type;
  readonly value: Value;
  readonly span: Span;
}

/** The most tokens in one item. A constant of any size is one token. */
export const MOST_TOKENS = 200_000;

/** A sequence as a grammar builds it, last element first. Arrays would be quadratic if copied and wrong if shared. */
export interface Chain<T> {
  readonly last: T;
  readonly before: Chain<T> | null;
}

export const chain = <T>(last: T, before: Chain<T> | null = null): Chain<T> => ({ last, before });

export function unchain<T>(links: Chain<T> | null): T[] {
  const items: T[] = [];
  for (let link = links; link; link = link.before) items.push(link.last);
  return items.reverse();
}

/** What a grammar file names as its lexer, so that `%name` matches a token of that type. `parser` supplies the tokens. */
export const byTokenType = {
  has: (_type: string): boolean => true,
  reset: (): void => {},
  next: (): undefined => undefined,
  save: (): nearley.LexerState => ({}),
  formatError: (): string => "",
};

/** The token types that the grammar could have taken where it stopped. */
export type Expected = ReadonlySet<string>;

/** The parts of nearley's parser that its published types leave out. */
interface Chart {
  reportError(): string;
  table: { scannable: { rule: { symbols: { type: string }[] }; dot: number }[] }[];
}

/** Makes a parser of one item. `complain` gets the index of the token that does not fit, or `tokens.length`. */
export function parser<T extends Token, Result>(
  rules: nearley.CompiledRules,
  complain: (tokens: readonly T[], index: number, expected: Expected) => never,
): (tokens: readonly T[]) => Result {
  const grammar = nearley.Grammar.fromCompiled(rules);
  return (tokens) => {
    const excess = tokens[MOST_TOKENS];
    if (excess) fail(excess.span, `this item is longer than the limit of ${MOST_TOKENS} tokens`);
    let taken = 0;
    const lexer = { ...byTokenType, next: () => tokens[taken++] as nearley.Token | undefined };
    const earley = new nearley.Parser(grammar, { lexer });
    const chart = earley as unknown as Chart;
    chart.reportError = () => ""; // nearley's own report recurses, and is huge
    try {
      earley.feed("");
      if (earley.results.length === 1) return earley.results[0] as Result;
      if (earley.results.length > 1) throw new Error("the grammar is ambiguous");
    } catch (error) {
      if (!(error instanceof Error && "token" in error)) throw error;
    }
    const waiting = chart.table[earley.current]?.scannable ?? [];
    return complain(tokens, taken - 1, new Set(waiting.map(({ rule, dot }) => rule.symbols[dot]?.type ?? "")));
  };
}
