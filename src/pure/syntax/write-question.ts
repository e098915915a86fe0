// Writes a stored question as a program in M-expressions. The page loads this file, so it imports only types.
import type { QuestionWriter } from "../../core/language.js";
import type { DialectName } from "../../core/request.js";

const declaresDialect = (text: string): boolean => text.startsWith("# dialect:");

const withDialect = (text: string): string => (declaresDialect(text) ? text : `# dialect: strict\n${text}`);

export const pureQuestionWriter: QuestionWriter = {
  program({ bindings, library, form, expected, dialect }) {
    if (dialect === "law") return { from: "m", source: `${bindings}${library}${form}\n` };
    // A list at the start of a line could pass for an S-expression program, so the list is quoted.
    const quote = form.startsWith("(") ? "'" : "";
    // The expected value goes in a comment, since `f[] = A` could pass for a binding.
    const expectation = expected === undefined ? "" : ` # expect: ${expected}`;
    return { dialect: dialect as DialectName, source: `${bindings}${library}${quote}${form}${expectation}\n` };
  },

  // A layout leaves `strict` unsaid, but a text that declares no dialect takes the dialect of the other text.
  reconcile({ source, interpreter }) {
    if (declaresDialect(source) === declaresDialect(interpreter)) return { source, interpreter };
    return { source: withDialect(source), interpreter: withDialect(interpreter) };
  },
};
