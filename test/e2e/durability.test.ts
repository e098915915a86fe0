// Real processes, killed, crowded and starved.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, statSync, utimesSync, watch } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { updateFile } from "../../src/corpus/durable-file.js";
import { withLock } from "../../src/corpus/lock.js";
import { recordsFile } from "../../src/corpus/schema.js";
import { CADR, CADR_FILE, fixture, leftOvers, manyForms, recordsIn, serve, snapshot, start } from "../corpus/stores.js";
import { CLI, evalquote, newFolder, ROOT } from "../support/command.js";

const checking = (corpus, text, ...flags) => start(["check", "-", "--json", "--corpus", corpus, ...flags], text);
const idsIn = async (corpus) => (await recordsIn(corpus)).map(({ id }) => id);
const lost = (ids, stored) => ids.filter((id) => !stored.includes(id));

/** Resolves when the nth change is made in one of a store's folders. */
const change = (folder, nth) => (writer, corpus) => {
  let seen = 0;
  return new Promise((resolve) => {
    const watcher = watch(join(corpus, folder), () => ++seen === nth && resolve());
    writer.ended.then(resolve).then(() => watcher.close());
  });
};
const printing = (ms) => (writer) => writer.firstOutput.then(() => sleep(ms));

test.concurrent.for([
  ["as it takes its first lock", change("texts", 1)],
  ["while it writes a text", change("texts", 6)],
  ["while it writes its first records", change("records", 3)],
  ["among later records", change("records", 150)],
  ["as it prints", printing(0)],
  ["soon after it has printed", printing(40)],
])(
  "a writer killed %s loses nothing that it printed, and the next one needs no repair",
  async ([, moment], { expect }) => {
    const corpus = fixture();
    const before = await idsIn(corpus);
    // The endless forms keep the writer alive until it is killed, however late that is.
    const program = `loop[x] = loop[x]\n${manyForms(60)}\n`;
    const writer = checking(corpus, program + "loop[A]\n".repeat(5000));
    await moment(writer, corpus);
    writer.child.kill("SIGKILL");
    const { signal, json } = await writer.ended;
    expect(signal).toBe("SIGKILL");
    expect(lost([...before, ...json().map(({ id }) => id)], await idsIn(corpus))).toEqual([]);

    const next = await checking(corpus, `${program}loop[A]`, "--fuel", "100").ended;
    expect(next).toMatchObject({ status: 0, stderr: "" });
    expect(await idsIn(corpus)).toHaveLength(before.length + 61);
    expect(leftOvers(corpus)).toEqual([]);
  },
);

test("several commands and the server write the same files at once, from an empty store, and nothing is lost", async () => {
  const corpus = newFolder();
  const server = await serve(corpus);
  // Each asks the shared questions in a way of its own, so a lost update would show as a missing run or name.
  const program = (tag) => `${manyForms(30, "SHARED")}\n${manyForms(15, tag)}`;
  const [commands, answers] = await Promise.all([
    Promise.all([
      checking(corpus, program("A"), "--levels", "2").ended,
      checking(corpus, program("B"), "--levels", "0").ended,
      start(["check", "-e", program("C"), "--json", "--levels", "0", "--corpus", corpus]).ended,
    ]),
    Promise.all(["D", "E"].map((tag) => server.check(program(tag)))),
  ]);
  expect(commands).toMatchObject(Array(3).fill({ status: 0, stderr: "" }));
  const told = [...commands.flatMap(({ json }) => json()), ...answers.flatMap(({ body }) => body.items)];
  const stored = await recordsIn(corpus);
  expect(new Set(stored.map(({ id }) => id))).toEqual(new Set(told.map(({ id }) => id)));
  expect(stored).toHaveLength(30 + 5 * 15);
  for (const { programs, runs } of stored.filter(({ form }) => form.includes("SHARED"))) {
    expect(programs).toEqual(["<-e>", "<stdin>", "playground"]);
    expect(runs.at(-1).level).toBe(2);
  }
  expect((await server.ask("/api/results")).body.total).toBe(stored.length);
  expect(leftOvers(corpus)).toEqual([]);
});

test("what the server has returned survives its being killed", async () => {
  const corpus = newFolder();
  const server = await serve(corpus);
  const { body } = await server.check(manyForms(20));
  server.child.kill("SIGKILL");
  await server.ended;
  expect(await idsIn(corpus)).toEqual(body.items.map(({ id }) => id));
});

const renamed = async (corpus) =>
  JSON.stringify({ ...(await recordsIn(corpus)).find(({ id }) => id === CADR), programs: ["new.mx"] });
const programsOfCadr = async (corpus) => (await recordsIn(corpus)).find(({ id }) => id === CADR).programs;

