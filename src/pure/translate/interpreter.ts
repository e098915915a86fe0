// Interpreters as source files, the library that includes them, and lifting.
import { bundled, bundledInterpreter } from "../../core/bundled.js";
import type { SExpr } from "../../core/data/sexpr.js";
import { fail, refuse } from "../../core/text/diagnostic.js";
import { directive, tidy } from "../../core/text/preamble.js";
import type { Source } from "../../core/text/source.js";
import { type Dialect, perDialect } from "../syntax/dialect.js";
import { type Binding, call, constant, type Name, named } from "../syntax/tree.js";
import { code, codeAlist } from "./code.js";
import { interpreterFiles, libraryOf } from "./library.js";
import { linker } from "./link.js";
import { readProgram, type Term } from "./program.js";

/** An alist that binds `eval`, and the dialect in which it is written. */
export interface Interpreter {
  readonly alist: readonly Binding[];
  readonly dialect: Dialect;
}

/** int, or its variant for the dialect. They are all written in first-order LISP. */
export const standardInterpreter = perDialect((dialect) =>
  readDefinitions(bundled(interpreterFiles(dialect).at(-1) ?? ""), { ...dialect, funarg: false }),
);

/** The bindings of an interpreter's file. With a comment `extends: int`, they replace or follow those of int. */
function readDefinitions(source: Source, defaultDialect: Dialect): Interpreter {
  const inLibrary = (name: Name, dialect: Dialect): boolean => libraryOf(dialect).get(name) !== undefined;
  const { bindings, dialect } = readProgram([source], { defaultDialect, inLibrary });
  const base = directive(tidy(source), "extends");
  if (!base) return { alist: bindings, dialect };
  const file = bundledInterpreter(base.value) ?? fail(base.span, `there is no bundled interpreter named ${base.value}`);
  const entries = [...readDefinitions(file, dialect).alist, ...bindings];
  return { alist: [...new Map(entries.map((entry) => [entry.name, entry])).values()], dialect };
}

/** A user's interpreter. What it uses and does not define comes from the library. */
export function readInterpreter(source: Source, defaultDialect: Dialect): Interpreter {
  const { alist, dialect } = readDefinitions(source, defaultDialect);
  const entry = alist.find(({ name }) => name === "EVAL");
  if (!entry) {
    const advice = "an interpreter defines eval[e; a]; to replace only some of int, add the comment # extends: int";
    refuse(`${source.name} does not define eval`, advice);
  }
  if (entry.value.kind === "constant" || (entry.value.kind === "lambda" && entry.value.params.length !== 2)) {
    fail(entry.span, "an interpreter's eval takes a form and an alist: eval[e; a]");
  }
  return { alist: linker(alist, libraryOf(dialect))([named("EVAL")]).alist, dialect };
}

const codedAlists = new WeakMap<readonly Binding[], SExpr>();

/** Lifting turns ⟨e | a⟩ into ⟨eval[e*; a*] | int⟩. Level n is the term lifted n times. */
export function lift(term: Term, interpreter: Interpreter, times = 1): Term {
  if (times === 0) return term;
  const alist = codedAlists.get(term.alist) ?? codeAlist(term.alist);
  codedAlists.set(term.alist, alist);
  const form = call(named("EVAL"), [constant(code(term.form)), constant(alist)]);
  return lift({ form, alist: interpreter.alist, dialect: interpreter.dialect }, interpreter, times - 1);
}
