// The host of a site: workers run the programs, and static files hold the records.

import type { Diagnostic } from "../../src/core/text/diagnostic.js";
import { Overdue, Watchdog } from "../../src/core/watchdog.js";
import type { CorpusRecord } from "../../src/experiments/record.js";
import { type Api, HostError } from "../api.js";
import { load } from "./files.js";
import { listing, recordWith } from "./records.js";
import type { PageOrder, PageRequest, Reply } from "./worker.js";

const NEED_THE_WHOLE: readonly PageRequest["route"][] = ["grade", "prove"];

type WorkerName = "worker" | "whole-worker";

/** The light worker reached a part that scripts/light-worker.mjs leaves out of it. */
class LeftOut extends Error {}

/** A page on the disk may not start a worker from a file, so it is made from its text. */
const scripts: Partial<Record<WorkerName, string>> = {};
/** One worker is kept between requests. Any other worker is ended, to free its memory. */
let idle: Worker | undefined;

/** What the workers have sent for one request. */
interface Gathered {
  readonly results: unknown[];
  readonly warnings: Diagnostic[];
}

async function ask<T>(request: PageRequest, signal: AbortSignal): Promise<T> {
  try {
    if (!NEED_THE_WHOLE.includes(request.route)) return await askOf("worker", request, signal);
  } catch (error) {
    if (!(error instanceof LeftOut)) throw error;
  }
  return askOf("whole-worker", request, signal);
}

async function askOf<T>(name: WorkerName, request: PageRequest, signal: AbortSignal): Promise<T> {
  const gathered: Gathered = { results: [], warnings: [] };
  const watchdog = new Watchdog();
  watchdog.willRead(request);
  try {
    while ((await inOneWorker(name, request, signal, watchdog, gathered)) === "overdue") watchdog.restart();
  } catch (error) {
    throw error instanceof Overdue ? new HostError(error.message, error.diagnostics) : error;
  }
  const { results, warnings } = gathered;
  return { ...(request.route === "check" ? { items: results } : (results[0] as object)), warnings } as T;
}

async function inOneWorker(
  name: WorkerName,
  request: PageRequest,
  signal: AbortSignal,
  watchdog: Watchdog,
  { results, warnings }: Gathered,
): Promise<"done" | "overdue"> {
  scripts[name] ??= URL.createObjectURL(new Blob([await load(name)], { type: "text/javascript" }));
  signal.throwIfAborted();
  const worker = (name === "worker" && idle) || new Worker(scripts[name]);
  if (worker === idle) idle = undefined;
  let isDone = false;
  let failure: HostError | LeftOut | undefined;
  let wake = (): void => {};
  worker.onmessage = ({ data: reply }: MessageEvent<Reply>) => {
    if (failure) return;
    if (reply.kind === "left-out") {
      failure = new LeftOut();
      wake();
      return;
    }
    if (reply.kind === "result" && !watchdog.isRepeating) results.push(reply.result);
    if (reply.kind === "diagnostic" && !watchdog.isRepeating) warnings.push(reply.diagnostic);
    if (reply.kind === "refused") failure = new HostError(reply.message, reply.diagnostics);
    isDone = reply.kind === "done" || reply.kind === "refused";
    watchdog.heard(reply);
    wake();
  };
  worker.onerror = ({ message }) => {
    failure = new HostError(`the browser ended the run: ${message}`);
    if (worker === idle) idle = undefined;
    wake();
  };
  const onAbort = (): void => wake();
  signal.addEventListener("abort", onAbort);
  try {
    worker.postMessage({ ...request, ended: watchdog.ended } satisfies PageOrder);
    while (!isDone && !failure) {
      const isInTime = await watchdog.wait((resolve) => (wake = resolve));
      signal.throwIfAborted();
      if (!isInTime && !isDone) return "overdue";
    }
    if (isDone) idle ??= worker;
    if (failure) throw failure;
    return "done";
  } finally {
    signal.removeEventListener("abort", onAbort);
    if (idle !== worker) worker.terminate();
  }
}

/** What the visitor has checked. The site is read-only, so these last only as long as the tab. */
const checked = new Map<string, CorpusRecord>();

function remember(records: readonly CorpusRecord[]): void {
  for (const record of records) checked.set(record.id, record);
  try {
    for (const record of records) sessionStorage.setItem(record.id, JSON.stringify(record));
  } catch {
    // Storage can be full or forbidden. Then they last until a reload.
  }
}

function remembered(id: string): CorpusRecord | undefined {
  try {
    return checked.get(id) ?? JSON.parse(sessionStorage.getItem(id) ?? "");
  } catch {
    return undefined;
  }
}

export const browser: Api = {
  stores: false,
  results: (query) => listing(new URLSearchParams(query)),
  result: async (id) => remembered(id) ?? recordWith(id),
  examples: () => load("examples"),
  lessons: () => load("lessons"),
  lesson: (name) => load(`lesson-${name}`),
  async check(body, signal) {
    const answer = await ask<{ items: CorpusRecord[]; warnings: Diagnostic[] }>({ route: "check", body }, signal);
    remember(answer.items);
    return answer;
  },
  answer: (route, body, signal) => ask({ route, body }, signal),
};
