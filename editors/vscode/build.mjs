// Bundles the extension with its client library, so that the .vsix needs no node_modules.
import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "../../scripts/licences.mjs";

const bundle = await build({
  entryPoints: ["extension.js"],
  outfile: "dist/extension.cjs",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  external: ["vscode"],
});
writeFileSync("dist/LICENSES.txt", licencesOf([bundle]));
mkdirSync("../../dist", { recursive: true });
