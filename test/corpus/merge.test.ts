import fc from "fast-check";
import { expect, test } from "vitest";
import { merge } from "../../src/corpus/merge.js";
import { records } from "../support/experiments.js";

const [whole] = records("cadr[(A B)]");
const [referee] = whole.runs;
const having = (...runs) => ({ ...whole, runs });
const cutShort = ({ form, engine, level }, steps, limit = "fuel") => ({
  form,
  engine,
  level,
  outcome: "unfinished",
  limit,
  steps,
});
const mergeAll = (parts) => parts.reduce((stored, fresh) => merge(stored, fresh).record, undefined);

test("a finished run replaces an unfinished one, whichever comes first, and the verdict follows", () => {
  const partial = having(cutShort(referee, 1));
  expect(mergeAll([partial]).verdict).toBe("inconclusive");
  for (const merged of [mergeAll([partial, whole]), mergeAll([whole, partial])]) {
    expect(merged.runs[0]).toEqual(referee);
    expect(merged.verdict).toBe("agree");
    expect(merged).not.toHaveProperty("explanation");
  }
});

test("of two unfinished runs, the one that got further is kept", () => {
  expect(mergeAll([3, 9, 5].map((steps) => having(cutShort(referee, steps)))).runs).toEqual([cutShort(referee, 9)]);
});

test.each([
  ["value", { value: "C" }],
  ["steps", { steps: 99 }],
  ["outcome", { outcome: "undefined", reason: "stuck", cause: "stuck" }],
])("finished runs that differ in %s are a conflict, and the stored one is kept", (_, change) => {
  const { record, conflict } = merge(having(referee), having({ ...referee, ...change }));
  expect(record.runs).toEqual([referee]);
  expect(conflict.message).toContain(whole.id);
});

test("times never conflict, and the first one known is kept", () => {
  const timed = (ms) => having({ ...referee, ms });
  expect(merge(timed(1), timed(2)).conflict).toBeUndefined();
  expect(mergeAll([having(referee), timed(1), timed(2)]).runs[0].ms).toBe(1);
});

test("merging is a union, whatever the order, the grouping or the repetition", () => {
  const run = fc.constantFrom(...whole.runs);
  const unfinished = fc.tuple(run, fc.nat(2), fc.constantFrom("fuel", "timeout")).map((args) => cutShort(...args));
  const part = fc
    .record({
      runs: fc.array(fc.oneof(run, unfinished), { minLength: 1, maxLength: 6 }),
      programs: fc.subarray(["a.mx", "b.mx", "c.mx"]),
      created: fc.constantFrom("1960-04-01T00:00:00.000000Z", "1975-01-01T00:00:00.000000Z"),
    })
    .map((fields) => ({ ...whole, ...fields }));
  const property = fc.property(part, part, part, (a, b, c) => {
    const merged = mergeAll([a, b, c]);
    expect(mergeAll([c, a, b, a])).toEqual(merged);
    expect(mergeAll([b, mergeAll([c, a])])).toEqual(merged);
    const ways = (runs) => new Set(runs.map(({ engine, level }) => `${engine} ${level}`));
    expect(ways(merged.runs)).toEqual(ways([a, b, c].flatMap(({ runs }) => runs)));
    expect(new Set(merged.programs)).toEqual(new Set([a, b, c].flatMap(({ programs }) => programs)));
  });
  fc.assert(property, { seed: 1960, numRuns: 300 });
});

test("runs are kept in the order in which a check makes them, and other engines follow their level's", () => {
  const naive = { ...referee, engine: "naive" };
  expect(mergeAll([having(naive, ...whole.runs.toReversed())]).runs).toEqual(whole.runs.toSpliced(-1, 0, naive));
});
