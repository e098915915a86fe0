// The list of results, one result, and its trace.
import { describe, expect } from "vitest";
import { CADR_FILE, edit, FF, fixture, manyForms, serve } from "../corpus/stores.js";
import { newFolder } from "../support/command.js";
import { address, eventually, open, settled, tabTo, test, text, texts, visit } from "./page-browser.js";

const [nine, scratch] = await Promise.all([serve(fixture()), serve(newFolder())]);

async function openResult(source, { rest = "", levels = 1 } = {}) {
  const { body } = await scratch.ask("/api/check", { method: "POST", body: JSON.stringify({ source, levels }) });
  return open(scratch, `/results/${body.items[0].id}${rest}`);
}

describe("the results", () => {
  test("a verdict and a search narrow the list, each has a URL, and Back undoes each whole", async () => {
    const page = await open(nine, "/");
    const [counts, forms] = [page.locator(".counts b"), page.locator(".records a")];
    await texts(counts).toEqual(["6", "1", "1", "1"]);
    await page.locator(".counts .disagree").first().click();
    await texts(forms).toEqual(["cdr[(A B)]"]);
    await page.getByLabel("Search").pressSequentially("cadr");
    await address(page).toBe("/?verdict=disagree&q=cadr");
    await texts(counts).toEqual(["1", "0", "0", "0"]);
    await texts(page.locator(".empty")).toEqual(["No result matches."]);
    await page.goBack();
    await texts(forms).toEqual(["cdr[(A B)]"]);
    expect(await page.getByLabel("Search").inputValue()).toBe("");
    await visit(page, "/?program=lenient&q=car");
    await texts(forms).toEqual(["car[NIL]"]);
  });

  test("sixty records make two pages, and Back returns to the same place in the list", async () => {
    await scratch.check(manyForms(60, "PAGED"));
    const page = await open(scratch, "/?q=paged");
    const forms = page.locator(".records a");
    await texts(forms).toHaveLength(50);
    await forms.nth(40).scrollIntoViewIfNeeded();
    const place = await page.evaluate(() => scrollY);
    expect(place).toBeGreaterThan(0);
    await forms.nth(40).click();
    await page.locator(".pair pre").first().waitFor();
    await page.goBack();
    await eventually(() => page.evaluate(() => scrollY)).toBe(place);
    await page.getByRole("link", { name: "Older" }).click();
    await address(page).toBe("/?q=paged&page=2");
    await texts(forms).toHaveLength(10);
    expect(await page.evaluate(() => document.activeElement.tagName)).toBe("MAIN");
    await page.getByLabel("Search").press("End");
    await page.keyboard.type("59");
    await texts(forms).toEqual(["car[(PAGED59)]"]);
  });

  test("an empty store offers to check the bundled programs, and then lists them", async () => {
    const page = await open(await serve(newFolder()), "/");
    await page.getByRole("button", { name: "Check the bundled programs" }).click();
    await page.getByLabel("Program").fill("ff.mx");
    await texts(page.locator(".records a")).toContain("ff[((A B) C)]");
  });

  test("a damaged file is named above the records that can still be read", async () => {
    const corpus = fixture();
    edit(corpus, CADR_FILE, () => "{");
    const page = await open(await serve(corpus), "/");
    await text(page.locator(".diagnostic")).toContain("14.json is damaged");
    await texts(page.locator(".records a")).toHaveLength(8);
  });
});

