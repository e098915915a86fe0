// The store: records spread over up to 256 files by their ids, so that a write stays small however many there are.
//
//   store.json         the format's version
//   records/XX.json    the records whose ids start with XX
//   texts/XX.json      alists and interpreters by their hashes, each stored once
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { type CorpusRecord, hashOf, type RunReport } from "../experiments/record.js";
import { type Diagnostic, InputError, refuse } from "../syntax/diagnostic.js";
import { errorCode, fileTrouble } from "../syntax/files.js";
import { readFile, updateFile } from "./durable-file.js";
import { type Merged, merge } from "./merge.js";
import { FORMAT, manifestFile, recordsFile, type StoredRecord, textsFile } from "./schema.js";

const shardOf = (hash: string): string => hash.slice(0, 2);
const WRITES_AT_ONCE = 8;

export interface Saved extends Merged {
  readonly change: "added" | "updated" | "unchanged";
}

type Texts = Pick<CorpusRecord, "bindings" | "library" | "interpreter">;
const textsOf = ({ bindings, library, interpreter }: Texts): string[] => [bindings, library, interpreter];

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

/** A stored record with its texts, and with its form in each run. */
export function unpack(stored: StoredRecord, { bindings, library, interpreter }: Texts): CorpusRecord {
  const runs = stored.runs.map(({ engine, level, steps, ...rest }) => ({
    form: stored.form,
    engine,
    level,
    ...rest,
    steps,
  }));
  return { ...stored, runs: runs as RunReport[], bindings, library, interpreter };
}

/** Runs `work`, and adds its refusal, if any, to `problems`. One damaged file must not hide the others. */
export async function tolerating(problems: Diagnostic[], work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.diagnostics.filter(({ message }) => !problems.some((known) => known.message === message)));
  }
}

export class Store {
  private readonly texts = new Map<string, string>();

  private constructor(readonly folder: string) {}

  /** Opens a store, which need not exist yet. Nothing is written until there is a record to save. */
  static async open(folder: string): Promise<Store> {
    await readFile(join(folder, "store.json"), manifestFile);
    return new Store(folder);
  }

  pathOf(kind: "records" | "texts", shard: string): string {
    return join(this.folder, kind, `${shard}.json`);
  }

  async shards(kind: "records" | "texts" = "records"): Promise<string[]> {
    const names = await readdir(join(this.folder, kind)).catch((error: unknown) =>
      errorCode(error) === "ENOENT" ? [] : refuse(`${join(this.folder, kind)} ${fileTrouble(error)}`),
    );
    return names.flatMap((name) => /^([0-9a-f]{2})\.json$/.exec(name)?.[1] ?? []).sort();
  }

  /** The records of one file. Those whose texts cannot be read are left out, and the cause goes to `problems`. */
  async readShard(shard: string, problems: Diagnostic[]): Promise<CorpusRecord[]> {
    const records: CorpusRecord[] = [];
    await tolerating(problems, async () => {
      for (const stored of (await readFile(this.pathOf("records", shard), recordsFile))?.records ?? []) {
        await tolerating(problems, async () => {
          for (const hash of textsOf(stored)) if (!this.texts.has(hash)) await this.readText(hash);
          const [bindings = "", library = "", interpreter = ""] = textsOf(stored).map((hash) => this.texts.get(hash));
          records.push(unpack(stored, { bindings, library, interpreter }));
        });
      }
    });
    return records;
  }

  private async readText(hash: string): Promise<void> {
    const path = this.pathOf("texts", shardOf(hash));
    const { texts = {} } = (await readFile(path, textsFile)) ?? {};
    for (const [key, text] of Object.entries(texts)) if (hashOf(text) === key) this.texts.set(key, text);
    if (!this.texts.has(hash)) refuse(`${path} is damaged: the text ${hash} is missing or has been changed`);
  }

  /** The one record whose id starts with `prefix`, if there is one. */
  async find(prefix: string): Promise<CorpusRecord | undefined> {
    const wanted = prefix.toLowerCase();
    const problems: Diagnostic[] = [];
    const found: CorpusRecord[] = [];
    for (const shard of (await this.shards()).filter((shard) => shard.startsWith(shardOf(wanted)))) {
      found.push(...(await this.readShard(shard, problems)).filter(({ id }) => id.startsWith(wanted)));
    }
    if (found.length === 0 && problems.length > 0) throw new InputError(problems);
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
    const manifest = join(this.folder, "store.json");
    if (!(await readFile(manifest, manifestFile))) {
      await updateFile(
        manifest,
        manifestFile,
        () => ({ format: FORMAT }),
        () => true,
      );
    }
    // Texts go first, so that no record on disk ever lacks them.
    const texts = [...new Set(records.flatMap(textsOf))].filter((text) => !this.texts.has(hashOf(text)));
    await eachShard(texts, hashOf, problems, (shard, group) => this.saveTexts(shard, group));
    const ready = records.filter((record) => textsOf(record).every((text) => this.texts.has(hashOf(text))));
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

  private async saveTexts(shard: string, texts: readonly string[]): Promise<void> {
    const path = this.pathOf("texts", shard);
    await updateFile(
      path,
      textsFile,
      () => ({ format: FORMAT, texts: {} }),
      (file) => {
        const missing = texts.filter((text) => file.texts[hashOf(text)] !== text);
        if (missing.some((text) => hashOf(text) in file.texts)) refuse(`${path} is damaged: a text has been changed`);
        for (const text of missing) file.texts[hashOf(text)] = text;
        return missing.length > 0;
      },
    );
    for (const text of texts) this.texts.set(hashOf(text), text);
  }

  private async saveRecords(shard: string, records: readonly CorpusRecord[]): Promise<Map<CorpusRecord, Saved>> {
    const results = new Map<CorpusRecord, Saved>();
    await updateFile(
      this.pathOf("records", shard),
      recordsFile,
      () => ({ format: FORMAT, records: [] }),
      (file) => {
        const stored = new Map(file.records.map((record) => [record.id, record]));
        for (const fresh of records) {
          const packed = stored.get(fresh.id);
          const old = packed && unpack(packed, fresh);
          const merged = merge(old, fresh);
          const isSame = old && JSON.stringify(merge(undefined, old).record) === JSON.stringify(merged.record);
          results.set(fresh, { ...merged, change: !old ? "added" : isSame ? "unchanged" : "updated" });
          if (!isSame) stored.set(fresh.id, pack(merged.record));
        }
        file.records = [...stored.values()];
        return [...results.values()].some(({ change }) => change !== "unchanged");
      },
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
