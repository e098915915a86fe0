// Keeps circles of imports out of the source. An import of types counts too, since a reader has to follow it.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const inFolder = (folder, names) => names.map((name) => `${folder}/${name}`);

/** The circles that stay. Each is a sorted list of files that all reach one another, without their extensions. */
const ALLOWED = [
  // A run with opaque calls and the tests of its memory ask each other questions. One direction imports only types.
  inFolder("src/destructive/prove/kernel", ["current-memory", "opaque"]),
  // To explain a failed run, the subject is run again. One direction imports only types.
  inFolder("src/pure/jobs", ["diagnose", "subject"]),
  // Mutual recursion over the syntax tree of the extended dialect.
  inFolder("src/pure/translate/extended", ["bodies", "calls", "function-values", "resolve", "special", "variables"]),
];

/** Maps each source file to the files that it imports by a relative path. A dynamic `import()` is left out. */
function importGraph() {
  const graph = new Map();
  for (const root of ["src", "web"]) {
    for (const name of readdirSync(root, { recursive: true }).filter((name) => /\.tsx?$/.test(name))) {
      const file = posix.join(root, name);
      const imports = readFileSync(file, "utf8").matchAll(/(?:from|^import) "(\.[^"]+)\.js"/gm);
      const targets = [...imports].map(([, path]) => posix.join(posix.dirname(file), path));
      graph.set(file.replace(/\.tsx?$/, ""), targets);
    }
  }
  return graph;
}

function reachableFrom(file, graph) {
  const reached = new Set(graph.get(file));
  for (const each of reached) for (const next of graph.get(each) ?? []) reached.add(next);
  return reached;
}

/** The strongly connected components that hold a circle. */
function circlesIn(graph) {
  const files = [...graph.keys()].sort();
  const reach = new Map(files.map((file) => [file, reachableFrom(file, graph)]));
  return files.flatMap((file) => {
    const circle = files.filter((other) => reach.get(file).has(other) && reach.get(other).has(file));
    return circle[0] === file ? [circle] : [];
  });
}

test("the only circles of imports are those that are listed", () => {
  expect(circlesIn(importGraph())).toEqual(ALLOWED);
});
