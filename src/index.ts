// The library: the commands as functions. Everything exported here is kept for good, so there is little of it.
import type { Verdict } from "./core/agreement.js";
import type { Target } from "./core/language.js";
import type { RunReport } from "./core/outcome.js";
import type { LimitOptions } from "./core/request.js";
import type { TraceStep } from "./core/subject.js";
import { type Diagnostic, InputError } from "./core/text/diagnostic.js";
import { Catalogue, recordIn } from "./corpus/catalogue.js";
import { keep, savedRecords, verifyStore } from "./corpus/keep.js";
import { Store } from "./corpus/store.js";
import type { Equivalence, EquivRequest } from "./destructive/language.js";
import type { CorpusRecord, Filter } from "./experiments/record.js";
import type { SearchReport } from "./experiments/search.js";
import type { TraceRequest } from "./experiments/trace.js";
import type { Verification } from "./experiments/verify.js";
import { type Control, type Options, type ProgramText, requestOf, settingsOf, sourceOf } from "./host/options.js";
import { searchInWorkers } from "./host/search.js";
import { collect, perform } from "./host/workers.js";
import type { SearchRequest } from "./pure/language.js";

export { type Diagnostic, InputError } from "./core/text/diagnostic.js";
export type { CorpusRecord, Options, RunReport, Verdict };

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

/** A trace can be endless, and a list of its steps cannot. */
const TRACE_LENGTH = 10_000;

type Step = Pick<TraceStep, "depth" | "rule" | "from" | "to">;

/** For each form, its run and the steps of its computation; `isCut` if there were more than `length`. */
export async function trace(
  program: ProgramText,
  options: Options & Pick<TraceRequest, "engine" | "level" | "clock" | "depth" | "length" | "full"> = {},
): Promise<{ steps: Step[]; run: RunReport; isCut: boolean }[]> {
  const request = { ...requestOf(program, options), length: options.length ?? TRACE_LENGTH };
  const steps: Step[] = [];
  return (await collect(perform("trace", request, options))).flatMap((event) => {
    if (event.kind === "run") return [{ steps: steps.splice(0), run: event.run, isCut: event.isCut }];
    steps.push(event.step);
    return [];
  });
}

/** Tests a theorem, or an interpreter, on generated programs. With `corpus`, what it finds is stored in that folder. */
export async function search(
  options: Omit<Options, "language" | "from" | "library"> &
    Omit<Partial<SearchRequest>, keyof Options> &
    Pick<Storing, "corpus"> = {},
): Promise<SearchReport> {
  const report = await searchInWorkers(settingsOf(options), options);
  await stored(
    report.findings.map(({ record }) => record),
    options,
  );
  return report;
}

/** Whether two expressions of destructive Lisp are equivalent: one answer for each relation. */
export async function equiv(
  left: ProgramText,
  right: ProgramText,
  options: Control &
    Pick<EquivRequest, "relation" | "cells"> & { readonly assume?: ProgramText; readonly defs?: ProgramText } = {},
): Promise<Equivalence[]> {
  const { assume, defs = "" } = options;
  const request = {
    ...settingsOf(options),
    left: sourceOf(left, "<left>"),
    right: sourceOf(right, "<right>"),
    assume: assume === undefined ? undefined : sourceOf(assume, "<assume>"),
    defs: [sourceOf(defs, "<defs>")],
  };
  return collect(perform("equiv", request, options));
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
  const results = await collect(verifyStore(await Store.open(corpus), settingsOf(limits), problems));
  if (problems.length > 0) throw new InputError(problems);
  return results;
}

async function stored(records: CorpusRecord[], options: Options & Storing): Promise<CorpusRecord[]> {
  return options.corpus === undefined
    ? records
    : savedRecords(keep(await Store.open(options.corpus), [records]), options);
}
