// One batch of random testing, for the `search` command, with a record of each program that it finds.
import type { Host } from "../core/host.js";
import { type Finding, type Findings, loadSearch, SEARCH_FUEL, type SearchRequest } from "../pure/language.js";
import { crossCheck, recordOf } from "./check.js";
import type { CorpusRecord } from "./record.js";

export type Recorded = Finding & { readonly record: CorpusRecord };

export interface SearchReport extends Findings<Recorded>, Pick<SearchRequest, "theorem" | "seed"> {
  readonly counterexample: string | null;
  readonly suspect?: string;
}

export async function searchJob() {
  const searchBatch = await loadSearch();
  /** `name` is what the store will call the programs found. */
  return (request: SearchRequest & { readonly name: string }, host: Host<Findings<Recorded>>): void => {
    const { findings, ...counts } = searchBatch(request, host.tell);
    const recorded = findings.map(({ subject, runs, ...finding }) => {
      const checked = crossCheck(subject, { timeout: 2, fuel: request.fuel ?? SEARCH_FUEL }, host);
      return { ...finding, record: recordOf(subject, [...checked, ...runs], request.name) };
    });
    host.emit({ ...counts, findings: recorded });
  };
}
