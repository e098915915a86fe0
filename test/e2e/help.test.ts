import { expect, test } from "vitest";
import { fixture } from "../corpus/stores.js";
import { evalquote, ROOT } from "../support/command.js";

const help = evalquote(["--help"]);

test("--help groups every command by what it is for", () => {
  const groups = help.stdout
    .split("\n\n")
    .slice(3, -1)
    .map((group) => group.match(/^\S.*|(?<=^ {2})\S+/gm).join(" "));
  expect(groups).toEqual([
    "Write and run programs: run repl translate edit lsp",
    "Watch eval at work: tower trace profile specialise describe",
    "Check, refute and prove: check search grade prove equiv",
    "Browse and share results: corpus serve site",
    "Get started: demo help",
  ]);
});

test("--help fits 80 columns", () => {
  expect(help.lines.filter((line) => line.length > 80)).toEqual([]);
});

test("help COMMAND is COMMAND --help", () => {
  const { status, stdout } = evalquote(["help", "prove"]);
  expect(stdout).toContain("--certificate");
  expect([status, stdout]).toEqual([0, evalquote(["prove", "--help"]).stdout]);
});

test.each([
  ["grade", ["grade", `${ROOT}/corpus/interpreters/int.mx`, "--count", "10"], "file,result,"],
  ["corpus export", ["corpus", "export", "--corpus", fixture()], "id,verdict,"],
])("in %s, --to is --format", (_, args, heading) => {
  const { status, stdout } = evalquote([...args, "--to", "csv"]);
  expect(stdout.slice(0, heading.length)).toBe(heading);
  expect([status, stdout]).toEqual([0, evalquote([...args, "--format", "csv"]).stdout]);
});

test.each(["run", "translate", "trace", "profile", "grade", "corpus export"])(
  "%s shows --to, and not its alias",
  (name) => {
    const { stdout } = evalquote([...name.split(" "), "--help"]);
    expect(stdout).toContain("--to <format>");
    expect(stdout).not.toContain("--format");
  },
);

test.each([
  ["run -e A --level 1 --entry value", "--entry has no effect without --interpreter"],
  ["run -e A --level 1 --no-borrow", "--no-borrow has no effect without --interpreter"],
  ["describe --command true --dialect lenient", "--dialect has no effect with --command"],
  ["trace -e A --interpreter int", "level 0 uses no interpreter"],
  ["profile -e A --interpreter int", "level 0 uses no interpreter"],
  ["run -e A --collapse", "level 0 uses no interpreter"],
])("%s is not ignored in silence", (line, message) => {
  expect(evalquote(line.split(" ")).stderr).toContain(message);
});

test.each(["run -e A --level 1 --interpreter int --entry eval --fuel 50", "trace -e A --under int --no-borrow"])(
  "%s has a use for every flag",
  (line) => {
    expect(evalquote(line.split(" "))).toMatchObject({ status: 0, stderr: "" });
  },
);

test("edit takes the limits that its messages name", () => {
  expect(evalquote(["edit", "--fuel", "1", "-e", "(A B)"], { input: "2" }).stderr).toContain("use --fuel");
});
