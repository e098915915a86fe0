import { expect, test } from "vitest";
import { runs } from "../../support/experiments.js";
import { BIND, before, edit, NAMED, QUOTE } from "../random-testing/edits.js";
import { residualText } from "./residuals.js";

const PAIR = "pair[x; y] = cons[x; y]\npair[x; y]";
const QUOTED = { inputs: ["X", "Y"], quoted: true };

test("a quoted input is on no alist, so an eval that binds nothing has no value", () => {
  expect(residualText(PAIR, undefined, QUOTED)).toBe("cons[x; y]");
  expect(residualText(PAIR, edit(BIND, "a"), QUOTED)).toBe("car[NIL]");
  expect(residualText(PAIR, edit(BIND, "a"), { inputs: ["X", "Y"] })).toBe("cons[x; y]");
});

test("a quoted input goes through the eval's clause for QUOTE", () => {
  const interpreter = edit(QUOTE, "eq[car[e]; QUOTE] → e");
  expect(residualText("u", interpreter, { inputs: ["U"], quoted: true })).toBe("cons[QUOTE; cons[u; NIL]]");
});

test("only the free occurrences of an input are quoted", () => {
  expect(residualText("λ[[x]; cons[x; y]][car[x]]", undefined, QUOTED)).toBe("cons[car[x]; y]");
});

test.each(["T", "F", "NIL"])("in lenient LISP, an input called %s is no constant", (name) => {
  const program = `# dialect: lenient\ncons[${name.toLowerCase()}; A]`;
  for (const quoted of [true, false])
    expect(residualText(program, undefined, { inputs: [name], quoted })).toBe(`cons[${name.toLowerCase()}; A]`);
});

test("no residual function or variable has a name that is taken", () => {
  const program = "ff[x] = [atom[x] → x; T → ff[car[x]]]\nff[u]";
  expect(residualText(program, undefined, { inputs: ["U"], taken: ["FF", "FF2", "X"], quoted: true })).toBe(
    "ff3[x2] = [atom[x2] → x2; T → ff3[car[x2]]]\nff3[u]",
  );
});

test("a residual function can return the alist entry of one of the program's functions", () => {
  const interpreter = before(NAMED, "equal[car[x]; STOP] → assoc[fn; a]");
  const program = "walk[l] = walk[cdr[l]]\nwalk[(A . STOP)]";
  expect(runs(program, { interpreter, level: 1, collapse: true })).toMatchObject([
    { collapsed: true, value: "(WALK LAMBDA (L) (WALK (CDR L)))" },
  ]);
});
