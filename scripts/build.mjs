// Compiles the grammars, then bundles the command, the library and their worker.
import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

const nearleyc = createRequire(import.meta.url).resolve("nearley/bin/nearleyc.js");
const grammars = { "m-expression": "src/syntax", "s-expression": "src/syntax" };

for (const [name, folder] of Object.entries(grammars)) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [nearleyc, `grammar/${name}.ne`], {
    encoding: "utf8",
  });
  // nearleyc only warns of an undefined rule, so any complaint fails the build.
  if (status !== 0 || stderr !== "") throw new Error(`grammar/${name}.ne: ${stderr}`);
  mkdirSync(`${folder}/generated`, { recursive: true });
  writeFileSync(`${folder}/generated/${name}.ts`, stdout);
}

// Few files start faster than many. They lie two folders deep, like the sources,
// so that one relative path reaches corpus/ from either.
rmSync("dist/lib", { recursive: true, force: true });
await build({
  entryPoints: { cli: "src/cli/main.ts", index: "src/index.ts", worker: "src/experiments/worker.ts" },
  outdir: "dist/lib",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  logLevel: "warning",
});
chmodSync("dist/lib/cli.js", 0o755);
