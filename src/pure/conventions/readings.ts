// Finds the dialects in which an eval's text may have been written. A wider dialect is taken only if the text shows it:
// the narrower one cannot read the text or lacks a function that it calls, or the text is Scheme or Common Lisp.
import { InputError, orRefusal } from "../../core/text/diagnostic.js";
import { tidy } from "../../core/text/preamble.js";
import type { Source } from "../../core/text/source.js";
import { type Dialect, dialectName, parseDialect, STRICT } from "../syntax/dialect.js";
import { detectNotation } from "../syntax/notation.js";
import { named } from "../syntax/tree.js";
import { type InterpreterDefinitions, readDefinitions } from "../translate/interpreter.js";
import { libraryOf } from "../translate/library.js";
import { linker } from "../translate/link.js";
import { ENTRY_FORM_SOURCE } from "../translate/own-interpreter.js";
import { declaredDialect } from "../translate/program.js";
import { namesIn } from "../translate/usage.js";

/** From the narrowest up. */
export const DIALECTS_TRIED = ["strict", "lenient", "lenient,funarg", "extended"].map((name) => parseDialect(name));

/** The function whose body is the form that the user gave as the entry point. */
export const ENTRY_FORM = "ENTRY-FORM";

export const isEntryForm = (entry: string | undefined): boolean => entry !== undefined && /[([]/.test(entry);

interface ReadingOptions {
  readonly entry?: string | undefined;
  readonly dialect?: Dialect;
}

/** The text's definitions, with one more if the entry point is a form. `otherwise` is for a text that names no dialect. */
export function readText(
  source: Source,
  { entry, dialect }: ReadingOptions,
  otherwise = STRICT,
): InterpreterDefinitions {
  const isS = detectNotation({ name: "", text: entry ?? "" }, true) === "s";
  const text = isS
    ? `(label ${ENTRY_FORM} (lambda (e a)\n${entry}\n))`
    : `${ENTRY_FORM.toLowerCase()}[e; a] =\n  ${entry}`;
  const added = isEntryForm(entry) ? [{ name: ENTRY_FORM_SOURCE, text }] : [];
  // A bundled interpreter that the user has chosen is theirs, as far as messages go.
  return readDefinitions({ ...source, isBundled: false }, otherwise, dialect, added);
}

/** How many functions the definitions call that neither they nor the dialect's library define. */
function unknownFunctions({ alist, own, dialect }: InterpreterDefinitions): number {
  const { usages, reached } = linker(alist, libraryOf(dialect))(own.map(({ name }) => named(name)));
  const bound = new Set([...reached, ...namesIn(usages, "parameters"), ...namesIn(usages, "defined")]);
  return [...namesIn(usages, "freeFunctions")].filter((name) => !bound.has(name)).length;
}

/** In Scheme and Common Lisp, NIL is false, though the strict dialect may be able to read such a text. */
const IN_MODERN_STYLE = /\(\s*(?:defun|DEFUN|define)\s/;

/** The readings that the text allows, the narrowest first. Throws if there is none. `known` need not be read again. */
export function readingsOf(
  source: Source,
  options: ReadingOptions,
  known?: InterpreterDefinitions,
): InterpreterDefinitions[] {
  if (options.dialect ?? declaredDialect([tidy(source)])) return [known ?? readText(source, options)];
  const errors: InputError[] = [];
  const readings: { definitions: InterpreterDefinitions; unknown: number }[] = [];
  for (const dialect of DIALECTS_TRIED) {
    const isKnown = known && dialectName(known.dialect) === dialectName(dialect);
    const definitions = isKnown ? known : orRefusal(() => readText(source, options, dialect));
    if (definitions instanceof InputError) errors.push(definitions);
    else readings.push({ definitions, unknown: unknownFunctions(definitions) });
    if (readings.at(-1)?.unknown === 0 && !IN_MODERN_STYLE.test(source.text)) break;
  }
  if (readings.length === 0) throw likeliestOf(errors);
  const fewest = Math.min(...readings.map(({ unknown }) => unknown));
  const best = readings.filter(({ unknown }) => unknown === fewest).map(({ definitions }) => definitions);
  return IN_MODERN_STYLE.test(source.text) ? best : best.slice(0, 1);
}

/** Of the errors from several dialects, the one that comes latest in the file is most likely to be the real mistake. */
export function likeliestOf(errors: readonly InputError[]): InputError {
  const lineReached = ({ diagnostics: [first] }: InputError): number => first?.place?.line ?? Infinity;
  return errors.reduce((furthest, error) => (lineReached(error) > lineReached(furthest) ? error : furthest));
}
