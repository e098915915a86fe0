import axe from "axe-core";
import { expect } from "vitest";
import { fixture, serve } from "../corpus/stores.js";
import { eventually, open, test, text, texts } from "./page-browser.js";

const server = await serve(fixture());
const PROGRAM = "λ[[x]; λ[[x]; car[x]][cdr[x]]][(A B)]";

test("the stepper lights the program and eval together, goes both ways, and has a row for each level", async () => {
  const page = await open(server, `/playground#source=${encodeURIComponent(PROGRAM)}&level=2`);
  await page.getByRole("button", { name: "Step", exact: true }).click();
  const stepper = page.getByRole("region", { name: "Stepper" });
  const litProgram = page.locator(".program-pane .lit");
  await text(litProgram).toBe(PROGRAM);

  // The inner x hides the outer one by the time that eval takes the clause for CAR.
  const clause = page.locator(".eval-pane .cm-line", { hasText: /; CAR\]/ }).getByText("CAR", { exact: true });
  // CodeMirror undoes a scroll to its top if it gets the focus within the same frame, so the scroll comes first.
  await clause.hover();
  await clause.click();
  await text(litProgram).toBe("car[x]");
  await text(page.locator(".eval-pane .lit")).toContain("CAR");
  await texts(stepper.locator("s")).toEqual(["x = (A B)"]);

  // The arrows move only the cursor while the focus is in an editor.
  await page.keyboard.press("ArrowRight");
  await stepper.press("Shift+ArrowRight");
  await text(stepper.locator(".returned")).toBe("returns B");
  await stepper.press("Shift+ArrowLeft");
  await stepper.press("ArrowLeft");
  await text(litProgram).toBe("x");

  // A step of the lower eval leaves the upper one where it was.
  const rows = stepper.locator(".level-row");
  const lower = await rows.nth(1).textContent();
  await stepper.getByRole("button", { name: "Step eval 2" }).click();
  await eventually(() => rows.nth(1).textContent()).not.toBe(lower);
  await text(litProgram).toBe("x");

  await stepper.press("End");
  await text(stepper.locator(".ending")).toBe("The run ends with the value B");

  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [390, "dark"],
    [1280, "light"],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => window.axe.run(".stepping", { preload: false }));
    expect(violations.map(({ id }) => id)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
});
