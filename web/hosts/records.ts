// Reads the records of a site, which `src/corpus/shelve.ts` laid out.
import { VERDICTS, type Verdict } from "../../src/core/agreement.js";
import type { CorpusRecord } from "../../src/experiments/record.js";
import { PAGE_SIZE, PER_FILE, rangeOf } from "../../src/experiments/shelf.js";
import { numberIn } from "../address.js";
import { HostError, type Listing } from "../api.js";
import { load } from "./files.js";

const upTo = (end: number, start = 0): number[] => Array.from({ length: end - start }, (_, i) => start + i);
const sumOf = (counts: Listing["counts"]): number => Object.values(counts).reduce((sum, count) => sum + count);

async function recordAt(place: number): Promise<CorpusRecord> {
  const { texts, records } = await load(`records-${Math.floor(place / PER_FILE.records)}`);
  const record = records[place % PER_FILE.records] as (typeof records)[number];
  const [bindings = "", library = "", interpreter = ""] = [record.bindings, record.library, record.interpreter].map(
    (number) => texts[number],
  );
  return { ...record, bindings, library, interpreter };
}

export async function recordWith(start: string): Promise<CorpusRecord> {
  const { prefix } = await load("index");
  const ids = start.length >= prefix && /^[\da-f]+$/.test(start) ? await load(`ids-${start.slice(0, prefix)}`) : {};
  const [found, other] = Object.entries(ids).filter(([id]) => id.startsWith(start));
  if (!found || other) throw new HostError(other ? "several records have ids that start so" : "no record has this id");
  return recordAt(found[1]);
}

/** The records that pass a filter: how many there are of each verdict, and the place of the nth that is listed. */
interface Selection {
  readonly counts: Listing["counts"];
  placeOf(nth: number): Promise<number | undefined>;
}

async function selected(verdict: Verdict | undefined, text: string, program: string): Promise<Selection> {
  const { counts: all } = await load("index");
  if (!text && !program) {
    const placeOf = async (nth: number) =>
      verdict ? (await load(`places-${verdict}-${Math.floor(nth / PER_FILE.places)}`))[nth % PER_FILE.places] : nth;
    return { counts: all, placeOf };
  }
  const files = await Promise.all(upTo(Math.ceil(sumOf(all) / PER_FILE.words)).map((i) => load(`words-${i}`)));
  const counts = { agree: 0, explained: 0, inconclusive: 0, disagree: 0 };
  const places: number[] = [];
  for (const [place, [its, programs, words]] of files.flat().entries()) {
    if (!programs.includes(program) || !words.includes(text)) continue;
    counts[its]++;
    if (!verdict || its === verdict) places.push(place);
  }
  return { counts, placeOf: async (nth) => places[nth] };
}

export async function listing(query: URLSearchParams): Promise<Listing> {
  const asked = (name: string): string => query.get(name)?.toLowerCase() ?? "";
  const verdict = VERDICTS.find((name) => name === asked("verdict"));
  const { counts, placeOf } = await selected(verdict, asked("q"), asked("program"));
  const total = verdict ? counts[verdict] : sumOf(counts);
  const page = numberIn(query, "page", 1, Number.MAX_SAFE_INTEGER);
  const [start, end] = rangeOf(page, total);
  const items = await Promise.all(upTo(end, start).map(async (nth) => recordAt((await placeOf(nth)) ?? 0)));
  return { total, items: items.reverse(), page, pages: Math.ceil(total / PAGE_SIZE), counts, problems: [] };
}
