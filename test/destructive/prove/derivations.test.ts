import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/core/text/diagnostic.js";
import { loadDestructive } from "../../../src/destructive/jobs/load.js";
import { call } from "../../../src/destructive/syntax/tree.js";
import { readItems } from "../../../src/destructive/translate/program.js";
import { packageFile } from "../../../src/host/package.js";
import { evalquote, newFolder } from "../../support/command.js";
import { Dice } from "../pairs.js";
import { mutated, refutation, runOf } from "./oracle.js";

const CORPUS = packageFile("corpus/laws/derivations.dl").text;
const [DOMAINS, ...DERIVATIONS] = CORPUS.split(/^(?=# (?:7\.\d|Exercise))/m);

const answersTo = (text: string, seconds = 60) =>
  loadDestructive({ files: [{ name: "d.dl", text }], expressions: [] }).subjects.map((subject) =>
    subject.settle({ fuel: 100_000, seconds, megabytes: Infinity }),
  );

const LENGTH = "size(u) <- if(u, add1(size(cdr(u))), 0)\nderive size\n";

describe("derivations", () => {
  test("the book's two and its exercise pass, are stored and verify, and later forms run the derived program", () => {
    const cwd = newFolder();
    writeFileSync(join(cwd, "d.dl"), `${CORPUS}\nrev2(list(A, B), NIL)\n`);
    const { json, status } = evalquote(["check", "--json", "--timeout", "60", "d.dl"], { cwd });
    expect(json.map(({ verdict, runs }) => `${verdict} ${runs[0].value}`)).toEqual([
      ...Array(4).fill("agree HOLDS"),
      "agree (B A)",
    ]);
    expect(status).toBe(0);
    const verified = evalquote(["corpus", "verify", "--timeout", "60"], { cwd });
    expect([verified.status, verified.stderr]).toEqual([0, ""]);
  }, 120_000);

  test("each step shows the program, with what it changed", () => {
    const { outline } = answersTo(DERIVATIONS[0]).at(-1);
    expect(outline).toHaveLength(12);
    const changes = outline.at(-2).parts.map(({ text, change }) => text.slice(...change));
    expect(changes).toEqual(["", "", "rev2"]);
  });

  test("a function may have the name of an operation on bits", () => {
    const text = "f(a) <- car(cons(a, a))\nderive f\nstep abstract\n m(a) <- cons(a, a)\n f(a) <- car(m(a))\nend";
    expect(answersTo(text).map(({ answer }) => answer)).toEqual(["holds"]);
  });

  test("a write across a call is refused, with a memory in which the list is the cell that is written", () => {
    const [{ answer, outline, counterexample }] = answersTo(DOMAINS + DERIVATIONS[1].replace(/^ +when .*/m, ""));
    expect([answer, outline[0].text]).toEqual(["fails", expect.stringMatching(/^Step 3, simplify, is refused/)]);
    expect(counterexample.bindings).toMatchObject({ u: expect.stringMatching(/^#1=/), tail: "#1#" });
  });

  test.each([
    ["folding", `${LENGTH}step simplify\n size(u) <- size(u)\nend`, /^Step 1, simplify/],
    [
      "unfolding as a simplification",
      `${LENGTH}step simplify\n size(u) <- if(u, add1(if(cdr(u), add1(size(cddr(u))), 0)), 0)\nend`,
      /^Step 1, simplify/,
    ],
    ["an equation applied backwards", `${LENGTH}step apply size(u)\n size(u) <- size(u)\nend`, /^Step 1, apply/],
    [
      "folding by a lemma",
      "size(u) <- if(u, add1(size(cdr(u))), 0)\nsize(u) ≃ if(u, add1(size(cdr(u))), 0)\nderive size\nstep simplify\n size(u) <- size(u)\nend",
      /^Step 1, simplify/,
    ],
    [
      "merged allocations",
      "g(a) <- cons(cons(a, a), cons(a, a))\nderive g\nstep abstract\n h(b) <- cons(b, b)\n g(a) <- h(cons(a, a))\nend",
      /^Step 1, abstract, is refused/,
    ],
    [
      "a hole that is not strict",
      `${LENGTH}step compose size(u)\n if(v, size(u), 0) <- if(v, if(u, add1(size(cdr(u))), 0), 0)\nend`,
      /the hole must be strict/,
    ],
    ["a frozen function's equation", `id(u) <- u\n${LENGTH}step compose id(u)\n add1(id(u)) <- add1(u)\nend`, /frozen/],
    ["a change to a frozen function", `id(u) <- u\n${LENGTH}step simplify\n id(u) <- u\nend`, /only the main function/],
    [
      "a when about bits that nothing shows",
      "g(a) <- and(a, car(a))\nderive g\nstep abstract\n h(a) <- car(a) when eq(m(a), 0)\n g(a) <- and(a, h(a))\nend",
      /^Step 1, abstract/,
    ],
    [
      "a new function that takes over a built-in name",
      "g(a) <- cadr(a)\nderive g\nstep abstract\n cadr(a) <- car(a)\nend",
      /cadr is in use/,
    ],
    [
      "dropping a main function that has an operation's name",
      "f(a) <- car(a)\nderive f\nstep drop f(a)\nend",
      /may not be dropped/,
    ],
    ["dropping the main function", `${LENGTH}step drop size(u)\nend`, /main function may not be dropped/],
    [
      "an expression procedure at the end",
      `${LENGTH}step compose size(u)\n sub1(size(u)) <- sub1(if(u, add1(size(cdr(u))), 0))\nend`,
      /remains at the end/,
    ],
    ["print", "g(a) <- print(a)\nderive g\nstep simplify\n g(a) <- print(a)\nend", /read and print/],
  ])("refuses %s", (_, text, reason) => {
    const { answer, outline } = answersTo(text).at(-1);
    expect(answer).not.toBe("holds");
    expect(outline[0].text).toMatch(reason);
  });

  test("no mutant passes its steps and changes what the function does", () => {
    const groups = [
      "car cdr",
      "u v NIL",
      "tail head next first rest",
      "rplacd rplaca cons",
      "if ifn",
      "rev1 rev2 append",
      "rev0 reverse",
    ];
    const dice = new Dice(Number(process.env.SEED ?? 7));
    const answers = [];
    for (let i = 0; i < Number(process.env.MUTANTS ?? 30); i++) {
      // The same change in all that follows some point, so that later steps agree with the one that is spoilt.
      const lines = dice
        .pick(DERIVATIONS)
        .replace(/^#.*\n/gm, "")
        .split("\n");
      const from = dice.below(lines.length);
      const [part] = dice.pick([
        ...lines
          .slice(from)
          .join("\n")
          .matchAll(/[\w:]+\((?:[^()]|\([^()]*\))*\)/g),
        ["car(u)"],
      ]);
      if (!groups.some((group) => group.split(" ").some((word) => part.split(/[^\w:]+/).includes(word)))) continue;
      const text = [
        DOMAINS,
        ...lines.slice(0, from),
        lines
          .slice(from)
          .join("\n")
          .replaceAll(part, mutated(part, groups, dice)),
      ].join("\n");
      try {
        const { answer, outline } = answersTo(text, 1).at(-1);
        answers.push(answer);
        expect(outline[0].text, text).not.toMatch(/^Every step passes/);
        if (answer !== "holds") continue;
        const { stages, definitions, items } = readItems([{ name: "d.dl", text }]);
        const { name } = items.find(({ kind }) => kind === "derivation");
        const { params } = definitions.get(name);
        const [start, end] = [stages[0].definitions, definitions].map((each) => runOf(call(name, params), each));
        expect(
          refutation(
            params.map((param) => param.name),
            "strong",
            start,
            end,
          ),
          text,
        ).toBeUndefined();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    if (process.env.MUTANTS) console.log(answers.length, answers.filter((answer) => answer === "holds").length);
    expect(answers).toContain("holds");
    expect(answers).toContain("fails");
  }, 600_000);
});
