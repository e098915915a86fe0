import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FAULTY } from "../pure/random-testing/faults.js";
import { evalquote, newFolder, ROOT } from "../support/command.js";

const PROGRAMS = join(ROOT, "corpus/programs");
const check = (...args) => evalquote(["check", "--json", "--timeout", "60", ...args]);

function expectSound({ json, status, stderr }) {
  expect(status, stderr).toBe(0);
  expect(json).not.toEqual([]);
  const unsound = json.filter(({ verdict }) => verdict !== "agree" && verdict !== "explained");
  expect(unsound.map(({ form, explanation }) => `${form}: ${explanation}`)).toEqual([]);
}

test.each(readdirSync(PROGRAMS).filter((name) => /\.\w+$/.test(name)))("%s holds at levels 0 and 1", (name) => {
  expectSound(check(join(PROGRAMS, name)));
});

test.each(["ff.mx", "theorem-5.mx", "lenient.mx"])("%s holds at level 2", (name) => {
  const result = check(join(PROGRAMS, name), "--levels", "2");
  expectSound(result);
  expect(result.json[0].runs.at(-1).level).toBe(2);
});

test("a check runs five engines at level 0, and one at level 1", () => {
  const [{ runs, verdict }] = check("-e", "cadr[(A B)]").json;
  const ways = ["denotational 0", "native 0", "compiled 0", "calculus 0", "clocked 0", "compiled 1"];
  expect(runs.map(({ engine, level, value }) => `${engine} ${level} ${value}`).sort()).toEqual(
    ways.map((way) => `${way} B`).sort(),
  );
  expect(verdict).toBe("agree");
});

test.each([
  ["label[f; λ[[x]; f]][A]", "undefined", "(LAMBDA (X) F)", "not nice: f "],
  ["λ[[f]; f[(A B)]][(LAMBDA (X) (CAR X))]", "undefined", "A", "not nice: f "],
  ["quote[x] = cons[x; x]\nquote[A]", "(A . A)", "(QUOTE A)", "quote is captured"],
  ["cond[x] = x\ncond[A]", "A", "undefined", "cond is captured"],
])("outside Theorem 5, %j gives %s at level 0 and %s at level 1, and is explained", (program, below, above, why) => {
  const { json, status } = check("-e", program);
  const answer = (wanted) => {
    const run = json[0].runs.find(({ engine, level }) => engine === "compiled" && level === wanted);
    return run.value ?? run.outcome;
  };
  expect([answer(0), answer(1), status]).toEqual([below, above, 0]);
  expect(json).toMatchObject([{ verdict: "explained", explanation: expect.stringContaining(why) }]);
});

test.each([
  ["car[A] = ⊥", "agree", 0],
  ["car[(A)] = B", "disagree", 1],
  ["label[f; f][A] = ⊥", "inconclusive", 0],
])("%s has the verdict %s, and exits %i", (program, verdict, status) => {
  expect(check("-e", program, "--fuel", "200")).toMatchObject({ json: [{ verdict }], status });
});

test("a broken interpreter disagrees on just the form that meets its fault, and check exits 1", () => {
  const file = join(newFolder(), "broken.mx");
  writeFileSync(file, FAULTY["cons swaps its arguments"]);
  const { json, status } = check("--interpreter", file, "-e", "cons[A; B]", "-e", "car[(A)]");
  expect([...json.map(({ verdict }) => verdict), status]).toEqual(["disagree", "agree", 1]);
  expect(json[0].explanation).toContain("(B . A)");
});
