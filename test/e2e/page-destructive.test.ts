// Destructive Lisp in each view, and the view of equivalence.
import { expect } from "vitest";
import { serve } from "../corpus/stores.js";
import { newFolder } from "../support/command.js";
import { address, open, retype, test, text, texts } from "./page-browser.js";

const server = await serve(newFolder());

const stored = async (source) =>
  (await server.ask("/api/check", { method: "POST", body: JSON.stringify({ source, name: "a.dl" }) })).body.items.at(-1)
    .id;
const editor = (page, name) => page.getByRole("textbox", { name, exact: true });
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();
const answers = (page) => texts(page.locator(".relations .badge"));

test("a cycle goes from the playground to its picture, and its trace marks the pointer that closes it", async () => {
  const page = await open(server, "/playground");
  await page.getByLabel("Language").selectOption("destructive");
  await texts(page.getByLabel("Interpreter", { exact: true }).locator("option")).toEqual(["Mason's eval", "eval.dl"]);
  expect(await page.getByLabel("Dialect").count()).toBe(0);
  await retype(editor(page, "Program"), "# a ring (\nlet{c <- cons(<I>, NIL)} rplacd(c, c) = #1=(<I> . #1#)");
  await texts(page.locator(".cm-content .comment")).toEqual(["# a ring ("]);
  await texts(page.locator(".cm-matchingBracket")).toEqual(["(", ")"]);
  await text(page.locator(".translation")).toContain("(RPLACD C C)");
  await page.getByRole("button", { name: "Check" }).click();
  await page.locator(".records a").click();
  await texts(page.locator(".diagram text")).toEqual(["value", "c1", "<I>"]);
  await text(page.locator(".picture pre")).toBe("value = c1 c1 = (<I> . c1)");
  await follow(page, "Trace");
  await text(page.locator(".picture pre")).toBe("c1 = (<I> . NIL)");
  await page.keyboard.press("End");
  await texts(page.locator(".outline li:last-child code")).toEqual(["rplacd(c1, c1)", "c1"]);
  await text(page.locator(".picture pre")).toBe("c1 = (<I> . c1), cdr changed");
  await texts(page.locator(".arrow.changed")).toHaveLength(1);
  expect(await page.locator("i").count()).toBe(0);
});

test("a form of the internal language is drawn and traced after the forms before it", async () => {
  const page = await open(server, `/results/${await stored("(SETQ X '(A))\n(CONS X X)")}`);
  await text(page.locator(".picture pre")).toBe("value = c1 c1 = (c2 . c2) c2 = (A . NIL)");
  await texts(page.locator(".notations .pair")).toEqual(["Internal language", "(SETQ X (QUOTE (A)))", "(CONS X X)"]);
  await follow(page, "Trace");
  await text(page.locator(".facts")).toContain("Outcome: ((A) A)");
});

test("a law leads to its two sides, and to the playground as it was written", async () => {
  const law = "rplacd(rplaca(x, T), T) ≄ pair(T) when not(atom(x))";
  const page = await open(server, `/results/${await stored(`pair(x) <- cons(x, x)\n${law}`)}`);
  await follow(page, "Compare the sides");
  await texts(page.locator(".cm-content")).toEqual([
    "rplacd(rplaca(x, T), T)",
    "pair(T)",
    "not(atom(x))",
    "pair(x) <- cons(x, x)",
  ]);
  await answers(page).toEqual(["holds", "holds", "fails"]);
  await page.goBack();
  await follow(page, "Open in the playground");
  await text(editor(page, "Program")).toContain(law);
});

test("a comparison draws its counterexample, marks a mistake, and keeps each question in the address", async () => {
  const page = await open(server, "/equiv", { refusals: [400] });
  await answers(page).toEqual(["holds", "holds", "fails"]);
  // x is y, and each side leaves there what it wrote last.
  await texts(page.locator(".diagram .root").first()).toEqual(["x, y"]);
  await texts(page.locator(".diagram .changed")).toEqual(["B", "A"]);
  await retype(editor(page, "Assumption"), "not(eq(x, y)");
  await answers(page).toEqual([]);
  await page.keyboard.press("ControlOrMeta+Enter");
  await texts(editor(page, "Assumption").locator(".cm-lintRange-error")).toEqual(["("]);
  await page.keyboard.type(")");
  await page.getByRole("button", { name: "Compare" }).click();
  await answers(page).toEqual(["holds", "holds", "holds"]);
  await address(page).toContain("&assume=not");
  await page.goBack();
  await text(page.getByRole("alert")).toContain("assume:1:4");
});
