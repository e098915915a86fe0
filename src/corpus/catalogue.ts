// A searchable view of a store. It reads a file again only when that has changed, so a server can keep one for good.
import type { CorpusRecord, Verdict } from "../experiments/record.js";
import { answerOf } from "../experiments/verdict.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import { versionOf } from "./durable-file.js";
import type { Store } from "./store.js";
import { tolerating } from "./trouble.js";

export interface Filter {
  readonly verdict?: Verdict | undefined;
  /** Part of a program's name. */
  readonly program?: string | undefined;
  /** Part of the id, the form, a value, the explanation or a program's name, in any case. */
  readonly text?: string | undefined;
}

/** What filters look at, and the rest of the record as JSON, which takes far less memory than objects do. */
export interface Entry
  extends Pick<CorpusRecord, "id" | "verdict" | "created" | "bindings" | "library" | "interpreter"> {
  readonly programs: string;
  readonly words: string;
  readonly json: Buffer;
}

function entryOf(record: CorpusRecord): Entry {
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

export function recordIn({ json, bindings, library, interpreter }: Entry): CorpusRecord {
  return { ...(JSON.parse(json.toString()) as CorpusRecord), bindings, library, interpreter };
}

interface Shard {
  readonly version: string;
  readonly entries: readonly Entry[];
  readonly problems: readonly Diagnostic[];
}

export class Catalogue {
  private shards = new Map<string, Shard>();
  /** Oldest first. */
  private entries: Entry[] = [];
  private refreshing: Promise<unknown> = Promise.resolve();

  /** `signal` gives up a reading that is under way, which for a large store takes seconds. */
  constructor(
    private readonly store: Store,
    private readonly signal?: AbortSignal,
  ) {}

  /** The entries that pass the filter, oldest first, and what is wrong with any files that could not be read. */
  async select({ verdict, program, text }: Filter): Promise<{ entries: Entry[]; problems: Diagnostic[] }> {
    const refresh = (): Promise<void> => this.refresh();
    this.refreshing = this.refreshing.then(refresh, refresh);
    await this.refreshing;
    const [name, words] = [program?.toLowerCase(), text?.toLowerCase()];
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
    const names = await this.store.shards();
    const shards = new Map<string, Shard>();
    const added: Entry[] = [];
    for (const name of names) {
      this.signal?.throwIfAborted();
      const version = versionOf(this.store.pathOf("records", name));
      let shard = this.shards.get(name);
      if (!shard || shard.version !== version || shard.problems.length > 0) {
        const problems: Diagnostic[] = [];
        const entries = (await this.store.readShard(name, problems)).map(entryOf);
        shard = { version, entries, problems };
        for (const entry of entries) added.push(entry);
      }
      shards.set(name, shard);
    }
    const stale = new Set(
      [...this.shards].flatMap(([name, shard]) => (shards.get(name) === shard ? [] : shard.entries)),
    );
    this.shards = shards;
    if (stale.size + added.length === 0) return;
    const kept = this.entries.filter((entry) => !stale.has(entry));
    this.entries = mergeSorted(kept, added.sort(byAge));
  }
}

/** The id breaks ties, so that equal stores list alike. */
const byAge = (a: Entry, b: Entry): number =>
  (a.created === b.created ? a.id < b.id : a.created < b.created) ? -1 : 1;

/** One changed file adds few entries to many, so their places are found by halving, not by comparing them all. */
function mergeSorted(many: readonly Entry[], few: readonly Entry[]): Entry[] {
  const merged: Entry[] = [];
  let next = 0;
  for (const entry of few) {
    let [low, high] = [next, many.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (byAge(many[middle] as Entry, entry) < 0) low = middle + 1;
      else high = middle;
    }
    while (next < low) merged.push(many[next++] as Entry);
    merged.push(entry);
  }
  return merged.concat(many.slice(next));
}
