import { describe, expect, test } from "vitest";
import { runs } from "../../support/experiments.js";

const FF = "ff[x] = [atom[x] → x; T → ff[car[x]]]\nff[((A B) C)]";

describe.each(["denotational", "native", "compiled", "calculus", "clocked"])("the %s engine", (engine) => {
  // These counts come from a separate implementation.
  test.each([
    ["A", "A", [0, 4, 300]],
    ["car[(A B)]", "A", [0, 18, 1532]],
    [FF, "A", [6, 276, 43_296]],
    ["λ[[x]; [atom[x] → x; T → cdr[x]]][(1 2)]", "(2)", [1, 86, 9254]],
  ])("gives %j the value %s in %j steps, level by level", (program, value, counts) => {
    for (const [level, steps] of counts.entries()) {
      expect(runs(program, { engine, level })).toMatchObject([{ value, steps }]);
    }
  });

  test("finishes with just enough fuel, and not with less", () => {
    expect(runs(FF, { engine, fuel: 6 })).toMatchObject([{ value: "A" }]);
    expect(runs(FF, { engine, fuel: 5 })).toMatchObject([{ outcome: "unfinished", limit: "fuel" }]);
  });

  test("enters a μ afresh at each of two recursive calls, unless it sees only a LABEL", () => {
    const steps = (binder) => runs(`${binder}[f; λ[[x]; [atom[x] → x; T → f[car[x]]]]][((A))]`, { engine })[0].steps;
    expect([steps("label"), steps("μ")]).toEqual([6, engine === "native" ? 6 : 8]);
  });
});
