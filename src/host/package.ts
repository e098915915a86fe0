// The package's own files, wherever it is installed.
import { readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Source } from "../core/text/source.js";
import { programsUnder } from "./folders.js";

export const packagePath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const packageFile = (name: string): Source => ({ name, text: readFileSync(packagePath(name), "utf8") });

export const examples = (): Source[] =>
  programsUnder(packagePath("corpus/programs")).map((path) =>
    packageFile(relative(packagePath(""), path).replaceAll(sep, "/")),
  );
