// The store: records spread over up to 256 files by their ids, so that a write stays small however many there are.
//
//   store.json         the format's version
//   records/XX.json    the records whose ids start with XX
//   texts/XX.json      alists and interpreters by their hashes, each stored once
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { RunReport } from "../core/outcome.js";
import { type Diagnostic, refuse } from "../core/text/diagnostic.js";
import { type CorpusRecord, hashOf } from "../experiments/record.js";
import { errorCode } from "../host/files.js";
import { readFile, updateFile } from "./durable-file.js";
import type { OnWait } from "./lock.js";
import { inOrder, type Merged, merge } from "./merge.js";
import { formatFor, manifestFile, recordsFile, type StoredRecord } from "./schema.js";
import { saveTexts, TextReader } from "./texts.js";
import { Damage, damaged, StoreError, tolerating, unreadable } from "./trouble.js";

const shardOf = (hash: string): string => hash.slice(0, 2);
const WRITES_AT_ONCE = 8;
/** The parts of a question that a record holds itself. */
const ASKED = ["language", "dialect", "form", "expected"] as const;

export interface Saved extends Merged {
  readonly change: "added" | "updated" | "unchanged";
}

type RecordTexts = Pick<CorpusRecord, "bindings" | "library" | "interpreter">;
const textsOf = ({ bindings, library, interpreter }: RecordTexts): string[] => [bindings, library, interpreter];

function pack(record: CorpusRecord): StoredRecord {
  return {
    ...record,
    runs: record.runs.map(({ form: _, ...run }) => run),
    caveats: [...record.caveats],
    programs: [...record.programs],
    bindings: hashOf(record.bindings),
    library: hashOf(record.library),
    interpreter: hashOf(record.interpreter),
  };
}

/** A stored record with its texts, and with its form in each run. The format does not fix the order of the runs. */
export function unpack(stored: StoredRecord, { bindings, library, interpreter }: RecordTexts): CorpusRecord {
  const runs = stored.runs.map(({ engine, level, steps, ...rest }) => ({
    form: stored.form,
    engine,
    level,
    ...rest,
    steps,
  }));
  return { ...stored, runs: inOrder(runs as RunReport[], stored), bindings, library, interpreter };
}

export class Store {
  private readonly texts = new TextReader();

  private constructor(
    readonly folder: string,
    private readonly onWait: OnWait | undefined,
  ) {}

  /** Opens a store, which need not exist yet. Nothing is written until there is a record to save. */
  static async open(folder: string, onWait?: OnWait): Promise<Store> {
    const store = new Store(folder, onWait);
    // Every file states its format too, so a damaged manifest stops writing but need not stop reading.
    await store.readManifest().catch((error: unknown) => {
      if (!(error instanceof Damage)) throw error;
    });
    return store;
  }

  private get manifestPath(): string {
    return join(this.folder, "store.json");
  }

  readManifest(): Promise<{ format: number } | null> {
    return readFile(this.manifestPath, manifestFile);
  }

  pathOf(kind: "records" | "texts", shard: string): string {
    return join(this.folder, kind, `${shard}.json`);
  }

  async shards(kind: "records" | "texts" = "records"): Promise<string[]> {
    const names = await readdir(join(this.folder, kind)).catch((error: unknown) =>
      errorCode(error) === "ENOENT" ? [] : unreadable(join(this.folder, kind), error),
    );
    return names.flatMap((name) => /^([0-9a-f]{2})\.json$/.exec(name)?.[1] ?? []).sort();
  }

  /** The records of one file. Those whose texts cannot be read are left out, and the cause goes to `problems`. */
  async readShard(shard: string, problems: Diagnostic[]): Promise<CorpusRecord[]> {
    const records: CorpusRecord[] = [];
    await tolerating(problems, async () => {
      for (const stored of (await readFile(this.pathOf("records", shard), recordsFile))?.records ?? []) {
        for (const hash of textsOf(stored)) {
          if (this.texts.known(hash) !== undefined) continue;
          await tolerating(problems, () => this.texts.read(this.pathOf("texts", shardOf(hash)), hash));
        }
        const [bindings, library, interpreter] = textsOf(stored).map((hash) => this.texts.known(hash));
        if (bindings === undefined || library === undefined || interpreter === undefined) continue;
        records.push(unpack(stored, { bindings, library, interpreter }));
      }
    });
    return records;
  }

