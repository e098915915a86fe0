import { expect, test } from "vitest";
import { evalquote } from "../support/command.js";

const PAPER = ["-e", "λ[[x];[atom[x]→x;T→cdr[x]]][(1 2)]"];
const trace = (...args) => evalquote(["trace", ...args]);
const outline = ({ json }) =>
  json
    .slice(0, -1)
    .map(({ depth, rule }) => `${depth}${rule}`)
    .join(" ");

test("the paper's computation is P7, P5, P4, P3, each step starting where the last ended", () => {
  const { json, status } = trace(...PAPER, "--json", "--depth", "0");
  expect(json).toMatchObject([
    { rule: "P7", to: "⟨[atom[x] → x; T → cdr[x]] | NIL[(1 2)/x]⟩" },
    { rule: "P5", from: json[0].to, to: "⟨cdr[x] | NIL[(1 2)/x]⟩" },
    { rule: "P4", from: json[1].to, to: "⟨cdr[(1 2)] | NIL[(1 2)/x]⟩" },
    { rule: "P3", from: json[2].to, to: "(2)" },
    { engine: "calculus", value: "(2)", steps: 1 },
  ]);
  expect(status).toBe(0);
});

test.each([
  [[], "0P7 2P2 1P4 1P3 1P1 0P5 1P2 0P4 0P3"],
  [["--depth", "1"], "0P7 1P4 1P3 1P1 0P5 1P2 0P4 0P3"],
  [["--depth", "0", "--length", "2"], "0P7 0P5"],
])("with %j the steps, each after its premises, are %s", (options, steps) => {
  const result = trace(...PAPER, "--json", ...options);
  expect(outline(result)).toBe(steps);
  expect(result.json.at(-1).value).toBe("(2)");
  expect(result.stderr.includes("the trace is cut")).toBe(options.includes("--length"));
});

test("in text, a premise is indented and the value comes last", () => {
  expect(trace("-e", "atom[car[(A)]]").lines).toEqual([
    "  P3  ⟨car[(A)] | NIL⟩  ⟶  A",
    "P4  ⟨atom[car[(A)]] | NIL⟩  ⟶  ⟨atom[A] | NIL⟩",
    "P3  ⟨atom[A] | NIL⟩  ⟶  T",
    "T",
  ]);
});

test("LaTeX is one align* environment, in ASCII, with a rule on each step", () => {
  const { lines, stdout } = trace(...PAPER, "--to", "latex", "--depth", "0");
  expect([lines[0], lines.at(-1)]).toEqual(["\\begin{align*}", "\\end{align*}"]);
  expect(stdout.match(/P\d/g)).toEqual(["P7", "P5", "P4", "P3"]);
  expect(stdout).toMatch(/^[ -~\n]+$/);
});

test("at level 1 int's thirteen entries are folded to three, unless --full is given", () => {
  const first = (...options) => trace("-e", "A", "--level", "1", "--json", ...options).json[0].from;
  expect(first()).toBe("⟨eval[(QUOTE A); NIL] | NIL[…10…][λ…/evcon][λ…/eval][λ…/apply]⟩");
  expect(first("--full").match(/\/[a-z]+\]/g)).toHaveLength(13);
});

test("the clocked engine gives the derivation, conclusion first, and the least clock", () => {
  const result = trace("-e", "car[(A)]", "--engine", "clocked", "--json");
  expect(outline(result)).toBe("0R_ev 1R_evl 2R_ev 2R_evl 1R_ap");
  expect(result.json.at(-1)).toMatchObject({ value: "A", clock: 3 });
});

test.each([
  ["an undefined form", ["-e", "car[car[(B)]]"], 1, "car of the atom B"],
  ["an endless form", ["-e", "label[f; f][A]", "--fuel", "20"], 1, "--fuel"],
  ["too small a clock", ["-e", "car[(A)]", "--clock", "2"], 1, "--clock"],
  ["an engine with no rules to show", ["-e", "A", "--engine", "native"], 2, "calculus and clocked"],
])("%s, %j, exits %i and says %s", (_, args, status, words) => {
  expect(trace(...args)).toMatchObject({ status, stderr: expect.stringContaining(words) });
});
