// A record keeps its question in pieces. These put it together again as a program that can be run.
import type { Display } from "../src/experiments/display.js";
import type { CorpusRecord } from "../src/experiments/record.js";
import { api, type Program } from "./api.js";

export function displayOf(record: CorpusRecord, signal: AbortSignal): Promise<Display> {
  const { bindings, library, form, expected, dialect } = record;
  // A list at the start of a line could pass for an S-expression program, and `f[] = A` for a binding.
  const query = (form.startsWith("(") ? "'" : "") + form + (expected === undefined ? "" : ` # expect: ${expected}`);
  return api.translate({ source: `${bindings}${library}${query}\n`, dialect }, signal);
}

/** The stored texts have one long line for each definition; these are laid out to be read. */
export async function programOf(record: CorpusRecord, signal: AbortSignal): Promise<Program> {
  const [{ source }, interpreter] = await Promise.all([
    displayOf(record, signal),
    api.translate({ source: record.interpreter }, signal),
  ]);
  // A layout leaves `strict` unsaid, but a text that says nothing takes its dialect from the other one.
  const declared = (text: string): string => (text.startsWith("# dialect:") ? text : `# dialect: strict\n${text}`);
  const isMixed = interpreter.source.startsWith("# dialect:") !== source.startsWith("# dialect:");
  return isMixed
    ? { source: declared(source), interpreter: declared(interpreter.source) }
    : { source, interpreter: interpreter.source };
}
