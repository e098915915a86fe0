// The library: LISP source, of which a program reads only the definitions that it uses.
import { bundled } from "../../core/bundled.js";
import type { Source } from "../../core/text/source.js";
import { type Dialect, perDialect } from "../syntax/dialect.js";
import type { Binding, Name } from "../syntax/tree.js";
import { readProgram } from "./program.js";

export interface Library {
  /** In the order in which they go on an alist. */
  names(): Name[];
  get(name: Name): Binding | undefined;
}

export const NO_LIBRARY: Library = { names: () => [], get: () => undefined };

/** int, then the files that replace parts of it for the dialect. */
export function interpreterFiles({ lenient, funarg }: Dialect): string[] {
  const variants = [...(lenient ? ["lenient"] : []), ...(funarg ? [lenient ? "lenient-funarg" : "funarg"] : [])];
  return ["int", ...variants].map((name) => `interpreters/${name}.mx`);
}

/** In the bundled files, a definition starts at the margin, and its other lines are indented. */
const DEFINITION = /^([a-z][\w-]*).*(?:\r?\n[ \t].*)*/gm;

/** Each definition as a source of its own, in the place that it has in its file. */
function definitionsIn({ name, text }: Source): [Name, Source][] {
  return [...text.matchAll(DEFINITION)].map(({ 0: definition, 1: defined = "", index }) => [
    defined.toUpperCase(),
    { name, isBundled: true, text: text.slice(0, index).replace(/./g, " ") + definition },
  ]);
}

export const libraryOf = perDialect((dialect): Library => {
  const files = [...interpreterFiles(dialect), "library.mx", ...(dialect.funarg ? ["library-funarg.mx"] : [])];
  const sources = new Map(files.map(bundled).flatMap(definitionsIn));
  const entries = new Map<Name, Binding | undefined>();
  return {
    names: () => [...sources.keys()],
    get(name) {
      const source = sources.get(name);
      if (source && !entries.has(name)) entries.set(name, readProgram([source], { dialect }).bindings[0]);
      return entries.get(name);
    },
  };
});
