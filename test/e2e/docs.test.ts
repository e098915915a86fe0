// Runs the examples in the README and the docs.
//
// In a `console` block, each line that starts with `$ ` is run by the shell, and must print the lines that follow it.
// `…` stands for any text on a line or, alone on a line, for any lines. A block whose opening fence has `file=NAME`
// is first written to that file. The examples of one page run in order, in one folder.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, newFolder, ROOT } from "../support/command.js";

const TOY_LISP = "test/fixtures/toy-lisp.cjs";

const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md"))
  .map((name) => [name, readFileSync(join(ROOT, name), "utf8")])
  .filter(([, text]) => text.includes("```console"));

const squeezed = (text) =>
  text
    .replace(/[ \t]+/g, " ")
    .replace(/^ | $/gm, "")
    .trim();
const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
const patternOf = (shown) =>
  new RegExp(`^${literal(squeezed(shown)).replace(/^…$/gm, "[^]*").replace(/ ?… ?/g, ".*")}$`, "u");

test.each(pages)("the examples in %s print what they show", (_, text) => {
  const cwd = newFolder();
  cpSync(join(ROOT, "corpus"), join(cwd, "corpus"), { recursive: true, filter: (path) => !path.endsWith("results") });
  cpSync(join(ROOT, TOY_LISP), join(cwd, TOY_LISP));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/evalquote"));
  const prelude = `evalquote() { "${process.execPath}" "${CLI}" "$@"; }; npx() { "$@"; }; exec 2>&1\n`;
  expect.hasAssertions();
  for (const [, fence, body] of text.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)) {
    const file = /file=(\S+)/.exec(fence)?.[1];
    if (file) writeFileSync(join(cwd, file), body);
    if (fence !== "console") continue;
    for (const example of body.split(/^\$ /m).slice(1)) {
      const [, command, shown] = /^((?:.*\\\n)*.*)\n([\s\S]*)$/.exec(example);
      const { stdout } = spawnSync("bash", ["-c", prelude + command], { cwd, encoding: "utf8", timeout: 100_000 });
      expect(squeezed(stdout), command).toMatch(patternOf(shown));
    }
  }
});
