import type { Diagnostic } from "../../core/text/diagnostic.js";
import { numeral } from "../../core/text/words.js";
import { readExport } from "../../corpus/exchange.js";
import { keep } from "../../corpus/keep.js";
import type { Store } from "../../corpus/store.js";
import { StoreError } from "../../corpus/trouble.js";
import { linesOf } from "../../host/lines.js";
import { print, printJson, type Status, showProgress, tell } from "../output.js";
import { reportConflicts } from "../records.js";

const MOST_REPORTED = 20;

export async function importInto(store: Store, path: string, json = false): Promise<Status> {
  const totals = { added: 0, updated: 0, unchanged: 0, conflicts: 0, rejected: 0 };
  const records = readExport(path === "-" ? "<stdin>" : path, linesOf(path), (problem) => {
    if (++totals.rejected <= MOST_REPORTED) tell(problem);
  });
  const unsaved: Diagnostic[] = [];
  try {
    for await (const batch of keep(store, records)) {
      for (const saved of batch) {
        totals[saved.change]++;
        totals.conflicts += reportConflicts(saved);
      }
      showProgress({ label: "records imported", done: totals.added + totals.updated + totals.unchanged });
    }
  } catch (error) {
    // The records that belong in other files have been stored, and the summary must say so.
    if (!(error instanceof StoreError)) throw error;
    unsaved.push(...error.diagnostics);
  }
  unsaved.forEach(tell);
  const summary = Object.entries(totals).map(
    ([what, n]) => `${numeral(n)} ${what === "conflicts" ? "in conflict" : what}`,
  );
  await (json ? printJson([totals]) : print(summary.join(", ")));
  if (totals.rejected + unsaved.length > 0) return 2;
  return totals.conflicts > 0 ? 1 : 0;
}
