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
