// A record keeps its question in pieces. These put it together again as a program that can be run.
import type { Display } from "../src/core/display.js";
import type { CorpusRecord } from "../src/experiments/record.js";
import { api, type Program } from "./api.js";

const DENIALS: Readonly<Record<string, string>> = { "≡": "≢", "≅": "≇", "≃": "≄" };

/** Takes apart the canonical text `left ≃ right when assume`. */
export function partsOfLaw(form: string): Record<"left" | "sign" | "right" | "assume", string> {
  let depth = 0;
  const outside = form.replace(/./gs, (unit) => {
    depth += Number("({".includes(unit)) - Number(")}".includes(unit));
    return depth > 0 ? "_" : unit;
  });
  const sign = outside.search(/ [≡≅≃] /);
  const when = `${outside} when `.indexOf(" when ", sign + 3);
  return {
    left: form.slice(0, sign),
    sign: form.charAt(sign + 1),
    right: form.slice(sign + 3, when),
    assume: form.slice(when + " when ".length),
  };
}

/** The record's program as it is stored, less its interpreter. The form comes last. */
export function storedProgram({ language, bindings, library, form, expected, dialect }: CorpusRecord): Program {
  const expecting = (mark: string): string => (expected === undefined ? "" : ` ${mark} ${expected}`);
  switch (dialect) {
    case "external":
      return { language, from: "m", source: `${bindings}${form}${expecting("=")}\n` };
    case "internal":
      // Its library is entries of an alist, not forms. The same names bring the same entries again.
      return { language, from: "s", source: `${bindings}${form}${expecting("; expect:")}\n` };
    case "law": {
      if (language === "pure" || form.startsWith("derive "))
        return { language, from: "m", source: `${bindings}${library}${form}\n` };
      const { left, sign } = partsOfLaw(form);
      const denial = `${left} ${DENIALS[sign]}${form.slice(left.length + 2)}`;
      return { language, from: "m", source: `${bindings}${expected === "FAILS" ? denial : form}\n` };
    }
    default: {
      // A list at the start of a line could pass for an S-expression program, and `f[] = A` for a binding.
      const query = (form.startsWith("(") ? "'" : "") + form + expecting("# expect:");
      return { language, dialect, source: `${bindings}${library}${query}\n` };
    }
  }
}

export const displayOf = (record: CorpusRecord, signal: AbortSignal): Promise<Display> =>
  api.answer("translate", storedProgram(record), signal);

/** The stored texts have one long line for each definition; these are laid out to be read. */
export async function programOf(record: CorpusRecord, signal: AbortSignal): Promise<Program> {
  const { language, from } = storedProgram(record);
  const [{ source }, interpreter] = await Promise.all([
    displayOf(record, signal),
    // A law is run by no interpreter.
    record.interpreter === "" ? undefined : api.answer("translate", { source: record.interpreter, language }, signal),
  ]);
  if (language === "destructive" || !interpreter) return { language, from, source, interpreter: interpreter?.source };
  // A layout leaves `strict` unsaid, but a text that says nothing takes its dialect from the other one.
  const declared = (text: string): string => (text.startsWith("# dialect:") ? text : `# dialect: strict\n${text}`);
  const isMixed = interpreter.source.startsWith("# dialect:") !== source.startsWith("# dialect:");
  return isMixed
    ? { language, source: declared(source), interpreter: declared(interpreter.source) }
    : { language, source, interpreter: interpreter.source };
}
