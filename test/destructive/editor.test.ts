// The theorems of Mason 1986, 10.4, on the editor's own LISP.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Meter } from "../../src/core/limits.js";
import { NOWHERE } from "../../src/core/text/source.js";
import { readOnly } from "../../src/destructive/data/datum.js";
import { cellsOf, elementsOf, list } from "../../src/destructive/data/memory.js";
import { show, showGraph } from "../../src/destructive/data/print.js";
import { compile } from "../../src/destructive/engines/evaluator.js";
import { sealed } from "../../src/destructive/engines/operations.js";
import { call } from "../../src/destructive/syntax/tree.js";
import { editorFunctions } from "../../src/destructive/translate/library.js";

const read = (text) => readOnly({ name: "test", text });
const world = () => sealed(new Meter({ fuel: 10_000, seconds: 60, megabytes: 2000 }));
const [refusal, obey] = ["REFUSAL", "OBEY"].map((name) => {
  const args = ["S", "C"].map((name) => ({ kind: "variable", name, span: NOWHERE }));
  const evaluate = compile(call(`EDIT:${name}`, args), editorFunctions(), ["S", "C"]);
  return (state, command) => evaluate([state, typeof command === "string" ? read(command) : command], world());
});
const isLegal = (state, command) => refusal(state, command) === "NIL";

function stateAfter(text, commands) {
  const whole = read(text);
  const state = list([whole, whole, "NIL"]);
  for (const command of commands) if (isLegal(state, command)) obey(state, command);
  return state;
}

const { lists } = fc.letrec((tie) => ({
  lists: fc.array(tie("element"), { minLength: 1, maxLength: 4 }).map((items) => `(${items.join(" ")})`),
  element: fc.oneof(
    { maxDepth: 3, depthSize: "large" },
    fc.constantFrom("A", "B", "C", "NIL"),
    tie("lists"),
    tie("lists"),
  ),
}));
const position = fc.integer({ min: -1, max: 5 });
const commands = fc.oneof(
  fc.constantFrom("1", "2", "2", "3"),
  fc.constantFrom("up", "left", "right", "lpi", "lpo", "rpi", "rpo"),
  fc.constantFrom("lpi", "lpo", "rpi", "rpo", "left", "right"),
  position.chain((n) => fc.constantFrom(`${n}`, `(d ${n})`, `(i ${n} (X))`)),
);
const sessions = fc.tuple(lists, fc.array(commands, { maxLength: 8 }));

/** The commands that undo this one. */
function inverseOf(command, state) {
  const [, current, chain] = elementsOf(state);
  const pairs = { left: "right", right: "left", lpi: "lpo", lpo: "lpi", rpi: "rpo", rpo: "rpi" };
  const [, word, n] = /^\((.) (\d+)/.exec(command) ?? [];
  if (word === "d") return list(["I", BigInt(n), elementsOf(current)[n - 1]]);
  if (word === "i") return `(d ${n})`;
  return pairs[command] ?? (command === "up" ? chain.car.car : "up");
}

test("every legal command has an inverse; all but up and d are undone cell for cell", () => {
  const tried = new Map();
  const property = fc.property(sessions, commands, ([text, earlier], command) => {
    const state = stateAfter(text, earlier);
    if (!isLegal(state, command)) return;
    const kind = command.replace(/\d+/, "n");
    tried.set(kind, (tried.get(kind) ?? 0) + 1);
    const [graph, inverse] = [showGraph(state), inverseOf(command, state)];
    const before = Array.from(cellsOf([state]), (cell) => [cell, cell.car, cell.cdr]);
    obey(state, command);
    expect(showGraph(state)).not.toBe(graph);
    expect(isLegal(state, inverse)).toBe(true);
    obey(state, inverse);
    expect(showGraph(state)).toBe(graph);
    if (kind === "up" || kind === "(d n)") return;
    expect(before.every(([cell, car, cdr]) => cell.car === car && cell.cdr === cdr)).toBe(true);
  });
  fc.assert(property, { seed: 10, numRuns: 4000 });
  expect(tried.size).toBe(10);
  expect(Math.min(...tried.values())).toBeGreaterThan(10);
});

test("legal commands keep the state coherent: the chain leads from the whole to the current expression", () => {
  const property = fc.property(sessions, ([text, commands]) => {
    const [whole, current, chain] = elementsOf(stateAfter(text, commands));
    let here = whole;
    for (const { car: position, cdr: parent } of elementsOf(chain).reverse()) {
      expect(parent).toBe(here);
      here = elementsOf(parent)[Number(position) - 1];
    }
    expect(here).toBe(current);
  });
  fc.assert(property, { seed: 11, numRuns: 1000 });
});

test.each([
  ["2 lpi", "(A B (C) D)"],
  ["2 lpo", "((A B C) D)"],
  ["2 rpi", "(A (B) C D)"],
  ["2 rpo", "(A (B C D))"],
  ["2 rpi rpi", "(A NIL B C D)"],
  ["(i 4 X)", "(A (B C) D X)"],
  ["2 (i 1 X)", "(A (X B C) D)"],
  ["2 (d 2)", "(A (B) D)"],
])("%s turns (A (B C) D) into %s", (commands, result) => {
  expect(show(stateAfter("(A (B C) D)", commands.match(/\(.*?\)|\S+/g)).car)).toBe(result);
});

test("dotted and endless lists are refused where a command needs the end of a list", () => {
  for (const text of ["(A (B . C) D)", "(A #1=(B C . #1#) D)"]) {
    const state = stateAfter(text, ["2"]);
    expect(["rpi", "rpo", "-1", "0", "(d X)"].filter((command) => isLegal(state, command))).toEqual([]);
  }
});
