// The core, the languages and the experiments need nothing of Node's, and the linter keeps them so.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { newFolder, ROOT } from "../support/command.js";
import { records } from "../support/experiments.js";

test("bundled for a browser, a level-1 check runs with none of Node's globals", async () => {
  const entryPoints = [join(ROOT, "src/experiments/jobs.ts")];
  const bundle = await build({ entryPoints, bundle: true, platform: "browser", globalName: "bundle", write: false });
  const { JOBS } = runInNewContext(`${bundle.outputFiles[0].text}; bundle`, { performance, TextEncoder });
  const text = "cadr[(A B)]";
  const found = [];
  (await JOBS.check())(
    { files: [{ name: "test", text }], expressions: [] },
    { emit: (record) => found.push(record), tell() {}, progress() {} },
  );
  expect(found).toMatchObject([{ id: records(text)[0].id, verdict: "agree" }]);
  expect(found[0].runs.at(-1)).toMatchObject({ level: 1, value: "B" });
});

test.each([
  ["core/a.ts", "../pure/language.js", 1],
  ["pure/jobs/a.ts", "../../destructive/language.js", 1],
  ["destructive/a.ts", "../experiments/check.js", 1],
  ["cli/a.ts", "../pure/syntax/tree.js", 1],
  ["experiments/a.ts", "node:fs", 1],
  ["experiments/a.ts", "../pure/language.js", 0],
])("when %s imports %s, the linter exits %i", (file, target, status) => {
  const cwd = newFolder();
  mkdirSync(dirname(join(cwd, "src", file)), { recursive: true });
  writeFileSync(join(cwd, "src", file), `export const a = await import("${target}");\n`);
  for (const name of ["biome.json", ".gitignore"]) cpSync(join(ROOT, name), join(cwd, name));
  expect(spawnSync(join(ROOT, "node_modules/.bin/biome"), ["lint", "src"], { cwd }).status).toBe(status);
});
