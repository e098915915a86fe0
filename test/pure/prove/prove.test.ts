import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { answers, records, translation } from "../../support/experiments.js";
import { FAULTY } from "../random-testing/faults.js";
import { answersTo, LISTS, settled } from "./proving.js";

const corpus = (name) => readFileSync(`corpus/laws/${name}`, "utf8");

test.each([
  ["a side that never ends equals one that sticks", "loop[x] = loop[x]\nloop[x] ≡ car[A]", "holds"],
  ["a function need not end", "loop[x] = loop[x]\nA ⊑ λ[[y]; A][loop[x]]", "unknown"],
  ["an equation need have no solution but ⊥", "g[x] = cons[A; g[x]]\ncar[g[x]] ≡ A", "unknown"],
  ["and then it is below everything", "g[x] = cons[A; g[x]]\ncar[g[x]] ⊑ B", "holds"],
  ["an unused argument is evaluated", "car[cons[x; cdr[y]]] ≡ x", "fails"],
  ["so is a surplus one", "λ[[v]; v][x; cdr[y]] ≡ x", "fails"],
  ["dropping it only adds values", "car[cons[x; cdr[y]]] ⊑ x", "holds"],
  ["a test may be neither true nor false", "[p → x; T → x] ≡ x", "fails"],
  ["in lenient LISP it is one of them", "# dialect: lenient\n[p → x; T → x] ≡ x", "holds"],
  ["eq of a pair is ⊥", "eq[x; x] ≡ T", "fails"],
  ["a function sees its caller's variables", "g[] = y\nλ[[y]; g[]][A] ≡ g[] when atom[y]", "fails"],
  ["and the law's", "g[] = y\ng[] ≡ y", "holds"],
  ["and its caller's functions", "g[x] = h[x]\nh[x] = x\nlabel[h; λ[[v]; [v → A; T → g[T]]]][F] ≡ A", "holds"],
  ["a lemma can make a computation larger", "a[x] = b[x]\nb[x] = a[x]\na[x] ≡ b[x]\nT ⊑ a[x]", "holds,unknown"],
  ["a law that was not proved is no lemma", "loop[x] = loop[x]\nloop[x] ≡ A\nloop[B] ≡ A", "unknown,unknown"],
  ["a law with arithmetic can only be refuted", "# dialect: extended\nx + 0 ⊑ x\nx * x ≡ x + x", "unknown,fails"],
])("%s", (_, text, expected) => {
  const budget = expected.includes("unknown") ? { timeout: 1.5 } : {};
  expect(String(answersTo(text, budget))).toBe(expected);
});

test("a counterexample is the smallest, and is one when it is run", () => {
  const [{ counterexample }] = settled(`${LISTS}back[x] ≡ x when proper[x]`);
  expect(counterexample.bindings.x).toMatch(/^\(\w+ \w+\)$/);
  expect(answers(`${LISTS}x = ${counterexample.bindings.x}\nequal[back[x]; x]`)).toEqual(["F"]);
});

test("every law of false.mx fails, the second first on a list of 61", () => {
  const all = settled(corpus("false.mx"));
  expect(all.map(({ answer }) => answer)).toEqual(Array(20).fill("fails"));
  expect(all[1].counterexample.bindings.x.split(" ")).toHaveLength(61);
});

test.each([
  ["textbook", 100],
  ["sorts", 14],
  ["gordon", 14],
  ["q-lambda", 2],
])("every certificate of %s replays", (name, least) => {
  const text = corpus(`${name}.json`);
  const replayed = answersTo(corpus(`${name}.mx`), { replay: { name, text } }).filter((answer) => answer === "holds");
  expect(replayed).toHaveLength(JSON.parse(text).laws.length);
  expect(replayed.length).toBeGreaterThanOrEqual(least);
});

test.each(["strict", "lenient"])("in %s, it invents a lemma and a generalisation, and says so", (dialect) => {
  for (const law of ["back[back[x]] ≡ x when proper[x]", "onto[x; NIL] ≡ back[x] when proper[x]"]) {
    const [{ answer, outline }] = settled(LISTS + law, { dialect });
    expect([answer, outline[1].text]).toEqual(["holds", expect.stringMatching(/^Lemma 1: .* ≡ /)]);
  }
});

test("int under other names is int", () => {
  const renamed = readFileSync("corpus/interpreters/int.mx", "utf8").replace(
    /\b(apply|eval|evcon|evlis|pairlis|assoc)\[/g,
    "my-$1[",
  );
  expect(answersTo(`${renamed}my-eval[e; a] ≡ eval[e; a]`, { work: 60 })).toEqual(["holds"]);
});

test("an interpreter is proved right about each function, or refuted", () => {
  expect(answersTo(LISTS, { interpreter: readFileSync("corpus/interpreters/int.mx", "utf8") })).toEqual(
    Array(4).fill("holds"),
  );
  expect(String(answersTo(LISTS, { interpreter: FAULTY["cons swaps its arguments"] }))).toBe("holds,fails,fails,fails");
});

test("check gives each answer its verdict, and run passes over laws", () => {
  const text = "loop[x] = loop[x]\ncar[x] ⊑ car[x]\ncar[(A)]\ncar[x] ≡ x\nloop[x] ≡ x";
  expect(records(text, { timeout: 1 }).map(({ verdict }) => verdict)).toEqual([
    "agree",
    "agree",
    "disagree",
    "inconclusive",
  ]);
  expect(answers(text)).toEqual(["A"]);
});

test("a law survives translation, and its words are still names and atoms", () => {
  const s = translation("car[x] << x\n  when atom[x]\ncdr[x]==y");
  expect(s).toBe("(⊑ (CAR X) X (ATOM X))\n(≡ (CDR X) Y)");
  expect(translation(s)).toBe("car[x] ⊑ x when atom[x]\ncdr[x] ≡ y");
  expect(answers("when = <<\nwhen\ncons[==; when]\n<<")).toEqual(["<<", "(== . <<)", "<<"]);
});
