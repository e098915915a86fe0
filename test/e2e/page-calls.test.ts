import { expect } from "vitest";
import { FF, fixture, serve } from "../corpus/stores.js";
import { eventually, open, test, text, texts } from "./page-browser.js";

const server = await serve(fixture());

test("the call tree is stepped and folded by keyboard, and marks the clause and the subexpression", async () => {
  const page = await open(server, `/results/${FF}/trace?view=calls&level=1`);
  const tree = page.getByRole("tree");
  for (let i = 0; i < 9; i++) await tree.press("ArrowDown");
  await text(page.locator("[aria-selected=true]")).toBe("eval[(ATOM X); …] = F");
  await texts(page.locator("mark")).toEqual(["eval[caar[c]; a] → eval[cadar[c]; a]", "atom[x]"]);
  await tree.press("Home");
  await tree.press("ArrowLeft");
  await eventually(() => page.getByRole("treeitem").count()).toBe(1);
});

test("a tree of 100,000 calls has only a screenful of rows", async () => {
  const page = await open(server, `/results/${FF}/trace?view=calls&level=3`);
  await page.getByRole("tree").press("End");
  await text(page.locator(".keys")).toContain("Call 100,000 of 100,000");
  expect(await page.getByRole("treeitem").count()).toBeLessThan(30);
});

test("the profile has a bar for each function", async () => {
  const page = await open(server, `/results/${FF}/trace`);
  await page.getByRole("link", { name: "Profile" }).click();
  await texts(page.locator(".profile tbody :is(th, td)")).toEqual(["ff", "100.0%", "6", "3"]);
});

test("a pasted eval is graded, and each fault is a click from its call tree", async () => {
  const page = await open(server, "/grade");
  await page.getByRole("button", { name: "Grade" }).click();
  await texts(page.locator(".fault strong")).toEqual(["CDR", "LABEL"]);
  await page.getByRole("button", { name: "Show its call tree" }).first().click();
  await text(page.getByRole("treeitem").first()).toContain("eval[(CDR");
});

test("a fault is marked in the editor and shows its wrong call, and the dialect can be chosen", async () => {
  const page = await open(server, "/grade");
  await page.getByLabel("Dialect").selectOption("funarg");
  await page.getByRole("button", { name: "Grade" }).click();
  await text(page.locator(".feedback h2")).toBe("It fails, as funarg LISP");
  await page.getByLabel("Dialect").selectOption("strict");
  await page.getByRole("button", { name: "Grade" }).click();
  await text(page.locator(".feedback h2")).toBe("It fails, as strict LISP");
  await text(page.locator(".cm-line:has(.cm-lintRange-error)").first()).toContain("equal[fn; CDR] → cdr[x]");
  await text(page.locator(".wrong-call").first()).toContain("is given (CDR");
});
