// The texts that the playground puts in its editors.
import { expect, test } from "vitest";
import { bundledIn } from "../../src/core/bundled.js";
import { examples } from "../../src/host/package.js";
import { exampleText } from "../../web/menus.js";
import { evalOf } from "../../web/playground/shown-eval.js";
import { runs } from "../support/experiments.js";

const bundled = { programs: [], interpreters: bundledIn("interpreters/") };

test.each(["strict", "lenient", "funarg", "lenient,funarg", "extended"])(
  "the eval that is shown for the %s dialect is whole, and takes the steps of the real one",
  (dialect) => {
    const source = "second[x] = [atom[x] → x; T → car[cdr[x]]]\nsecond[(A B)]";
    const shown = evalOf({ source, language: "pure", dialect }, bundled);
    const real = runs(source, { dialect, level: 1 });
    expect(real).toMatchObject([{ value: "B" }]);
    expect(runs(source, { dialect, level: 1, interpreter: shown })).toEqual(real);
    const alone = shown.replace(/^# extends:.*/m, "");
    expect(runs(source, { dialect, level: 1, interpreter: alone, borrow: false })).toMatchObject([{ value: "B" }]);
  },
);

test("a user's own eval is shown as it was typed", () => {
  const interpreter = "# extends: int\nnull[x] = F\n";
  expect(evalOf({ source: "A", language: "pure", interpreter }, bundled)).toBe(interpreter);
});

test("an example loses its last line, which is for the menu, and nothing else", () => {
  for (const example of examples()) {
    const text = exampleText(example);
    expect(example.text.startsWith(text)).toBe(true);
    expect(example.text.slice(text.length).trim()).toMatch(/^[#;] example [^\n]*$/);
  }
});
