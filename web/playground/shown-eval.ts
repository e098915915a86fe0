// Which eval the editor shows when none has been chosen: the one that the program's dialect runs.
import { directive } from "../../src/core/text/preamble.js";
import type { Examples, PageProgram } from "../api.js";
import { fileName } from "../words.js";

function fileOf({ language, dialect, source }: PageProgram): string {
  if (language === "destructive") return "eval.dl";
  const named = dialect ?? directive({ name: "", text: source }, "dialect")?.value.toLowerCase() ?? "";
  if (named.includes("extended")) return "extended.mx";
  const variants = ["lenient", "funarg"].filter((variant) => named.includes(variant));
  return `${variants.join("-") || "int"}.mx`;
}

/** The text of the eval that runs a program above level 0. A dialect's file holds only what it changes in int. */
export const evalOf = (program: PageProgram, { interpreters }: Examples): string =>
  program.interpreter ?? interpreters.find(({ name }) => fileName(name) === fileOf(program))?.text ?? "";
