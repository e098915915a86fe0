// A file system that refuses for a while, as that of Windows does.
import { readFile, rename, rm } from "node:fs/promises";
import { afterEach, expect, test, vi } from "vitest";
import { Store } from "../../src/corpus/store.js";
import { records } from "../support/experiments.js";
import { fixture, leftOvers, recordsIn, snapshot } from "./stores.js";

vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  return { ...real, rename: vi.fn(real.rename), rm: vi.fn(real.rm), readFile: vi.fn(real.readFile) };
});
afterEach(() => vi.resetAllMocks());

const refusal = (syscall, code) => Object.assign(new Error(code), { code, syscall });
const CALLS = { rename, rm, readFile };
const fresh = records("car[(FRESH)]");

test.each([
  ["rename", "EPERM"],
  ["rename", "EACCES"],
  ["rename", "EBUSY"],
  ["rm", "EPERM"],
  ["readFile", "EBUSY"],
])("when %s fails twice with %s, it is tried again", async (call, code) => {
  const corpus = fixture();
  const store = await Store.open(corpus);
  CALLS[call].mockRejectedValueOnce(refusal(call, code)).mockRejectedValueOnce(refusal(call, code));
  expect(await store.save(fresh)).toMatchObject({ saved: [{ change: "added" }], problems: [] });
  expect([(await recordsIn(corpus)).length, leftOvers(corpus)]).toEqual([10, []]);
});

test("a rename that always fails is not blamed on the folder, and changes nothing", async () => {
  const corpus = fixture();
  const before = snapshot(corpus);
  rename.mockRejectedValue(refusal("rename", "EPERM"));
  const { problems } = await (await Store.open(corpus)).save(fresh);
  expect(problems[0].message).toContain("another program has it open");
  expect(snapshot(corpus)).toEqual(before);
});
