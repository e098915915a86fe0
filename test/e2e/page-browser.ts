// A real browser on the served page. Every test that opens a page also fails on anything that the browser complains of.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Locator, type Page } from "playwright-core";
import { afterAll, test as anyTest, expect, onTestFinished } from "vitest";

const PATIENCE_MS = 20_000;

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);

if (!executablePath) {
  if (process.env.CI) throw new Error("there is no chromium on the PATH, and under CI the browser tests must run");
  process.stderr.write("\n*** BROWSER TESTS SKIPPED: there is no chromium on the PATH. ***\n\n");
}

const browser = executablePath ? await chromium.launch({ executablePath }) : undefined;
afterAll(() => browser?.close());

export const test = anyTest.skipIf(!browser);

// The tests of a file share one tab, since starting another takes longer than most of them do.
const tab = await browser?.newPage({ reducedMotion: "reduce" });
const complaints = [];
const origins = [];
tab?.setDefaultTimeout(PATIENCE_MS);
// A breach of the content security policy is logged as an error too.
tab?.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
tab?.on("pageerror", (error) => complaints.push(error.message));
tab?.on(
  "request",
  (request) => [...origins, "blob:"].some((base) => request.url().startsWith(base)) || complaints.push(request.url()),
);

/** `refusals` are the statuses that the test means to provoke, which the browser logs. */
export async function open({ port, base = `http://127.0.0.1:${port}` }, path, { refusals = [] } = {}): Promise<Page> {
  const isMeant = (line) => refusals.some((status) => new RegExp(`^Failed to load resource: .*${status}`).test(line));
  onTestFinished(async () => {
    await tab.evaluate(() => localStorage.clear());
    expect(complaints.splice(0).filter((line) => !isMeant(line))).toEqual([]);
  });
  origins.push(base);
  await tab.setViewportSize({ width: 1280, height: 800 });
  await visit(tab, path);
  return tab;
}

/** Loads an address afresh, as a bookmark would. */
export const visit = (page: Page, path) => page.goto(origins.at(-1) + path);

/** Selects all of an editor's text, and types over it. */
export async function retype(editor: Locator, source) {
  await editor.press("ControlOrMeta+a");
  await editor.page().keyboard.insertText(source);
}

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS, interval: 20 });

const squeezed = (text) => text.replace(/\s+/g, " ").trim();

/** The text of each element that matches. */
export const texts = (locator: Locator) => eventually(async () => (await locator.allTextContents()).map(squeezed));

/** The text of all that matches, as one. */
export const text = (locator: Locator) => eventually(async () => squeezed((await locator.allTextContents()).join("")));

export const address = (page: Page) => eventually(() => page.url().replace(/^http:\/\/[^/]+/, ""));

export const settled = (page: Page) =>
  eventually(() =>
    page.evaluate(() => document.querySelector("h1") !== null && !document.querySelector(".busy, [aria-busy=true]")),
  ).toBe(true);

/** Presses Tab until the focus is on `target`. */
export async function tabTo(page: Page, target: Locator) {
  for (let presses = 0; presses < 80; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab does not reach ${target}`);
}
