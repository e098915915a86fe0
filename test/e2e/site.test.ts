import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import express from "express";
import { afterAll, describe, expect, test as withoutBrowser } from "vitest";
import { FF, fixture } from "../corpus/stores.js";
import { evalquote, newFolder, ROOT } from "../support/command.js";
import { eventually, open, retype, settled, test, text, texts, visit } from "./page-browser.js";

const [folder, corpus] = [newFolder(), fixture()];
evalquote(["site", folder, "--corpus", corpus]);
const listener = express().use("/some/path", express.static(folder)).listen(0, "127.0.0.1");
await new Promise((ready) => listener.once("listening", ready));
afterAll(() => void listener.close());
const served = { base: `http://127.0.0.1:${listener.address().port}/some/path/` };
const onDisk = { base: `${pathToFileURL(folder)}/` };

const linkTo = (source, more = "") => `index.html#source=${encodeURIComponent(source)}${more}`;
const editor = (page) => page.getByRole("textbox", { name: "Program" });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const values = (page) => texts(page.locator(".values .gives"));
async function run(page, source) {
  await retype(editor(page), source);
  await press(page, "Run");
}

withoutBrowser("site replaces its own files, and no others", () => {
  const [ours, theirs] = [newFolder(), newFolder()];
  writeFileSync(join(theirs, "index.html"), "mine");
  expect(evalquote(["site", theirs])).toMatchObject({ status: 2, stderr: expect.stringContaining("did not write") });
  expect(readdirSync(theirs)).toEqual(["index.html"]);
  evalquote(["site", ours, "--corpus", corpus]);
  writeFileSync(join(ours, "CNAME"), "mine");
  expect(evalquote(["site", ours]).status).toBe(0);
  expect(["CNAME", "data/records-0.js"].map((path) => existsSync(join(ours, path)))).toEqual([true, false]);
});

