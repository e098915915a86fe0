// The LISP that comes with evalquote: its interpreters and its libraries. The build turns their files into data.
import files from "./generated/lisp.js";
import type { Source } from "./text/source.js";

/** A file under `corpus/`. */
export function bundled(path: string): Source {
  const text = files.get(path);
  if (text === undefined) throw new Error(`${path} is not bundled`);
  return { name: `corpus/${path}`, text, isBundled: true };
}

export const bundledIn = (folder: "" | "interpreters/"): Source[] =>
  [...files.keys()].filter((path) => path.startsWith(folder)).map(bundled);

/** What a bundled file is called for short, such as `int`. */
export const shortName = ({ name }: Source): string => name.replace(/^.*\/|\.\w+$/g, "");

/** The bundled interpreter with this name, such as `int` or `int.mx`. */
export const bundledInterpreter = (name: string): Source | undefined =>
  bundledIn("interpreters/").find((file) => shortName(file) === name || file.name === `corpus/interpreters/${name}`);
