import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { edit, LABELLED } from "../pure/random-testing/edits.js";
import { evalquote, newFolder } from "../support/command.js";

const cwd = newFolder();
const CLASS = {
  "=good.mx": edit(),
  "grows.mx": "eval[e; a] = eval[cons[e; e]; a]",
  "nolabel.mx": edit(LABELLED, "a"),
  "noise.mx": "]) ?(".repeat(200_000),
};
for (const [name, text] of Object.entries(CLASS)) writeFileSync(join(cwd, name), text);
const grade = (...args) => evalquote(["grade", "--count", "100", "--timeout", "10", ...args], { cwd });

test("a class is graded to the end, in order, whatever one submission does", () => {
  const { status, json } = grade(".", "--json");
  expect(json.map(({ result }) => result)).toEqual(["passes", "fails", "unreadable", "fails"]);
  expect(status).toBe(1);
});

test("one file gets feedback that shows the program", () => {
  expect(grade("nolabel.mx").stdout).toMatch(/^nolabel.mx fails.*\nLABEL: .*label\[.*should give/s);
  expect(grade("=good.mx").status).toBe(0);
});

test("a file's name stays text in a spreadsheet", () => {
  for (const format of ["csv", "excel"]) {
    expect(grade("=good.mx", "--format", format).lines[1]).toMatch(/^"?'=good.mx"?,"?passes/);
  }
});
