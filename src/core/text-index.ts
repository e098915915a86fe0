// What a language tells an editor about one text: its words and its items. The text may well have mistakes, so an index
// holds whatever can be read of it. Names are in upper case, as in the syntax trees.
import { type Diagnostic, InputError, orRefusal } from "./text/diagnostic.js";
import type { Source, Span } from "./text/source.js";

/** A token. A `name` may yet prove to be a function's or a variable's. */
export type Word = { readonly span: Span } & (
  | { readonly kind: "name" | "function"; readonly name: string }
  | { readonly kind: "keyword" | "operator" | "constant" | "punctuation" }
);

export interface IndexedItem {
  readonly kind: "function" | "constant" | "form" | "law";
  /** The name that the item defines, if it is a definition. */
  readonly name?: string;
  readonly span: Span;
  /** The names that it binds within itself, such as its parameters. */
  readonly locals: ReadonlySet<string>;
  /** The item in the other notation, if it can be translated. */
  translation(): string | undefined;
}

export interface TextIndex {
  readonly isSExpressions: boolean;
  /** In the order of the text. Only spaces and comments lie between them. */
  readonly words: readonly Word[];
  /** The items that can be read, in the order of the text. */
  readonly items: readonly IndexedItem[];
  /** The names of the special forms, and of the functions that no item defines, such as the library's. */
  readonly keywords: ReadonlySet<string>;
  readonly supplied: ReadonlySet<string>;
  /** The definition of a supplied function. A primitive has none. */
  lookUp(name: string): IndexedItem | undefined;
  /** A name as M-expressions or the external language write it. */
  spell(name: string): string;
  /** Gives the warnings about the text, or throws its errors. */
  check(): readonly Diagnostic[];
}

/** Takes a tidied source. */
export type Indexer = (source: Source) => TextIndex;

/** The result of `work`, unless it refuses its input. */
export function ifReadable<T>(work: () => T): T | undefined {
  const result = orRefusal(work);
  return result instanceof InputError ? undefined : result;
}

/** The part whose span holds an offset, by binary search. The parts are in the order of the text. */
export function partAt<Part extends { readonly span: Span }>(parts: readonly Part[], offset: number): Part | undefined {
  let low = 0;
  let high = parts.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((parts[middle]?.span.start ?? 0) <= offset) low = middle;
    else high = middle - 1;
  }
  const part = parts[low];
  return part && part.span.start <= offset && offset < part.span.end ? part : undefined;
}
