// Each optimisation, held against the referee on programs that reach it. Random programs are too small to.
import fc from "fast-check";
import { expect, test } from "vitest";
import { bundled } from "../../../src/core/bundled.js";
import { limitsOf } from "../../../src/core/request.js";
import { engineNamed } from "../../../src/pure/engines/engines.js";
import { Run, runEngine } from "../../../src/pure/engines/run.js";
import { readPure } from "../../../src/pure/jobs/load.js";
import { subjectsIn } from "../../../src/pure/jobs/subject.js";
import { runs } from "../../support/experiments.js";

const outcomes = (text, options) => runs(text, options).map(({ engine: _, ...run }) => run);
const sameAsReferee = (text, options = {}) =>
  expect(outcomes(text, { ...options, engine: "compiled" })).toEqual(
    outcomes(text, { ...options, engine: "denotational" }),
  );

const atoms = (n) => `(${Array.from({ length: n }, (_, i) => `A${i}`).join(" ")})`;
const REVERSE = `null[x] = [atom[x] → eq[x; NIL]; T → F]
append[x; y] = [null[x] → y; T → cons[car[x]; append[cdr[x]; y]]]
reverse[x] = [null[x] → NIL; T → append[reverse[cdr[x]]; cons[car[x]; NIL]]]
reverse[(A0 A1 A2 A3 A4)]`;

test.each([
  ["A", 4, 33_996_796],
  ["car[(A B)]", 4, 615_872_226],
  ["ff[x] = [atom[x] → x; T → ff[car[x]]]\nff[((A B) C)]", 3, 37_869_458],
])("%s takes the independently counted steps at level %i", (program, level, steps) => {
  expect(runs(program, { level, timeout: 60 })).toMatchObject([{ engine: "compiled", value: "A", steps }]);
});

