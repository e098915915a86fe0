// Shorthand for the generators of small programs.
import { type Atom, NIL } from "../../core/data/sexpr.js";
import * as tree from "../syntax/tree.js";

export const TRUE = tree.constant("T");

export const apply = (name: tree.Name, ...args: tree.Form[]): tree.Form => tree.call(tree.named(name), args);

export const clause = (test: tree.Form, result: tree.Form): tree.Clause => ({ test, result });

/** A form that gives the list of these forms' values. */
export const listOf = (forms: readonly tree.Form[]): tree.Form =>
  forms.reduceRight((rest, form) => apply("CONS", form, rest), tree.constant(NIL));

const TAGS = [..."ABCDEJMNORS"];

/** A source of atoms that differ from each other, so that a value shows where it came from. */
export function tagger(): () => Atom {
  let given = 0;
  return () => TAGS[given++ % TAGS.length] ?? "A";
}
