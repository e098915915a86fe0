import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evalquote, newFolder } from "../support/command.js";

const DEFS = join(newFolder(), "defs.dl");
writeFileSync(
  DEFS,
  `second(u) <- car(cdr(u))
say(u) <- print(u)
copy(x) <- if(atom(x), x, cons(copy(car(x)), copy(cdr(x))))
is:list(u) <- if(atom(u), eq(u, NIL), is:list(cdr(u)))
rev(u, v) <- if(u, rev(cdr(u), cons(car(u), v)), v)
in:rev(u, v) <- if(u, in:rev(cdr(u), rplacd(u, v)), v)
forever(x) <- forever(x)
grow(x) <- grow(cons(x, x))
drain(u) <- if(atom(cdr(u)), T, drain(rplacd(u, cdr(cdr(u)))))
down(n) <- if(eq(n, 0), T, down(sub1(n)))
`,
);

// The timeout is far off, so that no answer depends on the machine's speed.
const equiv = (left: string, right: string, ...flags: string[]) =>
  evalquote(["equiv", left, right, "--timeout", "90", ...flags]);
const results = (left: string, right: string, ...flags: string[]) => equiv(left, right, "--json", ...flags).json;
/** For ≡, ≅ and ≃ in turn: the cells in the counterexample, or else the answer. */
const sizes = (left: string, right: string, ...flags: string[]) =>
  results(left, right, ...flags).map(({ answer, counterexample }) => counterexample?.cells ?? answer);
const only = (relation: string, left: string, right: string, ...flags: string[]) =>
  results(left, right, "--relation", relation, ...flags)[0];

