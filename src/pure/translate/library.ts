// The library: LISP source, of which a program reads only the definitions that it uses.
import { bundled } from "../../core/bundled.js";
import type { Source } from "../../core/text/source.js";
import { type Dialect, perDialect } from "../syntax/dialect.js";
import type { Binding, Name } from "../syntax/tree.js";
import type { Library } from "./link.js";
import { readProgram } from "./program.js";

/** int, then the files that replace parts of it for the dialect. */
export function interpreterFiles({ lenient, funarg, extended }: Dialect): string[] {
  const variants = [...(lenient ? ["lenient"] : []), ...(funarg ? [lenient ? "lenient-funarg" : "funarg"] : [])];
  return ["int", ...variants, ...(extended ? ["extended"] : [])].map((name) => `interpreters/${name}.mx`);
}

/** In the bundled files, a definition starts at the margin, and its other lines are indented. */
const DEFINITION = /^([a-z][\w-]*).*(?:\r?\n[ \t].*)*/gm;

/** Each definition as a source of its own, in the place that it has in its file. */
function definitionsIn({ name, text }: Source): [Name, () => Source][] {
  return [...text.matchAll(DEFINITION)].map(({ 0: definition, 1: defined = "", index }) => [
    defined.toUpperCase(),
    () => ({ name, isBundled: true, text: text.slice(0, index).replace(/./g, " ") + definition }),
  ]);
}

export const libraryOf = perDialect((dialect): Library => {
  const additions = (["funarg", "extended"] as const)
    .filter((name) => dialect[name])
    .map((name) => `library-${name}.mx`);
  const classic = dialect.extended ? [] : ["library-classic.mx"];
  const files = [...interpreterFiles(dialect), "library.mx", ...additions, ...classic];
  const sources = new Map(files.map(bundled).flatMap(definitionsIn));
  const names = [...sources.keys()];
  const entries = new Map<Name, Binding | undefined>();
  return {
    names: () => names,
    get(name) {
      const source = sources.get(name);
      if (source && !entries.has(name)) entries.set(name, readProgram([source()], { dialect }).bindings[0]);
      return entries.get(name);
    },
  };
});
