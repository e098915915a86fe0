import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gradeSubmission } from "../../../src/pure/grade/grade.js";
import { answers } from "../../support/experiments.js";
import { before, CAR, edit, LABELLED, NEXT } from "../random-testing/edits.js";
import { FAULTY } from "../random-testing/faults.js";
import { SOUND } from "../random-testing/sound.js";

function graded(text, options = {}) {
  const grades = [];
  const host = { emit: (grade) => grades.push(grade), tell() {}, progress() {} };
  gradeSubmission({ file: { name: "submission", text }, count: 200, ...options }, host);
  return grades[0];
}

const features = (faults) => faults.map(({ feature }) => feature);
const folder = new URL("correct/", import.meta.url);
const STYLES = readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), "utf8")]);

test.each([...STYLES, ...Object.entries(SOUND)])("a correct eval passes: %s", (_, text) => {
  expect(graded(text)).toMatchObject({ result: "passes", faults: [] });
});

test.each([
  ["car takes the cdr", "CAR"],
  ["cons swaps its arguments", "CONS"],
  ["NIL is not an atom", "ATOM"],
  ["NIL is not eq to itself", "EQ"],
  ["CAR takes its last argument", "surplus arguments"],
])("where %s, the one fault is under %s, and it replays", (name, feature) => {
  const interpreter = FAULTY[name];
  const { result, faults } = graded(interpreter);
  expect([result, features(faults)]).toEqual(["fails", [feature]]);
  const [{ program, expected, got }] = faults;
  expect([answers(program), answers(program, { interpreter, level: 1 })]).toEqual([[expected], [got]]);
  expect(got).not.toBe(expected);
});

test("two causes are two faults", () => {
  const text = edit(CAR, "eq[fn; CAR] → cdar[x]", LABELLED, "a");
  expect(features(graded(text).faults)).toEqual(["CAR", "LABEL"]);
});

test("a value for a program that has none is tolerated", () => {
  const { result, tolerates } = graded(before(NEXT, "null[cdr[c]] → NIL"));
  expect([result, features(tolerates)]).toEqual(["passes", ["COND"]]);
});

test("a misspelt apply is borrowed and unused, and fails unless it was given", () => {
  const text = edit("apply[fn; x; a] =", "aply[fn; x; a] =");
  expect(graded(text)).toMatchObject({ result: "fails", faults: [{ feature: "borrowed apply" }], unused: ["aply"] });
  expect(graded(text, { given: ["apply"] })).toMatchObject({ result: "passes", borrowed: ["apply"] });
});

test("an eval under another name is found, in the narrowest dialect that runs it", () => {
  const [, text] = STYLES.find(([name]) => name === "common.lisp");
  expect(graded(text)).toMatchObject({ entry: "interpret", dialect: "lenient" });
  expect(graded(text, { dialect: "strict" }).result).toBe("fails");
});

test.each(["eval[e; a] = [atom[e]", "id[x] = x", ""])("%j is unreadable, with a diagnostic", (text) => {
  expect(graded(text)).toMatchObject({ result: "unreadable", diagnostics: [{ severity: "error" }] });
});

test("the same seed gives the same report", () => {
  const text = FAULTY["cons of NIL and NIL is NIL"];
  expect(graded(text, { seed: 7 })).toEqual(graded(text, { seed: 7 }));
});
