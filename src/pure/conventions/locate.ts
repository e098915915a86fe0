// Finds the dialect of an eval's text and its entry point together. Each dialect that the text allows (readings.ts) is
// tried with each way of calling it (entry-point.ts), unless the user or the file has named one.
import { declaredEntry, refuseEntry } from "../../core/entry.js";
import type { Request } from "../../core/request.js";
import { atomNamed } from "../../core/text/cursor.js";
import { fail, InputError, orRefusal } from "../../core/text/diagnostic.js";
import type { Source } from "../../core/text/source.js";
import type { Dialect } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import type { Binding, Form } from "../syntax/tree.js";
import type { InterpreterDefinitions } from "../translate/interpreter.js";
import { calledBy, likelyEntry, type OwnInterpreter, takesTwo } from "../translate/own-interpreter.js";
import { type EntryPoint, findEntryPoint, plainEntryPoint } from "./entry-point.js";
import { ENTRY_FORM, isEntryForm, readingsOf } from "./readings.js";

export interface EvalOptions extends Pick<Request, "entry" | "borrow" | "convention"> {
  /** The dialect of the program that it is to run. An eval that fits int's convention in that dialect is read in it. */
  readonly programDialect?: Dialect;
  /** Overrides what the text says or shows. */
  readonly dialect?: Dialect;
}

/** An eval with its dialect and its entry point settled. */
export interface Located {
  readonly definitions: InterpreterDefinitions;
  readonly entryPoint: EntryPoint;
  readonly interpreter: OwnInterpreter;
}

/** The definition that the user or the file names as its eval, or else the one called `eval`, if there is one. */
export function namedEval(
  source: Source,
  { alist }: InterpreterDefinitions,
  entry: string | undefined,
): Binding | undefined {
  const defined = (name: string | undefined): Binding | undefined => alist.find((each) => each.name === name);
  if (entry === undefined) return defined(declaredEntry(source)) ?? defined("EVAL");
  return defined(isEntryForm(entry) ? ENTRY_FORM : atomNamed(entry));
}

/** The eval in one reading of its text. `score` says how much of an eval it showed itself to be. */
function locateIn(source: Source, definitions: InterpreterDefinitions, { entry, borrow }: EvalOptions) {
  const interpreterFor = (call: Form): OwnInterpreter => calledBy(definitions, call, borrow);
  const named = namedEval(source, definitions, entry);
  const likely = likelyEntry(definitions.own);
  if (!named && entry !== undefined) refuseEntry(source, spell(atomNamed(entry)), likely?.toLowerCase(), ADVICE);
  // A function called eval that is not one, such as a driver loop, gives way to a function that is.
  const isOpen = entry === undefined && !(named && takesTwo(named));
  const found =
    (named && findEntryPoint(definitions, named, interpreterFor)) ??
    (isOpen ? findEntryPoint(definitions, undefined, interpreterFor) : undefined);
  const fallback = named ?? definitions.own.find(({ name }) => name === likely);
  // To take a quotation, as `cadr` does, is no evidence of another way to be called.
  if (found && (found.score > 1 || !fallback || !takesTwo(fallback)))
    return { ...found, definitions, interpreter: interpreterFor(found.entryPoint.call) };
  if (!fallback) refuseEntry(source, "eval", undefined, ADVICE);
  if (!takesTwo(fallback))
    fail(
      fallback.span,
      `an interpreter's eval takes a form and an alist: ${spell(fallback.name)}[e; a]`,
      NO_OTHER_CALL,
    );
  const entryPoint = plainEntryPoint(fallback.name);
  return { entryPoint, score: found?.score ?? 0, definitions, interpreter: interpreterFor(entryPoint.call) };
}

const ADVICE = "an interpreter defines eval[e; a]; to replace only some of int, add the comment # extends: int";
const NO_OTHER_CALL = "no other usual way of calling it gave A for (QUOTE A)";

/** Finds the dialect and the entry point. Of the readings that the text allows, the narrowest of the best is taken. */
export function locateEval(source: Source, options: EvalOptions, known?: InterpreterDefinitions): Located {
  const located = readingsOf(source, options, known).map((each) => orRefusal(() => locateIn(source, each, options)));
  const [best] = located
    .flatMap((each) => (each instanceof InputError ? [] : [each]))
    .sort((a, b) => b.score - a.score);
  if (!best) throw located[0];
  return best;
}