const HOLDS = ["holds", "holds", "holds"];
const SWAPPED = ["seq(rplaca(x, A), rplaca(y, B), T)", "seq(rplaca(y, B), rplaca(x, A), T)"] as const;
const nest = (name: string, times: number, inner: string) => `${`${name}(`.repeat(times)}${inner}${")".repeat(times)}`;
const each = (count: number, term: (name: string) => string) => Array.from({ length: count }, (_, i) => term(`v${i}`));

describe("terms", () => {
  test.each([
    ["car(cons(x, y))", "x", HOLDS],
    ["cons(cons(T, T), cons(T, T))", "let{x <- cons(T, T)} cons(x, x)", ["holds", 0, 0]],
    ["if(atom(x), T, rplacd(rplaca(x, T), T))", "if(atom(x), T, cons(T, T))", ["holds", "holds", 1]],
    [...SWAPPED, ["holds", "holds", 1]],
    ["rplaca(x, car(x))", "x", [0, 0, 0]],
    // Both are undefined everywhere.
    ["car(A)", "add1(cons(x, x))", HOLDS],
    ["'#1=(A . #1#)", "'#1=(A A . #1#)", ["holds", 0, 0]],
    ["eq('(A), '(A))", "NIL", HOLDS],
    // Integers.
    ["sub1(add1(x))", "x", [0, 0, 0]],
    ["eq(add1(x), x)", "seq(sub1(x), NIL)", HOLDS],
    ["eq(add1(x), add1(y))", "eq(sub1(y), sub1(x))", HOLDS],
    ["and(eq(add1(x), y), eq(add1(y), x))", "seq(add1(x), NIL)", HOLDS],
    // Bits: a new cell's are 0, an old one's may be either, and they count only where an operation on them is reached.
    ["m(cons(x, y))", "0", HOLDS],
    ["or(eq(m(x), 0), eq(m(x), 1))", "seq(car(x), T)", HOLDS],
    ["f(setm(x, 1))", "f(x)", ["holds", "holds", 1]],
    ["setm(x, 2)", "car(A)", HOLDS],
    ["cons(car(x), cdr(x))", "seq(car(x), x)", ["holds", 1, 1]],
    ["cons(car(x), cdr(x))", "seq(m(x), x)", [1, 1, 1]],
  ])("%s against %s gives %j", (left, right, expected) => {
    expect(sizes(left, right)).toEqual(expected);
  });

  test("an integer is exact at any size", () => {
    const huge = 10n ** 30n;
    const { counterexample } = only("equal", `eq(${nest("add1", 500, "x")}, ${huge})`, "seq(add1(x), NIL)");
    expect(counterexample.bindings).toEqual({ x: String(huge - 500n) });
    expect(sizes(`eq(add1(x), ${huge})`, `eq(sub1(x), ${huge - 2n})`)).toEqual(HOLDS);
  });

  test("a value may reach a changed cell through cells that neither side touches", () => {
    // The value y is not x, and holds no x, so it takes two cells to lead from y to the one that is changed.
    const far = "and(not(eq(x, y)), or(atom(y), not(or(eq(car(y), x), eq(cdr(y), x)))))";
    expect(sizes("seq(rplaca(x, A), y)", "seq(car(x), y)", "--assume", "not(eq(x, y))")).toEqual([2, 2, 1]);
    expect(sizes("seq(rplaca(x, A), y)", "seq(car(x), y)", "--assume", far)).toEqual([3, 3, 1]);
    expect(sizes("seq(rplaca(x, A), y)", "seq(car(x), y)", "--assume", "atom(y)")).toEqual(["holds", "holds", 1]);
  });

  test("a counterexample has as many cells as must differ, and no more", () => {
    const names = each(5, (name) => name);
    const unlike = names.flatMap((a, i) => names.slice(0, i).map((b) => `not(eq(${a}, ${b}))`));
    const reads = each(8, (name) => `car(${name})`);
    expect(sizes(`seq(${reads}, and(${unlike}))`, `seq(${reads}, NIL)`)).toEqual([5, 5, 5]);
  });

  test.each([
    ["a chain of 40", nest("cdr", 40, "x"), nest("cddr", 20, "x")],
    [
      "changes at the ends of three chains",
      `seq(${each(3, (v) => `rplaca(${nest("cdr", 8, v)}, A)`)}, T)`,
      `seq(${each(3, (v) => `rplaca(${nest("cddr", 4, v)}, A)`).reverse()}, T)`,
    ],
    ["12 variables", `list(${each(12, (v) => `car(${v})`)})`, `list(${each(12, (v) => `cdr(cons(A, car(${v})))`)})`],
  ])("a pair with %s is decided without going through all ways to alias its cells", (_, left, right) => {
    // 12 cells can be aliased in 4,213,597 ways.
    expect(sizes(left, right, "--fuel", "20000")).toEqual(HOLDS);
  });
});

describe("--assume", () => {
  test("leaves out the memories where it is false or undefined", () => {
    expect(sizes(...SWAPPED, "--assume", "not(eq(x, y))")).toEqual(HOLDS);
    expect(sizes("rplaca(x, car(x))", "x", "--assume", "car(x)")).toEqual(HOLDS);
  });

  test("changes nothing", () => {
    expect(sizes("car(x)", "A", "--assume", "rplaca(x, A)")).toEqual([1, 1, 1]);
  });

  test("is warned of when nothing meets it", () => {
    const { status, stderr } = equiv("A", "B", "--assume", "eq(add1(x), x)");
    expect([status, stderr]).toEqual([0, expect.stringContaining("true in no memory")]);
  });
});

describe("--defs", () => {
  const withDefs = (relation: string, left: string, right: string, ...flags: string[]) =>
    only(relation, left, right, "--defs", DEFS, ...flags);

  test("functions that do not recurse are still decided", () => {
    expect(sizes("second(x)", "cadr(x)", "--defs", DEFS)).toEqual(HOLDS);
  });

  test("with recursion nothing holds, not even a term against itself", () => {
    const { status, json } = equiv("copy(x)", "copy(x)", "--defs", DEFS, "--cells", "2", "--json");
    expect([status, json]).toMatchObject([1, Array(3).fill({ answer: "unknown", limit: "cells", bound: 2 })]);
  });

  test("a copy is Lisp equal as far as the search goes, but loses sharing at two cells and identity at one", () => {
    expect(sizes("copy(x)", "x", "--defs", DEFS, "--cells", "4")).toEqual(["unknown", 2, 1]);
  });

  test("reversing in place gives another tree when an element is part of the spine", () => {
    const { counterexample } = withDefs("equal", "rev(x, NIL)", "in:rev(x, NIL)", "--assume", "is:list(x)");
    expect(counterexample.cells).toBe(2);
  });

  test.each(["forever(x)", "grow(x)", "down(-1)"])("%s never ends, which is no counterexample", (left) => {
    expect(withDefs("equal", left, "A", "--cells", "1")).toMatchObject({ answer: "unknown", unfinished: 1 });
  });

  test("a call that repeats after a change is not taken for endless", () => {
    // drain calls itself on the same cell once for each cell that it unlinks.
    const { counterexample } = withDefs("equal", "drain('(A B C D E))", "NIL");
    expect(counterexample.left.value).toBe("T");
  });

  test("a larger --cells also lets runs go on for longer", () => {
    const left = "if(eq(x, A), down(1000), NIL)";
    expect(withDefs("equal", left, "NIL", "--cells", "0")).toMatchObject({ answer: "unknown", unfinished: 1 });
    expect(withDefs("equal", left, "NIL").counterexample.bindings).toEqual({ x: "A" });
  });
});

describe("what is printed", () => {
  test("a counterexample is its bindings, both sides, and a sentence", () => {
    const { status, lines, stderr } = equiv(...SWAPPED);
    expect([status, stderr]).toEqual([1, ""]);
    // A and B are in the terms, so the cell holds the next two symbols. The later write wins.
    expect(lines).toEqual([
      "≡ equal       holds",
      "≅ isomorphic  holds",
      "≃ strong      fails when x = #1=(C . D), y = #1#",
      "    left  gives T, and leaves x = #1=(B . D), y = #1#",
      "    right gives T, and leaves x = #1=(A . D), y = #1#",
      "    Afterwards the car of x is B on the left, but A on the right.",
    ]);
  });

  test.each([
    ["equal", "car(x)", "x", "The left side is undefined, but the other has a value."],
    ["equal", "'(A B C)", "'(A D C)", "car(cdr(the value)) is B on the left, but D on the right."],
    [
      "equal",
      `'(${"A ".repeat(600)}B)`,
      `'(${"A ".repeat(600)}C)`,
      "601 cells down is B on the left, but C on the right.",
    ],
    ["equal", "setf(x, 1)", "setf(x, 0)", "f(the value) is 1 on the left, but 0 on the right."],
    ["isomorphic", "'((A) A)", "'(#1=(A) . #1#)", "share their cells in different ways."],
    ["strong", "rplacd(rplaca(x, A), A)", "seq(car(x), '(A . A))", "the old cell x on the left, but a new cell"],
    ["strong", "atom(rplaca(x, '(A)))", "atom(rplaca(x, '(B)))", "car(car(the old cell x)) is A on the left, but B"],
    [
      "strong",
      "atom(rplaca(x, '((A) A)))",
      "atom(rplaca(x, '(#1=(A) . #1#)))",
      "the memories unfold to the same trees",
    ],
  ])("the sentence names the difference (%s, %#)", (relation, left, right, words) => {
    expect(only(relation, left, right).counterexample.difference).toContain(words);
  });

  test("--relation answers for one, which alone gives the exit status", () => {
    expect(equiv(...SWAPPED, "--relation", "isomorphic")).toMatchObject({ status: 0, lines: ["≅ isomorphic  holds"] });
    expect(equiv(...SWAPPED, "--relation", "strong").status).toBe(1);
  });

  test("--json gives a line for each relation, with a counterexample only if it fails", () => {
    const cases = expect.any(Number);
    const side = (car: string) => ({ outcome: "value", value: "T", bindings: { x: `#1=(${car} . D)`, y: "#1#" } });
    const bindings = { x: "#1=(C . D)", y: "#1#" };
    const counterexample = { bindings, cells: 1, left: side("B"), right: side("A"), difference: expect.any(String) };
    expect(results(...SWAPPED)).toEqual([
      { relation: "equal", answer: "holds", cases },
      { relation: "isomorphic", answer: "holds", cases },
      { relation: "strong", answer: "fails", counterexample, cases },
    ]);
  });

  test("a bit that is 1 is among the bindings", () => {
    const { counterexample } = only("equal", "m(x)", "seq(car(x), 0)");
    expect(counterexample).toMatchObject({ bindings: { x: "(A . B)", "m(x)": "1" }, left: { value: "1" } });
  });
});

describe("limits and mistakes", () => {
  // 30 tests, each with two outcomes: a thousand million cases.
  const large = `list(${each(30, (name) => `int(${name})`)})`;

  test.each([
    ["fuel", "--fuel", "1000"],
    ["timeout", "--timeout", "0.2"],
  ])("a pair too large ends at the %s limit, and names %s", (limit, ...flags) => {
    expect(results(large, large, ...flags)).toMatchObject(Array(3).fill({ answer: "unknown", limit }));
    expect(equiv(large, large, ...flags)).toMatchObject({ status: 1, stdout: expect.stringContaining(flags[0]) });
  });

  test("one long comparison is ended by the timeout too", () => {
    // Cycles of these lengths come back into step only after 400 million pairs of cells.
    const [left, right] = [20_000, 20_001].map((length) => `'#1=(${"A ".repeat(length)}. #1#)`);
    expect(only("equal", left, right, "--timeout", "0.2")).toMatchObject({ answer: "unknown", limit: "timeout" });
  });

  test.each([
    [["read()", "x"], "<left>:1:1: error: read cannot be compared"],
    [["x", "x", "--assume", "print(x)"], "<--assume>:1:1: error: print cannot be compared"],
    [["x", "say(x)", "--defs", DEFS], "defs.dl:2:11: error: print cannot be compared"],
    [["", "x"], "<left> is empty"],
    [["x", "car(x"], "<right>:1:4: error: this ( is never closed"],
    [["x", "car(x, y)"], "car takes 1 argument"],
    [["copy(x)", "x"], "there is no function copy"],
    [["g(x) <- x", "x"], "to give definitions, use --defs FILE"],
    [["x", "x", "--defs", "missing.dl"], "missing.dl does not exist"],
    [["x", "x", "--relation", "weak"], "equal, isomorphic, strong"],
    [["x", "x", "--cells", "many"], "whole number"],
    [["x"], "missing required argument"],
  ])("%j is refused", (args, message) => {
    expect(evalquote(["equiv", ...args])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});
