// The playground.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { serve } from "../corpus/stores.js";
import { newFolder, ROOT } from "../support/command.js";
import { address, open, retype, tabTo, test, text, texts } from "./page-browser.js";

const server = await serve(newFolder());

const editor = (page) => page.getByRole("textbox", { name: "Program" });
const choose = (page, label, option) => page.getByLabel(label, { exact: true }).selectOption(option);
const check = (page) => page.getByRole("button", { name: "Check" }).click();

async function playground(source, options) {
  const page = await open(server, "/playground", options);
  await retype(editor(page), source);
  return page;
}

test("a mistake is marked in place while typing, and mending it brings the translation", async () => {
  const page = await open(server, "/playground");
  await tabTo(page, editor(page));
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("car[(A B)");
  await texts(page.locator(".cm-lintRange-error")).toEqual(["["]);
  await text(page.locator(".diagnostic")).toContain("line 1, column 4");
  await texts(page.locator(".cm-matchingBracket")).toEqual(["(", ")"]);
  await page.keyboard.type("]");
  await text(page.locator(".translation")).toBe("(CAR (QUOTE (A B)))");
  await texts(page.locator(".cm-lintRange")).toEqual([]);
  await page.keyboard.press("Tab");
  await text(page.locator(":focus")).toBe("As S-expressions");
  await page.keyboard.press("Tab");
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe("Translation");
});

test("S-expressions are translated the other way", async () => {
  await text((await playground("(CDR '(A B))")).locator(".translation")).toBe("cdr[(A B)]");
});

test("Check stores; the verdict outlives Back, but not an edit", async () => {
  const page = await playground("cons[KEPT; NIL]");
  await choose(page, "Level", "2");
  await check(page);
  await texts(page.locator(".records .gives")).toEqual(["(KEPT)"]);
  const { items } = (await server.ask("/api/results?q=KEPT")).body;
  expect(items).toMatchObject([{ verdict: "agree" }]);
  expect(items[0].runs.at(-1).level).toBe(2);
  await page.locator(".records a").click();
  await address(page).toBe(`/results/${items[0].id}`);
  await page.goBack();
  await texts(page.locator(".records .gives")).toEqual(["(KEPT)"]);
  await editor(page).press("Space");
  await texts(page.locator(".records")).toEqual([]);
});

test("the dialect decides whether car of NIL has a value", async () => {
  const page = await playground("car[NIL]");
  await check(page);
  await texts(page.locator(".records .gives")).toEqual(["⊥ undefined"]);
  await choose(page, "Dialect", "lenient");
  await check(page);
  await texts(page.locator(".records .gives")).toEqual(["NIL"]);
});

test("an edited interpreter is what level 1 runs, and it comes back with the result", async () => {
  const page = await playground("car[(RIGHT)]");
  const interpreter = page.getByRole("textbox", { name: "Interpreter's text" });
  await choose(page, "Interpreter", "int.mx");
  await text(interpreter).toContain("apply[fn; x; a]");
  await retype(interpreter, "eval[e; a] = WRONG");
  await check(page);
  await page.locator(".records a").click();
  await text(page.locator(".differs")).toMatch(/^compiled ?1differs WRONG/);
  await page.getByRole("link", { name: "Open in the playground" }).click();
  await text(interpreter).toBe("eval[e; a] = WRONG");
});

test("an example has its own URL, and opening it loses nothing of one's own text", async () => {
  const page = await playground("car[(MINE)]");
  await choose(page, "Example", "The first atom");
  await address(page).toBe("/playground?example=ff.mx");
  await text(editor(page)).toContain(readFileSync(join(ROOT, "corpus/programs/ff.mx"), "utf8").split("\n")[0]);
  await page.goBack();
  await text(editor(page)).toBe("car[(MINE)]");
  await page.reload();
  await text(editor(page)).toBe("car[(MINE)]");
});

test("the last form can be traced without being stored", async () => {
  const page = await playground("car[(FIRST)]\ncar[(TRACED)]");
  await page.getByRole("link", { name: "Trace the last form" }).click();
  await texts(page.locator("h1")).toEqual(["Trace of car[(TRACED)]"]);
  expect((await server.ask("/api/results?q=TRACED")).body.total).toBe(0);
});

test("Check says what is wrong with a bad program, and with one that has no form", async () => {
  const page = await playground("car[(A B]", { refusals: [400] });
  await check(page);
  await text(page.getByRole("alert")).toMatch(/^error .*line 1, column /);
  await retype(editor(page), "f[x] = x");
  await check(page);
  await text(page.locator(".verdicts")).toContain("There is no form yet");
});

test("a long check can be stopped, and the next one is answered", async () => {
  const page = await playground(`loop[x] = loop[x]\n${"loop[A]\n".repeat(200)}`);
  await check(page);
  await page.getByRole("button", { name: "Stop" }).click();
  await text(page.locator(".verdicts")).toBe("");
  await retype(editor(page), "car[(NEXT)]");
  await check(page);
  await texts(page.locator(".records .gives")).toEqual(["NEXT"]);
});

test.each(["car(A B)", "cons[A; B"])("the mistake in %s is shown once after Ctrl+Enter", async (source) => {
  const page = await playground(source, { refusals: [400] });
  await editor(page).press("ControlOrMeta+Enter");
  await text(page.locator(".verdicts")).toContain("Nothing was run");
  await texts(page.locator(".diagnostic")).toEqual([expect.stringContaining("line 1, column ")]);
});

test("a text that another dialect reads offers to switch to it, and then works", async () => {
  const page = await playground("f[n] = n + 1\nf[41]");
  await text(page.locator(".diagnostic")).toContain("choose extended under Dialect");
  await page.getByRole("button", { name: "Switch to extended" }).click();
  await text(page.locator(".translation")).toContain("(PLUS N (QUOTE 1))");
  await check(page);
  await texts(page.locator(".records .gives")).toEqual(["42"]);
});

test.each(["Run", "Check"])("%s warns of a value that Scheme would not give", async (name) => {
  const page = await playground("; dialect: extended\n(null? #f)");
  await page.getByRole("button", { name, exact: true }).click();
  await text(page.locator(".diagnostic.warning")).toContain("in Scheme null? of #f is #f");
});
