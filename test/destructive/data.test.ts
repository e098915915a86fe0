import fc from "fast-check";
import { expect, test } from "vitest";
import { toDot } from "../../src/core/data/diagram.js";
import { areEqual, areIsomorphic } from "../../src/destructive/data/compare.js";
import { readOnly } from "../../src/destructive/data/datum.js";
import { diagramOf } from "../../src/destructive/data/diagram.js";
import { Cell, cellsOf, copy, list } from "../../src/destructive/data/memory.js";
import { show, showGraph, showUpTo } from "../../src/destructive/data/print.js";
import { graphs } from "./graphs.js";

const read = (text) => readOnly({ name: "test", text });

test.each([
  // written, printed, printed with sharing
  ["#5=(a . #5#)", "#1=(A . #1#)", "#1=(A . #1#)"],
  ["(#1=(A) #1#)", "((A) (A))", "(#1=(A) #1#)"],
  ["(A . #1=(B C . #1#))", "(A . #1=(B C . #1#))", "(A . #1=(B C . #1#))"],
  ["#2=(#1=(#1# . #2#))", "#1=(#2=(#2# . #1#))", "#1=(#2=(#2# . #1#))"],
  ["(#1=(B) A . #1#)", "((B) A B)", "(#1=(B) A . #1#)"],
  ["(#1=X #1# #2=() #2#)", "(X X NIL NIL)", "(X X NIL NIL)"],
  ["#1='#1#", "#1=(QUOTE #1#)", "#1=(QUOTE #1#)"],
  ["(+5 007 -0 A1 # a comment\n)", "(5 7 0 A1)", "(5 7 0 A1)"],
])("%s prints as %s", (written, plain, shared) => {
  expect([show(read(written)), showGraph(read(written))]).toEqual([plain, shared]);
});

test.each([
  ["(A #1#)", "no label #1= comes before this"],
  ["#1=#1#", "no label #1= comes before this"],
  ["(#1=(A) #1=(B))", "given twice"],
  ["(A #1=)", "must follow the label"],
  ["(A . B C)", "only one thing may follow the dot"],
  ["(. A)", "a dot must stand between two things"],
  ["((A)", "never closed"],
  ["(A) B", "only one S-expression"],
])("%s is refused", (text, message) => expect(() => read(text)).toThrow(message));

test("printing and reading keeps the tree, and with sharing the graph", () => {
  const property = fc.property(graphs, (build) => {
    expect(areEqual(read(show(build())), build())).toBe(true);
    expect(areIsomorphic([[read(showGraph(build())), build()]])).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

/** Two graphs of n cells in all that unfold alike to depth n unfold alike for ever. */
const unfoldAlike = (x, y, depth) =>
  x instanceof Cell && y instanceof Cell
    ? depth === 0 || (unfoldAlike(x.car, y.car, depth - 1) && unfoldAlike(x.cdr, y.cdr, depth - 1))
    : x === y;

test("Lisp equality is equality of the unfolded trees, and isomorphism is equality of the printed graphs", () => {
  const property = fc.property(graphs, graphs, fc.nat(20), (build, other, n) => {
    // A neighbour of a graph is far more often equal to it than a stranger is.
    const [x, y] = [build(), read(show(build()))];
    const cells = [...cellsOf([y])];
    if (n < 10) cells[n % cells.length].cdr = n < 5 ? cells[0] : other();
    expect(areEqual(x, y)).toBe(unfoldAlike(x, y, 14));
    expect(areIsomorphic([[x, y]])).toBe(showGraph(x) === showGraph(y));
  });
  fc.assert(property, { seed: 2, numRuns: 400 });
});

test("long cycles and deep nests take no stack", () => {
  const ring = (n) => read(`#1=(${"A ".repeat(n)}. #1#)`);
  expect(areEqual(ring(100_003), ring(99_991))).toBe(true);
  expect(areIsomorphic([[ring(100_003), copy(ring(100_003))]])).toBe(true);
  const nest = `${"(".repeat(100_000)}A${")".repeat(100_000)}`;
  expect(show(read(nest))).toBe(nest);
});

test("sharing that would print exponentially long is cut off, or labelled", () => {
  const tower = Array.from({ length: 200 }).reduce((below) => new Cell(below, below), "A");
  expect(showUpTo(tower, { limit: 1000 }).whole).toBe(false);
  expect(showUpTo(tower, { limit: 5000, sharing: true }).whole).toBe(true);
});

test("DOT has a box for each cell, an arrow for each pointer, and no syntax of the user's", () => {
  const dot = toDot(diagramOf([["ring", read("#1=(#2=(A) #2# . #1#)")]]));
  expect(dot.match(/^ {2}c\d \[/gm)).toHaveLength(3);
  expect(dot.match(/c\d:c[ad]r.* -> c\d/g)).toHaveLength(4);
  expect(toDot(diagramOf([['"', list(['"}|<A>\\&'])]]))).toContain(String.raw`{<car> \"\}\|\<A\>\\&amp;|<cdr> NIL}`);
});
