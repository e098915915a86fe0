// `grade --to junit` and `--to gradescope`: one test for each feature, and credit only for what was seen to work.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { edit, LABELLED } from "../pure/random-testing/edits.js";
import { evalquote, newFolder, ROOT } from "../support/command.js";

const cwd = newFolder();
const ODD_NAME = '<b>&"\u0001.mx';
const CLASS = {
  "good.mx": edit(),
  "nolabel.mx": edit(LABELLED, "a"),
  "constant.mx": "eval[e; a] = NIL",
  "borrows.mx":
    "eval[e; a] = [atom[e] → cdr[assoc[e; a]]; equal[car[e]; QUOTE] → cadr[e]; T → apply[car[e]; evlis[cdr[e]; a]; a]]",
  [ODD_NAME]: "eval[e; a] = ]]> </error> \u0000\uffff",
};
for (const [name, text] of Object.entries(CLASS)) writeFileSync(join(cwd, name), text);
const grade = (...args) => evalquote(["grade", "--count", "20", ...args], { cwd });
const namesOf = (tests) => tests.map(({ name }) => name);
const withScore = (wanted, { tests }) => namesOf(tests.filter(({ score }) => score === wanted));

test("every submission gets the same tests, and a point only for a feature that was seen to work", () => {
  const { lines, status } = grade(...Object.keys(CLASS), "--to", "gradescope");
  const results = lines.map((line) => JSON.parse(line));
  const [good, nolabel, ...worthless] = results;
  for (const { tests } of results) expect(namesOf(tests)).toEqual(namesOf(good.tests));
  expect(withScore(0, good)).toEqual([]);
  expect(withScore(0, nolabel)).toEqual(["LABEL", "the whole interpreter"]);
  expect(nolabel.tests.find(({ name }) => name === "LABEL").output).toMatch(/label\[.*should give/s);
  expect(worthless.map((each) => withScore(1, each))).toEqual([[], [], []]);
  expect(good).toMatchObject({ output_format: "text", test_output_format: "text", test_name_format: "text" });
  expect(status).toBe(1);
});

test("a file's name and text stay text in JUnit's XML", () => {
  const { stdout } = grade(ODD_NAME, "--to", "junit");
  expect(stdout).toContain('<testsuite name="&#60;b&#62;&#38;&#34;\ufffd.mx" tests="16" failures="0" errors="16">');
  expect(stdout.match(/<\/error>/g)).toHaveLength(16);
  expect(stdout).not.toMatch(/[^\P{Cc}\n]|\uffff|\]\]>/u);
});

test("a command that is no Lisp passes no test", () => {
  const { stdout, status } = grade("--command", "true {}", "good.mx", "--to", "junit");
  expect(stdout.match(/<testcase /g)).toHaveLength(15);
  expect(stdout.match(/<(error|failure) /g)).toHaveLength(15);
  expect(status).toBe(1);
});

test("a command gets credit for each feature that works", () => {
  const toy = `"${process.execPath}" "${join(ROOT, "test/fixtures/toy-lisp.cjs")}"`;
  const { lines, status } = grade("--command", toy, "--to", "gradescope");
  expect(withScore(0, JSON.parse(lines[0]))).toEqual([]);
  expect(status).toBe(0);
});

test("an eval is graded although it quotes the names of the generated programs' variables", () => {
  writeFileSync(join(cwd, "quotes.mx"), edit(LABELLED, `cdr[cons[(B L U); ${LABELLED}]]`));
  expect(grade("quotes.mx", "--count", "300").status).toBe(0);
});
