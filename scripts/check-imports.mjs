// A folder of src/ may import only from itself and from the folders before it in this list.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

const layers = "sexpr syntax translate engines destructive experiments corpus server cli index.ts".split(" ");
const root = process.argv[2] ?? "src";
const layerOf = (path) => layers.indexOf(path.split(sep)[0].replace(/\.js$/, ".ts"));

const faults = [];
for (const file of readdirSync(root, { recursive: true }).filter((name) => name.endsWith(".ts"))) {
  if (layerOf(file) < 0) faults.push(`${file} is in no known layer`);
  const text = readFileSync(join(root, file), "utf8");
  for (const [, target] of text.matchAll(/(?:from|import)\s*\(?["'](\.[^"']*)["']/g)) {
    const layer = layerOf(join(dirname(file), target));
    if (layer < 0 || layer > layerOf(file)) faults.push(`${file} may not import ${target}`);
  }
}
console.log(faults.join("\n") || "Every import points down the layers.");
process.exitCode = faults.length > 0 ? 1 : 0;
