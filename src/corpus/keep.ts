// The experiments that touch the store. The command line, the server and the library all come through here.

import type { LimitOptions, Request } from "../core/request.js";
import type { Diagnostic } from "../core/text/diagnostic.js";
import type { CheckOptions } from "../experiments/check.js";
import { type CorpusRecord, idOf } from "../experiments/record.js";
import { judge } from "../experiments/verdict.js";
import type { Verification } from "../experiments/verify.js";
import { collect, type Listener, perform } from "../host/workers.js";
import type { Saved, Store } from "./store.js";
import { verifyTexts } from "./texts.js";
import { damaged, StoreError, tolerating } from "./trouble.js";

function withRuns({ explanation: _, ...record }: CorpusRecord, runs: CorpusRecord["runs"]): CorpusRecord {
  return { ...record, runs, ...judge({ ...record, runs }) };
}

/**
 * Saves records, and gives them as they now stand. If any could not be saved, it throws after giving the rest.
 * A collapsed run counts in the verdict that is given, and is never stored.
 */
export async function* keep(
  store: Store,
  batches: AsyncIterable<CorpusRecord[]> | CorpusRecord[][],
): AsyncGenerator<Saved[]> {
  const unsaved = new Map<string, Diagnostic>();
  for await (const batch of batches) {
    const collapsed = new Map(batch.map(({ id, runs }) => [id, runs.filter((run) => run.collapsed)]));
    const real = (record: CorpusRecord): CorpusRecord =>
      collapsed.get(record.id)?.length
        ? withRuns(
            record,
            record.runs.filter((run) => !run.collapsed),
          )
        : record;
    const { saved, problems } = await store.save(batch.map(real));
    for (const problem of problems) unsaved.set(problem.message, problem);
    yield saved.map((each) => {
      const extra = collapsed.get(each.record.id) ?? [];
      return extra.length > 0 ? { ...each, record: withRuns(each.record, [...each.record.runs, ...extra]) } : each;
    });
  }
  if (unsaved.size > 0) throw new StoreError([...unsaved.values()].slice(0, 5));
}

export const checkInto = (
  store: Store,
  request: Request & CheckOptions,
  listener?: Listener,
): AsyncGenerator<Saved[]> => keep(store, perform("check", request, listener));

/** Runs every record again. Damaged files are added to `problems`. */
export async function* verifyStore(
  store: Store,
  options: LimitOptions,
  problems: Diagnostic[],
  listener?: Listener,
): AsyncGenerator<Verification[]> {
  await tolerating(problems, () => store.readManifest());
  for (const shard of await store.shards("texts")) {
    await tolerating(problems, () => verifyTexts(store.pathOf("texts", shard)));
  }
  for (const shard of await store.shards()) {
    const path = store.pathOf("records", shard);
    const all = await store.readShard(shard, problems);
    await tolerating(problems, async () => {
      const ids = new Set(all.map(({ id }) => id));
      if (ids.size < all.length) damaged(path, "it has two records with one id");
      for (const id of ids) if (!id.startsWith(shard)) damaged(path, `the record ${id} belongs in another file`);
    });
    const changed = new Set(all.filter((record) => idOf(record) !== record.id));
    const explanation = `The stored question has been changed in ${path}: it no longer matches its id.`;
    yield [...changed].map(({ id, form }) => ({ id, form, verdict: "disagree", explanation, runs: [] }));
    const records = all.filter((record) => !changed.has(record));
    yield* perform("verify", { ...options, records }, listener);
  }
}

/** The saved records, with any conflicts told to the listener. */
export async function savedRecords(
  batches: AsyncIterable<Saved[]>,
  { onDiagnostic }: Listener,
): Promise<CorpusRecord[]> {
  return (await collect(batches)).map(({ record, conflict }) => {
    if (conflict) onDiagnostic?.(conflict);
    return record;
  });
}
