// The text in the editor of eval: the interpreter that was chosen, or else the one that the program's dialect runs.
import { directive } from "../../src/core/text/preamble.js";
import type { Source } from "../../src/core/text/source.js";
import type { Examples, PageProgram } from "../api.js";
import { fileName } from "../words.js";

function fileOf({ language, dialect, source }: PageProgram): string {
  if (language === "destructive") return "eval.dl";
  const named = dialect ?? directive({ name: "", text: source }, "dialect")?.value.toLowerCase() ?? "";
  if (named.includes("extended")) return "extended.mx";
  const variants = ["lenient", "funarg"].filter((variant) => named.includes(variant));
  return `${variants.join("-") || "int"}.mx`;
}

/** A definition as the bundled interpreters lay it out: any comments, a line that starts with its name, and indented lines. */
const DEFINITION = /(?:^#.*\n)*^([a-z][\w-]*)\[.*\n(?: .*\n)*/gm;

/** A file with a comment `extends: int` holds only what it changes. This adds the definitions that it inherits. */
function withInherited(file: Source, interpreters: readonly Source[]): string {
  const baseName = `${directive(file, "extends")?.value}.mx`;
  const base = interpreters.find(({ name }) => fileName(name) === baseName);
  if (!base) return file.text;
  const own = [...file.text.matchAll(DEFINITION)].map(([, name]) => name);
  const inherited = [...withInherited(base, interpreters).matchAll(DEFINITION)]
    .filter(([, name]) => !own.includes(name))
    .map(([definition]) => definition);
  return [file.text, `# The rest is inherited from ${baseName}.\n`, ...inherited].join("\n");
}

/** The whole text of the eval that runs a program above level 0. The user's own text is shown as it was typed. */
export function evalOf(program: PageProgram, { interpreters }: Examples): string {
  const chosen = program.interpreter;
  const file = interpreters.find(({ name, text }) =>
    chosen === undefined ? fileName(name) === fileOf(program) : text === chosen,
  );
  return file ? withInherited(file, interpreters) : (chosen ?? "");
}
