import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { specialiseForms } from "../../../src/pure/language.js";
import { Programs, programText } from "../../../src/pure/random-testing/programs.js";
import { parseDialect, STRICT } from "../../../src/pure/syntax/dialect.js";
import { answers, experiment, records, runs } from "../../support/experiments.js";
import { FAULTY } from "../random-testing/faults.js";
import { searched } from "../random-testing/searching.js";

const residualOf = (text, options = {}) =>
  Array.from(experiment(specialiseForms, text, options), ({ text }) => text).join("\n");
const style = (name) => readFileSync(new URL(`../grade/correct/${name}`, import.meta.url), "utf8");

const FF = "ff[x] = [atom[x] → x; T → ff[car[x]]]";
const TAK = `tak[x; y; z] = [shorter[y; x] → tak[tak[cdr[x]; y; z]; tak[cdr[y]; z; x]; tak[cdr[z]; x; y]]; T → z]
shorter[x; y] = [null[y] → F; null[x] → T; T → shorter[cdr[x]; cdr[y]]]
tak[(I I I I I I); (I I I I); (I I)]`;
const SORT = `sort[x] = [null[x] → NIL; T → insert[car[x]; sort[cdr[x]]]]
insert[n; x] = [null[x] → list[n]; upto[n; car[x]] → cons[n; x]; T → cons[car[x]; insert[n; cdr[x]]]]
upto[m; n] = null[m] ∨ ~null[n] ∧ upto[cdr[m]; cdr[n]]
sort[((I I) (I I I) NIL (I))]`;

test.each([1, 3, 10])("at level %i, what is left of ff is ff", (level) => {
  expect(residualOf(`${FF}\nff[u]`, { level })).toBe(`${FF}\nff[u]`);
});

test.each([
  ["int", undefined],
  ["an eval with no apply", style("one-function.mx")],
  ["an eval whose helpers are labels with free variables", style("labels.lisp")],
])("under %s, a sort and tak come out no slower, little longer, and with nothing of eval", (_, interpreter) => {
  for (const program of [TAK, SORT]) {
    const residual = residualOf(program, { level: 3, interpreter });
    const [[direct], [collapsed]] = [runs(program), runs(residual, { library: false })];
    expect(collapsed.value).toBe(direct.value);
    expect(collapsed.steps).toBeLessThanOrEqual(direct.steps);
    expect(residual.length).toBeLessThan(4 * program.length);
    expect(residual).not.toMatch(/eval|assoc|QUOTE|LAMBDA/);
  }
});

test("an interpreter's fault is compiled in", () => {
  const interpreter = FAULTY["car takes the cdr"];
  expect(residualOf(`${FF}\nff[u]`, { interpreter })).toBe(`${FF.replace("car", "cdr")}\nff[u]`);
});

test("an argument that is not used is still evaluated", () => {
  const residual = residualOf("λ[[x; y]; y][car[u]; B]");
  expect([answers(`u = A\n${residual}`), answers(`u = (A)\n${residual}`)]).toEqual([["undefined"], ["B"]]);
});

test("a free variable of a function becomes a parameter", () => {
  const program = "tag[l] = [atom[l] → NIL; T → cons[cons[k; car[l]]; tag[cdr[l]]]]\nλ[[k]; tag[(A B)]][K]";
  expect(answers(residualOf(program))).toEqual(["((K . A) (K . B))"]);
});

test("it does not do the program's work, and does not copy a function 2^30 times", () => {
  const doubling = Array.from({ length: 30 }, (_, i) => `g${i + 1}[x] = g${i}[g${i}[x]]`).join("\n");
  expect(residualOf(`g0[x] = cons[x; x]\n${doubling}\ng30[A]`).length).toBeLessThan(2000);
  expect(residualOf("spin[x] = spin[cons[x; x]]\nspin[A]")).toBe("spin[x] = spin[cons[x; x]]\nspin[A]");
});

test.each(["strict", "lenient", "funarg", "extended"])("in %s, a printed residual runs as level 1 does", (dialect) => {
  for (const program of fc.sample(new Programs(parseDialect(dialect)), { seed: 18, numRuns: 80 })) {
    const text = programText(program, parseDialect(dialect));
    const [real] = runs(text, { level: 1, fuel: 100_000 });
    const residual = residualOf(text);
    // An unbound variable would be taken for an input.
    if (real.outcome === "value")
      expect(answers(residual), `${text}\n${residual}`).toEqual([
        expect.stringContaining(real.value.startsWith("(FUNCTION") ? "(FUNARG" : real.value),
      ]);
  }
});

test.each([
  ["int", undefined],
  ...["car takes the cdr", "a label binds nothing", "car of NIL is NIL"].map((name) => [name, FAULTY[name]]),
])("random programs have the real tower's outcome, and nine in ten collapse: %s", (_, interpreter) => {
  expect(searched({ theorem: "collapse", interpreter, count: 150 }).findings).toEqual([]);
  const texts = fc
    .sample(new Programs(STRICT, true), { seed: 18, numRuns: 50 })
    .map((program) => programText(program, STRICT));
  const tried = texts.flatMap((text) => runs(text, { interpreter, level: 1, collapse: true, fuel: 1000 }));
  expect(tried.filter(({ collapsed }) => collapsed).length).toBeGreaterThanOrEqual(45);
});

test("where an interpreter's stack of work grows with the program's, the real tower runs, and says why", () => {
  const program = "copy[x] = [atom[x] → x; T → cons[car[x]; copy[cdr[x]]]]\ncopy[(A B C D E G H I J K)]";
  const options = { level: 1, interpreter: style("machine.mx") };
  expect(runs(program, { ...options, collapse: true })).toEqual([{ ...runs(program, options)[0], collapsed: false }]);
  expect(experiment(specialiseForms, program, options).diagnostics.at(-1).notes[0]).toContain("grows");
});

test("a check holds each collapsed level against the real one", () => {
  const [{ verdict, runs }] = records(`${FF}\nff[((A))]`, { collapse: true, levels: 2 });
  expect([verdict, runs.filter((run) => run.collapsed).map(({ level, steps }) => [level, steps])]).toEqual([
    "agree",
    [
      [1, 6],
      [2, 6],
    ],
  ]);
});
