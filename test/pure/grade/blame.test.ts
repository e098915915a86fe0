import { expect, test } from "vitest";
import { gradeSubmission } from "../../../src/pure/grade/grade.js";

const EVAL = `find[v; a] = [eq[caar[a]; v] → cdar[a]; T → find[v; cdr[a]]]
zip[p; x; a] = [null[p] → a; T → cons[cons[car[p]; car[x]]; zip[cdr[p]; cdr[x]; a]]]
evlis[m; a] = [null[m] → NIL; T → cons[eval[car[m]; a]; evlis[cdr[m]; a]]]
evcon[c; a] = [eval[caar[c]; a] → eval[cadar[c]; a]; T → evcon[cdr[c]; a]]
eval[e; a] = [atom[e] → find[e; a];
  equal[car[e]; QUOTE] → cadr[e];
  equal[car[e]; COND] → evcon[cdr[e]; a];
  T → apply[car[e]; evlis[cdr[e]; a]; a]]
apply[fn; x; a] = [equal[fn; CAR] → caar[x];
  equal[fn; CDR] → cdar[x];
  equal[fn; CONS] → cons[car[x]; cadr[x]];
  equal[fn; ATOM] → atom[car[x]];
  equal[fn; EQ] → eq[car[x]; cadr[x]];
  atom[fn] → apply[find[fn; a]; x; a];
  eq[car[fn]; LAMBDA] → eval[caddr[fn]; zip[cadr[fn]; x; a]];
  eq[car[fn]; LABEL] → apply[caddr[fn]; x; cons[cons[cadr[fn]; caddr[fn]]; a]]]`;
const WITH_LISTS = EVAL.replace("cdar[a]", "cadar[a]")
  .replace("cons[car[p]; car[x]]", "list[car[p]; car[x]]")
  .replace("cons[cadr[fn]; caddr[fn]]", "list[cadr[fn]; caddr[fn]]");

function graded(from, to, text = EVAL) {
  const grades = [];
  const host = { emit: (grade) => grades.push(grade), tell() {}, progress() {} };
  gradeSubmission({ file: { name: "submission", text: text.replace(from, to) }, count: 20 }, host);
  return grades[0];
}

test.each([
  ["evlis[cdr[m]; a]", "evlis[cdr[m]]", 3, "evlis takes 2 arguments, but is given 1"],
  ["fn; CAR", "fn; car", 9, "nothing binds the variable car"],
  ["→ evcon[cdr[e]", "→ evcond[cdr[e]", 7, "nothing defines the function evcond"],
])("%s written as %s is the one fault, in strict LISP", (from, to, line, message) => {
  expect(graded(from, to)).toMatchObject({
    dialect: "strict",
    faults: [{ place: { line }, advice: expect.stringContaining(message), got: "undefined" }],
  });
});

test("a slip that fails no test is a warning", () => {
  expect(graded("cadr[e]", "cadr[e; a]")).toMatchObject({
    result: "passes",
    diagnostics: [{ severity: "warning", place: { line: 6 } }],
  });
});

test.each([
  ["gives a wrong value", "→ eval[cadar[c]; a]", "→ cadar[c]", 4, /^\(COND /, EVAL],
  [
    "sticks in a call that it should not make",
    "zip[cadr[fn]; x",
    "zip[cadr[fn]; evlis[x; a]",
    15,
    /^\(\(LAMBDA /,
    EVAL,
  ],
  ["forgets a label", "cons[cons[cadr[fn]; caddr[fn]]; a]", "a", 16, /^\(\(LABEL /, EVAL],
  ["never ends", "→ evcon[cdr[e]; a]", "→ eval[e; a]", 7, /^\(COND /, EVAL],
  ["has lists of two", "→ eval[cadar[c]; a]", "→ cadar[c]", 4, /^\(COND /, WITH_LISTS],
])("the clause and the call are named where an eval %s", (_, from, to, line, expression, text) => {
  const [{ place, call }] = graded(from, to, text).faults;
  expect(place.line).toBe(line);
  expect(call.expression).toMatch(expression);
  expect(call.got).not.toBe(call.expected);
});

test("an eval that leaves out evlis has one fault, of arguments, where it calls apply", () => {
  // A second mistake is in evlis, so that no single edit mends the eval.
  const { faults, works } = graded("evlis[cdr[e]; a]", "cdr[e]", EVAL.replace("eval[car[m]; a]", "car[m]"));
  expect(faults).toMatchObject([{ feature: "arguments", place: { line: 8 } }]);
  expect(works).not.toContain("ATOM");
});

test("one primitive that is wrong in that way keeps its own name", () => {
  const { faults } = graded("equal[car[e]; COND]", "equal[car[e]; ATOM] → atom[cadr[e]]; equal[car[e]; COND]");
  expect(faults).toMatchObject([{ feature: "ATOM" }]);
});
