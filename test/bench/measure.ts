// Child processes and tables, for every part of the benchmark.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { packagePath } from "../../src/host/package.js";

export const CLI = packagePath("dist/lib/cli.cjs");
const GNU_TIME = "/usr/bin/time";

/** Runs a command for at most two minutes. `mb` is its peak resident memory, where GNU time can tell. */
export function measure(command, input = "") {
  const [file, ...args] =
    process.platform === "linux" && existsSync(GNU_TIME) ? [GNU_TIME, "-f", "peak %M", ...command] : command;
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync(file, args, {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 120_000,
  });
  return {
    stdout,
    stderr,
    status,
    ms: performance.now() - start,
    mb: Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) / 1024,
  };
}

/** Runs the built command, and fails if it does. */
export function evalquote(args, input = "") {
  const result = measure([process.execPath, CLI, ...args], input);
  if (result.status !== 0) throw new Error(`evalquote ${args.join(" ")} failed: ${result.stderr}`);
  return result;
}

export const whole = (n) => (Number.isFinite(n) ? Math.round(n).toLocaleString("en") : "–");
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);

export function table(title, ...headings) {
  console.log(`\n## ${title}\n`);
  row(...headings);
  row(...headings.map(() => "---"));
}