test("a stale lock is taken over", async () => {
  const corpus = fixture();
  mkdirSync(join(corpus, `${CADR_FILE}.lock`));
  expect(evalquote(["corpus", "import", "-", "--corpus", corpus], { input: await renamed(corpus) }).status).toBe(0);
  expect(await programsOfCadr(corpus)).toEqual(["new.mx", "strict.mx"]);
  expect(leftOvers(corpus)).toEqual([]);
});

test("a lock dated in the future is named, waited for, and taken over", async () => {
  const corpus = fixture();
  const lock = join(corpus, `${CADR_FILE}.lock`);
  mkdirSync(lock);
  utimesSync(lock, new Date("2100-01-01"), new Date("2100-01-01"));
  const { status, stderr } = evalquote(["corpus", "import", "-", "--corpus", corpus], { input: await renamed(corpus) });
  expect([status, stderr]).toEqual([
    0,
    `evalquote: note: waiting for the lock ${lock}, which is dated in the future\n`,
  ]);
  expect(await programsOfCadr(corpus)).toEqual(["new.mx", "strict.mx"]);
});

test("a lock that its holder keeps is named, and is not taken until it is let go", async () => {
  const path = join(fixture(), CADR_FILE);
  const events = [];
  let waiter: Promise<void>;
  await withLock(path, async () => {
    const note = await new Promise((onWait) => {
      waiter = withLock(path, async () => void events.push("taken"), onWait);
    });
    events.push(note.message);
  });
  await waiter;
  expect(events).toEqual([`waiting for the lock ${path}.lock, which another writer holds`, "taken"]);
});

test.each(["600", "664"])("a file of mode %s keeps it when rewritten", async (mode) => {
  const corpus = fixture();
  chmodSync(join(corpus, CADR_FILE), mode);
  evalquote(["corpus", "import", "-", "--corpus", corpus], { input: await renamed(corpus) });
  expect(await programsOfCadr(corpus)).toEqual(["new.mx", "strict.mx"]);
  expect((statSync(join(corpus, CADR_FILE)).mode & 0o777).toString(8)).toBe(mode);
});

test("a writer that stalls until its lock is taken over does not undo the other's write", async () => {
  const corpus = fixture();
  const input = await renamed(corpus);
  let tries = 0;
  await updateFile(
    join(corpus, CADR_FILE),
    recordsFile,
    () => ({}),
    (file) => {
      if (tries++ === 0) {
        utimesSync(join(corpus, `${CADR_FILE}.lock`), 0, 0);
        evalquote(["corpus", "import", "-", "--corpus", corpus], { input });
      }
      file.records[0].programs.push("stalled.mx");
      return true;
    },
  );
  expect(await programsOfCadr(corpus)).toEqual(["new.mx", "strict.mx", "stalled.mx"]);
});

test.skipIf(process.platform === "win32")(
  "a write that runs out of room gives a clear error, prints no record, and leaves what was there",
  async () => {
    const corpus = newFolder();
    const form = `cdr[(${"LONG ".repeat(500)})]`;
    expect(evalquote(["check", "-e", form, "--levels", "0", "--corpus", corpus]).status).toBe(0);
    const before = snapshot(corpus);
    const command = [process.execPath, CLI, "check", "-e", form, "--corpus", corpus];
    const result = spawnSync("sh", ["-c", 'ulimit -c 0; ulimit -f 4; exec "$@"', "sh", ...command], {
      encoding: "utf8",
      timeout: 100_000,
    });
    expect(result.stderr).toMatch(
      /^evalquote: error: cannot write .*\.json: the file would be larger than the system allows/,
    );
    expect(result).toMatchObject({ status: 2, stdout: "" });
    expect(snapshot(corpus)).toEqual(before);
    expect(leftOvers(corpus)).toEqual([]);
  },
);

test.skipIf(process.platform === "win32")(
  "a read-only store gives a clear error, leaves what was there, and can still be read",
  async () => {
    const corpus = fixture();
    const before = snapshot(corpus);
    const folders = [corpus, join(corpus, "records"), join(corpus, "texts")];
    // Root may write anywhere, so the child gives that up, but only after loading: the package may be where only root reads.
    const script = `
    const { check, listRecords } = await import(${JSON.stringify(join(ROOT, "dist/lib/index.js"))});
    await check("car[(A)]");
    if (process.getuid() === 0) process.setuid(65534);
    console.log((await listRecords(process.argv[1])).length);
    await check("car[(A)]", { corpus: process.argv[1] }).catch((error) => console.log(error.name, error.message));`;
    chmodSync(dirname(corpus), 0o755);
    for (const name of readdirSync(corpus, { recursive: true })) chmodSync(join(corpus, name), 0o755);
    for (const folder of folders) chmodSync(folder, 0o555);
    const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", script, corpus], {
      encoding: "utf8",
      timeout: 100_000,
    });
    for (const folder of folders) chmodSync(folder, 0o755);
    expect(stdout).toMatch(/^9\nInputError evalquote: error: cannot write .*: the folder is read-only/);
    expect(snapshot(corpus)).toEqual(before);
  },
);
