// One JSON file on lowdb, made safe against crashes and against other writers.
// lowdb's own adapter never syncs, shares one temporary name between processes, and accepts any shape.
import { randomUUID } from "node:crypto";
import type { BigIntStats } from "node:fs";
import { mkdir, open, rename, rm, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { type Adapter, Low } from "lowdb";
import lockfile from "proper-lockfile";
import type { ZodMiniType } from "zod/mini";
import { InputError, refuse } from "../syntax/diagnostic.js";
import { errorCode, fileTrouble } from "../syntax/files.js";
import { FORMAT, manifestFile, validate } from "./schema.js";

/** The lock of a killed writer is taken over after `stale`. A waiting writer keeps trying for about a minute. */
const LOCKING = {
  realpath: false,
  stale: 3000,
  update: 1000,
  // A lost lock does no harm by itself: `write` sees whether someone else has written.
  onCompromised: (): void => {},
};
const PATIENCE_MS = 60_000;

/** Changes whenever the file is replaced or edited. */
const versionIn = ({ ino, size, mtimeNs }: BigIntStats): string => `${ino}:${size}:${mtimeNs}`;
const ABSENT = "absent";

export const versionOf = (path: string): Promise<string> => stat(path, { bigint: true }).then(versionIn, () => ABSENT);

class Overtaken extends Error {}

class DurableAdapter<T> implements Adapter<T> {
  private version = ABSENT;

  constructor(
    private readonly path: string,
    private readonly schema: ZodMiniType<T>,
  ) {}

  async read(): Promise<T | null> {
    let text: string;
    try {
      const file = await open(this.path, "r");
      try {
        this.version = versionIn(await file.stat({ bigint: true }));
        text = await file.readFile("utf8");
      } finally {
        await file.close();
      }
    } catch (error) {
      if (errorCode(error) !== "ENOENT") refuse(`${this.path} ${fileTrouble(error)}`);
      this.version = ABSENT;
      return null;
    }
    return this.parse(text);
  }

  private parse(text: string): T {
    const damaged = (fault: string): never =>
      refuse(
        `${this.path} is damaged: ${fault}`,
        "it is left as it is; restore it, or move it away to start it afresh",
      );
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch {
      damaged("it is not whole JSON");
    }
    const { format } = validate(manifestFile, json, damaged);
    if (format > FORMAT) {
      refuse(`${this.path} has format ${format}, from a newer version of evalquote; this one reads format ${FORMAT}`);
    }
    return validate(this.schema, json, damaged);
  }

  /** The file is replaced whole or not at all, and is on the disk before this returns. */
  async write(data: T): Promise<void> {
    const temporary = `${this.path}.${randomUUID()}.tmp`;
    try {
      const file = await open(temporary, "wx");
      try {
        await file.writeFile(`${JSON.stringify(data)}\n`);
        await file.sync();
      } finally {
        await file.close();
      }
      if ((await versionOf(this.path)) !== this.version) throw new Overtaken();
      await rename(temporary, this.path);
    } catch (error) {
      await rm(temporary, { force: true });
      throw error;
    }
    await syncFolder(dirname(this.path));
  }
}

async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return; // it cannot open a folder, and journals renames anyway
  const folder = await open(path, "r");
  await folder.sync().finally(() => folder.close());
}

async function makeFolder(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true });
  for (let made = resolve(path); first && made.startsWith(resolve(first)); made = dirname(made)) {
    await syncFolder(dirname(made));
  }
}

export const readFile = <T>(path: string, schema: ZodMiniType<T>): Promise<T | null> =>
  new DurableAdapter(path, schema).read();

/** Reads, changes and writes a file under its lock. `change` says whether it changed anything. */
export async function updateFile<T>(
  path: string,
  schema: ZodMiniType<T>,
  empty: () => NoInfer<T>,
  change: (data: T) => boolean,
): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await makeFolder(dirname(path));
      const unlock = await lockfile.lock(path, LOCKING);
      try {
        const db = new Low(new DurableAdapter(path, schema), empty());
        await db.read();
        if (change(db.data)) await db.write();
        return;
      } finally {
        await unlock().catch(() => {});
      }
    } catch (error) {
      const isContention = error instanceof Overtaken || errorCode(error) === "ELOCKED";
      if (!isContention || Date.now() > deadline) throw writeTrouble(path, error);
      await new Promise((resume) => setTimeout(resume, 5 + Math.random() * 45));
    }
  }
}

function writeTrouble(path: string, error: unknown): unknown {
  const code = errorCode(error);
  if (error instanceof InputError || code === undefined) return error;
  const causes: Record<string, string> = {
    ENOSPC: "the disk is full",
    EDQUOT: "the disk quota is used up",
    EFBIG: "the file would be larger than the system allows",
    EROFS: "the file system is read-only",
    EACCES: "the folder is read-only (permission denied)",
    EPERM: "the folder is read-only (permission denied)",
    ENOTDIR: "part of that path is a file, not a folder",
    EEXIST: "part of that path is a file, not a folder",
    ELOCKED: "another process has held its lock for a minute",
  };
  refuse(
    `cannot write ${path}: ${causes[code] ?? code}`,
    "what was stored before is unchanged; --corpus DIR stores elsewhere",
  );
}
