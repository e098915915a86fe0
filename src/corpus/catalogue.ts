// A searchable view of a store. It reads a file again only when that has changed, so a server can keep one for good.
import { answerOf } from "../core/outcome.js";
import type { Diagnostic } from "../core/text/diagnostic.js";
import type { CorpusRecord, Filter } from "../experiments/record.js";
import { versionOf } from "./durable-file.js";
import type { Store } from "./store.js";
import { tolerating } from "./trouble.js";

/** What filters look at, and the rest of the record as JSON, which takes far less memory than objects do. */
export interface CatalogueRow
  extends Pick<CorpusRecord, "id" | "verdict" | "created" | "bindings" | "library" | "interpreter"> {
  readonly programs: string;
  readonly words: string;
  readonly json: Buffer;
}

function entryOf(record: CorpusRecord): CatalogueRow {
  const { bindings, library, interpreter, ...rest } = record;
  const { id, form, verdict, created, explanation = "", runs } = record;
  const programs = record.programs.join("\n").toLowerCase();
  const words = [id, form, ...new Set(runs.map(answerOf)), explanation, programs].join("\n").toLowerCase();
  return {
    id,
    verdict,
    created,
    bindings,
    library,
    interpreter,
    programs,
    words,
    json: Buffer.from(JSON.stringify(rest)),
  };
}

export function recordIn({ json, bindings, library, interpreter }: CatalogueRow): CorpusRecord {
  return { ...(JSON.parse(json.toString()) as CorpusRecord), bindings, library, interpreter };
}

const TEXTS = ["bindings", "library", "interpreter"] as const;

interface Shard {
  readonly version: string;
  readonly entries: readonly CatalogueRow[];
  readonly problems: readonly Diagnostic[];
}

export class Catalogue {
  private shards = new Map<string, Shard>();
  /** Oldest first. */
  private entries: CatalogueRow[] = [];
  private refreshing: Promise<unknown> = Promise.resolve();

  /** `signal` gives up a reading that is under way, which for a large store takes seconds. */
  constructor(
    private readonly store: Store,
    private readonly signal?: AbortSignal,
  ) {}

  /** The entries that pass the filter, oldest first, and what is wrong with any files that could not be read. */
  async select({ verdict, program, text }: Filter): Promise<{ entries: CatalogueRow[]; problems: Diagnostic[] }> {
    const refresh = (): Promise<void> => this.refresh();
    this.refreshing = this.refreshing.then(refresh, refresh);
    await this.refreshing;
    const name = program?.toLowerCase();
    const words = text?.toLowerCase();
    const entries = this.entries.filter(
      (entry) =>
        (!verdict || entry.verdict === verdict) &&
        (!name || entry.programs.includes(name)) &&
        (!words || entry.words.includes(words)),
    );
    const problems = [...this.shards.values()].flatMap((shard) => shard.problems);
    await tolerating(problems, () => this.store.readManifest());
    return { entries, problems: [...new Map(problems.map((problem) => [problem.message, problem])).values()] };
  }

  private async refresh(): Promise<void> {
    const shards = new Map<string, Shard>();
    for (const name of await this.store.shards()) {
      this.signal?.throwIfAborted();
      const version = versionOf(this.store.pathOf("records", name));
      let shard = this.shards.get(name);
      if (!shard || shard.version !== version || shard.problems.length > 0) {
        const problems: Diagnostic[] = [];
        const entries = (await this.store.readShard(name, problems)).map(entryOf);
        shard = { version, entries: reusing(shard?.entries ?? [], entries), problems };
      }
      shards.set(name, shard);
    }
    const added = entriesOnlyIn(shards, this.shards);
    const stale = new Set(entriesOnlyIn(this.shards, shards));
    this.shards = shards;
    if (stale.size > 0) this.entries = this.entries.filter((entry) => !stale.has(entry));
    if (added.length > FEW) this.entries = this.entries.concat(added).sort(byAge);
    else for (const entry of added) this.entries.splice(placeOf(entry, this.entries), 0, entry);
  }
}

/** A write usually adds one record to its file. Keeping the other entries spares a pass over the whole catalogue. */
function reusing(old: readonly CatalogueRow[], fresh: readonly CatalogueRow[]): CatalogueRow[] {
  return fresh.map((entry, i) => {
    const known = old[i];
    const isSame = known?.json.equals(entry.json) && TEXTS.every((text) => known[text] === entry[text]);
    return known && isSame ? known : entry;
  });
}

function entriesOnlyIn(these: ReadonlyMap<string, Shard>, those: ReadonlyMap<string, Shard>): CatalogueRow[] {
  return [...these].flatMap(([name, { entries }]) => {
    const others = those.get(name)?.entries;
    return others === entries ? [] : entries.filter((entry, i) => entry !== others?.[i]);
  });
}

/** The id breaks ties, so that equal stores list alike. */
const byAge = (a: CatalogueRow, b: CatalogueRow): number =>
  (a.created === b.created ? a.id < b.id : a.created < b.created) ? -1 : 1;

/** Up to this many new entries are put in their places one by one, which is quicker than comparing all the others. */
const FEW = 100;

function placeOf(entry: CatalogueRow, sorted: readonly CatalogueRow[]): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (byAge(sorted[middle] as CatalogueRow, entry) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
