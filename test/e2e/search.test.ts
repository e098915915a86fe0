import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FAULTY } from "../pure/random-testing/faults.js";
import { evalquote, newFolder } from "../support/command.js";

const search = (args, options?) => evalquote(["search", "--json", ...args], options);

test("a search of int finds nothing, and is the same again from the seed that it reports", () => {
  const first = search(["--count", "600"]);
  expect(first).toMatchObject({ status: 0, json: [{ theorem: "eval", tried: 600, counterexample: null }] });
  expect(first.json[0].withValue).toBeGreaterThan(600 / 3);
  expect(search(["--count", "600", "--seed", `${first.json[0].seed}`]).stdout).toBe(first.stdout);
});

test.each([
  ["manual", /^(car|cdr|cons|atom|eq|λ|[ghk])\[.*\]$/], // any call with an argument
  ["mccarthy-1960", /\b[ghk]\[[^\]]/], // a call of a name, with an argument
])("%s is refuted by a short program, which is stored and fails check", (interpreter, shape) => {
  const cwd = newFolder();
  const { json, status } = search(["--interpreter", interpreter, "--seed", "1"], { cwd });
  const [{ counterexample }] = json;
  expect(status).toBe(1);
  expect(counterexample).toMatch(shape);
  expect(counterexample.length).toBeLessThan(40);
  expect(evalquote(["corpus", "list", "--json"], { cwd }).json).toMatchObject([{ verdict: "disagree" }]);
  writeFileSync(join(cwd, "found.mx"), counterexample);
  expect(evalquote(["check", "found.mx", "--interpreter", interpreter], { cwd }).status).toBe(1);
});

test("an eval that loops gives a suspect, no counterexample, and exit status 1", () => {
  const file = join(newFolder(), "loops.mx");
  writeFileSync(file, FAULTY["an unbound name is sought for ever"]);
  expect(search(["--interpreter", file, "--seed", "1", "--count", "100"])).toMatchObject({
    status: 1,
    json: [{ counterexample: null, suspect: expect.stringMatching(/^[a-z](\[\])?$/) }],
  });
});

test("--drop-hypotheses shows both kinds of exception to Theorem 5", () => {
  const { stdout, status } = evalquote(["search", "--drop-hypotheses", "--seed", "1", "--count", "2000"]);
  expect(stdout).toContain("functions and data not kept apart");
  expect(stdout).toContain("a name that eval takes for its own");
  expect(status).toBe(1);
});

test.each([
  [["--theorem", "mu", "--interpreter", "manual"], "only the theorems eval and collapse"],
  [["--theorem", "nonesuch"], "approximants"],
  [["--count", "0"], "--count"],
  [["--interpreter", "nowhere.mx"], "nowhere.mx"],
])("the call %j is refused, with a word on %s", (args, words) => {
  expect(search(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});

test("a search goes on past a suspect, says whether that has a value, and tells once what was borrowed", () => {
  // It loops on an unbound name, which is harmless, and gives a wrong value for a label's name.
  const input = `# dialect: lenient
eval[e; a] = [atom[e] → cdr[find[e; a]]; eq[car[e]; QUOTE] → cadr[e]; eq[car[e]; COND] → evcon[cdr[e]; a];
  T → apply[car[e]; evlis[cdr[e]; a]; [atom[car[e]] → a; eq[caar[e]; LABEL] → cons[(Y . LEAK); a]; T → a]]]
find[k; a] = [eq[caar[a]; k] → car[a]; T → find[k; cdr[a]]]`;
  const { json, stderr } = evalquote(["search", "--interpreter", "-", "--seed", "1", "--json"], { input });
  expect(json[0].findings).toMatchObject([
    { kind: "counterexample" },
    { kind: "suspect", hasValue: expect.any(Boolean) },
  ]);
  expect(stderr.match(/takes apply/g)).toHaveLength(1);
});