  /** The one record whose id starts with `prefix`, if there is one. */
  async find(prefix: string): Promise<CorpusRecord | undefined> {
    const wanted = prefix.toLowerCase();
    if (!/^[0-9a-f]+$/.test(wanted)) return undefined;
    const problems: Diagnostic[] = [];
    const found: CorpusRecord[] = [];
    for (const shard of (await this.shards()).filter((shard) => shard.startsWith(shardOf(wanted)))) {
      found.push(...(await this.readShard(shard, problems)).filter(({ id }) => id.startsWith(wanted)));
    }
    if (found.length === 0 && problems.length > 0) throw new StoreError(problems);
    if (found.length > 1) {
      const some = found.slice(0, 3).map(({ id }) => id.slice(0, 12));
      refuse(`the id ${prefix} is ambiguous: ${found.length} records start with it`, `such as ${some.join(", ")}`);
    }
    return found[0];
  }

  /**
   * Merges records into the store. Those in `saved`, which keeps their order, are safe on disk;
   * `problems` says why any others are not.
   */
  async save(records: readonly CorpusRecord[]): Promise<{ saved: Saved[]; problems: Diagnostic[] }> {
    const problems: Diagnostic[] = [];
    if (records.length === 0) return { saved: [], problems };
    // The manifest goes first, so that an older release refuses the store before it can meet a record that it cannot read.
    const format = records.reduce((highest, record) => Math.max(highest, formatFor(record)), 1);
    if (((await this.readManifest())?.format ?? 0) < format) {
      const raise = (file: { format: number }): boolean => {
        file.format = Math.max(file.format, format);
        return true;
      };
      await updateFile(this.manifestPath, manifestFile, () => ({ format }), raise);
    }
    // Texts go first, so that no record on disk ever lacks them.
    const unsaved = new Set(records.flatMap(textsOf));
    await eachShard([...unsaved], hashOf, problems, async (shard, group) => {
      await saveTexts(this.pathOf("texts", shard), group, this.onWait);
      for (const text of group) unsaved.delete(text);
    });
    const ready =
      unsaved.size === 0 ? records : records.filter((record) => !textsOf(record).some((text) => unsaved.has(text)));
    const results = new Map<CorpusRecord, Saved>();
    await eachShard(
      ready,
      ({ id }) => id,
      problems,
      async (shard, group) => {
        for (const [record, result] of await this.saveRecords(shard, group)) results.set(record, result);
      },
    );
    return { saved: records.flatMap((record) => results.get(record) ?? []), problems };
  }

  private async saveRecords(shard: string, records: readonly CorpusRecord[]): Promise<Map<CorpusRecord, Saved>> {
    const results = new Map<CorpusRecord, Saved>();
    const path = this.pathOf("records", shard);
    await updateFile(
      path,
      recordsFile,
      () => ({ format: 1 as const, records: [] }),
      (file) => {
        const stored = new Map(file.records.map((record) => [record.id, record]));
        if (stored.size < file.records.length) damaged(path, "it has two records with one id");
        for (const fresh of records) {
          if (formatFor(fresh) > file.format) file.format = formatFor(fresh);
          const packed = stored.get(fresh.id);
          if (packed && ASKED.some((field) => packed[field] !== fresh[field])) {
            damaged(path, `the question of record ${fresh.id} has been changed`);
          }
          const old = packed && unpack(packed, fresh);
          const merged = merge(old, fresh);
          const repacked = pack(merged.record);
          const isSame = old && isDeepStrictEqual(pack(old), repacked);
          const changeToOld = isSame ? "unchanged" : "updated";
          results.set(fresh, { ...merged, change: old ? changeToOld : "added" });
          if (!isSame) stored.set(fresh.id, repacked);
        }
        file.records = [...stored.values()];
        return [...results.values()].some(({ change }) => change !== "unchanged");
      },
      this.onWait,
    );
    return results;
  }
}

/** Groups items by shard, and works on a few shards at a time. */
async function eachShard<T>(
  items: readonly T[],
  keyOf: (item: T) => string,
  problems: Diagnostic[],
  work: (shard: string, group: readonly T[]) => Promise<void>,
): Promise<void> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const shard = shardOf(keyOf(item));
    if (!groups.get(shard)?.push(item)) groups.set(shard, [item]);
  }
  const queue = groups.entries();
  const drain = async (): Promise<void> => {
    for (const [shard, group] of queue) await tolerating(problems, () => work(shard, group));
  };
  await Promise.all(Array.from({ length: WRITES_AT_ONCE }, drain));
}
