// Runs the built command as a user would.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/lib/cli.cjs");

const scratch = mkdtempSync(join(tmpdir(), "evalquote-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

/** A new empty folder, removed when the test file ends. */
export const newFolder = () => mkdtempSync(join(scratch, "test-"));

/** Runs in a new folder unless `cwd` is given. `json` is standard output read as JSON Lines. */
export function evalquote(args, { cwd = newFolder(), input = "", timeout = 100_000, env = {} } = {}) {
  const options = {
    cwd,
    input,
    timeout,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], options);
  const lines = stdout.split("\n").filter(Boolean);
  return {
    status,
    stdout,
    stderr,
    lines,
    get json() {
      return lines.map((line) => JSON.parse(line));
    },
  };
}
