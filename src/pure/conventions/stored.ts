// An interpreter as the canonical text that a record keeps: its dialect, entry point, convention and definitions, and
// then the same for each interpreter beneath it. Reading that text again probes nothing.
import { declaredEntry } from "../../core/entry.js";
import { dialectName } from "../syntax/dialect.js";
import { showBindings, spell } from "../syntax/print-m.js";
import type { Interpreter } from "../translate/interpreter.js";
import { readProgram } from "../translate/program.js";
import { atomsQuotedIn } from "./file-evaluator.js";
import { conventionText, parseConvention, readCall } from "./schema.js";

const BENEATH = "# beneath it:\n";
/** What messages call it. */
const STORED = "the stored convention";
const CONVENTION = /^# convention: (\{.*)$/m;

export function storedText({ alist, dialect, entry, foreign, beneath }: Interpreter): string {
  return [
    `# dialect: ${dialectName(dialect)}\n`,
    entry === "EVAL" ? "" : `# entry: ${spell(entry)}\n`,
    foreign ? `# convention: ${conventionText(foreign.convention)}\n` : "",
    showBindings(alist, dialect),
    beneath ? BENEATH + storedText(beneath) : "",
  ].join("");
}

/** Whether a text is one of these, with more in it than an ordinary interpreter's file can say. */
export const isStoredTower = (text: string): boolean => CONVENTION.test(text) || text.includes(`\n${BENEATH}`);

export function recallInterpreter(whole: string): Interpreter {
  const [text = "", ...rest] = whole.split(`\n${BENEATH}`);
  const { bindings: alist, dialect } = readProgram([{ name: "<interpreter>", text }], { from: "m", canonical: true });
  const interpreter = { alist, dialect, entry: declaredEntry({ name: "", text }) ?? "EVAL" };
  const json = CONVENTION.exec(text)?.[1];
  const convention = json === undefined ? undefined : parseConvention({ name: STORED, text: json });
  const foreign = convention && {
    convention,
    call: readCall(convention, dialect, STORED),
    atoms: atomsQuotedIn(interpreter),
  };
  return {
    ...interpreter,
    ...(foreign && { foreign }),
    ...(rest.length > 0 && { beneath: recallInterpreter(rest.join(`\n${BENEATH}`)) }),
  };
}
