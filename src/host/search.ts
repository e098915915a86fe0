// A search is cut into batches, each with a seed of its own, and the cores take them in order.
// Their results are added up in that same order, so the answer depends on the seed and not on the machine.

import { availableParallelism } from "node:os";
import { diagnostic, refuse } from "../core/text/diagnostic.js";
import { NOWHERE } from "../core/text/source.js";
import { counted, numeral } from "../core/text/words.js";
import { Overdue } from "../core/watchdog.js";
import type { Recorded, SearchReport } from "../experiments/search.js";
import type { Findings, SearchRequest } from "../pure/language.js";
import { categoryOf, DEFAULT_COUNT, THEOREMS } from "../pure/language.js";
import { collect, type Listener, perform } from "./workers.js";

const BATCH = 500;
const MOST_WORKERS = 8;

/** Spreads seeds and batches apart, so that searches with neighbouring seeds share no programs. */
const seedOf = (seed: number, batch: number): number => (Math.imul(seed, 0x9e3779b1) + batch) | 0;

export async function searchInWorkers(
  given: Partial<SearchRequest>,
  { onProgress, onDiagnostic, signal }: Listener = {},
): Promise<SearchReport> {
  if (given.collapse && !["eval", "collapse", undefined].includes(given.theorem))
    refuse(`to collapse is a theorem of its own, and does not go with ${given.theorem}`);
  const theorem = given.collapse ? "collapse" : (given.theorem ?? "eval");
  const { seed = Math.floor(Math.random() * 1e6), count = DEFAULT_COUNT } = given;
  const request = { ...given, theorem, seed, count };
  if (!Object.hasOwn(THEOREMS, theorem)) refuse(`the theorems are ${Object.keys(THEOREMS).join(", ")}`);
  if (request.interpreter?.name.endsWith(".dl")) refuse("search is for pure LISP only");
  if (request.interpreter && theorem !== "eval" && theorem !== "collapse")
    refuse(`only the theorems eval and collapse are about an interpreter, not ${theorem}`);
  const stop = new AbortController();
  const listener = { signal: signal ? AbortSignal.any([signal, stop.signal]) : stop.signal };
  const name = `search --theorem ${theorem} --seed ${seed}`;
  const running: Promise<Findings<Recorded>[]>[] = [];
  let started = 0;
  const startBatch = (): void => {
    const size = Math.min(BATCH, count - started * BATCH);
    if (size <= 0) return;
    // Shrinking a suspect is slow, and one of each category is enough. Every batch would give the same warnings.
    const known = [...findings.values()].filter(({ kind }) => kind === "suspect").map(categoryOf);
    const order = { ...request, name, known, count: size, seed: seedOf(seed, started) };
    const batch = collect(perform("search", order, started++ === 0 ? { ...listener, onDiagnostic } : listener)).catch(
      (error: unknown) => {
        if (!(error instanceof Overdue)) throw error;
        const message = `a batch of ${counted(size, "program")} did not stop by itself, so they count as inconclusive`;
        onDiagnostic?.(diagnostic("warning", NOWHERE, message));
        return [{ tried: size, withValue: 0, inconclusive: size, findings: [] }];
      },
    );
    batch.catch(() => {}); // a failure is met when its turn comes
    running.push(batch);
  };

  const total = { tried: 0, withValue: 0, inconclusive: 0 };
  const findings = new Map<string, Recorded>();
  const isSettled = (): boolean =>
    findings.has("counterexample") || (findings.has("not-nice") && findings.has("captured-name"));
  try {
    for (let i = Math.min(availableParallelism(), MOST_WORKERS); i > 0; i--) startBatch();
    for (let next = running.shift(); next && !isSettled(); next = running.shift()) {
      for (const batch of await next) {
        total.tried += batch.tried;
        total.withValue += batch.withValue;
        total.inconclusive += batch.inconclusive;
        for (const finding of batch.findings)
          if (!findings.has(categoryOf(finding))) findings.set(categoryOf(finding), finding);
      }
      if (!isSettled()) startBatch();
      onProgress?.({
        label: `programs, ${numeral(total.withValue)} with a value`,
        done: total.tried,
        total: count,
      });
    }
  } finally {
    stop.abort();
  }
  const refutations = [...findings.values()].filter(({ kind }) => kind !== "suspect");
  const suspect = findings.get(categoryOf({ kind: "suspect", hasValue: true })) ?? findings.get("suspect");
  const counterexample = (findings.get("counterexample") ?? refutations[0])?.program ?? null;
  const shown = suspect ? [...refutations, suspect] : refutations;
  return { theorem, ...total, counterexample, ...(suspect && { suspect: suspect.program }), seed, findings: shown };
}
