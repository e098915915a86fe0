import { randomUUID } from "node:crypto";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Catalogue } from "../../src/corpus/catalogue.js";
import { Store } from "../../src/corpus/store.js";
import { newFolder } from "../support/command.js";
import { records } from "../support/experiments.js";
import { CADR, CADR_FILE, edit, fixture, leftOvers, manyForms, recordsIn, snapshot } from "./stores.js";

const save = async (folder, batch) => (await Store.open(folder)).save(batch);
const cadr = (await recordsIn(fixture())).find(({ id }) => id === CADR);
const cadrAgain = { ...cadr, programs: ["another.mx"] };
const textFile = Object.entries(snapshot(fixture())).find(([, text]) => text.includes("loop[x] = "))[0];

test("saving says whether each record was added, updated or unchanged", async () => {
  const folder = newFolder();
  const changes = [];
  for (const record of [cadr, cadr, cadrAgain, cadr]) changes.push((await save(folder, [record])).saved[0].change);
  expect(changes).toEqual(["added", "unchanged", "updated", "unchanged"]);
});

test("a program's source and the interpreter are stored once, however many forms there are", async () => {
  const folder = newFolder();
  await save(folder, records(`rare[x] = cons[x; MARKER]\n${manyForms(20).replaceAll("car", "rare")}`));
  const all = Object.values(snapshot(folder)).join("");
  expect(all.split("cons[x; MARKER]")).toHaveLength(2);
  expect(all.split("evcon[c; a] =")).toHaveLength(2);
  expect((await recordsIn(folder)).filter(({ bindings }) => bindings.includes("MARKER"))).toHaveLength(20);
});

test("a store that is removed while it is open starts again whole", async () => {
  const folder = newFolder();
  const store = await Store.open(folder);
  await store.save([cadr]);
  rmSync(folder, { recursive: true });
  await store.save([cadr]);
  expect(await recordsIn(folder)).toEqual([cadr]);
});

test("the next write of a file removes the drafts that killed writers left of it, and nothing else", async () => {
  const folder = fixture();
  for (const name of [randomUUID(), randomUUID(), "mine"]) writeFileSync(join(folder, `${CADR_FILE}.${name}.tmp`), "{");
  expect(await recordsIn(folder)).toHaveLength(9);
  await save(folder, [cadrAgain]);
  expect(leftOvers(folder)).toEqual([join(`${CADR_FILE}.mine.tmp`)]);
});

test.each([
  ["truncated", CADR_FILE, (text) => text.slice(0, 100), 8],
  ["empty", CADR_FILE, () => "", 8],
  ["of the wrong shape", CADR_FILE, () => '{"format":1,"records":{}}', 8],
  ["missing a field", CADR_FILE, (text) => text.replace('"runs"', '"nuns"'), 8],
  ["a changed text", textFile, (text) => text.replace("loop[x] = ", "pool[x] = "), 3],
  ["truncated texts", textFile, (text) => text.slice(0, 30), 3],
])(
  "a file that is %s is named and never overwritten, and the rest is read and written",
  async (_, name, change, left) => {
    const folder = fixture();
    edit(folder, name, change);
    const before = readFileSync(join(folder, name), "utf8");
    const named = [{ message: expect.stringContaining(`${join(folder, name)} is damaged`) }];
    const read = await new Catalogue(await Store.open(folder)).select({});
    expect(read.entries).toHaveLength(left);
    expect(read.problems).toMatchObject(named);
    await expect((await Store.open(folder)).find(CADR)).rejects.toThrow("is damaged");

    const { saved, problems } = await save(folder, [cadrAgain, ...records("car[(NEW)]")]);
    expect(saved.map(({ record }) => record.form)).toEqual(["car[(NEW)]"]);
    expect(problems).toMatchObject(named);
    expect(readFileSync(join(folder, name), "utf8")).toBe(before);
  },
);

test("new runs are not merged into a record whose form has been changed", async () => {
  const folder = fixture();
  edit(folder, CADR_FILE, (text) => text.replace("cadr[(A B)]", "cadr[(A C)]"));
  const before = snapshot(folder);
  expect(await save(folder, [cadrAgain])).toMatchObject({
    saved: [],
    problems: [{ message: expect.stringContaining(CADR) }],
  });
  expect(snapshot(folder)).toEqual(before);
});

test("a damaged manifest stops writing, but not reading", async () => {
  const folder = fixture();
  edit(folder, "store.json", () => "{");
  const before = snapshot(folder);
  const { entries, problems } = await new Catalogue(await Store.open(folder)).select({});
  expect(entries).toHaveLength(9);
  expect(problems).toMatchObject([{ message: expect.stringContaining("store.json is damaged") }]);
  await expect(save(folder, [cadrAgain])).rejects.toThrow("store.json is damaged");
  expect(snapshot(folder)).toEqual(before);
});

test("a catalogue follows the store as records come, change, go and are restored, oldest first", async () => {
  const folder = newFolder();
  const catalogue = new Catalogue(await Store.open(folder));
  const ids = async (filter = {}) => (await catalogue.select(filter)).entries.map(({ id }) => id);
  const all = [cadr, ...records(manyForms(30))].map((record, i) => ({ ...record, created: new Date(i).toISOString() }));
  for (const turn of [1, 2, 0]) {
    await save(
      folder,
      all.filter((_, i) => i % 3 === turn),
    );
    await ids();
  }
  expect(await ids()).toEqual(all.map(({ id }) => id));
  await save(folder, [cadrAgain]);
  expect(await ids({ program: "ANOTHER" })).toEqual([CADR]);
  const backup = newFolder();
  cpSync(folder, backup, { recursive: true });
  edit(folder, CADR_FILE, () => "");
  expect(await ids()).not.toContain(CADR);
  cpSync(backup, folder, { recursive: true });
  expect(await ids()).toEqual(all.map(({ id }) => id));
});
