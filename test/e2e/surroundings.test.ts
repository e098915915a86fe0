// The command among shells, desktops and other systems' files.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { fixture, recordsIn } from "../corpus/stores.js";
import { CLI, evalquote, newFolder, ROOT } from "../support/command.js";

test.each([
  ["--interpreter", "int", "run -e A --level 1 --interpreter missing.mx --interpreter int"],
  ["--fuel", "30", "run -e A --fuel 10 --fuel=20 --fuel 30"],
  ["--corpus", ".", "corpus --corpus other list --corpus ."],
  ["--to", "csv", "corpus export --format jsonl --to csv"],
])("%s given again brings one warning, that %s is used", (flag, last, line) => {
  const { status, stderr } = evalquote(line.split(" "));
  expect([status, stderr.match(/warning.*/g)]).toEqual([
    0,
    [`warning: ${flag} takes one value, so only the last, ${last}, is used`],
  ]);
});

test("a flag that gathers values, or takes none, may be repeated", () => {
  expect(evalquote(["run", "-e", "A", "-e", "B", "--json", "--json"])).toMatchObject({ status: 0, stderr: "" });
});

test.each([
  ["check", "SIGINT"],
  ["tower", "SIGTERM"],
  ["check", "SIGHUP"],
])("%s, waiting for its input, is ended by %s", async (command, signal) => {
  const child = spawn(process.execPath, [CLI, command, "-"], {
    cwd: newFolder(),
    timeout: 20_000,
    killSignal: "SIGKILL",
  });
  // This is more than a pipe holds, so once it has gone the command is reading.
  await new Promise((written) => child.stdin.write(" ".repeat(2 ** 22), written));
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
});

test.each([
  ["UTF-16LE with a mark", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE with a mark", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["UTF-16LE without one", (text) => Buffer.from(text, "utf16le")],
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
])("an export in %s is imported", async (_, encoded) => {
  const [from, to] = [fixture(), newFolder()];
  const exported = evalquote(["corpus", "export", "--corpus", from]).stdout.replaceAll("\n", "\r\n");
  const result = evalquote(["corpus", "import", "-", "--corpus", to], { input: encoded(exported.repeat(5)) });
  expect(result).toMatchObject({ status: 0, stderr: "" });
  expect(await recordsIn(to)).toEqual(await recordsIn(from));
});

test("an export for a spreadsheet has one mark, and a line for each record", () => {
  const { stdout } = evalquote(["corpus", "export", "--format", "excel", "--corpus", fixture()]);
  expect(stdout).toMatch(/^\ufeff"id","verdict",.*\r\n(?:"[0-9a-f]{32}",[^\r\ufeff]*\r\n){9}$/);
});

const LITTER = [".DS_Store", "Thumbs.db", "desktop.ini", "a.mx~", "#a.mx#", "a.mx.bak", "a.mx.orig", "__MACOSX/a.mx"];

function litter(folder) {
  mkdirSync(join(folder, "__MACOSX"));
  for (const name of LITTER) writeFileSync(join(folder, name), "\0((");
  symlinkSync("self", join(folder, "self"));
  symlinkSync(".", join(folder, "here"));
  symlinkSync("..", join(folder, "up"));
  spawnSync("mkfifo", [join(folder, "pipe")]);
}

test("check passes over litter and loops, and follows other links once", () => {
  const cwd = newFolder();
  for (const [path, atom] of Object.entries({ "work/z/a.mx": "A", "linked/b": "B", "outside.mx": "C" })) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), `car[(${atom})]`);
  }
  litter(join(cwd, "work"));
  symlinkSync("../linked", join(cwd, "work/link"));
  symlinkSync("z", join(cwd, "work/alias"));
  const { status, stderr, json } = evalquote(["check", "work", "--json"], { cwd });
  expect([status, stderr, json.map(({ form }) => form)]).toEqual([0, "", ["car[(B)]", "car[(A)]"]]);
  expect(evalquote(["check", "work/self"], { cwd }).stderr).toMatch(/^evalquote: error: work\/self cannot be read/);
});

/** A copy of the built package, to spoil. */
function installed() {
  const root = newFolder();
  for (const path of ["dist/lib", "package.json"]) cpSync(join(ROOT, path), join(root, path), { recursive: true });
  const lib = join(root, "dist/lib");
  const cache = readdirSync(lib).find((name) => name.endsWith(".cache"));
  const options = { cwd: root, encoding: "utf8", timeout: 60_000 };
  const run = (...args) => spawnSync(process.execPath, [join(lib, "cli.cjs"), ...args], options);
  return { root, run, cache: join(lib, cache), bundle: join(lib, "command.cjs") };
}

