import { describe, expect, test } from "vitest";
import { bundled } from "../../src/core/bundled.js";
import { CallStack } from "../../src/core/calls.js";
import { limitsOf } from "../../src/core/request.js";
import { traceCalls } from "../../src/experiments/calls/calls.js";
import { profileForms } from "../../src/experiments/calls/profile.js";
import { denotational } from "../../src/pure/engines/denotational.js";
import { runEngine } from "../../src/pure/engines/run.js";
import { loadPure } from "../../src/pure/jobs/load.js";
import { programText } from "../../src/pure/random-testing/programs.js";
import { spell } from "../../src/pure/syntax/print-m.js";
import { DIALECTS, trials } from "../pure/random-testing/searching.js";
import { evalquote } from "../support/command.js";
import { experiment, runs } from "../support/experiments.js";

const FF = "ff[x] = [atom[x] → x; T → ff[car[x]]]\nff[((A B) C)]";
const DL = { language: "destructive" };
const lines = (text, options) => experiment(traceCalls, text, options).flatMap((event) => event.lines ?? []);
const calls = (text, options) =>
  experiment(traceCalls, text, { shape: "data", ...options }).flatMap((event) => event.call ?? []);
const profile = (text, options) => experiment(profileForms, text, options)[0];

class Counter extends CallStack {
  counts = {};
  enter({ name }) {
    this.counts[spell(name)] = (this.counts[spell(name)] ?? 0) + 1;
  }
}

describe.each(DIALECTS)("on generated %s programs", (dialect) => {
  test.each([
    [0, 150],
    [1, 25],
    [2, 4],
  ])("the profile and the tree count the referee's calls at level %i", (level, count) => {
    let compared = 0;
    for (const { program, setup } of trials(count, { dialect, seed: level })) {
      const text = programText(program, setup.context.dialect);
      const [subject] = loadPure({ files: [{ name: "test", text }], expressions: [] }).subjects;
      const counter = new Counter();
      const referee = runEngine(denotational, subject.termAt(level), limitsOf({ fuel: level ? 60_000 : 200 }), counter);
      if (referee.outcome.kind === "unfinished") continue;
      const { functions, stacks, run } = profile(text, { level });
      if (run.engine === "native") continue; // it goes on where the referee sticks
      const named = functions.filter((cost) => cost.function !== null);
      expect(Object.fromEntries(named.map((cost) => [cost.function, cost.calls])), text).toEqual(counter.counts);
      for (const parts of [functions, stacks])
        expect(
          parts.reduce((sum, { steps }) => sum + steps, 0),
          text,
        ).toBe(referee.steps);
      if (level === 1) expect(calls(text, { level, only: ["eval"] })).toHaveLength(counter.counts.eval);
      compared++;
    }
    expect(compared).toBeGreaterThan(count / 3);
  });
});

test("at level 0 the tree has the user's functions, and a loop's turns all give its value", () => {
  expect(lines(FF)).toEqual(["ff[((A B) C)] = A", "│ ff[(A B)] = A", "│ │ ff[A] = A"]);
  expect(lines("g[x] = cadr[x]\ng[(A B)]")).toEqual(["g[(A B)] = B"]);
  expect(lines("g[x] = cadr[x]\ng[(A B)]", { only: ["cadr"] })).toEqual(["cadr[(A B)] = B"]);
});

test("above level 0 it has the heart of the interpreter, whatever that is called, and fits two screens", () => {
  const interpreter = bundled("interpreters/int.mx").text.replace(/\b(apply|evcon|evlis|assoc)\[/g, "my-$1[");
  const names = new Set(calls(FF, { level: 1, interpreter }).map((call) => call.function));
  expect([...names].sort()).toEqual(["eval", "my-apply", "my-evcon", "my-evlis"]);
  expect(lines(FF, { level: 1 }).length).toBeLessThan(60);
  expect(lines(FF, { level: 1, asCode: true })).toContain(
    "│ │ │ eval[[atom[x] → x; T → ff[car[x]]]; {x=((A B) C) …}] = A",
  );
});

test("JSON cuts nothing, and text only what it is not asked for in full", () => {
  const long = `(${"A ".repeat(99)}A)`;
  expect(calls(`g[x] = x\ng[${long}]`)).toEqual([{ depth: 0, function: "g", args: [long], value: long }]);
  expect(lines(`g[x] = x\ng[${long}]`)[0].length).toBeLessThan(100);
  expect(lines(`g[x] = x\ng[${long}]`, { full: true })).toEqual([`g[${long}] = ${long}`]);
});

test("a run that sticks or never ends shows the calls that were open", () => {
  expect(lines("g[x] = h[cdr[i[x]]]\nh[x] = car[x]\ni[x] = x\ng[(A)]")).toEqual([
    "g[(A)]  (open)",
    "│ i[(A)] = (A)",
    "│ h[NIL]  (open)",
  ]);
  expect(calls("l[] = l[]\nl[]", { fuel: 10_000, length: 2 })).toMatchObject([
    { open: true },
    { depth: 1, open: true },
  ]);
});

test("a call that is printed before it returns gets its value later", () => {
  const all = lines(`n[x] = [atom[x] → END; T → car[cons[n[cdr[x]]; A]]]\nn[(${"A ".repeat(450)})]`);
  expect([all[0].includes(" = "), all.at(-1)]).toEqual([false, "└ n = END"]);
});

test("destructive Lisp shows its arguments as they were at the call, and its steps add up", () => {
  const text = "g(x) <- h(rplaca(x, 2))\nh(x) <- car(x)\ng('(1))";
  expect(lines(text, DL)).toEqual(["g((1)) = 2", "│ h((2)) = 2"]);
  for (const level of [0, 1]) {
    const { functions } = profile(text, { ...DL, level });
    expect(functions.reduce((sum, { steps }) => sum + steps, 0)).toBe(
      runs(text, { ...DL, level, engine: "reduction" })[0].steps,
    );
  }
});

test("the folded stacks fold recursion", () => {
  const { lines } = evalquote([
    "profile",
    "--to",
    "folded",
    "-e",
    "e[x] = [null[x] → T; T → o[cdr[x]]]\no[x] = e[x]\ne[(A B)]",
  ]);
  expect(lines).toEqual(["e 6", "e;null 6", "e;o 4"]);
});

test("a deck's TRACE and the REPL's :trace give the tree on standard error", () => {
  const deck = "DEFINE (((G (LAMBDA (N) (ADD1 N)))))\nTRACE ((G))\nG (1)\nUNTRACE ((G))\nG (2)";
  const ran = evalquote(["run", "--dialect", "extended", "-e", deck]);
  expect([ran.lines, ran.stderr.match(/g\[.*/g)]).toEqual([["2", "3"], ["g[1] = 2"]]);
  const typed = evalquote(["repl"], { input: "g[x] = x\n:trace g\ng[A]\n:untrace\ng[B]\n" });
  expect([typed.lines, typed.stderr.match(/g\[.*/g)]).toEqual([["A", "B"], ["g[A] = A"]]);
});
