// Stores to test on, and commands that run beside the test.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { Catalogue, recordIn } from "../../src/corpus/catalogue.js";
import { Store } from "../../src/corpus/store.js";
import { CLI, newFolder, ROOT } from "../support/command.js";

/** Ids in the fixture. */
export const FF = "b3880bc83967b75ed7bd3c078a96a801";
export const CADR = "14dd2248271efc10d676e6c4066974d1";
export const CADR_FILE = "records/14.json";

/** A copy of a store of format 1. The usual one has nine records. */
export function fixture(name = "store-v1") {
  const folder = newFolder();
  cpSync(join(ROOT, "test/fixtures", name), folder, { recursive: true });
  return folder;
}

/** Every file under a folder, with its text. */
export function snapshot(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

export const leftOvers = (folder) =>
  readdirSync(folder, { recursive: true }).filter((name) => /\.(tmp|lock)$/.test(name));

export function edit(folder, name, change) {
  const before = readFileSync(join(folder, name), "utf8");
  if (change(before) === before) throw new Error(`the edit leaves ${name} as it was`);
  writeFileSync(join(folder, name), change(before));
}

/** The records of a store in which nothing may be damaged. */
export async function recordsIn(folder) {
  const { entries, problems } = await new Catalogue(await Store.open(folder)).select({});
  if (problems.length > 0) throw new Error(problems[0].message);
  return entries.map(recordIn);
}

export const manyForms = (count, tag = "A") => Array.from({ length: count }, (_, i) => `car[(${tag}${i})]`).join("\n");

const children = [];
afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
});

/** Starts the built command. `ended` gives what it printed; a line that was cut short is not in `json`. */
export function start(args, input = "") {
  const child = spawn(process.execPath, [CLI, ...args], { timeout: 110_000, killSignal: "SIGKILL" });
  children.push(child);
  child.stdin.on("error", () => {}).end(input);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([status, signal]) => ({
    ...output,
    status,
    signal,
    json: () =>
      output.stdout
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
  }));
  const firstOutput = Promise.race([once(child.stdout, "data").then(([text]) => text), ended.then(() => "")]);
  return { child, ended, firstOutput };
}

export async function serve(corpus) {
  const server = start(["serve", "--port", "0", "--corpus", corpus]);
  const url = new URL((await server.firstOutput).split("\n")[0]);
  const ask = async (path, options) => {
    const response = await fetch(new URL(path, url), options);
    return { status: response.status, headers: response.headers, body: await response.json() };
  };
  const check = (source, signal) => ask("/api/check", { method: "POST", body: JSON.stringify({ source }), signal });
  return { ...server, port: Number(url.port), ask, check };
}