test("demo passes over litter among the bundled programs", () => {
  const { root, run } = installed();
  cpSync(join(ROOT, "corpus/programs/ff.mx"), join(root, "corpus/programs/ff.mx"));
  litter(join(root, "corpus/programs"));
  expect(run("demo")).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("Checked 1 program ") });
});

test.each([
  ["overwritten in the middle", (bytes) => bytes.fill(0xff, 2000, 200_000)],
  ["cut short", (bytes) => bytes.subarray(0, 100_000)],
  ["empty", () => ""],
])("a code cache that is %s is done without", (_, spoil) => {
  const { run, cache } = installed();
  writeFileSync(cache, spoil(readFileSync(cache)));
  expect(run("run", "-e", "cadr[(A B)]")).toMatchObject({ status: 0, stdout: "B\n", stderr: "" });
});

test("a worker does without its code cache, too", () => {
  const { root, run } = installed();
  const lib = join(root, "dist/lib");
  const cache = join(
    lib,
    readdirSync(lib).find((name) => /^jobs-.*\.cache$/.test(name)),
  );
  writeFileSync(cache, readFileSync(cache).fill(0xff, 2000, 200_000));
  expect(run("run", "--level", "3", "-e", "car[(A B)]")).toMatchObject({ status: 0, stdout: "A\n", stderr: "" });
});

test("a bundle that has changed, though not in length, is what runs", () => {
  const { run, bundle } = installed();
  writeFileSync(bundle, readFileSync(bundle, "utf8").replace("A workbench for", "A WORKBENCH for"));
  expect(run("--help").stdout).toContain("A WORKBENCH for");
});

test.each([
  ["ENOSYS", 0],
  ["EIO", 2],
])("where syncing a folder gives %s, check exits with %i", (code, status) => {
  const preload = join(newFolder(), "no-sync.cjs");
  writeFileSync(
    preload,
    `const files = require("node:fs/promises");
    const { open } = files;
    files.open = async (...args) => {
      const handle = await open(...args);
      const sync = () => Promise.reject(Object.assign(new Error("no sync"), { code: "${code}" }));
      return (await handle.stat()).isDirectory() ? Object.assign(handle, { sync }) : handle;
    };`,
  );
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  expect(evalquote(["check", "-e", "car[(A)]"], { env }).status).toBe(status);
});

test("site writes beside hidden files and a desktop's own, and leaves them alone", () => {
  const folder = newFolder();
  for (const name of [".nojekyll", "Thumbs.db"]) writeFileSync(join(folder, name), "kept");
  expect(evalquote(["site", folder]).status).toBe(0);
  expect(readdirSync(folder)).toEqual(expect.arrayContaining([".nojekyll", "Thumbs.db", "index.html"]));
});

const FILLS_MEMORY = `tree[n] = [atom[n] -> NIL; T -> cons[tree[cdr[n]]; tree[cdr[n]]]]\ntree[(${"A ".repeat(40)})]`;

test.each([
  [[], "undefined"],
  [["--expose-gc"], "function"],
])("after a run that fills its memory, a caller with the flags %j finds that gc is %s", (flags, type) => {
  const script = `const { run } = await import("evalquote");
    const [{ limit }] = await run(${JSON.stringify(FILLS_MEMORY)}, { memory: 32, timeout: 30 });
    console.log(limit, (await import("node:vm")).runInNewContext("typeof gc"));`;
  const options = { cwd: ROOT, encoding: "utf8", timeout: 60_000 };
  const { stdout } = spawnSync(process.execPath, [...flags, "--input-type=module", "-e", script], options);
  expect(stdout).toBe(`memory ${type}\n`);
});

test.skipIf(!process.allowedNodeEnvironmentFlags.has("--max-old-space-size-percentage"))(
  "a heap that is given as a percentage does not bound a run, on a Node that has that flag",
  () => {
    const env = { NODE_OPTIONS: "--max-old-space-size-percentage 0.5" };
    const { json } = evalquote(["run", "--json", "--memory", "400", "--timeout", "50", "-e", FILLS_MEMORY], { env });
    expect(json).toMatchObject([{ outcome: "unfinished", limit: "memory" }]);
  },
);
