// One JSON file on lowdb, made safe against crashes and against other writers.
// lowdb's own adapter never syncs, shares one temporary name between processes, and accepts any shape.
import { randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { type FileHandle, mkdir, open, readdir, readFile as readText, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Adapter, Low } from "lowdb";
import type { ZodMiniType } from "zod/mini";
import { errorCode } from "../host/files.js";
import { type OnWait, PATIENCE_MS, withLock } from "./lock.js";
import { persistently } from "./persistently.js";
import { FORMAT, manifestFile, validate } from "./schema.js";
import { damaged, tooNew, unreadable, unwritable } from "./trouble.js";

/** Changes whenever the file is replaced or edited. It is synchronous because that is several times quicker. */
export function versionOf(path: string): string {
  try {
    const { ino, size, ctimeNs } = statSync(path, { bigint: true });
    return `${ino}:${size}:${ctimeNs}`;
  } catch {
    return "absent";
  }
}

/** The file's contents, or null if there is no such file. A reader needs no lock, since files are replaced whole. */
export async function readFile<T>(path: string, schema: ZodMiniType<T>): Promise<T | null> {
  const text = await persistently(() => readText(path, "utf8")).catch((error: unknown) =>
    errorCode(error) === "ENOENT" ? null : unreadable(path, error),
  );
  if (text === null) return null;
  const complain = (fault: string): never => damaged(path, fault);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    complain("it is not whole JSON");
  }
  const { format } = validate(manifestFile, json, complain);
  if (format > FORMAT) tooNew(path, format, FORMAT);
  return validate(schema, json, complain);
}

/**
 * Reads, changes and writes a file under its lock, and returns once it is on the disk.
 * `change` says whether it changed anything. It is called again, on fresh data, if another writer got in first.
 */
export async function updateFile<T>(
  path: string,
  schema: ZodMiniType<T>,
  empty: () => NoInfer<T>,
  change: (data: T) => boolean,
  onWait?: OnWait,
): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    await makeFolder(dirname(path)).catch((error: unknown) => unwritable(path, error));
    try {
      await withLock(path, () => rewrite(path, schema, empty(), change), onWait);
      // Even with no change, since what was read may be from a writer that was killed just before this step.
      return await syncFolder(dirname(path));
    } catch (error) {
      // ENOENT: another writer has taken the lock over, and has removed our draft.
      if (errorCode(error) !== "ENOENT" || Date.now() > deadline) unwritable(path, error);
      await sleep(5 + Math.random() * 45);
    }
  }
}

/**
 * A writer that stalls loses its lock without knowing, so the lock alone is not enough. Each writer therefore makes its
 * draft, then removes all other drafts of the file, and only then reads. Of two that overlap, either the later reads
 * what the earlier wrote, or the earlier finds its draft gone and starts again. This also clears up after the killed.
 */
async function rewrite<T>(path: string, schema: ZodMiniType<T>, empty: T, change: (data: T) => boolean): Promise<void> {
  const draftPath = `${path}.${randomUUID()}.tmp`;
  const draft = await open(draftPath, "wx");
  try {
    await removeDrafts(path, draftPath);
    const db = new Low(durableAdapter(path, schema, draft, draftPath), empty);
    await db.read();
    if (change(db.data)) await db.write();
  } finally {
    await draft.close();
    await remove(draftPath);
  }
}

const durableAdapter = <T>(path: string, schema: ZodMiniType<T>, draft: FileHandle, draftPath: string): Adapter<T> => ({
  read: () => readFile(path, schema),
  async write(data) {
    await inheritAccess(draft, path);
    await draft.writeFile(`${JSON.stringify(data)}\n`);
    await draft.sync();
    await draft.close();
    await persistently(() => rename(draftPath, path));
  },
});

/** The draft replaces the file, so it must be as private, or as shared, as the file was. */
async function inheritAccess(draft: FileHandle, path: string): Promise<void> {
  const old = await stat(path).catch(() => undefined);
  if (!old) return;
  // Only root may give a file away, though others may choose its group. Some file systems have no owners or modes.
  await draft
    .chown(old.uid, old.gid)
    .catch(() => draft.chown(-1, old.gid))
    .catch(() => {});
  await draft.chmod(old.mode).catch(() => {});
}

const remove = (path: string): Promise<void> => persistently(() => rm(path, { force: true }));

async function removeDrafts(path: string, ours: string): Promise<void> {
  const folder = dirname(path);
  const prefix = `${basename(path)}.`;
  for (const name of await readdir(folder)) {
    const isDraft = name.startsWith(prefix) && /^[0-9a-f-]{36}\.tmp$/.test(name.slice(prefix.length));
    if (isDraft && name !== basename(ours)) await remove(join(folder, name));
  }
}

/** How a file system, such as a virtual machine's shared folder, says that it cannot sync a folder at all. */
const CANNOT_SYNC_FOLDERS = ["EINVAL", "ENOTSUP", "ENOSYS", "EBADF", "EISDIR"];

async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return; // it cannot open a folder, and journals renames anyway
  try {
    const folder = await open(path, "r");
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    if (!CANNOT_SYNC_FOLDERS.includes(errorCode(error) ?? "")) throw error;
  }
}

async function makeFolder(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true });
  for (let made = resolve(path); first && made.startsWith(resolve(first)); made = dirname(made)) {
    await syncFolder(dirname(made));
  }
}
