// The package's own files, wherever it is installed.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Source } from "../core/text/source.js";

export const packagePath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const packageFile = (name: string): Source => ({ name, text: readFileSync(packagePath(name), "utf8") });

export const examples = (): Source[] =>
  readdirSync(packagePath("corpus/programs"))
    .sort()
    .map((name) => packageFile(`corpus/programs/${name}`));
