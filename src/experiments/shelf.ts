// A store as a site holds it: small files, so that a view loads only those that it shows. A record's place is its rank by age.
import type { Verdict } from "../core/agreement.js";
import type { CorpusRecord } from "./record.js";

export const PAGE_SIZE = 50;

/** How many entries a file of each kind has. */
export const PER_FILE = { records: PAGE_SIZE, places: 2000, words: 5000 } as const;

type SharedTextField = "bindings" | "library" | "interpreter";

/** Each file's name, and what it holds. */
export interface Shelf {
  readonly index: {
    readonly counts: Readonly<Record<Verdict, number>>;
    /** How many characters of an id choose its file. */
    readonly prefix: number;
  };
  /** Records share their long texts, and refer to them by number. */
  readonly [records: `records-${number}`]: {
    readonly texts: readonly string[];
    readonly records: readonly (Omit<CorpusRecord, SharedTextField> & Readonly<Record<SharedTextField, number>>)[];
  };
  readonly [places: `places-${Verdict}-${number}`]: readonly number[];
  readonly [ids: `ids-${string}`]: Readonly<Record<string, number>>;
  /** The text that the page's filter looks at, in lower case. */
  readonly [words: `words-${number}`]: readonly (readonly [verdict: Verdict, programs: string, words: string])[];
}

/** The part of a list, oldest first, that a page shows. */
export function rangeOf(page: number, total: number): [start: number, end: number] {
  const end = Math.max(0, total - (page - 1) * PAGE_SIZE);
  return [Math.max(0, end - PAGE_SIZE), end];
}
