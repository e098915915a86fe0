// DOT and LaTeX, given to the programs that they are for. A test is skipped where its program is missing.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { examples } from "../../src/host/package.js";
import { evalquote, newFolder, ROOT } from "../support/command.js";
import { translation } from "../support/experiments.js";

const lacks = (program) => spawnSync(program, ["--version"], { input: "" }).error !== undefined;
const program = (name) => join(ROOT, "corpus/programs", name);
const DESTRUCTIVE = ["--language", "destructive"];
const LONG = "A".repeat(17_000);

describe.skipIf(lacks("dot"))("Graphviz (needs dot)", () => {
  function expectDrawn(args, pictures) {
    const input = evalquote(["run", ...args, "--to", "dot"]).stdout;
    const { status, stdout, stderr } = spawnSync("dot", ["-Tsvg"], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout.match(/<svg /g)).toEqual(pictures ? Array(pictures).fill("<svg ") : expect.any(Array));
  }

  test.each(examples().map(({ name }) => name))("draws %s", (name) => expectDrawn([join(ROOT, name)]));

  test.each([
    ["forms with no value", ["-e", "car[A]", "-e", "label[f; f][A]", "-e", "(A)", "--fuel", "9"], 3],
    ["long atoms", ["-e", LONG, "-e", `cons[${LONG}; (${"&".repeat(17_000)})]`], 2],
    ["a long atom that is printed", [...DESTRUCTIVE, "-e", `(print '(${LONG}))`], 1],
  ])("draws %s, a picture for each form", (_, args, pictures) => expectDrawn(args, pictures));
});

describe.skipIf(lacks("pdflatex"))("pdfLaTeX (needs pdflatex)", () => {
  /** Sets the text in an article, where nothing may stick out or be left out, and gives the number of pages. */
  function pagesOf(body, size = "10pt") {
    const cwd = newFolder();
    const preamble = `\\documentclass[${size}]{article}\\usepackage{amsmath}`;
    writeFileSync(join(cwd, "a.tex"), `${preamble}\\tracinglostchars=2\\begin{document}\n${body}\n\\end{document}\n`);
    const options = { cwd, encoding: "utf8", timeout: 100_000 };
    const { status, stdout } = spawnSync("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "a.tex"], options);
    expect([stdout.match(/^(?:!|Overfull|Missing character).*/gm), status]).toEqual([null, 0]);
    return Number(/\((\d+) pages?/.exec(stdout)[1]);
  }
  const latex = (...args) => evalquote([...args, "--to", "latex"]);

  test.each(["10pt", "12pt"])("sets the bundled programs within the page at %s", (size) => {
    const texts = examples()
      .filter(({ name }) => !name.endsWith("self-modifying.dl")) // macros have no M-expressions
      .map(({ name, text }) =>
        translation(text, { to: "latex", language: name.endsWith(".dl") ? "destructive" : "pure" }),
      );
    expect(pagesOf(texts.join("\n"), size)).toBeGreaterThan(10);
  });

  test.each([
    ["ff.mx", [program("ff.mx")]],
    ["a derivation", [program("ff.mx"), "--engine", "clocked"]],
    ["a reduction", [program("reverse.dl"), "--length", "40"]],
    ["the interpreter, unfolded", ["-e", "car[(A)]", "--level", "1", "--full", "--length", "12"]],
    ["a deep recursion", ["-e", `append[(${"A ".repeat(25)}); (B)]`, "--engine", "clocked"]],
    ["a long atom", ["-e", `car[(${LONG})]`, "--full"]],
  ])("a trace of %s fits the width, and breaks across pages", (_, args) => {
    expect(pagesOf(latex("trace", ...args).stdout)).toBeGreaterThan(1);
  });

  test.each([
    ["translate", "-e", "f[α] = cons[α; (∧ P)]"],
    ["translate", "-e", "größe[é] = (ÄÑÇ ΑΒΓ ≤ ∀ $ _)"],
    ["trace", "-e", "λ[[ω]; ω][(Ω ∨ É)]"],
    ["translate", ...DESTRUCTIVE, "-e", "cons('α, '(∧ Ü))"],
  ])("sets Greek, signs and accents, without a warning: %s %s %s", (...args) => {
    const { stdout, stderr } = latex(...args);
    expect([stderr, pagesOf(stdout)]).toEqual(["", 1]);
  });

  test.each([
    ["translate", "-e", "cons[(Ж Ж); (中)]"],
    ["trace", "-e", "cons[(Ж Ж); (中)]"],
    ["translate", ...DESTRUCTIVE, "-e", "cons('(Ж Ж), '(中))"],
    ["trace", ...DESTRUCTIVE, "-e", "cons('(Ж Ж), '(中))"],
  ])("sets the code of a character that it lacks, with one warning: %s %s %s", (...args) => {
    const { stdout, stderr } = latex(...args);
    expect(stderr.match(/warning: .*/g)).toEqual([
      expect.stringMatching(/Ж.*U\+0416/),
      expect.stringMatching(/中.*U\+4E2D/),
    ]);
    expect(pagesOf(stdout)).toBe(1);
  });
});
