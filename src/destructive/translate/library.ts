// The destructive Lisp that comes with evalquote: the eval, the editor and the internal language's library.
import { bundled } from "../../core/bundled.js";
import { lazy } from "../../core/lazy.js";
import { Reporter } from "../../core/text/diagnostic.js";
import { Cell, cellsOf, elementsOf, isCell, list, NIL, type Value } from "../data/memory.js";
import { Coder } from "./code.js";
import { readForms, readInterpreter, readItems } from "./program.js";

export const standardInterpreter = lazy(() => readInterpreter(bundled("interpreters/eval.dl")));

export const editorFunctions = lazy(() => readItems([bundled("editor.dl")]).definitions);

/** The entry that a DEFUN or a DEFMACRO puts on the alist. */
function entryOf(definition: Value): Cell {
  const [word, name = NIL, ...rest] = elementsOf(definition) ?? [];
  return new Cell(name, list(word === "DEFMACRO" ? ["MACRO", ...rest] : rest));
}

/**
 * Fresh entries for the names that `forms` mention, and for those that the entries mention in turn.
 * A program that reads can come to use any name, so it gets them all.
 */
export function libraryFor(forms: readonly Value[]): Value[] {
  const entries = readForms(bundled("library.dl"), new Reporter()).map(({ make }) => entryOf(make()));
  const mentioned = new Set<Value>();
  const note = (values: readonly Value[]): void => {
    for (const value of values) mentioned.add(value);
    for (const { car, cdr } of cellsOf(values)) for (const part of [car, cdr]) if (!isCell(part)) mentioned.add(part);
  };
  note(forms);
  for (const name of mentioned) note(entries.filter(({ car }) => car === name));
  if (!mentioned.has("READ")) return entries.filter(({ car }) => mentioned.has(car));
  const editing = [...editorFunctions().values()];
  const coder = new Coder(editing, []);
  return [...entries, ...editing.map((definition) => coder.entry(definition))];
}