describe("one result", () => {
  test("pointing at a part in either notation lights up its counterpart, and so do the arrow keys", async () => {
    const page = await openResult("cons[car[(A)]; B]");
    const [m, s] = [0, 1].map((side) => page.locator(".pair pre").nth(side));
    const areLit = async (inM, inS) => {
      await text(m.locator(".lit")).toBe(inM);
      await text(s.locator(".lit")).toBe(inS);
    };
    await m.getByText("car", { exact: true }).hover();
    await areLit("car", "CAR");
    await s.getByText("QUOTE").last().hover();
    await areLit("B", "(QUOTE B)");
    await page.mouse.move(0, 0);
    await areLit("", "");
    await tabTo(page, page.getByRole("group"));
    await page.keyboard.press("ArrowRight");
    await areLit("cons[car[(A)]; B]", "(CONS (CAR (QUOTE (A))) (QUOTE B))");
    await page.keyboard.press("ArrowRight");
    await areLit("cons", "CONS");
  });

  test("each run has a row, and each level a bar as high as the logarithm of its steps", async () => {
    const page = await openResult("ff[x] = [atom[x] -> x; T -> ff[car[x]]]\nff[((A B) C)]", { levels: 2 });
    const column = (n) => page.locator(`.runs tbody td:nth-child(${n})`);
    await texts(column(2)).toEqual(["0", "0", "0", "0", "0", "1", "2"]);
    await texts(column(3)).toEqual(Array(7).fill("A"));
    const steps = (await column(4).allTextContents()).slice(4).map((cell) => Number(cell.replaceAll(",", "")));
    const heights = await page.locator(".bar rect").evaluateAll((bars) => bars.map((bar) => bar.height.baseVal.value));
    expect(heights).toHaveLength(3);
    for (const level of [1, 2])
      expect(heights[level] / heights[0]).toBeCloseTo(Math.log(steps[level]) / Math.log(steps[0]));
  });

  test("a captured name is explained, and the runs that go through eval are marked as differing", async () => {
    const page = await openResult("cond[x] = x\ncond[A]");
    await text(page.locator(".explanation")).toMatch(/explained.*cond is captured/);
    await texts(page.locator(".differs th")).toEqual(["native", "compiled"]);
  });

  test("a very long value is shown once, folded, and opens to its whole length", async () => {
    const value = `(${"LONG ".repeat(2000)}END)`;
    const page = await openResult(`car[(${value})]`);
    const runs = page.locator(".runs");
    await text(runs).toContain("(LONG LONG");
    await text(runs).not.toContain("END");
    await runs.getByRole("button", { name: "Show all 10,005 characters" }).click();
    await texts(runs.locator("code")).toEqual([value]);
  });
});

describe("a trace", () => {
  test("the keys step through the rules, showing the part rewritten and the alist", async () => {
    // The argument is a value already, so P7 binds it. P4 needs the premise P2 to look x up, and P3 applies car.
    const page = await openResult("λ[[x]; car[x]][(A B)]", { rest: "/trace" });
    const after = async (key, step, rule) => {
      await page.keyboard.press(key);
      await texts(page.locator("output, .rule")).toEqual([`Rewrite ${step} of 4`, rule]);
    };
    await settled(page);
    await after("ArrowLeft", 1, "P7");
    await text(page.getByLabel("The alist")).toContain("nothing is bound");
    await after("Shift+ArrowRight", 3, "P4");
    await after("ArrowRight", 4, "P3");
    await after("ArrowLeft", 3, "P4");
    await after("ArrowLeft", 2, "P2");
    await texts(page.locator(".term")).toEqual(["x", "(A B)"]);
    await texts(page.locator(".around")).toEqual(["car[x]"]);
    await texts(page.locator(".panels mark")).toEqual(["x"]);
    await texts(page.locator(".alist code")).toEqual(["x", "(A B)"]);
    await after("Home", 1, "P7");
    await after("End", 4, "P3");
    await address(page).toMatch(/step=4$/);
    await page.reload();
    await texts(page.locator(".term")).toEqual(["car[(A B)]", "A"]);
  });

  test("at level 1 the part rewritten lies in the interpreter", async () => {
    const page = await open(nine, `/results/${FF}/trace`);
    await page.getByLabel("Level").selectOption("1");
    await address(page).toBe(`/results/${FF}/trace?level=1`);
    await settled(page);
    await page.getByRole("button", { name: "Last rewrite" }).click();
    await texts(page.locator(".panels h2").first()).toEqual(["Source interpreter"]);
    await texts(page.locator(".term").last()).toEqual(["A"]);
  });

  test("an undefined form ends in its reason", async () => {
    const page = await openResult("car[A]", { rest: "/trace?step=999" });
    await text(page.locator(".diagnostic")).toContain("car of the atom A");
  });

  test("an endless form is cut short, and says so", async () => {
    const page = await openResult("loop[x] = loop[x]\nloop[A]", { rest: "/trace", levels: 0 });
    await text(page.locator(".facts")).toContain("Only the first 5,000 rewrites are shown.");
  });
});
