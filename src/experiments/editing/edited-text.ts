// A text from an editor, with its index. The readers see it tidied, and the editor counts in the text as it was typed, so
// every span is turned into a stretch of that text before it leaves the worker.
import { type LanguageName, type LimitOptions, languageOf, type Request } from "../../core/request.js";
import type { Place } from "../../core/text/diagnostic.js";
import { offsetsBeforeTidying, tidy } from "../../core/text/preamble.js";
import type { Source, Span } from "../../core/text/source.js";
import { type IndexedItem, type Indexer, partAt, type TextIndex, type Word } from "../../core/text-index.js";
import { indexDestructive } from "../../destructive/language.js";
import { indexPure } from "../../pure/language.js";

export interface EditorRequest extends LimitOptions, Pick<Request, "language"> {
  readonly file: Source;
}

/** Offsets in the editor's text, in UTF-16 code units. `end` is exclusive. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

const INDEXERS: Readonly<Record<LanguageName, Indexer>> = { pure: indexPure, destructive: indexDestructive };

export class EditedText {
  /** The text as a program of one file. */
  readonly request: Request;
  readonly source: Source;
  readonly index: TextIndex;
  readonly lineEnd: string;
  private readonly offsets: readonly number[];
  private readonly lineStarts: readonly number[];
  private readonly definitions = new Map<string, IndexedItem[]>();

  constructor({ file, ...settings }: EditorRequest) {
    this.source = tidy(file);
    this.request = { ...settings, files: [this.source], expressions: [] };
    this.index = INDEXERS[languageOf(this.request)](this.source);
    this.lineEnd = file.text.includes("\r\n") ? "\r\n" : "\n";
    this.offsets = offsetsBeforeTidying(file.text);
    this.lineStarts = [0, ...Array.from(this.source.text.matchAll(/\n/g), ({ index }) => index + 1)];
    for (const item of this.index.items)
      if (item.name) this.definitions.set(item.name, [...(this.definitions.get(item.name) ?? []), item]);
  }

  stretchOf({ start, end }: Omit<Span, "source">): Stretch {
    const last = this.offsets.at(-1) ?? 0;
    return { start: this.offsets[start] ?? last, end: this.offsets[end] ?? last };
  }

  /** The offset in the tidied text of an offset in the editor's. */
  tidiedOffset = (offset: number): number => this.offsets.findLastIndex((each) => each <= offset);

  /** The span of a place, if that is in this text. */
  spanOf(place: Place | undefined): Span | undefined {
    if (place?.file !== this.source.name) return undefined;
    const start = (this.lineStarts[place.line - 1] ?? 0) + place.column - 1;
    return { source: this.source, start, end: start + place.length };
  }

  isLocal(word: Word): boolean {
    return word.kind === "name" && partAt(this.index.items, word.span.start)?.locals.has(word.name) === true;
  }

  /** The definition that a word refers to. Of several in the text, that is the last before the word, or else the first. */
  definitionOf(word: Word): IndexedItem | undefined {
    if (!("name" in word) || this.isLocal(word)) return undefined;
    const own = this.definitions.get(word.name) ?? [];
    return own.findLast(({ span }) => span.start <= word.span.start) ?? own[0] ?? this.index.lookUp(word.name);
  }

  /** A name as this text would write it. S-expressions may be in either case, so they follow the text's first name. */
  spell(name: string): string {
    if (!this.index.isSExpressions) return this.index.spell(name);
    const { start = 0, end = 0 } = this.index.words.find(({ kind }) => kind === "name")?.span ?? {};
    return /\p{Ll}/u.test(this.source.text.slice(start, end)) ? name.toLowerCase() : name;
  }
}
