import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bundled } from "../../../src/core/bundled.js";
import { gradeSubmission } from "../../../src/pure/grade/grade.js";

function graded(text, options = {}) {
  const grades = [];
  const host = { emit: (grade) => grades.push(grade), tell() {}, progress() {} };
  gradeSubmission({ file: { name: "submission", text }, count: 200, ...options }, host);
  return grades[0];
}

const fixture = (name) => readFileSync(new URL(`../../fixtures/evals/${name}`, import.meta.url), "utf8");
const EVALS = { int: bundled("interpreters/int.mx").text, lisp: fixture("lists.lisp"), scheme: fixture("frames.scm") };
const OPTIONS = { scheme: { entry: "(eval e (add-frame (built-in-names) (built-in-values) '()))" } };

test.each([
  ["int", "cdar[x];", "cadr[x];"],
  ["int", "eq[fn; CAR]", "eq[fn; car]"],
  ["int", "evlis[cdr[m]; a]", "evlis[cdr[m]]"],
  ["int", "eval[cadar[c]; a]", "cadar[c]"],
  ["int", "cons[car[x]; car[y]]", "cons[car[y]; car[x]]"],
  ["lisp", "(cons (car args) (cadr args))", "(cons (cadr args) (car args))"],
  ["lisp", "(eval. (cadar clauses) env)", "(cadar clauses)"],
  ["lisp", "(cdr vals)", "vals"],
  ["scheme", "(eval (cadddr form) env)", "(eval (caddr form) env)"],
  ["scheme", "(cdr vals)", "vals"],
])("in %s, writing %s as %s is one fault on that line, and its repair passes", (name, right, wrong) => {
  const text = EVALS[name].replace(right, wrong);
  const line = EVALS[name].split(right)[0].split("\n").length;
  const { faults } = graded(text, { ...OPTIONS[name], repairs: true });
  expect(faults).toMatchObject([{ place: { line }, repair: {} }]);
  const [{ place, repair }] = faults;
  const lines = text.split("\n");
  const before = lines[line - 1].slice(0, place.column - 1);
  const mended = lines.with(line - 1, lines[line - 1].replace(before + repair.from, before + repair.to));
  expect(graded(mended.join("\n"), OPTIONS[name]).result).toBe("passes");
});

test("arguments that are evaluated twice are named so, and the edit is kept back unless it is asked for", () => {
  const { faults } = graded(EVALS.int.replace("pairlis[cadr[fn]; x; a]", "pairlis[cadr[fn]; evlis[x; a]; a]"));
  expect(faults).toMatchObject([{ feature: "arguments", place: { length: "evlis[x; a]".length } }]);
  expect(faults[0]).not.toHaveProperty("repair");
});

test("two slips get no repair", () => {
  const text = EVALS.int.replace("cdar[x];", "caar[x];").replace("atom[car[x]]", "atom[x]");
  expect(graded(text, { repairs: true }).faults.map(({ repair }) => repair)).toEqual([undefined, undefined]);
});
