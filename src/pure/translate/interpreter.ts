// Interpreters as source files, the library that includes them, and lifting.
import { bundled, bundledInterpreter } from "../../core/bundled.js";
import type { Pair, SExpr } from "../../core/data/sexpr.js";
import { fail } from "../../core/text/diagnostic.js";
import { directive, tidy } from "../../core/text/preamble.js";
import type { Source } from "../../core/text/source.js";
import { type Dialect, perDialect } from "../syntax/dialect.js";
import { type Binding, call, constant, type Name, named } from "../syntax/tree.js";
import { codeAlist, codeAll, type Origins } from "./code.js";
import { interpreterFiles, libraryOf } from "./library.js";
import { readProgram, type Term } from "./program.js";

/** An alist that binds an eval, and the dialect in which it is written. */
export interface Interpreter {
  readonly alist: readonly Binding[];
  readonly dialect: Dialect;
  /** The name of its eval. */
  readonly entry: Name;
}

export interface InterpreterDefinitions extends Omit<Interpreter, "entry"> {
  readonly own: readonly Binding[];
  readonly isExtension: boolean;
}

/** int, or its variant for the dialect. They are all written in first-order LISP. */
export const standardInterpreter = perDialect(
  (dialect): Interpreter => ({
    ...readDefinitions(bundled(interpreterFiles(dialect).at(-1) ?? ""), { ...dialect, funarg: false, extended: false }),
    entry: "EVAL",
  }),
);

/** The bindings of an interpreter's file. With a comment `extends: int`, its `own` replace or follow those of int. */
export function readDefinitions(source: Source, defaultDialect: Dialect, forced?: Dialect): InterpreterDefinitions {
  const { bindings: own, dialect } = readProgram([], {
    context: [source],
    dialect: forced,
    defaultDialect,
    libraryOf,
    isInterpreter: true,
  });
  const base = directive(tidy(source), "extends");
  if (!base) return { alist: own, own, dialect, isExtension: false };
  const file = bundledInterpreter(base.value) ?? fail(base.span, `there is no bundled interpreter named ${base.value}`);
  const entries: Binding[] = [...readDefinitions(file, dialect).alist, ...own];
  return { alist: [...new Map(entries.map((entry) => [entry.name, entry])).values()], own, dialect, isExtension: true };
}

const codedAlists = new WeakMap<readonly Binding[], SExpr>();

/** Lifting turns ⟨e | a⟩ into ⟨eval[e*; a*] | int⟩. Level n is the term lifted n times. */
export function lift(term: Term, interpreter: Interpreter, times = 1, origins?: Origins): Term {
  if (times === 0) return term;
  const alist = (origins ? undefined : codedAlists.get(term.alist)) ?? codeAlist(term.alist, origins);
  codedAlists.set(term.alist, alist);
  const form = call(named(interpreter.entry), [constant((codeAll([term.form], origins) as Pair).car), constant(alist)]);
  return lift({ form, alist: interpreter.alist, dialect: interpreter.dialect }, interpreter, times - 1, origins);
}
