// The host of a site: workers run the programs, and static files hold the records.
import type { CorpusRecord } from "../../src/experiments/record.js";
import { type Api, Failure } from "../api.js";
import { load } from "./files.js";
import { listing, recordWith } from "./records.js";
import type { Question, Reply } from "./worker.js";

const NEED_THE_WHOLE: readonly Question["route"][] = ["grade"];

/** A page on the disk may not start a worker from a file, so it is made from its text. */
const scripts: Partial<Record<"worker" | "whole-worker", string>> = {};
/** One worker is kept between questions. Any other is ended, so that its memory goes back. */
let idle: Worker | undefined;

async function ask<T>(question: Question, signal: AbortSignal): Promise<T> {
  const name = NEED_THE_WHOLE.includes(question.route) ? "whole-worker" : "worker";
  scripts[name] ??= URL.createObjectURL(new Blob([await load(name)], { type: "text/javascript" }));
  signal.throwIfAborted();
  const worker = (name === "worker" && idle) || new Worker(scripts[name]);
  if (worker === idle) idle = undefined;
  const done = new AbortController();
  try {
    const reply = await new Promise<Reply>((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason), done);
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Failure(`the browser ended the run: ${message}`));
      worker.postMessage(question);
    });
    idle ??= worker;
    if ("answer" in reply) return reply.answer as T;
    throw new Failure(reply.message, reply.diagnostics);
  } finally {
    done.abort();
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
  async check(body, signal) {
    const answer = await ask<{ items: CorpusRecord[] }>({ route: "check", body }, signal);
    remember(answer.items);
    return answer;
  },
  answer: (route, body, signal) => ask({ route, body }, signal),
};
