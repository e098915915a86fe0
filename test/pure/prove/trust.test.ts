// What lies outside the kernel's rules: how a law is stated, and what is taken on trust.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { limitsOf } from "../../../src/core/request.js";
import { proveLaws } from "../../../src/experiments/prove.js";
import { loadPure, recallPure } from "../../../src/pure/jobs/load.js";
import { answers, experiment } from "../../support/experiments.js";
import { answersTo, LISTS, settled } from "./proving.js";

const INT = readFileSync("corpus/interpreters/int.mx", "utf8");
const LENIENT = readFileSync("corpus/interpreters/lenient.mx", "utf8");
const lawIn = (text) => loadPure({ files: [{ name: "law", text }], expressions: [] }).laws[0];
const textOf = ({ outline }) => outline.map(({ text }) => text).join(" ");

/** An interpreter with one piece of its text changed. */
function changed(text, from, to) {
  expect(text).toContain(from);
  return text.replace(from, to);
}

const FAULTS = [
  ["cons[car[x]; cadr[x]]", "cons[cadr[x]; car[x]]"],
  ["cdar[x];", "caar[x];"],
  ["→ cadr[e]", "→ cdr[e]"],
  ["pairlis[cadr[fn]; x; a]", "a"],
  ["→ cadr[e]", "→ [equal[cadr[e]; RARE] → NIL; T → cadr[e]]"],
];
const NAMES = ["t", "f", "nil", "e", "a", "x", "fn", "x2", "|x*|", "|the-form|", "v", "g", "eval"];

test("whatever the parameters are called, a right interpreter holds and a faulty one fails where it says", () => {
  const cases = fc.tuple(
    fc.uniqueArray(fc.constantFrom(...NAMES), { minLength: 2, maxLength: 2 }),
    fc.constantFrom(...FAULTS),
    fc.constantFrom(["strict", INT], ["lenient", LENIENT]),
  );
  for (const [[p, q], [from, to], [dialect, right]] of fc.sample(cases, { seed: 23, numRuns: 10 })) {
    const program = `mix[${p}; ${q}] = [atom[${p}] → cons[${p}; ${q}]; T → mix[cdr[${p}]; ${q}]]\n`;
    expect(answersTo(program, { dialect, interpreter: right }), program).toEqual(["holds"]);
    const isInherited = !right.includes(from);
    const interpreter = changed(isInherited ? INT : right, from, to);
    const options = { dialect: isInherited ? "strict" : dialect, interpreter };
    const [{ answer, counterexample }] = settled(program, options);
    expect(answer, program + to).toBe("fails");
    const call = `${program}mix[${Object.values(counterexample.bindings)
      .map((value) => `'${value}`)
      .join("; ")}]`;
    expect(answers(call, { ...options, level: 1 }), call).not.toEqual(answers(call, options));
  }
});

test("a function that only the interpreter has is not the program's", () => {
  const interpreter = `${changed(INT, "eq[fn; CAR]", "eq[fn; END] → end[car[x]]; eq[fn; CAR]")}
end[x] = [atom[x] → x; T → end[car[x]]]`;
  expect(answersTo("", { interpreter, expressions: [{ name: "e", text: "end[y]" }] })).toEqual(["fails"]);
});

test("a function that label defines is proved too", () => {
  expect(answersTo("label[ff; λ[[x]; [atom[x] → x; T → ff[car[x]]]]]", { interpreter: INT })).toEqual(["holds"]);
});

test("a program that is not nice is never proved right at level 1, and its laws say what they are about", () => {
  const program = "twice[g; x] = g[g[x]]\n";
  expect(answersTo(program, { interpreter: INT, timeout: 1 })).toEqual(["unknown"]);
  expect(textOf(settled(`${program}twice[CAR; x] ⊑ A`)[0])).toMatch(/not nice: g .* denotational semantics/);
});

test.each([
  ["# dialect: lenient\ncons[f; y] ⊑ cons[NIL; y]", 1],
  ["(≡ (cons h t) (cons h 'T))", 1],
  ["(≡ (atom (atom x)) t)", 0],
  ["cons[f; t] ≡ cons[f; t]", 0],
])("a truth value that looks like a variable is warned of: %s", (text, count) => {
  const { diagnostics } = experiment(proveLaws, text);
  expect(diagnostics.filter(({ message }) => message.includes("no variable here"))).toHaveLength(count);
});

test.each([
  ["[T → null; T → append[x; y]] ⊑ A", "fails"],
  ["[T → atom[cons[null; x]]; T → append[x; y]] ≡ F", "holds"],
])("a stored law keeps a variable that is named like a library function that it reaches: %s", (text, answer) => {
  expect(recallPure(lawIn(text).question()).settle(limitsOf({})).answer).toBe(answer);
});

test("two local functions of one name are no obstacle", () => {
  const local = (name, free, half) =>
    `${name}[${free}] = label[loop; λ[[z]; [atom[z] → ${free}; T → loop[${half}[z]]]]][${free}]\n`;
  expect(answersTo(`${local("p", "u", "car")}${local("q", "w", "cdr")}p[x] ≡ x\nq[x] ≡ x`)).toEqual(["holds", "holds"]);
});

test("a function that doubles its argument leaves a law open", () => {
  expect(answersTo("grow[x] = [atom[x] → A; T → grow[cons[x; x]]]\ngrow[x] ≡ A", { timeout: 2 })).toEqual(["unknown"]);
});

/** Every way of putting one of `junk` in place of a part of some JSON, or after the last element of an array. */
function* reshaped(json, junk) {
  yield* junk;
  if (typeof json !== "object") return;
  if (Array.isArray(json)) yield* junk.map((extra) => [...json, extra]);
  for (const [key, part] of Object.entries(json))
    for (const other of reshaped(part, junk)) yield Object.assign(structuredClone(json), { [key]: other });
}

test("no change of shape makes the kernel crash, or take a certificate for a false law", () => {
  const [{ evidence }] = settled(`${LISTS}join[x; NIL] ≡ x when proper[x]`);
  const junk = [null, true, -1, 0.5, 1e9, "1", 1, [], {}, ["bottom"], [1], [["T"]], { length: 2 }, "__proto__"];
  const forgeries = fc.sample(fc.constantFrom(...reshaped(evidence, junk)), { seed: 23, numRuns: 1500 });
  // The kernel is asked directly, so that the pipeline's last test cannot cover for it.
  const steps = lawIn(`${LISTS}join[x; NIL] ≡ x when [proper[x] → T; T → T]`).steps();
  for (const forged of forgeries)
    expect(() => steps.check(forged, limitsOf({}))).toThrow(expect.objectContaining({ reason: expect.any(String) }));
});

test.each([
  [
    "an equality with three sides",
    { groups: [[{ claim: { variables: 0, given: [], show: [["A", "A", "B"]] }, proof: { steps: [] } }]] },
  ],
  ["a function whose name is a number", { definitions: [[2, { arity: 0, body: "A" }]] }],
  ["a definition with an unbound variable", { definitions: [["g", { arity: 1, body: 1 }]] }],
])("the kernel refuses %s, even where the law is true", (_, parts) => {
  const [{ evidence }] = settled("A ≡ A");
  expect(lawIn("A ≡ A").replay(evidence, limitsOf({})).answer).toBe("holds");
  expect(lawIn("A ≡ A").replay({ ...evidence, ...parts }, limitsOf({})).answer).toBe("unknown");
});
