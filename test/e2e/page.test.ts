// What holds of every view of the page.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { expect, test as withoutBrowser } from "vitest";
import { FF, fixture, serve } from "../corpus/stores.js";
import { newFolder, ROOT } from "../support/command.js";
import { address, eventually, open, retype, settled, tabTo, test, text, texts, visit } from "./page-browser.js";

const [server, empty] = await Promise.all([serve(fixture()), serve(newFolder())]);
const stored = async (source) => (await server.check(source)).body.items[0].id;
const LONG = await stored(`cdr[(A ${"W".repeat(7000)})] = A`);
const EXPLAINED = (await server.ask("/api/results?verdict=explained")).body.items[0].id;
const storedDestructive = async (source) =>
  (await server.ask("/api/check", { method: "POST", body: JSON.stringify({ source, name: "a.dl" }) })).body.items[0].id;
const RING = await storedDestructive("rplaca('#1=(A B C D E F . #1#), '(G))");

withoutBrowser("all the files of the page are under 200 KB compressed", () => {
  const folder = join(ROOT, "dist/web");
  const files = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  const sizes = files.filter((file) => statSync(file).isFile()).map((file) => gzipSync(readFileSync(file)).length);
  expect(files).toContain(join(folder, "assets/main.js"));
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(200_000);
});

async function mistype(page) {
  await page.getByLabel("Interpreter", { exact: true }).selectOption("int.mx");
  await retype(page.getByRole("textbox", { name: "Program" }), "# a comment\nf[x] = [x -> A; T -> car[x]");
  await page.locator(".cm-lintRange").waitFor();
}

test.each([
  ["the results", server, "/"],
  ["an empty store", empty, "/"],
  ["a result whose runs differ", server, `/results/${EXPLAINED}`, (page) => page.locator("pre span").first().hover()],
  ["a very long value", server, `/results/${LONG}`, (page) => page.getByText("Show all").last().click()],
  ["a missing result", server, "/results/ffff", undefined, [404]],
  ["a trace", server, `/results/${FF}/trace?step=14`],
  ["a call tree", server, `/results/${FF}/trace?view=calls&level=1`],
  ["a profile", server, `/results/${FF}/trace?view=profile&level=1`],
  ["the playground with a mistake", server, "/playground", mistype],
  ["a value's diagram", server, `/results/${RING}`, (page) => page.getByText("As text").click()],
  ["a trace with its memory", server, `/results/${RING}/trace?step=3`, (page) => page.locator(".diagram").waitFor()],
  ["an eval's faults", server, "/grade", (page) => page.getByRole("button", { name: "Grade" }).click()],
  ["a counterexample", server, "/equiv", (page) => page.locator(".diagram").last().waitFor()],
])("the view of %s fits and passes axe, wide and light, then narrow and dark", async (_, at, path, act, refusals) => {
  const page = await open(at, path, { refusals });
  await act?.(page);
  await settled(page);
  await page.evaluate(axe.source);
  const papers = new Set();
  for (const [width, colorScheme] of [
    [1280, "light"],
    [360, "dark"],
  ]) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"], preload: false }));
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      colorScheme,
    ).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    papers.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  }
  expect(papers.size).toBe(2);
});

test("the keyboard alone leads from the list to a trace, and Back retraces the way", async () => {
  const page = await open(server, "/");
  const follow = async (name) => {
    await tabTo(page, page.getByRole("link", { name, exact: true }));
    await page.keyboard.press("Enter");
  };
  await follow("ff[((A B) C)]");
  await address(page).toBe(`/results/${FF}`);
  await follow("Trace");
  await settled(page);
  await page.keyboard.press("ArrowRight");
  await address(page).toBe(`/results/${FF}/trace?step=2`);
  await page.goBack();
  await eventually(() => page.title()).toBe("ff[((A B) C)] · evalquote");
  await page.goBack();
  await texts(page.locator("h1")).toEqual(["Results"]);
  await page.goForward();
  await texts(page.locator("h1")).toEqual(["ff[((A B) C)]"]);
});

test("after a level is chosen, the arrows and End step through the trace and leave the level alone", async () => {
  const page = await open(server, `/results/${FF}/trace`);
  await settled(page);
  await page.getByLabel("Level").press("ArrowDown");
  await address(page).toBe(`/results/${FF}/trace?level=1`);
  await settled(page);
  await page.keyboard.press("ArrowRight");
  await address(page).toBe(`/results/${FF}/trace?level=1&step=2`);
  await page.keyboard.press("End");
  await address(page).toMatch(/\?level=1&step=\d{3,}$/);
});

test("markup in a program, its name or a search is shown as text in every view", async () => {
  const markup = "<I>A</I>&LT";
  const source = `# ${markup}\ncar[(${markup})] = B`;
  const { body } = await server.ask("/api/check", {
    method: "POST",
    body: JSON.stringify({ source, name: "<i>name" }),
  });
  const [{ id }] = body.items;
  const page = await open(server, `/?q=${encodeURIComponent(markup)}`);
  const showsMarkup = async (selector) => {
    await text(page.locator(selector)).toContain(markup);
    expect(await page.locator("i").count()).toBe(0);
  };
  await showsMarkup(".records .gives");
  await texts(page.locator(".records .program")).toEqual(["<i>name"]);
  await visit(page, `/results/${id}`);
  for (const selector of ["h1", ".explanation", ".pair pre", ".runs"]) await showsMarkup(selector);
  await visit(page, `/results/${id}/trace`);
  for (const selector of [".rewrite", ".panels", ".outline"]) await showsMarkup(selector);
  await visit(page, `/playground?result=${id}`);
  for (const selector of [".cm-content", ".translation"]) await showsMarkup(selector);
  await retype(page.getByRole("textbox", { name: "Program" }), `car[ # ${markup}`);
  await showsMarkup(".diagnostic");
});

test("an unknown address offers a way on", async () => {
  const page = await open(server, "/nowhere");
  await texts(page.locator("h1")).toEqual(["Nothing here"]);
  await page.getByRole("link", { name: "playground", exact: true }).click();
  await texts(page.locator("h1")).toEqual(["Playground"]);
});

test("a slow server shows as waiting, and a lost one as an error that can be tried again", async () => {
  const page = await open(server, "/nowhere", { refusals: ["ERR_CONNECTION_REFUSED"] });
  const held = new Promise((hold) => page.route("**/api/results?*", hold, { times: 1 }));
  await page.getByRole("link", { name: "Results", exact: true }).click();
  await texts(page.getByRole("status")).toEqual(["Reading the store…"]);
  await (await held).abort("connectionrefused");
  await text(page.getByRole("alert")).toContain("The server does not answer");
  await page.getByRole("button", { name: "Try again" }).click();
  await texts(page.locator(".records a")).toContain("cadr[(A B)]");
});
