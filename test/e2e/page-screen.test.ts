// The playground as one screen, and the stepper framed in someone's notes.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import express from "express";
import { afterAll, expect } from "vitest";
import { serve } from "../corpus/stores.js";
import { evalquote, newFolder } from "../support/command.js";
import { address, eventually, open, retype, settled, tabTo, test, text, texts } from "./page-browser.js";

const server = await serve(newFolder());
const folder = newFolder();
evalquote(["site", folder, "--corpus", newFolder()]);
const listeners = [0, 1].map(() => express().use(express.static(folder)).listen(0, "127.0.0.1"));
await Promise.all(listeners.map((listener) => new Promise((ready) => listener.once("listening", ready))));
afterAll(() => {
  for (const listener of listeners) listener.close();
});
const [site, notes] = listeners.map((listener) => `http://127.0.0.1:${listener.address().port}/`);
const onDisk = `${pathToFileURL(folder)}/`;

const button = (page, name) => page.getByRole("button", { name, exact: true });
const editor = (page) => page.getByRole("textbox", { name: "Program" });
const level = (page) => eventually(() => page.getByLabel("Level", { exact: true }).inputValue());

test("one press of Step shows eval stepping on one screen, which passes axe in both schemes", async () => {
  const page = await open({ base: onDisk }, "index.html");
  await tabTo(page, button(page, "Step"));
  await page.keyboard.press("Enter");
  await text(page.locator(".raised")).toContain("level 1");
  await level(page).toBe("1");
  await text(page.locator(".program-pane .lit")).toBe("ff[((A B) C)]");
  await eventually(() => page.locator(".eval-pane .lit").count()).toBeGreaterThan(0);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(800);
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
  }
  await page.locator(".eval-pane .cm-line", { hasText: "cdr[assoc[e; a]]" }).click({ position: { x: 180, y: 8 } });
  await text(page.locator(".eval-pane .lit")).toContain("cdr[assoc[e; a]]");
  await editor(page).press("Space");
  await texts(page.locator(".editor .lit")).toEqual([]);
});

test("one click leads from the list of results to eval stepping", async () => {
  const page = await open(server, "/");
  await page.getByRole("link", { name: "Watch eval run" }).click();
  await eventually(() => page.locator(".eval-pane .lit").count()).toBeGreaterThan(0);
});

test.each(["lenient", "extended"])("the clause that is lit is in the %s dialect's own eval", async (dialect) => {
  const page = await open(server, `/playground?dialect=${dialect}&source=${encodeURIComponent("car[(A)]")}&step`);
  await text(page.locator(".program-pane .lit")).toBe("car[(A)]");
  await page.getByRole("textbox", { name: "Interpreter's text" }).press("ControlOrMeta+Home");
  await page.locator(".eval-pane .cm-line", { hasText: "eq[fn; CAR]" }).click({ position: { x: 180, y: 8 } });
  await text(page.locator(".eval-pane .lit")).toBe("eq[fn; CAR] → caar[x]");
});

test("choosing an eval raises the level, and the way to a trace keeps it", async () => {
  const page = await open(server, "/playground");
  await page.getByLabel("Interpreter", { exact: true }).selectOption("int.mx");
  await level(page).toBe("1");
  await page.getByRole("link", { name: "Trace the last form" }).click();
  await address(page).toBe("/playground/trace?level=1");
});

test.each([
  ["pure", "f[x] = x"],
  ["destructive", "f(x) <- x"],
])("in %s Lisp a text with no form has fewer controls, and Prove offers a law that holds", async (language, source) => {
  const page = await open(server, "/playground", { refusals: [400] });
  await page.getByLabel("Language").selectOption(language);
  await retype(editor(page), source);
  await texts(page.locator(".choices .actions > *")).toEqual(["Run", "Check", "Prove", "Share"]);
  await button(page, "Prove").click();
  await button(page, "Add this law").click();
  await button(page, "Prove").click();
  await texts(page.locator(".law > summary strong")).toEqual(["holds"]);
});

test.each([
  ["another origin", site, notes],
  ["a file", onDisk, onDisk],
])("notes in %s can frame a site's stepper", async (_, framed, framing) => {
  const link = `${framed}index.html#source=${encodeURIComponent("car[(A B)]")}&embed`;
  writeFileSync(
    join(folder, "notes.html"),
    `<!doctype html><link rel="icon" href="data:,"><iframe width="900" height="600" src="${link}"></iframe>`,
  );
  const page = await open({ base: framed }, "index.html");
  await settled(page);
  await open({ base: framing }, "notes.html");
  const frame = page.frameLocator("iframe");
  await text(frame.locator(".program-pane .lit")).toBe("car[(A B)]");
  expect(await frame.locator(".masthead, .choices").count()).toBe(0);
  await retype(editor(frame), "cdr[(A B)]");
  await button(frame, "Step").click();
  await text(frame.locator(".program-pane .lit")).toBe("cdr[(A B)]");
});
