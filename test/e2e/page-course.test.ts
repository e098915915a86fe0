import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { expect } from "vitest";
import { evalquote, newFolder } from "../support/command.js";
import { open, retype, tabTo, test, text, texts } from "./page-browser.js";

test("a learner does a lesson on a site on the disk, and a reload keeps the progress", async () => {
  const folder = newFolder();
  evalquote(["site", folder]);
  const page = await open({ base: `${pathToFileURL(folder)}/` }, "index.html#/learn");
  await page.getByRole("link", { name: /^Data/ }).click();
  const example = page.getByRole("region", { name: "Example 1" });
  await example.getByRole("button", { name: "Run" }).click();
  await texts(example.locator(".gives")).toEqual(["(A . B)", "A", "B", "B"]);

  const answer = page.getByRole("textbox", { name: "Your answer" });
  const reply = page.getByRole("region", { name: "Exercise" }).locator("[aria-live]:not(.cm-announced)");
  await tabTo(page, page.getByRole("button", { name: "Check my answer" }));
  await page.keyboard.press("Enter");
  await text(reply).toContain("expected C, but the value is A");
  await retype(answer, "pick[y] = car[car[y]]");
  await answer.press("ControlOrMeta+Enter");
  await text(reply).toMatch(/^(?!.*playground).*line 1, column 11/);
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    expect(await page.evaluate(async () => (await globalThis.axe.run({ preload: false })).violations)).toEqual([]);
  }
  await retype(answer, "pick[y] = car[cdr[cdr[y]]]");
  await answer.press("ControlOrMeta+Enter");
  await text(reply).toContain("That is right");

  await page.reload();
  await text(answer).toBe("pick[y] = car[cdr[cdr[y]]]");
  await page.getByRole("link", { name: "All lessons" }).click();
  await texts(page.locator("li:has(.lesson-done) a")).toEqual(["Data: atoms, pairs and lists"]);
}, 60_000);
