// Turns the grammars and the bundled LISP into modules, then bundles the command, the library, their worker and the page.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";
import { lightWorker } from "./light-worker.mjs";

const nearleyc = createRequire(import.meta.url).resolve("nearley/bin/nearleyc.js");
const grammars = { "m-expression": "pure", "m-extended": "pure", "s-expression": "pure", destructive: "destructive" };

function generate(folder, name, text) {
  mkdirSync(`src/${folder}/generated`, { recursive: true });
  writeFileSync(`src/${folder}/generated/${name}.ts`, text);
}

for (const [name, language] of Object.entries(grammars)) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [nearleyc, `grammar/${name}.ne`], {
    encoding: "utf8",
  });
  // nearleyc only warns of an undefined rule, so any complaint fails the build.
  if (status !== 0 || stderr !== "") throw new Error(`grammar/${name}.ne: ${stderr}`);
  generate(`${language}/syntax`, name, stdout);
}

const lisp = [...readdirSync("corpus"), ...readdirSync("corpus/interpreters").map((name) => `interpreters/${name}`)]
  .filter((path) => /^(?!\.)[\w/-]+\.(?:mx|dl|lisp)$/.test(path))
  .sort()
  .map((path) => [path, readFileSync(`corpus/${path}`, "utf8")]);
generate("core", "lisp", `export default new Map<string, string>(${JSON.stringify(lisp)});\n`);

// The bundles lie two folders deep, like the sources, so that one relative path reaches corpus/ from either.
rmSync("dist/lib", { recursive: true, force: true });
const common = { outdir: "dist/lib", bundle: true, platform: "node", target: "node20", logLevel: "warning" };
await build({ ...common, entryPoints: ["src/index.ts"], format: "esm", splitting: true, packages: "external" });

// One CommonJS file starts about 40 ms sooner than modules do, in each thread.
// lowdb is only a module, zod is many files, and the others are on the way of every run, so those are bundled in.
const bundledIn = ["lowdb", "zod", "commander", "nearley", "fastest-levenshtein", "@noble/hashes"];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const command = await build({
  ...common,
  metafile: true,
  entryPoints: {
    cli: "src/cli/launch.ts",
    command: "src/cli/main.ts",
    worker: "src/host/launch.ts",
    jobs: "src/host/worker.ts",
  },
  format: "cjs",
  outExtension: { ".js": ".cjs" },
  external: Object.keys(dependencies).filter((name) => !bundledIn.includes(name)),
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename);' },
});
chmodSync("dist/lib/cli.cjs", 0o755);

// V8 compiles a function when it is first called, so the bytecode is saved after a typical run.
execFileSync(process.execPath, ["scripts/warm-up.cjs"]);

// Splitting puts the editor in a file of its own, which only the playground fetches.
rmSync("dist/web", { recursive: true, force: true });
const forBrowsers = {
  metafile: true,
  loader: { ".svg": "copy" },
  bundle: true,
  minify: true,
  target: "es2023",
  logLevel: "warning",
};
const looks = { page: "web/styles/page.css", icon: "web/icon.svg" };
// The page itself neither searches nor grades, but a dynamic import gets its files even where nothing calls it.
const external = ["*/random-testing/batch.js", "*/grade/grade.js", "*/jobs/command-forms.js", "*/command/grade.js"];
const page = await build({
  ...forBrowsers,
  entryPoints: { main: "web/main.ts", ...looks },
  outdir: "dist/web/assets",
  external,
  splitting: true,
  format: "esm",
});
const html = readFileSync("web/index.html", "utf8");
writeFileSync("dist/web/index.html", html);

// A page on the disk may not load modules, so a site has two plain scripts. The compilers are why it allows eval.
rmSync("dist/site", { recursive: true, force: true });
const forSites = { ...forBrowsers, outdir: "dist/site", format: "iife" };
await build({ ...forSites, entryPoints: { site: "web/site.ts", ...looks }, external });
await build({ ...forSites, entryPoints: { worker: "web/hosts/worker.ts" }, external, plugins: [lightWorker] });
const worker = await build({ ...forSites, entryPoints: { "whole-worker": "web/hosts/worker.ts" } });
const policy =
  "default-src 'none'; script-src 'self' 'unsafe-eval'; worker-src blob:; style-src 'self' 'nonce-{{nonce}}'; img-src 'self'; base-uri 'none'; form-action 'none'";
writeFileSync(
  "dist/site/index.html",
  html
    .replace("<title>", `<meta http-equiv="Content-Security-Policy" content="${policy}">\n    <title>`)
    .replace('type="module" src="/assets/main.js"', 'defer src="/assets/site.js"')
    .replace(/"\/(assets\/[\w.]+)"/g, '"$1?{{nonce}}"'),
);

writeFileSync("dist/lib/THIRD-PARTY-LICENSES.txt", licencesOf([command, page, worker]));
copyFileSync("dist/lib/THIRD-PARTY-LICENSES.txt", "dist/site/LICENSES.txt");
