import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyseText } from "../../src/experiments/editing/analysis.js";

/** The programs that show a mistake on purpose, with the text of each. */
const MEANT = {
  // This function has more parameters than apply passes one by one, since the ninth is how apply passes the rest.
  "library-extended.mx": [expect.stringMatching(/^λ\[\[x1; .* x8; all\]/)],
  "programs/arguments.mx": ["C", "(B)", "car[C]", "λ[[x; x]; x]"],
  "programs/lenient.mx": ["tail-from[Z; (A B C)] ∨ NOT-FOUND", "stranger", "missing"],
  "programs/naive-semantics.mx": ["NIL"],
  "programs/undefined.mx": ["cons[A]", "λ[[x; y]; x][A]", "stranger", "missing"],
};

const files = readdirSync("corpus", { recursive: true }).filter((name) => /\.(?:mx|dl|lisp|scm|deck)$/.test(name));

test.each(files)("corpus/%s is marked only where it means to make a mistake", (name) => {
  const text = readFileSync(`corpus/${name}`, "utf8");
  const analyses = [];
  analyseText({ file: { name, text } }, { emit: (analysis) => analyses.push(analysis) });
  const [{ marks, items }] = analyses;
  expect(items).not.toEqual([]);
  expect(marks.map(({ start, end }) => text.slice(start, end))).toEqual(MEANT[name] ?? []);
});
