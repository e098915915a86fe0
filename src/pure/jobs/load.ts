// From a request, or a stored question, to the forms of pure LISP that it asks about.
import type { Loaded } from "../../core/language.js";
import { lazy } from "../../core/lazy.js";
import type { Request } from "../../core/request.js";
import type { Question } from "../../core/subject.js";
import { tidy } from "../../core/text/preamble.js";
import { type Dialect, parseDialect } from "../syntax/dialect.js";
import { readInterpreter, standardInterpreter } from "../translate/interpreter.js";
import { type Library, libraryOf, NO_LIBRARY } from "../translate/library.js";
import { declaredDialect, type Program, readProgram } from "../translate/program.js";
import { warnOfSlips } from "../translate/warnings.js";
import { type PureSubject, type Setting, subjectsIn } from "./subject.js";

export function readPure(request: Request): { program: Program; setting: Setting } {
  const { files, expressions, interpreter: source } = request;
  const libraryFor = (dialect: Dialect): Library => (request.library === false ? NO_LIBRARY : libraryOf(dialect));
  const program = readProgram(expressions.length > 0 ? expressions : files, {
    context: expressions.length > 0 ? files : [],
    from: request.from,
    dialect: request.dialect === undefined ? undefined : parseDialect(request.dialect),
    defaultDialect: source && declaredDialect([tidy(source)]),
    redefine: request.redefine,
    inLibrary: (name, dialect) => libraryFor(dialect).get(name) !== undefined,
  });
  const { dialect, bindings } = program;
  const library = libraryFor(dialect);
  warnOfSlips(program, library);
  const own = source && readInterpreter(source, dialect);
  return { program, setting: { dialect, bindings, library, interpreter: () => own ?? standardInterpreter(dialect) } };
}

export function loadPure(request: Request): Loaded {
  const { program, setting } = readPure(request);
  return { warnings: program.reporter.warnings, subjects: program.queries.map(subjectsIn(setting)) };
}

/** The subject that asks a stored question again. */
export function recallPure(question: Question): PureSubject {
  const dialect = parseDialect(question.dialect);
  const read = (name: string, text: string, dialect?: Dialect): Program =>
    readProgram([{ name, text }], { from: "m", canonical: true, dialect });
  const { form } = read("<form>", `λ[[]; ${question.form}][]`, dialect).queries[0] ?? {};
  // The λ keeps a form such as label[f; fn] from being read as a binding.
  const body = form?.kind === "call" && form.fn.kind === "lambda" ? form.fn.body : undefined;
  if (!body) throw new Error("the stored form is not one form");
  const { bindings } = read("<bindings>", question.bindings + question.library, dialect);
  const interpreter = lazy(() => {
    const program = read("<interpreter>", question.interpreter);
    return { alist: program.bindings, dialect: program.dialect };
  });
  const subject = subjectsIn({ dialect, bindings, library: NO_LIBRARY, interpreter });
  return Object.assign(subject({ kind: "query", form: body, span: body.span }), { expected: question.expected });
}
