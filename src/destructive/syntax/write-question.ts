// Writes a stored question as a program in destructive Lisp. The page loads this file, so it imports only types.
import type { QuestionWriter } from "../../core/language.js";

const DENIALS: Readonly<Record<string, string>> = { "≡": "≢", "≅": "≇", "≃": "≄" };

/** Takes apart the canonical text `left ≃ right when assume`. */
export function partsOfLaw(form: string): Record<"left" | "sign" | "right" | "assume", string> {
  // Whatever is in brackets is blanked out, so that only the law's own sign and `when` are found.
  let depth = 0;
  const outside = form.replace(/./gs, (character) => {
    if ("({".includes(character)) depth++;
    if (")}".includes(character)) depth--;
    return depth > 0 ? "_" : character;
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

/** The law with its sign struck through: `x ≡ y` gives `x ≢ y`. */
function denialOf(law: string): string {
  const { left, sign } = partsOfLaw(law);
  return `${left} ${DENIALS[sign]}${law.slice(left.length + 2)}`;
}

export const destructiveQuestionWriter: QuestionWriter = {
  program({ bindings, library, form, expected, dialect }) {
    const expecting = (mark: string): string => (expected === undefined ? "" : ` ${mark} ${expected}`);
    if (dialect === "external") return { from: "m", source: `${bindings}${form}${expecting("=")}\n` };
    // An internal program's library is entries of an alist, not forms. The same names bring the same entries again.
    if (dialect === "internal") return { from: "s", source: `${bindings}${form}${expecting("; expect:")}\n` };
    if (form.startsWith("derive ")) return { from: "m", source: `${bindings}${library}${form}\n` };
    return { from: "m", source: `${bindings}${expected === "FAILS" ? denialOf(form) : form}\n` };
  },
};
