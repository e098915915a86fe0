// The library: the commands as functions. Everything exported here is kept for good, so there is little of it.
import { Catalogue, type Filter, recordIn } from "./corpus/catalogue.js";
import { keep, savedRecords, verifyStore } from "./corpus/keep.js";
import { Store } from "./corpus/store.js";
import { type Options, type ProgramText, requestOf } from "./experiments/options.js";
import type { CorpusRecord, RunReport } from "./experiments/record.js";
import type { LimitOptions } from "./experiments/request.js";
import type { Target } from "./experiments/translate.js";
import type { Verification } from "./experiments/verify.js";
import { collect, perform } from "./experiments/workers.js";
import { type Diagnostic, InputError } from "./syntax/diagnostic.js";

export type { CorpusRecord, RunReport, Verdict } from "./experiments/record.js";
export { type Diagnostic, InputError } from "./syntax/diagnostic.js";
export type { Options };

type Storing = { readonly levels?: number; readonly corpus?: string };

/** The program in the other notation, or in the one given. */
export async function translate(
  program: ProgramText,
  options: Options & { readonly to?: Target; readonly level?: number } = {},
): Promise<string> {
  const items = await collect(perform("translate", requestOf(program, options), options));
  return items.map(({ text }) => text).join("\n");
}

/** One run for each form. */
export async function run(
  program: ProgramText,
  options: Options & { readonly engine?: string; readonly level?: number } = {},
): Promise<RunReport[]> {
  return (await collect(perform("run", requestOf(program, options), options))).map(({ run }) => run);
}

/** One record for each form, run by every engine. With `corpus`, they are stored in that folder. */
export async function check(program: ProgramText, options: Options & Storing = {}): Promise<CorpusRecord[]> {
  return stored(await collect(perform("check", requestOf(program, options), options)), options);
}

/** One record for each form, with a timed run for each level. With `corpus`, they are stored in that folder. */
export async function tower(program: ProgramText, options: Options & Storing = {}): Promise<CorpusRecord[]> {
  const events = await collect(perform("tower", requestOf(program, options), options));
  return stored(
    events.flatMap((event) => (event.kind === "record" ? [event.record] : [])),
    options,
  );
}

/** The stored records, oldest first. */
export async function listRecords(corpus: string, filter: Filter = {}): Promise<CorpusRecord[]> {
  const { entries, problems } = await new Catalogue(await Store.open(corpus)).select(filter);
  if (problems.length > 0) throw new InputError(problems);
  return entries.map(recordIn);
}

/** The stored record whose id starts with `id`. */
export async function findRecord(corpus: string, id: string): Promise<CorpusRecord | undefined> {
  return (await Store.open(corpus)).find(id);
}

/** A fresh verdict on each stored record, from running it again. */
export async function verifyRecords(corpus: string, limits: LimitOptions = {}): Promise<Verification[]> {
  const problems: Diagnostic[] = [];
  const results = await collect(verifyStore(await Store.open(corpus), limits, problems));
  if (problems.length > 0) throw new InputError(problems);
  return results;
}

async function stored(records: CorpusRecord[], options: Options & Storing): Promise<CorpusRecord[]> {
  return options.corpus === undefined
    ? records
    : savedRecords(keep(await Store.open(options.corpus), [records]), options);
}
