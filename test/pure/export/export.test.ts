// Runs exported programs in Guile and SBCL, and holds what they print against the programs' own expectations.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import type { Host } from "../../../src/core/host.js";
import type { TranslateRequest, Translation } from "../../../src/core/language.js";
import { translatePure } from "../../../src/pure/jobs/translate.js";

const folder = mkdtempSync(join(tmpdir(), "export-"));
afterAll(() => rmSync(folder, { recursive: true }));
const start = (command: string, args: string[]) =>
  spawnSync(command, args, { encoding: "utf8", timeout: 20_000, env: { ...process.env, GUILE_AUTO_COMPILE: "0" } });

function translated(request: TranslateRequest): Translation[] {
  const items: Translation[] = [];
  translatePure(request, {
    emit: (item: Translation) => items.push(item),
    tell: () => {},
  } as unknown as Host<Translation>);
  return items;
}

/** The programs that rest on dynamic binding in a way that extra parameters cannot express. */
const REFUSED = ["dynamic-binding.mx", "funarg-differentiation.mx", "funarg-problem.mx", "misleading-intuition.mx"];

describe.each([
  { to: "scheme", command: "guile", flags: [] },
  { to: "common-lisp", command: "sbcl", flags: ["--script"] },
] as const)("translate --to $to", ({ to, command, flags }) => {
  const withLisp = test.skipIf(start(command, ["--version"]).status !== 0);
  function printed(items: Translation[]) {
    writeFileSync(join(folder, to), items.map(({ text }) => text).join("\n"));
    const { stdout, stderr } = start(command, [...flags, join(folder, to)]);
    expect(stderr).toBe("");
    return { lines: stdout.trimEnd().split("\n"), forms: items.filter(({ kind }) => kind === "form") };
  }

  const programs = readdirSync("corpus/programs").filter((name) => !name.endsWith(".dl"));
  withLisp.each(programs)(`${command} gives the values of %s, unless dynamic binding is refused`, (name) => {
    const files = [{ name, text: readFileSync(`corpus/programs/${name}`, "utf8") }];
    const translate = () => translated({ files, expressions: [], to });
    if (REFUSED.includes(name)) return expect(translate).toThrow(/lacks dynamic binding/);
    const { lines, forms } = printed(translate());
    const values = forms.map(({ expected }, i) => (expected === "⊥" ? "undefined" : (expected ?? lines[i])));
    expect(lines).toEqual(values.map((value) => (value?.startsWith("(FUNCTION ") ? "#<function>" : value)));
  });

  withLisp.each([
    ["a caller's variable", {}, ["f[] = x", "g[x] = f[]", "g[A]"], ["A"]],
    ["odd names and atoms", {}, ["if[t] = cons[t; (007 1E5 É +)]", "if[A]"], ["(A 007 1E5 É +)"]],
    ["a form after an undefined one", {}, ["car[A]", "B"], ["undefined", "B"]],
    ["level 1", { level: 1 }, ["ff[x] = [atom[x] -> x; T -> ff[car[x]]]", "ff[((A B) C)]"], ["A"]],
    ["strings", { dialect: "extended" as const }, ['(list "a|b" (* 6 7))'], ['("a|b" 42)']],
  ])(`${command} runs %s`, (_, options, texts, values) => {
    const files = [{ name: "test", text: texts.join("\n") }];
    expect(printed(translated({ files, expressions: [], to, ...options })).lines).toEqual(values);
  });
});
