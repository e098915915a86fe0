// The compiled engine's garbage collector. Here it runs at every allocation, and the lowest free cell is used next. So a
// value that has no root is overwritten at once, and the run differs from the referee's.
import { readdirSync, readFileSync } from "node:fs";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { answerOf } from "../../../src/core/outcome.js";
import { programText } from "../../../src/pure/random-testing/programs.js";
import { runs } from "../../support/experiments.js";
import { DIALECTS, trials } from "../random-testing/searching.js";

const collector = vi.hoisted(() => ({ isMajor: true }));

vi.mock("../../../src/pure/engines/compiled/heap.js", async (original) => {
  const { Heap } = await original();
  class EagerHeap extends Heap {
    /** A stale word above the top would otherwise keep alive a value whose own root is missing. */
    collect(top, inHand, isMajor) {
      this.roots.fill(0, top, top + 100);
      super.collect(top, inHand, isMajor);
    }
    refill(top, car, cdr) {
      this.collect(top, [car, cdr], collector.isMajor);
      const cell = super.refill(top, car, cdr);
      this.free[1] = cell + 2;
      return cell;
    }
    addBox(top, box) {
      this.collect(top, [], collector.isMajor);
      return super.addBox(top, box);
    }
  }
  return { Heap: EagerHeap };
});

const outcomes = (text, options) => runs(text, options).map(({ engine: _, ...run }) => run);
const sameAsReferee = (text, options = {}) =>
  expect(outcomes(text, { ...options, engine: "compiled" })).toEqual(
    outcomes(text, { ...options, engine: "denotational" }),
  );

const EXAMPLES = readdirSync("corpus/programs").filter((name) => /^(?:funarg|sort|unif|numeric|y-comb)/.test(name));

const COPY = "copy[x] = [atom[x] → x; T → cons[copy[car[x]]; copy[cdr[x]]]]";

describe.each(["major", "minor"])("with %s collections", (kind) => {
  beforeEach(() => {
    collector.isMajor = kind === "major";
  });

  test.each(DIALECTS)("generated %s programs have the referee's outcome and steps", (dialect) => {
    const finished = trials(150, { dialect, unruly: true, seed: 3 }).filter(({ referee }) => !referee.limit);
    expect(finished.length).toBeGreaterThan(100);
    const view = (run) => [answerOf(run), run.reason, run.steps];
    for (const trial of finished) {
      const text = programText(trial.program, trial.setup.context.dialect);
      expect(view(trial.run({ engine: "compiled", level: 0 })), text).toEqual(view(trial.referee));
    }
  });

  test.each(EXAMPLES)("%s has the referee's outcomes and steps", (name) => {
    const dialect = name.endsWith(".scm") ? "extended" : undefined;
    sameAsReferee(readFileSync(`corpus/programs/${name}`, "utf8"), { fuel: 2000, dialect });
  });

  test.each([
    ["an earlier argument", "g[x; y] = cons[y; x]\ng[copy[(A B)]; copy[(C D)]]"],
    ["a part of a new value", "cons[cdr[copy[(A B C)]]; copy[(D E)]]"],
    [
      "a loop's variables",
      "g[n; x; y] = [atom[n] → cons[x; y]; T → g[cdr[n]; copy[y]; copy[x]]]\ng[(I I I); (A); (B)]",
    ],
    [
      "the variables of a loop written out in place",
      "g[n; x; y] = [atom[n] → cons[x; y]; T → g[cdr[n]; cons[A; y]; cons[B; x]]]\ncdr[g[(I I I); (A); (B)]]",
    ],
    ["a list that is being built", "g[l] = [atom[l] → copy[(E)]; T → cons[copy[car[l]]; g[cdr[l]]]]\ng[((A) (B) (C))]"],
    [
      "the frames of an explicit stack",
      "h[x; y; z] = list[copy[z]; y; x]\ng[l; m] = [atom[l] → copy[m]; T → h[copy[l]; g[cdr[l]; cons[A; m]]; copy[m]]]\ng[(A B C); NIL]",
    ],
    ["a dynamic binding", "g[] = cons[copy[(A B)]; x]\nλ[[x]; cons[λ[[x]; g[]][copy[(C)]]; g[]]][copy[(D)]]"],
    ["the value of a constant function", "k[] = copy[(A B)]\nlist[atom[k[]]; copy[(C D)]; k[]]"],
    [
      "no memo of a list whose cells have been used again",
      `last[l] = [atom[cdr[l]] → car[l]; T → last[cdr[l]]]
list[last[copy[(A B C D E F G)]]; last[copy[(A B C D E F H)]]; last[copy[(A B C D E F I)]]]`,
    ],
    [
      "no memo of a list that a search made on its way, and then dropped",
      `find[l] = [eq[car[l]; END] → cadr[l];
  eq[car[l]; JUMP] → λ[[m]; find[m]][copy[cadr[l]]];
  eq[car[l]; BACK] → λ[[m]; find[m]][(MAKE)];
  eq[car[l]; MAKE] → copy[(A A A A A A A A END RIGHT)];
  T → find[cdr[l]]]
find[find[(A JUMP (A B C D E F G H BACK))]]`,
    ],
  ])("the collector keeps %s", (_, program) => sameAsReferee(`${COPY}\n${program}`));

  test("the collector keeps the closure that a variable makes of a label", () => {
    const program = `both[u; v] = cons[u[A]; v[A]]
inner[] = both[g; h]
outer[] = label[h; λ[[x]; [eq[x; GO] → inner[]; T → H]]][GO]
label[g; λ[[x]; [eq[x; GO] → outer[]; T → G]]][GO]`;
    expect(runs(program, { dialect: "funarg" })).toMatchObject([{ value: "(G . H)" }]);
  });

  test("the collector does not take the number of a continuation for an address", () => {
    // The conses of the clause that is not taken use up the low numbers. The other clause's number is then near the
    // addresses of the heap's first cells, which hold the value of k.
    for (let unused = 64; unused < 72; unused++) {
      sameAsReferee(`${COPY}
k[] = copy[((((A))))]
g[l] = [atom[l] → copy[(B C D)]; eq[car[l]; NO] → list[${"A; ".repeat(unused - 1)}g[cdr[l]]]; T → cdr[g[cdr[l]]]]
list[atom[k[]]; g[(I I)]; k[]]`);
    }
  });

  test("the collector keeps what int holds", () => sameAsReferee(`${COPY}\ncopy[((A) B)]`, { level: 1 }));

  test.each([
    [
      "a closure's bindings",
      "(define (k x) (lambda () x)) (let ((f (k (list 1 2))) (g (k (list 3)))) (list (f) (g) (f)))",
    ],
    [
      "a closure in a pair",
      "(define (k x) (list (lambda () x))) (let ((p (k (list 1)))) (k (list 2)) (list (k 3) ((car p))))",
    ],
    ["large integers", "(define (up n) (+ n 10000000000)) (list (up 1) (up 2) (- (up 5) (up 1)) (= (up 1) (up 1)))"],
  ])("the collector keeps %s", (_, program) => sameAsReferee(program, { dialect: "extended" }));
});
