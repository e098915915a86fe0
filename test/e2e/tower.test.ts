import { expect, test } from "vitest";
import { evalquote, newFolder } from "../support/command.js";

const FF = ["-e", "ff[x] = [atom[x] → x; T → ff[car[x]]]", "-e", "ff[((A B) C)]"];

// The counts come from a separate implementation.
test.each([
  [
    ["-e", "A"],
    [0, 4, 300, 43_988, 33_996_796],
  ],
  [
    ["-e", "car[(A B)]"],
    [0, 18, 1532, 361_976],
  ],
  [FF, [6, 276, 43_296, 37_869_458]],
])("the tower of %j takes %j steps", (program, counts) => {
  const { json, status } = evalquote([
    "tower",
    ...program,
    "--levels",
    `${counts.length - 1}`,
    "--timeout",
    "60",
    "--json",
  ]);
  expect(json).toMatchObject(counts.map((steps, level) => ({ level, steps, value: "A", ms: expect.any(Number) })));
  expect(status).toBe(0);
});

test("the table gives the overhead of each level, and the record is stored", () => {
  const cwd = newFolder();
  expect(evalquote(["tower", ...FF, "--levels", "1"], { cwd }).stdout).toMatch(/276\b.*\b46/); // 276 / 6
  expect(evalquote(["corpus", "list", "--json"], { cwd }).json).toMatchObject([{ verdict: "agree" }]);
});

test("a tower on a faulty interpreter exits 1", () => {
  expect(evalquote(["tower", ...FF, "--levels", "1", "--interpreter", "manual"]).status).toBe(1);
});

test("a collapsed tower shows both costs, and stores only the real ones", () => {
  const cwd = newFolder();
  const { json } = evalquote(["tower", "--collapse", "--levels", "2", "--json", "-e", "car[(A B)]"], { cwd });
  expect(json.map(({ collapsed, steps, realSteps }) => [collapsed, steps, realSteps])).toEqual([
    [true, 0, 0],
    [true, 0, 18],
    [true, 0, 1532],
  ]);
  const [{ runs }] = evalquote(["corpus", "list", "--json"], { cwd }).json;
  expect(runs.map(({ collapsed, steps }) => collapsed ?? steps)).toEqual([0, 0, 18, 1532]);
});

test("destructive Lisp is not collapsed, and says so", () => {
  const { json, stderr } = evalquote([
    "run",
    "--collapse",
    "--level",
    "1",
    "--json",
    "--language",
    "destructive",
    "-e",
    "car('(A))",
  ]);
  expect(json).toMatchObject([{ value: "A", collapsed: false }]);
  expect(stderr).toContain("only pure LISP");
});
