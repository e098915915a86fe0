// Mutates the example programs. For a long run: FUZZ_COUNT=200000 npx vitest run test/syntax/fuzz
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../src/core/text/diagnostic.js";
import { examples, packageFile } from "../../../src/host/package.js";
import { translation } from "../../support/experiments.js";

const COUNT = Number(process.env.FUZZ_COUNT ?? 3000);
const SIGNS = [..."[]();,.·'=~∧∨⊥→λμ#|\"`\\ \n\t\r\0\ud800Aa1+"];
const WORDS = ["->", "#|", "|#", "#'", "label", "quote", "QUOTE", "(COND", "(LAMBDA", "(DEFINE", "NIL", " # expect: "];

/** Runs of a few lines, which are quick to read and often whole items. */
function passages(text: string): string[] {
  const items = text.split(/\n(?=\S)/).filter((item) => !/^[#;]/.test(item));
  return items.map((_, i) => items.slice(i, i + 2).join("\n"));
}

const programs = examples()
  .map(({ name }) => name.slice("corpus/programs/".length))
  .filter((name) => !name.endsWith(".dl"))
  .map((name) => packageFile(`corpus/programs/${name}`).text);
const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom("", "", "", ...SIGNS, ...WORDS));
const mutate = (text: string, [at, cut, piece]: [number, number, string]) =>
  text.slice(0, at % (text.length + 1)) + piece + text.slice((at % (text.length + 1)) + cut);

test.each(["m", "s"])(
  "mutated programs in notation %s give only results and diagnostics",
  (notation) => {
    const texts = programs.flatMap((text) => passages(translation(text, { to: notation })));
    const seen = { results: 0, refusals: 0 };
    const options = fc.record({
      to: fc.constantFrom("s", "m", "latex", "alist"),
      from: fc.constantFrom(notation, notation, undefined, undefined, notation === "s" ? "doublets" : "m"),
      dialect: fc.constantFrom("strict", "lenient,funarg"),
    });
    const originals = fc.constantFrom(...texts, ...programs.flatMap(passages));
    const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
    const property = fc.property(originals, edits, options, (text, changes, chosen) => {
      try {
        translation(changes.reduce(mutate, text), chosen);
        seen.results++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.diagnostics[0]?.place).toBeDefined();
        seen.refusals++;
      }
    });
    fc.assert(property, { seed: 1960, numRuns: COUNT / 2, unbiased: true });
    expect(Math.min(seen.results, seen.refusals)).toBeGreaterThan(COUNT / 50);
  },
  60_000 + 10 * COUNT,
);
