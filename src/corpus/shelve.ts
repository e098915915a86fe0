// Lays a store out as the files of a site.

import { VERDICTS, type Verdict } from "../core/agreement.js";
import type { Diagnostic } from "../core/text/diagnostic.js";
import { PER_FILE, type Shelf } from "../experiments/shelf.js";
import { Catalogue, type CatalogueRow, recordIn } from "./catalogue.js";
import type { Store } from "./store.js";

type ShelfBuilders = { -readonly [Name in keyof Shelf]?: () => Shelf[Name] };

/** Up to this many records, their ids fit in 16 files. */
const FEW = 5000;

function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

function sharingTexts(entries: readonly CatalogueRow[]): Shelf["records-0"] {
  const texts = [...new Set(entries.flatMap(({ bindings, library, interpreter }) => [bindings, library, interpreter]))];
  const records = entries.map((entry) => ({
    ...recordIn(entry),
    bindings: texts.indexOf(entry.bindings),
    library: texts.indexOf(entry.library),
    interpreter: texts.indexOf(entry.interpreter),
  }));
  return { texts, records };
}

/** Each file's content is made only when it is asked for, since all of them at once could be large. */
export async function shelve(store: Store): Promise<{ files: ShelfBuilders; total: number; problems: Diagnostic[] }> {
  const { entries, problems } = await new Catalogue(store).select({});
  const files: ShelfBuilders = {};
  const counts: Record<Verdict, number> = { agree: 0, explained: 0, inconclusive: 0, disagree: 0 };
  for (const [i, chunk] of chunksOf(entries, PER_FILE.records).entries())
    files[`records-${i}`] = () => sharingTexts(chunk);
  for (const [i, chunk] of chunksOf(entries, PER_FILE.words).entries())
    files[`words-${i}`] = () => chunk.map(({ verdict, programs, words }) => [verdict, programs, words]);
  for (const verdict of VERDICTS) {
    const places = entries.flatMap((entry, place) => (entry.verdict === verdict ? [place] : []));
    counts[verdict] = places.length;
    for (const [i, chunk] of chunksOf(places, PER_FILE.places).entries()) files[`places-${verdict}-${i}`] = () => chunk;
  }
  const prefix = entries.length > FEW ? 2 : 1;
  const ids = Array.from({ length: 16 ** prefix }, (): Record<string, number> => ({}));
  for (const [place, { id }] of entries.entries())
    Object.assign(ids[Number.parseInt(id.slice(0, prefix), 16)] ?? {}, { [id]: place });
  for (const [i, some] of ids.entries()) files[`ids-${i.toString(16).padStart(prefix, "0")}`] = () => some;
  files.index = () => ({ counts, prefix });
  return { files, total: entries.length, problems };
}
