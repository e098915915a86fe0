// The LISP that comes with evalquote: its interpreters and its library.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Source } from "../syntax/source.js";

/** The path of a file or folder of the package, wherever it is installed. */
export const packagePath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A file under `corpus/`. */
export const bundled = (path: string): Source => ({
  name: `corpus/${path}`,
  text: readFileSync(packagePath(`corpus/${path}`), "utf8"),
});

/** The files of a folder under `corpus/`. */
export const bundledFiles = (folder: "interpreters" | "programs"): string[] =>
  readdirSync(packagePath(`corpus/${folder}`)).sort();

/** The bundled interpreter with this name, such as `int` or `int.mx`. */
export function bundledInterpreter(name: string): Source | undefined {
  const file = bundledFiles("interpreters").find((file) => file === name || file.replace(/\.\w+$/, "") === name);
  return file === undefined ? undefined : bundled(`interpreters/${file}`);
}
