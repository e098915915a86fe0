// From a request, or a stored question, to the forms of pure LISP that it asks about.
import { declaredEntry } from "../../core/entry.js";
import type { Loaded } from "../../core/language.js";
import { lazy, memoised } from "../../core/lazy.js";
import type { Request } from "../../core/request.js";
import type { Question } from "../../core/subject.js";
import { type Diagnostic, InputError, orRefusal } from "../../core/text/diagnostic.js";
import { tidy } from "../../core/text/preamble.js";
import { type Dialect, parseDialect, STRICT } from "../syntax/dialect.js";
import { standardInterpreter } from "../translate/interpreter.js";
import { libraryOf, NO_LIBRARY } from "../translate/library.js";
import { readInterpreter, warningsAbout } from "../translate/own-interpreter.js";
import { declaredDialect, type Program, readProgram } from "../translate/program.js";
import { warnOfF, warnOfOr } from "../translate/truth.js";
import { warnOfSlips } from "../translate/warnings.js";
import { vettedAll } from "./hints.js";
import { type PureSubject, type Retry, type Setting, subjectsIn } from "./subject.js";

export interface Read {
  readonly program: Program;
  readonly setting: Setting;
  readonly warnings: readonly Diagnostic[];
}

/** What the flag says, or else a comment in the program, or else one in the interpreter. */
function dialectOf({ dialect, files, expressions, interpreter }: Request): Dialect {
  if (dialect !== undefined) return parseDialect(dialect);
  return (
    declaredDialect([...files, ...expressions].map(tidy)) ??
    (interpreter && declaredDialect([tidy(interpreter)])) ??
    STRICT
  );
}

function readAsAsked(request: Request): Read {
  const { files, expressions, interpreter: source } = request;
  const dialect = dialectOf(request);
  const library = request.library === false ? NO_LIBRARY : libraryOf(dialect);
  const program = readProgram(expressions.length > 0 ? expressions : files, {
    context: expressions.length > 0 ? files : [],
    from: request.from,
    dialect,
    redefine: request.redefine,
    inLibrary: (name) => library.get(name) !== undefined,
  });
  warnOfSlips(program, library);
  if (dialect.lenient) for (const warn of [warnOfOr, warnOfF]) warn(program, library);
  const own = source && readInterpreter(source, dialect, request);
  return {
    program,
    setting: { dialect, bindings: program.bindings, library, interpreter: () => own ?? standardInterpreter(dialect) },
    warnings: [...(own ? warningsAbout(source, own) : []), ...program.reporter.warnings.splice(0)],
  };
}

export function readPure(request: Request): Read {
  const complaintsIn = (read: Read | InputError): readonly Diagnostic[] =>
    read instanceof InputError ? read.diagnostics : read.warnings;
  const read = orRefusal(() => readAsAsked(request));
  if (!complaintsIn(read).some(({ hints }) => hints)) {
    if (read instanceof InputError) throw read;
    return read;
  }
  const complaints = vettedAll(complaintsIn(read), dialectOf(request), (change) =>
    complaintsIn(orRefusal(() => readAsAsked({ ...request, ...change }))),
  );
  if (read instanceof InputError) throw new InputError(complaints);
  return { ...read, warnings: complaints };
}

export function loadPure(request: Request): Loaded {
  const subjectsOf = ({ program, setting }: Read, retry?: Retry): PureSubject[] =>
    program.queries.map(subjectsIn({ ...setting, retry }));
  const others = memoised(
    (change: Partial<Request>) => orRefusal(() => subjectsOf(readAsAsked({ ...request, ...change }))),
    JSON.stringify,
  );
  const read = readPure(request);
  const subjects = subjectsOf(read, (subject, change) => {
    const twins = others(change);
    return twins instanceof InputError || twins.length !== subjects.length
      ? undefined
      : twins[subjects.indexOf(subject)];
  });
  return { warnings: read.warnings, subjects };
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
    return {
      alist: program.bindings,
      dialect: program.dialect,
      entry: declaredEntry({ name: "", text: question.interpreter }) ?? "EVAL",
    };
  });
  const subject = subjectsIn({ dialect, bindings, library: NO_LIBRARY, interpreter });
  return Object.assign(subject({ kind: "query", form: body, span: body.span }), { expected: question.expected });
}
