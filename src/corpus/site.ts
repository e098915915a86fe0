// Writes the page, with a store in it, as static files.
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundledIn } from "../core/bundled.js";
import { type Diagnostic, InputError, refuse } from "../core/text/diagnostic.js";
import { writeTrouble } from "../host/files.js";
import { LITTER } from "../host/folders.js";
import { readLessons } from "../host/lessons.js";
import { examples, packagePath } from "../host/package.js";
import { shelve } from "./shelve.js";
import type { Store } from "./store.js";

/** The manifest lists the files that were written, so that no other files are ever replaced or removed. */
const MANIFEST = "evalquote-site.txt";
const HEADING = "evalquote site wrote these files, and replaces them when it is run again.";
const OUR_PATH = /^(?:index\.html|(?:assets|data)\/\w[\w.-]*)$/;

/** A page that is opened from the disk may load scripts, and may not fetch. So data comes as a script that hands it over. */
const asScript = (name: string, content: unknown): string =>
  `evalquoteReceives(${JSON.stringify(name)}, ${JSON.stringify(JSON.stringify(content))});\n`;

/** A folder that holds only such things as `.git` or `Thumbs.db` looks empty to its owner. They are left as they are. */
const isLitter = (name: string): boolean => LITTER.test(name);

function writtenBefore(folder: string): string[] {
  if (!existsSync(folder) || readdirSync(folder).every(isLitter)) return [];
  const path = join(folder, MANIFEST);
  const [heading, ...paths] = existsSync(path) ? readFileSync(path, "utf8").split(/\r?\n/) : [];
  if (heading !== HEADING) refuse(`${folder} holds files that site did not write`, "name a new or an empty folder");
  return paths.filter((path) => OUR_PATH.test(path));
}

export async function writeSite(
  folder: string,
  store: Store,
  lessonsFolder?: string,
): Promise<{ total: number; problems: Diagnostic[] }> {
  const lessons = readLessons(lessonsFolder);
  const { files: shelf, total, problems } = await shelve(store);
  const built = (name: string): string => readFileSync(packagePath(`dist/site/${name}`), "utf8");
  const data = {
    ...shelf,
    examples: () => ({ programs: examples(), interpreters: bundledIn("interpreters/") }),
    lessons: () => lessons.map(({ name, title }) => ({ name, title })),
    ...Object.fromEntries(lessons.map((lesson) => [`lesson-${lesson.name}`, () => lesson])),
    worker: () => built("worker.js"),
    "whole-worker": () => built("whole-worker.js"),
  };
  const files = new Map<string, () => string>([
    ...["site.js", "page.css", "icon.svg", "LICENSES.txt"].map(
      (name) => [`assets/${name}`, () => built(name)] as const,
    ),
    ...Object.entries(data).map(([name, content]) => [`data/${name}.js`, () => asScript(name, content?.())] as const),
    ["index.html", () => built("index.html").replaceAll("{{nonce}}", nonce)],
  ]);
  const nonce = randomBytes(12).toString("hex");
  try {
    const old = new Set(writtenBefore(folder));
    const foreign = [...files.keys()].find((path) => !old.has(path) && existsSync(join(folder, path)));
    if (foreign) refuse(`${join(folder, foreign)} is in the way, and site did not write it`);
    const list = (paths: Iterable<string>): void =>
      writeFileSync(join(folder, MANIFEST), `${[HEADING, ...paths].join("\n")}\n`);
    // Listed first, so that a run that is cut short leaves a folder which the next one knows for its own.
    mkdirSync(folder, { recursive: true });
    list(new Set([...old, ...files.keys()]));
    for (const path of old) rmSync(join(folder, path), { force: true });
    for (const part of ["assets", "data"]) mkdirSync(join(folder, part), { recursive: true });
    for (const [path, text] of files) writeFileSync(join(folder, path), text());
    list(files.keys());
  } catch (error) {
    if (error instanceof InputError) throw error;
    refuse(`cannot write the site in ${folder}: ${writeTrouble(error)}`);
  }
  return { total, problems };
}
