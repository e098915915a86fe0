import { expect, test } from "vitest";
import { bundledIn } from "../../src/core/bundled.js";
import { examples } from "../../src/host/package.js";
import { interpreterLabel, listExamples } from "../../web/menus.js";

test("every example has a group and a place of its own, and ff comes first", () => {
  const listed = listExamples(examples());
  expect(listed[0]?.file).toBe("ff.mx");
  expect(listed.filter(({ group }) => group === "Others")).toEqual([]);
  expect(new Set(listed.map(({ groupRank, rank }) => `${groupRank}.${rank}`)).size).toBe(listed.length);
});

test("the menu says which interpreters are wrong on purpose", () => {
  const labels = bundledIn("interpreters/").map(interpreterLabel);
  expect(labels.filter((label) => label.includes("wrong"))).toEqual([
    "manual.mx (wrong on purpose)",
    "mccarthy-1960.mx (wrong on purpose)",
  ]);
});
