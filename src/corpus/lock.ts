// A file's lock is a folder beside it, which its holder keeps touching. It only spares writers from starting again:
// `rewrite` in durable-file.ts is safe without it. proper-lockfile does the same, but takes over the process's signals.
import { mkdir, rm, stat, utimes } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { Diagnostic } from "../core/text/diagnostic.js";
import { errorCode } from "../host/files.js";
import { persistently } from "./persistently.js";
import { stillLocked, waitingFor } from "./trouble.js";

const TOUCH_MS = 1000;
/** A lock left untouched for this long is that of a killed writer. */
const STALE_MS = 3000;
/** A shorter wait is not worth a word. */
const QUIET_MS = 5000;
export const PATIENCE_MS = 60_000;

export type OnWait = (note: Diagnostic) => void;

export async function withLock(path: string, work: () => Promise<void>, onWait?: OnWait): Promise<void> {
  const lock = `${path}.lock`;
  await acquire(path, lock, onWait);
  const touching = setInterval(() => utimes(lock, new Date(), new Date()).catch(() => {}), TOUCH_MS);
  try {
    await work();
  } finally {
    clearInterval(touching);
    await remove(lock).catch(() => {}); // it will go stale
  }
}

async function acquire(path: string, lock: string, onWait?: OnWait): Promise<void> {
  const start = performance.now();
  let seen = { date: Number.NaN, since: start };
  let hasTold = false;
  while (!(await tryToMake(lock))) {
    const now = performance.now();
    if (now - start > PATIENCE_MS) stillLocked(path, lock);
    const date = (await stat(lock).catch(() => undefined))?.mtimeMs ?? Date.now();
    if (date !== seen.date) seen = { date, since: now };
    const age = Date.now() - date;
    const isFromFuture = age < -STALE_MS;
    if (!hasTold && (isFromFuture || now - start > QUIET_MS)) {
      onWait?.(waitingFor(lock, isFromFuture));
      hasTold = true;
    }
    // A wrong clock can date a lock in the future. It is stale all the same once we have watched it not change.
    if (Math.max(age, now - seen.since) > STALE_MS) await remove(lock);
    else await sleep(5 + Math.random() * 45);
  }
}

async function tryToMake(lock: string): Promise<boolean> {
  try {
    await persistently(() => mkdir(lock));
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  }
}

const remove = (lock: string): Promise<void> => persistently(() => rm(lock, { recursive: true, force: true }));
