// Grades Lisps through --command: the toy in test/fixtures in each of its manners and with planted faults, commands that
// misbehave, and Guile and SBCL where they are installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evalquote, newFolder, ROOT } from "../support/command.js";

const TOY = join(ROOT, "test/fixtures/toy-lisp.cjs");
const toy = (switches = "") => `"${process.execPath}" "${TOY}" ${switches}`;
const grade = (command, flags = [], options = {}) =>
  evalquote(["grade", "--json", "--command", command, ...flags], options);
const piped = (command, input) => spawnSync("sh", ["-c", command], { input, encoding: "utf8", timeout: 10_000 }).stdout;
const PASSED = { status: 0, json: [{ result: "passes", faults: [] }] };
const outcomeOf = ({ status, json }) => ({ status, json });

test("describe finds the spellings, the scope and the lack of dotted pairs", () => {
  const { json } = evalquote(["describe", "--json", "--command", toy("other-spellings dynamic no-dotted-pairs")]);
  expect(json).toMatchObject([
    { scope: "dynamic", dottedPairs: false, lacks: [], spelling: { lambda: "fn", car: "first", cdr: "rest", eq: "=" } },
  ]);
});

test("run gives a program's value, also under eval, from a Lisp that reads one form", () => {
  const ff = ["-e", "ff[x] = [atom[x] → x; T → ff[car[x]]]", "-e", "ff[((A) B)]"];
  expect(evalquote(["run", "--command", toy("one-form"), "--level", "1", ...ff])).toMatchObject({
    status: 0,
    lines: ["A"],
  });
});

test.each(["echo other-spellings no-define", "dynamic dies", "no-dotted-pairs chatters"])(
  "a correct Lisp passes: %s",
  (manners) => {
    expect(outcomeOf(grade(toy(manners)))).toMatchObject(PASSED);
  },
);

test.each(["short-names", "two-clauses", "shared-frame"])("the fault %s is found, and `sent` shows it", (fault) => {
  const { status, json } = grade(toy(fault));
  expect(status).toBe(1);
  expect(json[0].faults).not.toEqual([]);
  for (const { sent } of json[0].faults) {
    const correct = piped(toy(), sent);
    expect(correct).not.toContain("error");
    expect(piped(toy(fault), sent)).not.toBe(correct);
  }
});

test("a fault with no answer shows the Lisp's own error message", () => {
  const { stdout } = evalquote(["grade", "--command", toy("two-clauses"), "--count", "1"]);
  expect(stdout).toContain("error: no clause is true");
});

test.each([
  ["strips-quotes", "quote"],
  ["strips-inner-quotes", "quote"],
  ["evaluates-twice", "evaluation of arguments"],
])("the fault %s, which only a quotation in a datum shows, is named %s", (fault, feature) => {
  expect(grade(toy(fault), ["--count", "1"])).toMatchObject({ status: 1, json: [{ faults: [{ feature }] }] });
});

test("each file of a class is marked, and its name reaches the shell as data", () => {
  const cwd = newFolder();
  const folder = newFolder();
  const good = `it's "a" $(touch made) {}.sh`;
  const bad = "b; touch made `touch made` $&.sh";
  writeFileSync(join(folder, good), `exec ${toy()}`);
  writeFileSync(join(folder, bad), `exec ${toy("no-equality")}`);
  const { status, json } = grade("sh {}", [folder], { cwd });
  const passes = Object.fromEntries(json.map(({ file, result }) => [file, result === "passes"]));
  expect(passes).toEqual({ [join(folder, good)]: true, [join(folder, bad)]: false });
  expect(status).toBe(1);
  expect([cwd, folder].filter((place) => existsSync(join(place, "made")))).toEqual([]);
});

test("with --convention, a scope other than the reference solution's is a fault", () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, "course.json"), evalquote(["describe", "--json", "--command", toy()]).stdout);
  const { status, json } = grade(toy("dynamic"), ["--convention", "course.json"], { cwd });
  expect(status).toBe(1);
  expect(json[0].faults).not.toEqual([]);
});

/** A process that has ended but has not been waited for is listed with the state Z. */
const isRunning = (id) => /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", id], { encoding: "utf8" }).stdout);

test.each([
  ["missing", "./no-such-lisp", /not found|No such file/],
  ["silent", "cat > /dev/null", /nothing came back/],
  ["endless", "sleep 60", /nothing came back/],
  ["flooding", "yes flood", /came back: flood/],
  ["dead", "echo broken >&2; exit 3", /came back: broken/],
])("a command that is %s gets a message, and leaves no process behind", (_, command, message) => {
  const cwd = newFolder();
  const withChild = `sleep 60 > /dev/null 2>&1 & echo $! $$ >> ids; ${command}`;
  writeFileSync(join(cwd, "lisp.sh"), withChild);
  const { status, stdout, stderr } = evalquote(["grade", "--command", "sh lisp.sh"], { cwd });
  expect([1, 2]).toContain(status);
  expect(stdout + stderr).toMatch(message);
  expect(stdout + stderr).toMatch(/\(quote |\(cons /i);
  const ids = readFileSync(join(cwd, "ids"), "utf8").trim().split(/\s+/);
  expect(ids.filter(isRunning)).toEqual([]);
});

for (const lisp of ["guile", "sbcl"]) {
  const isMissing = spawnSync(lisp, ["--version"]).status !== 0;
  test.skipIf(isMissing)(`${lisp} passes with no settings`, () => {
    expect(outcomeOf(grade(lisp))).toMatchObject(PASSED);
  });
}
