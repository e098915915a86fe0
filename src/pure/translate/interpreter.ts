// Interpreters as source files, the library that includes them, and lifting.
import { bundled, bundledInterpreter } from "../../core/bundled.js";
import type { Pair, SExpr } from "../../core/data/sexpr.js";
import { fail } from "../../core/text/diagnostic.js";
import { directive, tidy } from "../../core/text/preamble.js";
import type { Source } from "../../core/text/source.js";
import { argumentsFor, type Foreign, needsEncoding, sayingLacks } from "../conventions/foreign.js";
import { type Dialect, perDialect } from "../syntax/dialect.js";
import { type Binding, call, constant, type Name, named } from "../syntax/tree.js";
import { codeAlist, codeAll, type Origins } from "./code.js";
import { interpreterFiles, libraryOf } from "./library.js";
import { readProgram, type Term } from "./program.js";

/** An alist that binds an eval, and the dialect in which it is written. */
export interface Interpreter {
  readonly alist: readonly Binding[];
  readonly dialect: Dialect;
  /** The name of its eval, which takes a coded form and an environment. */
  readonly entry: Name;
  /** What messages call it. */
  readonly name?: string;
  /** Only for an interpreter that cannot be given every program as int is. */
  readonly foreign?: Foreign;
  /** In a mixed tower, the interpreter that runs this one. Otherwise it runs under itself. */
  readonly beneath?: Interpreter;
}

/** Whether a program of some dialect is encoded anywhere on its way down a tower. */
export const isEncoded = ({ foreign, beneath, dialect: own }: Interpreter, dialect: Dialect): boolean =>
  (foreign !== undefined && needsEncoding(foreign, dialect)) || (beneath !== undefined && isEncoded(beneath, own));

/** The interpreter that an engine runs at a level above 0: the lowest in the tower. */
export const lowestAt = (interpreter: Interpreter, level: number): Interpreter =>
  level > 1 && interpreter.beneath ? lowestAt(interpreter.beneath, level - 1) : interpreter;

export interface InterpreterDefinitions extends Pick<Interpreter, "alist" | "dialect"> {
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
export function readDefinitions(
  source: Source,
  defaultDialect: Dialect,
  forced?: Dialect,
  added: readonly Source[] = [],
): InterpreterDefinitions {
  const { bindings: own, dialect } = readProgram([], {
    context: [source, ...added],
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

/** e* and a*, in int's convention. */
function coded(term: Term, origins?: Origins): [form: SExpr, alist: SExpr] {
  const alist = (origins ? undefined : codedAlists.get(term.alist)) ?? codeAlist(term.alist, origins);
  codedAlists.set(term.alist, alist);
  return [(codeAll([term.form], origins) as Pair).car, alist];
}

/**
 * Lifting turns ⟨e | a⟩ into ⟨eval[e*; a*] | int⟩. Level n is the term lifted n times. `above` is the interpreter whose
 * source the term already is, if any.
 */
export function lift(term: Term, interpreter: Interpreter, times = 1, origins?: Origins, above?: Interpreter): Term {
  if (times === 0) return term;
  const { entry, alist, dialect, foreign, beneath = interpreter } = interpreter;
  const args =
    foreign && needsEncoding(foreign, term.dialect)
      ? sayingLacks(interpreter, above, () => argumentsFor(foreign, term, origins))
      : coded(term, origins);
  const form = call(
    named(entry),
    args.map((arg) => constant(arg)),
  );
  return lift({ form, alist, dialect }, beneath, times - 1, origins, interpreter);
}