test("renaming int's functions changes no count", () => {
  const interpreter = bundled("interpreters/int.mx").text.replace(
    /\b(?:apply|evcon|evlis|equal|assoc)(?=\[)/g,
    "my-$&",
  );
  expect(runs(REVERSE, { level: 2, interpreter })).toMatchObject([{ steps: 1_789_428 }]);
});

test("the count is the same with the cache off", () => {
  const { program, context } = readPure({ files: [{ name: "test", text: REVERSE }], expressions: [] });
  const term = subjectsIn(context)(program.queries[0]).termAt(2);
  expect(runEngine(engineNamed("compiled", { cache: false }), term, limitsOf({})).steps).toBe(1_789_428);
});

const FIND = "find[k; l] = [eq[car[l]; k] → cdr[l]; T → find[k; cdr[l]]]";

test.each(["strict", "lenient"])("remembered searches give exact values and counts in the %s dialect", (dialect) => {
  const search = fc.tuple(
    fc.constantFrom("find", "skip"),
    fc.nat(44),
    fc.constantFrom("l", "cdr[l]", "cons[Z; l]", "cddddr[l]"),
  );
  const property = fc.property(fc.array(search, { minLength: 2, maxLength: 40, size: "max" }), (searches) => {
    const calls = searches.map(([fn, key, list]) => `${fn}[A${key + 4}; ${list}]`).join("; ");
    const skip = "skip[k; l] = [eq[car[l]; k] → k; T → skip[k; cdr[l]]]";
    // A48 is not on the list, so a lenient search for it is endless. The fuel covers all the searches before it, at two
    // steps a cell, and then ends that one well past the end of the list, but before the referee fills this small stack.
    const missing = searches.findIndex(([, key]) => key === 44);
    const found = missing < 0 ? searches : searches.slice(0, missing);
    const fuel = found.reduce((sum, [, key]) => sum + 2 * (key + 8), 500);
    sameAsReferee(`${FIND}\n${skip}\nλ[[l]; list[${calls}]][${atoms(48)}]`, { dialect, fuel });
  });
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test.each([
  [
    "a search that reads a dynamic variable is not remembered",
    `g[l] = [eq[car[l]; k] → k; T → g[cdr[l]]]\nλ[[l]; cons[λ[[k]; g[l]][A20]; λ[[k]; g[l]][A30]]][${atoms(40)}]`,
  ],
  [
    "nor is one whose helper is rebound",
    `is[x] = eq[x; A20]\ng[l] = [is[car[l]] → car[l]; T → g[cdr[l]]]\nλ[[l]; cons[g[l]; label[is; λ[[x]; [eq[x; GO] → g[l]; T → eq[x; A30]]]][GO]]][${atoms(40)}]`,
  ],
  [
    "a list built in a loop may end in any call",
    `g[x] = [atom[x] → h[x]; T → cons[car[x]; g[cdr[x]]]]\nh[x] = cons[END; x]\ng[${atoms(9)}]`,
  ],
  ["a list built in a loop may stick half way", "g[x] = cons[car[x]; g[cdr[x]]]\ng[(A B C)]"],
  ["a loop may exchange its parameters", "g[n; x; y] = [atom[n] → cons[x; y]; T → g[cdr[n]; y; x]]\ng[(I I I); A; B]"],
  ["a dynamic binding ends with its λ", "x = OUTER\nh[] = x\ncons[λ[[x]; h[]][INNER]; h[]]"],
  [
    "names that mean something to JavaScript are only names",
    "|__proto__|[constructor; n] = cons[constructor; n]\n|__proto__|[($X} \\ */ //); R]",
  ],
])("%s", (_, program) => sameAsReferee(program));

test("every amount of fuel ends the run just where it ends the referee's", () => {
  for (let fuel = 0; fuel <= 86; fuel++) sameAsReferee(`${REVERSE}\ncar[car[reverse[(A B)]]]`, { fuel });
});

const LESS = "less[x; y] = [atom[y] → F; atom[x] → T; T → less[cdr[x]; cdr[y]]]";

test.each([
  [
    "as a test, twice over",
    `${LESS}\ng[x; y] = [less[x; y] → x; less[y; x] → y; T → SAME]\ncons[g[(I I I); (I I)]; A]`,
  ],
  ["with its own arguments kept", `${LESS}\ng[x; y] = list[less[x; y]; x; y]\ncons[g[(I I); (I I I)]; A]`],
  ["exchanging its parameters", "g[n; x; y] = [atom[n] → x; T → g[cdr[n]; y; x]]\ncons[g[(I I I); A; B]; C]"],
  ["sticking half way", "g[x; y; z] = [eq[car[x]; y] → z; T → g[cdr[x]; y; z]]\ncons[g[(A B (C)); D; E]; F]"],
  ["given too few arguments", "g[x; y; z] = [atom[x] → z; T → g[cdr[x]; y]]\ncons[g[(A B); C; D]; g[(A); B]]"],
  [
    "inside another",
    `${LESS}\ng[l; m] = [atom[l] → m; less[m; car[l]] → g[cdr[l]; car[l]]; T → g[cdr[l]; m]]\ncar[g[((A) (B B) (C)); NIL]]`,
  ],
  [
    "that also calls itself in a test",
    "g[x; y] = [atom[x] → atom[y]; g[car[x]; car[y]] → g[cdr[x]; cdr[y]]; T → F]\ncons[g[((A) B); ((C) D)]; A]",
  ],
  [
    "ending a list that is being built",
    "last[x; y; z] = [atom[x] → cons[y; z]; T → last[cdr[x]; car[x]; y]]\ng[x; l] = [atom[x] → last[l; A; B]; T → cons[car[x]; g[cdr[x]; l]]]\ng[(A B); (C D E)]",
  ],
])("a loop written out in place agrees at every amount of fuel: %s", (_, program) => {
  for (const dialect of ["strict", "lenient"]) {
    for (let fuel = 0; fuel <= 40; fuel++) sameAsReferee(program, { dialect, fuel });
  }
});

test("an endless loop written out in place meets the limit", () => {
  expect(runs("g[x; y] = g[y; x]\ncons[g[A; B]; C]", { fuel: 1_000_000 })).toMatchObject([
    { engine: "compiled", outcome: "unfinished", limit: "fuel", steps: 1_000_000 },
  ]);
});

test("a value that is part of the program's constants comes out the same each time, and can be searched again", () => {
  const program = `${FIND}\ng[k] = λ[[l]; cons[find[k; l]; cons[find[k; l]; l]]][${atoms(30)}]\n${"g[A20]\n".repeat(3)}`;
  sameAsReferee(program);
});

// An integer is small below 6 × 2^26, then a JavaScript number below 2^53, and then a bigint.
const EDGES = [0n, 1n, 2n, 402_653_183n, 402_653_184n, 2n ** 31n, 2n ** 53n - 1n, 2n ** 53n].flatMap((n) => [n, -n]);

test.each(["+", "-", "*", "quotient", "remainder", "<", "eqv?"])("%s is exact where integers change form", (name) => {
  const forms = EDGES.flatMap((m) => EDGES.map((n) => `(g ${m} ${n})`));
  sameAsReferee(`(define (g m n) (${name} (+ m 0) (+ n 0)))\n${forms.join("\n")}`, { dialect: "extended" });
});

const ONTO = "onto[x; y] = [atom[x] → y; T → onto[cdr[x]; cons[car[x]; y]]]";

test("garbage does not count against the memory limit, and live data do", () => {
  // The list has 2^16 cells, which take half a megabyte. The first form copies it 32 times, and the second keeps the copies.
  const program = `${ONTO}
long[n; l] = [atom[n] → l; T → long[cdr[n]; onto[l; l]]]
drop[n; l] = [atom[n] → car[l]; T → drop[cdr[n]; onto[l; NIL]]]
keep[n; l; all] = [atom[n] → atom[all]; T → keep[cdr[n]; l; onto[l; all]]]
drop[${atoms(32)}; long[${atoms(16)}; (A)]]
keep[${atoms(32)}; long[${atoms(16)}; (A)]; NIL]`;
  expect(runs(program, { memory: 4 })).toMatchObject([{ value: "A" }, { outcome: "unfinished", limit: "memory" }]);
});

const WRAP = "wrap[x; y] = cons[y; x]";

test.each([
  ["with values before and after the call", "g[l] = [atom[l] → l; T → three[cons[l; l]; g[cdr[l]]; car[l]]]"],
  ["inside two calls", "g[l] = [atom[l] → l; T → wrap[car[l]; wrap[g[cdr[l]]; l]]]"],
  ["in two clauses", "g[l] = [atom[l] → l; atom[car[l]] → wrap[A; g[cdr[l]]]; T → wrap[g[cdr[l]]; B]]"],
  ["under a λ", "g[l] = [atom[l] → l; T → λ[[x]; λ[[r]; three[x; r; l]][g[cdr[l]]]][cons[l; A]]]"],
  ["as the argument of another such call", "g[l] = [atom[l] → l; atom[cdr[l]] → NIL; T → g[g[cdr[l]]]]"],
  ["after a real call of itself", "g[l] = [atom[l] → l; T → wrap[g[car[l]]; g[cdr[l]]]]"],
  ["in a conditional", "g[l] = [atom[l] → l; T → wrap[l; [atom[car[l]] → g[cdr[l]]; T → cons[l; l]]]]"],
  ["sticking on the way back", "g[l] = [atom[l] → ((A)); T → car[g[cdr[l]]]]"],
])("a recursion on an explicit stack agrees at every amount of fuel: %s", (_, definition) => {
  const program = `${WRAP}\nthree[x; y; z] = cons[x; cons[y; z]]\n${definition}\ng[(A B (C) D)]`;
  for (let fuel = 0; fuel <= 40; fuel++) sameAsReferee(program, { fuel });
});

test("a recursion on an explicit stack goes deeper than the real stack, and an endless one meets the depth limit", () => {
  const program = `${WRAP}\ng[l] = [atom[l] → l; T → wrap[g[cdr[l]]; car[l]]]\ncar[g[${atoms(20_000)}]]\nh[x] = car[h[x]]\nh[A]`;
  expect(runs(program)).toMatchObject([{ value: "A0" }, { outcome: "unfinished", limit: "depth" }]);
});

test("a recursive call inside many calls takes little of the explicit stack", () => {
  // The default stack is 256 times this thread's, so this stands for a depth of 1,024,000.
  const program = `g[l; x; y; z] = [atom[l] → l; T → list[x; y; z; x; y; z; l; g[cdr[l]; x; y; z]]]
car[g[${atoms(4000)}; A; B; C]]`;
  expect(runs(program)).toMatchObject([{ value: "A" }]);
});

const SPIN = "spin[l; x; y] = [atom[l] → x; T → spin[cdr[l]; y; x]]";

test.each([
  ["a loop written out in place", "f[n; l] = [atom[n] → A; T → spin[l; g[cdr[n]; l]; B]]"],
  ["the function's own loop", "f[n; l] = [atom[l] → T; atom[n] → f[n; cdr[l]]; g[cdr[n]; l] → f[NIL; l]]"],
  ["an explicit stack", "f[n; l] = [atom[l] → T; atom[n] → atom[f[n; cdr[l]]]; g[cdr[n]; l] → f[NIL; l]]"],
])("the limits are checked on the way back from a recursion, where the work is in %s", (_, definition) => {
  // Each of 400 returns is followed by 20,000 steps. If nothing checked, such steps could overflow the 32-bit counter.
  const text = `${SPIN}\n${definition}\ng[n; l] = f[n; l]\nf[${atoms(400)}; ${atoms(10_000)}]`;
  const { program, context } = readPure({ files: [{ name: "test", text }], expressions: [] });
  const run = new Run(limitsOf({}));
  const polled = [0];
  run.poll = () => polled.push(run.steps);
  engineNamed("compiled")(subjectsIn(context)(program.queries[0]).termAt(0), run);
  expect(run.steps).toBeGreaterThan(8_000_000);
  const gaps = polled.map((steps, i) => (polled[i + 1] ?? run.steps) - steps);
  expect(Math.max(...gaps)).toBeLessThan(200_000);
});

test("fuel that runs out before the explicit stack does is the limit that is reported", () => {
  const program = "h[a; b; c; d; e] = cdr[h[a; b; c; d; cons[e; e]]]\nh[A; B; C; D; E]";
  expect(runs(program, { fuel: 1000 })).toMatchObject([{ outcome: "unfinished", limit: "fuel", steps: 1000 }]);
});
