import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { bundled } from "../../src/core/bundled.js";
import { ANSWERS } from "../../src/experiments/page.js";
import { findInWindow, momentAt, rowsAt, searchFor } from "../../src/experiments/steps/moments.js";

const FF = "ff[x] = [atom[x] → x; T → ff[car[x]]]\nff[((A B) C)]";
const INT = bundled("interpreters/int.mx");
const steps = (source, options = {}) => ANSWERS.steps({ source, level: 1, ...options }, { tell() {}, emit() {} });
const textOf = (range, text) => text.slice(range.start, range.end);
const clauseAt = (text) => ({
  file: INT.name,
  start: INT.text.indexOf(text),
  end: INT.text.indexOf(text) + text.length,
});
const here = (window) => momentAt(window, window.position);

test("at level 0, the moments are the calls and returns of the user's functions, in any form", () => {
  const { moments } = steps(`${FF}\nff[Z]`, { level: 0, form: 0 });
  expect(moments.map(({ call, value }) => value ?? call)).toEqual([
    "ff[((A B) C)]",
    "ff[(A B)]",
    "ff[A]",
    "A",
    "A",
    "A",
  ]);
  expect(textOf(moments[2].clause, FF)).toBe("atom[x] → x");
  expect(() => steps(FF, { form: 1 })).toThrow("there is no form 2");
});

test("a variable lights up with the clause that looks it up, beside the bindings that it hides", () => {
  const clause = clauseAt("atom[e] → cdr[assoc[e; a]]");
  const moment = here(steps(FF, { to: { row: 0, from: 1e6, backwards: true, clause } }));
  expect(moment.sentence).toBe("x is an atom, so eval looks it up.");
  expect(moment.clause).toEqual(clause);
  expect(moment.subject.start).toBe(FF.indexOf("x; T"));
  expect(moment.alist.map(({ name, isHidden }) => `${name} ${isHidden}`)).toEqual([
    "x false",
    "x true",
    "x true",
    "ff false",
  ]);
});

test("a clause that calls no function is found, and one that is never used is not", () => {
  const next = (text) => steps(FF, { to: { row: 0, from: 0, clause: clauseAt(text) } });
  expect(here(next("eq[fn; ATOM]")).call).toBe("apply[atom; (((A B) C)); …]");
  expect(next("eq[fn; CONS]")).toMatchObject({ isFound: false, position: 0 });
});

test("the top row of levels 2 and 3 goes through the moments of level 1", () => {
  const source = "λ[[x]; car[x]][(A B)]";
  const told = ({ moments }) => moments.filter(({ row }) => row === 0).map(({ position, latest, ...rest }) => rest);
  for (const level of [2, 3]) expect(told(steps(source, { level }))).toEqual(told(steps(source)));
  const window = steps(source, { level: 2 });
  expect(textOf(rowsAt(window, window.position)[1].subject, INT.text)).toMatch(/^\[atom\[e\] →/);
});

test("a move within the window leads where the route leads", () => {
  const window = steps(FF, { level: 2, to: 1500 });
  let compared = 0;
  for (const row of [0, 1])
    for (const move of ["in", "over", "out"])
      for (const backwards of [false, true]) {
        const to = searchFor(window, 1500, row, move, backwards);
        const near = findInWindow(window, to);
        if (near === undefined) continue;
        expect(near).toBe(steps(FF, { level: 2, to }).position);
        compared++;
      }
  expect(compared).toBeGreaterThan(7);
});

test("stepping over the first call leads to its return", () => {
  const window = steps(FF);
  const end = steps(FF, { to: searchFor(window, 0, 0, "over") });
  expect(here(end)).toMatchObject({ position: window.total - 1, kind: "return", value: "A" });
});

test("a run that sticks ends at the call that stuck, and an endless one is cut", () => {
  const stuck = steps("car[A]", { to: 1e6 });
  expect(stuck.run.outcome).toBe("undefined");
  expect(here(stuck).sentence).toBe("apply is given car, and the run stops before it has a value.");
  expect(steps("f[x] = f[x]\nf[A]", { level: 0 })).toMatchObject({ isCut: true, position: 0 });
});

// frames.scm needs an entry form, so it has a test of its own.
test.each(readdirSync("test/fixtures/evals").filter((name) => name !== "frames.scm"))(
  "%s can be stepped through",
  (name) => {
    const interpreter = readFileSync(`test/fixtures/evals/${name}`, "utf8");
    const source = "λ[[x]; car[x]][(A B)]";
    const { moments } = steps(source, { interpreter, to: 30 });
    expect(moments.at(-1)).toMatchObject({ kind: "return", depth: 0, value: "A" });
    expect(moments.some(({ subject }) => subject && textOf(subject, source) === "car[x]")).toBe(true);
    expect(moments.some(({ clause }) => clause?.file === "interpreter")).toBe(true);
  },
);

test("an environment that is no alist is not read as one", () => {
  const interpreter = readFileSync("test/fixtures/evals/frames.scm", "utf8");
  const entry = "(eval e (add-frame (built-in-names) (built-in-values) '()))";
  const { moments } = steps("λ[[x]; car[x]][(A B)]", { interpreter, entry });
  expect(moments.at(-1)).toMatchObject({ kind: "return", depth: 0, value: "A" });
  expect(moments.flatMap(({ alist }) => alist)).toEqual([]);
});
