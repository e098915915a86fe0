// A program's input and output. The input comes an entry at a time, and an entry may hold several data.
import type { Terminal } from "../../core/host.js";
import { spanFrom } from "../../core/text/cursor.js";
import { tidy } from "../../core/text/preamble.js";
import { NOWHERE, type Source, type Span } from "../../core/text/source.js";
import { cursorAt, hasMore, type Places, readDatum } from "../data/datum.js";
import type { Value } from "../data/memory.js";
import { readExpectComment } from "../syntax/expectation.js";

export class Channel {
  private cursor = cursorAt(NOWHERE.source);
  private entries = 0;
  /** Where the last datum was written. */
  span: Span = NOWHERE;

  constructor(private readonly terminal: Terminal) {}

  write(line: string): void {
    this.terminal.say?.(line);
  }

  /** The next entry that holds anything, as yet unread; or what is left of the present one. `asker` is for the prompt. */
  pending(asker: string): { source: Source; offset: number } | undefined {
    while (!hasMore(this.cursor)) {
      const entry = this.terminal.ask?.(asker);
      if (!entry) return undefined;
      this.cursor = cursorAt(tidy({ name: `<input ${++this.entries}>`, ...entry }));
    }
    return this.cursor;
  }

  read(asker = "read", places?: Places): Value | undefined {
    if (!this.pending(asker)) return undefined;
    const { cursor } = this;
    const start = cursor.offset;
    this.discard(); // so that a mistake is met only once
    const datum = readDatum(cursor, places);
    this.cursor = cursor;
    this.span = spanFrom(cursor, start);
    return datum;
  }

  /** What a comment after the last datum expects of it. */
  expectation(): string | undefined {
    return readExpectComment(this.cursor);
  }

  /** Forgets what is left of the present entry. */
  discard(): void {
    this.cursor = cursorAt(NOWHERE.source);
  }
}