describe.each([
  ["a file server", served],
  ["the disk", onDisk],
])("from %s", (_, site) => {
  test("a visitor presses Run, having loaded under 400 KB, and the view passes axe", async () => {
    const page = await open(site, "index.html");
    const loaded = new Set();
    const note = (request) => request.url().startsWith(site.base) && loaded.add(request.url().slice(site.base.length));
    page.on("request", note);
    await page.reload();
    await press(page, "Run");
    await values(page).toEqual(["A"]);
    page.off("request", note);
    const sizes = [...loaded].map((path) => gzipSync(readFileSync(join(folder, path.replace(/[?#].*/, "")))).length);
    expect(sizes.length).toBeGreaterThan(3);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(400_000);
    await press(page, "Share");
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
    expect(violations.map(({ id }) => id)).toEqual([]);
  });

  test("a stored result is found by a search, and traced", async () => {
    const page = await open(site, "index.html#/");
    await page.getByLabel("Search").fill(FF.slice(0, 8));
    await texts(page.locator(".records a")).toEqual(["ff[((A B) C)]"]);
    await page.locator(".records a").click();
    await page.getByRole("link", { name: "Trace", exact: true }).click();
    await page.getByRole("link", { name: "Profile" }).click();
    await page.reload();
    await texts(page.locator(".profile tbody :is(th, td)")).toEqual(["ff", "100.0%", "6", "3"]);
  });
});

test("a link fills the editor with text and runs nothing; edits outlive a reload; Share carries the settings", async () => {
  const source = "# <img src=x onerror=alert(1)> 1+1 & 100%\ncar[NIL]";
  const page = await open(onDisk, linkTo(source));
  await texts(page.locator(".cm-line")).toEqual(source.split("\n"));
  await settled(page);
  expect(await page.locator(".values, img").count()).toBe(0);
  await retype(editor(page), "cdr[NIL]");
  await page.getByLabel("Dialect").selectOption("lenient");
  await page.getByLabel("Level").selectOption("1");
  await page.reload();
  await press(page, "Share");
  const link = await page.locator(".shared input").inputValue();
  expect(link).toBe(onDisk.base + linkTo("cdr[NIL]", "&dialect=lenient&level=1"));
  await page.goto(link);
  await page.reload();
  await press(page, "Run");
  await values(page).toEqual(["NIL"]);
  await text(page.locator(".verdicts [role=status]")).toContain("At level 1");
});

const DEPTH = "(defun depth (n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))";

test.each([
  ["pure LISP", `${DEPTH}\n(depth 100000)`, "&dialect=extended"],
  ["pure LISP at level 1", `${DEPTH}\n(depth 100000)`, "&dialect=extended&level=1"],
  ["destructive Lisp", "d(n) <- if(eq(n, 0), 0, add1(d(sub1(n))))\nd(100000)", "&language=destructive"],
])("a recursion 100,000 deep has its value in %s", async (_, source, settings) => {
  const page = await open(served, linkTo(source, settings));
  await press(page, "Run");
  await values(page).toEqual(["100000"]);
});

test("after endless recursion, runaway memory and Stop, the next run works", async () => {
  const page = await open(served, "index.html");
  await run(page, "f[x] = car[f[x]]\nf[A]");
  await values(page).toEqual(["unfinished at the depth limit"]);
  await run(page, "f[x] = f[cons[x; x]]\nf[A]");
  await values(page).toEqual(["unfinished at the memory limit"]);
  await run(page, "f[x] = f[x]\nf[A]");
  await press(page, "Stop");
  await eventually(() => page.locator(".verdicts > *").count()).toBe(0);
  await run(page, "cdr[(A B)]");
  await values(page).toEqual(["(B)"]);
});

test("Check, Tower, Specialise and Grade work with no server", async () => {
  const page = await open(onDisk, "index.html");
  await press(page, "Tower");
  await texts(page.locator(".runs td:nth-child(4)")).toEqual(["6", "276", "43,296"]);
  await texts(page.locator(".runs td:last-child")).toEqual(["", "×46", "×157"]);
  await press(page, "Specialise");
  await text(page.locator(".residual pre").last()).toBe("ff[x] = [atom[x] → x; T → ff[car[x]]] ff[((A B) C)]");
  await press(page, "Check");
  await page.locator(".records a").click();
  await page.reload();
  await text(page.locator("h1")).toBe("ff[((A B) C)]");
  await visit(page, "index.html#/grade");
  await press(page, "Grade");
  await texts(page.locator(".fault strong")).toEqual(["CDR", "LABEL"]);
});

test("every bundled program has the command line's outcomes and steps", async () => {
  const page = await open(served, "index.html");
  for (const name of readdirSync(join(ROOT, "corpus/programs"), { recursive: true }).filter((name) =>
    /\./.test(name),
  )) {
    const runs = evalquote(["run", "--json", join(ROOT, "corpus/programs", name)]).json;
    await visit(page, `index.html#/playground?example=${encodeURIComponent(`corpus/programs/${name}`)}`);
    await page.reload();
    await press(page, "Run");
    const steps = runs.map(({ steps }) => `${steps.toLocaleString("en")} step${steps === 1 ? "" : "s"}`);
    await texts(page.locator(".values > li > small")).toEqual(steps);
    const shown = await page.locator(".values .gives").allTextContents();
    for (const [i, { value, reason }] of runs.entries())
      expect(shown[i], name).toContain((value ?? reason).slice(0, 200));
  }
}, 240_000);

test("a law is proved in the browser, and its stored proof is a tree that folds", async () => {
  const law = "append[x; NIL] == x when proper[x]";
  const page = await open(onDisk, linkTo(`proper[x] = [atom[x] -> eq[x; NIL]; T -> proper[cdr[x]]]\n${law}`));
  await press(page, "Prove");
  await texts(page.locator(".law > summary")).toEqual([`holds ${law}`]);
  await press(page, "Check");
  await page.locator(".records a").click();
  await texts(page.locator(".explanation .badge")).toEqual(["= holds"]);
  await page.getByText("If x is a pair").waitFor();
  await page.getByText("By induction on x").click();
  await page.getByText("If x is a pair").waitFor({ state: "hidden" });
});

test("a derivation is a sequence of programs, with each change marked", async () => {
  const source = "twin(x) <- cons(x, car(cons(NIL, x)))\nderive twin\nstep simplify\n  twin(x) <- cons(x, NIL)\nend";
  const page = await open(onDisk, linkTo(source, "&language=destructive"));
  await press(page, "Prove");
  await texts(page.locator(".reasons code")).toEqual([
    "twin(x) <- cons(x, car(cons(NIL, x)))",
    "twin(x) <- cons(x, NIL)",
  ]);
  await texts(page.locator(".reasons mark")).toEqual(["NIL"]);
});
