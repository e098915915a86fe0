import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { edited, FRAMES_ENTRY, pathOf } from "../pure/conventions/evals.js";
import { evalquote, newFolder } from "../support/command.js";

const FF = ["-e", "ff[x] = [atom[x] → x; T → ff[car[x]]]", "-e", "ff[((A) B)]"];
const LISTS = pathOf("lists.lisp");
const ACTIONS = pathOf("actions.scm");

function withFile(name, text) {
  const cwd = newFolder();
  writeFileSync(join(cwd, name), text);
  return { cwd };
}

test.each([
  ["lists of two under itself", ["--level", "2", "--interpreter", LISTS]],
  ["lists of two under int", ["--under", LISTS, "--under", "int"]],
  ["int under actions", ["--under", "int", "--under", ACTIONS]],
  ["actions under extended", ["--under", ACTIONS, "--under", "extended"]],
  ["an entry form", ["--under", pathOf("frames.scm"), "--entry", FRAMES_ENTRY]],
])("a tower runs ff: %s", (_, flags) => {
  expect(evalquote(["run", ...flags, ...FF])).toMatchObject({ status: 0, lines: ["A"] });
});

test("a convention file is believed, and nothing is probed", () => {
  const [found] = evalquote(["describe", "--json", ACTIONS]).json;
  const run = (convention) =>
    evalquote(
      ["run", "--under", ACTIONS, "--convention", "c.json", "-e", "car[(A B)]"],
      withFile("c.json", JSON.stringify(convention)),
    );
  expect(run(found)).toMatchObject({ lines: ["A"], stderr: "" });
  expect(run({ ...found, spelling: { ...found.spelling, car: "cdr" } }).lines).toEqual(["(B)"]);
  expect(run({ ...found, scope: "global" })).toMatchObject({ status: 2, stderr: expect.stringContaining("scope") });
});

test("--convention int gives pairs to an eval that wants lists of two", () => {
  expect(evalquote(["run", "--under", LISTS, "--convention", "int", "--fuel", "10000", ...FF]).status).toBe(1);
});

test("a lookup that does not match its binder is no convention", () => {
  const folder = withFile("mine.mx", edited("evalquote.mx", "cdar[env]", "cadar[env]"));
  const { status, stderr } = evalquote(["run", "--under", "mine.mx", "--entry", "worth", "-e", "λ[[x]; x][A]"], folder);
  expect(status).toBe(1);
  expect(stderr).toContain("fits no convention");
});

test("a missing LABEL is no convention", () => {
  const folder = withFile("mine.mx", edited("evalquote.mx", "eq[car[fn]; LABEL]", "F"));
  const { status, stderr } = evalquote(["run", "--under", "mine.mx", "-e", "label[g; λ[[x]; x]][A]"], folder);
  expect(status).toBe(1);
  expect(stderr).not.toContain("a convention of its own");
});

test.each([LISTS, ACTIONS])("a record that keeps a convention is in format 3, and verifies (%#)", (file) => {
  const folder = withFile("ff.mx", `${FF[1]}\n${FF[3]}`);
  const checked = evalquote(
    ["check", "ff.mx", "--interpreter", file, "--levels", "1", "--corpus", "c", "--json"],
    folder,
  );
  expect(checked.json).toMatchObject([{ verdict: "agree" }]);
  expect(JSON.parse(readFileSync(join(folder.cwd, "c/store.json"), "utf8"))).toEqual({ format: 3 });
  const verified = evalquote(["corpus", "verify", "--corpus", "c"], folder);
  expect(verified).toMatchObject({ status: 0, stdout: expect.stringContaining("agree") });
});

test("tower, trace, profile and search take such an eval", () => {
  const flags = ["--interpreter", ACTIONS];
  expect(evalquote(["tower", "--levels", "1", "--json", ...flags, ...FF]).json).toMatchObject([
    { value: "A" },
    { value: "A" },
  ]);
  expect(evalquote(["trace", "--calls", "--level", "1", ...flags, "-e", "car[(A)]"]).stdout).toContain("action-for[");
  expect(evalquote(["profile", "--level", "1", ...flags, ...FF]).stdout).toContain("action-for");
  const [report] = evalquote(["search", "--count", "50", "--seed", "1", "--json", ...flags]).json;
  expect(report.counterexample).toBeNull();
  expect(report.withValue).toBeGreaterThan(0);
});

test("the calls in the message of a stuck run end at the eval's own function", () => {
  const { stderr } = evalquote(["run", "--under", pathOf("optional.lisp"), "-e", "car[A]"]);
  expect(stderr).toContain("in evaluate[");
  expect(stderr).not.toMatch(/in entry\[|more call/);
});
