// From a request, or a stored question, to the forms of pure LISP that it asks about.

import { shortName } from "../../core/bundled.js";
import { forAMoment } from "../../core/calls.js";
import type { Loaded } from "../../core/language.js";
import { lazy, memoised } from "../../core/lazy.js";
import type { Request } from "../../core/request.js";
import { CHECK_FUEL, limitsOf } from "../../core/request.js";
import type { Question, Subject } from "../../core/subject.js";
import { type Diagnostic, InputError, orRefusal } from "../../core/text/diagnostic.js";
import { tidy } from "../../core/text/preamble.js";
import type { Source } from "../../core/text/source.js";
import type { EvalOptions } from "../conventions/locate.js";
import { readEval } from "../conventions/read-eval.js";
import { isStoredTower, recallInterpreter } from "../conventions/stored.js";
import { type Dialect, parseDialect, STRICT } from "../syntax/dialect.js";
import { type Interpreter, standardInterpreter } from "../translate/interpreter.js";
import { libraryOf } from "../translate/library.js";
import { NO_LIBRARY } from "../translate/link.js";
import { warningsAbout } from "../translate/own-interpreter.js";
import { declaredDialect, type Program, readProgram } from "../translate/program.js";
import { warnOfF, warnOfOr } from "../translate/truth.js";
import { warnOfFalseVariables, warnOfSlips } from "../translate/warnings.js";
import { vettedAll, withRemedy } from "./hints.js";
import { lawsIn, recallLaw } from "./laws.js";
import { type ProgramContext, type PureSubject, type Retry, subjectsIn } from "./subject.js";

export interface Read {
  readonly program: Program;
  readonly context: ProgramContext;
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

/** The user's interpreter with any that are beneath it, and what there is to say of them. */
function ownTower(source: Source, programDialect: Dialect, { entry, borrow, convention, beneath = [] }: Request) {
  const messages: Diagnostic[] = [];
  if (isStoredTower(source.text)) return { interpreter: recallInterpreter(source.text), messages };
  const read = (source: Source, options: EvalOptions, [next, ...rest]: readonly Source[]): Interpreter => {
    const { interpreter, messages: said } = readEval(source, options);
    messages.push(...said, ...warningsAbout(source, interpreter));
    const name = source.isBundled ? shortName(source) : source.name;
    return { ...interpreter, name, ...(next && { beneath: read(next, { borrow }, rest) }) };
  };
  return { interpreter: read(source, { entry, borrow, convention, programDialect }, beneath), messages };
}

function readAsAsked(request: Request, isAnalysed = false): Read {
  const { files, expressions, interpreter: source } = request;
  const dialect = dialectOf(request);
  const library = request.library === false ? NO_LIBRARY : libraryOf(dialect);
  const program = readProgram(expressions.length > 0 ? expressions : files, {
    context: expressions.length > 0 ? files : [],
    from: request.from,
    dialect,
    redefine: request.redefine,
    libraryOf: () => library,
  });
  warnOfSlips(program, library, isAnalysed || program.laws.length > 0);
  warnOfFalseVariables(
    program.laws.map(({ form }) => form),
    program,
  );
  if (dialect.lenient && !dialect.extended) for (const warn of [warnOfOr, warnOfF]) warn(program, library);
  const own = source && ownTower(source, dialect, request);
  return {
    program,
    context: {
      dialect,
      bindings: program.bindings,
      library,
      interpreter: () => own?.interpreter ?? standardInterpreter(dialect),
    },
    warnings: [...(own?.messages ?? []), ...program.reporter.warnings.splice(0)],
  };
}

const subjectsOf = ({ program, context }: Read, retry?: Retry): PureSubject[] =>
  program.queries.map(subjectsIn({ ...context, retry }));

/** Past this many characters, reading a text again for the sake of a hint would keep its user waiting. */
const MOST_REREAD = 300_000;
const FORMS_TRIED = 3;

function makesSense(read: Read): boolean {
  const runs = subjectsOf(read)
    .slice(0, FORMS_TRIED)
    .map((subject) => subject.runByDefault({ level: 0 }, forAMoment(limitsOf({ fuel: CHECK_FUEL }))).run);
  return runs.length === 0 || runs.some((run) => run.outcome !== "undefined" || !run.cause.startsWith("unbound"));
}

/**
 * Reads a request's program. `isAnalysed` says that the forms will not be run, so mistakes that would stop a run get
 * warnings.
 */
export function readPure(request: Request, isAnalysed = false): Read {
  const readWith = memoised(
    (change: Partial<Request>) => orRefusal(() => readAsAsked({ ...request, ...change }, isAnalysed)),
    JSON.stringify,
  );
  const read = readWith({});
  const isShort =
    [...request.files, ...request.expressions].reduce((sum, { text }) => sum + text.length, 0) < MOST_REREAD;
  if (read instanceof InputError) {
    if (!isShort) throw read;
    throw new InputError(
      withRemedy(read.diagnostics, dialectOf(request), (change) => {
        const other = readWith(change);
        return other instanceof InputError ? other : { makesSense: makesSense(other) };
      }),
    );
  }
  const complaintsWith = (change: Partial<Request>): readonly Diagnostic[] => {
    const other = readWith(change);
    if (other instanceof InputError) return other.diagnostics;
    // Do not suggest a dialect whose own warnings would call for another hint.
    return other.warnings.some(({ hints }) => hints) ? read.warnings : other.warnings;
  };
  return isShort ? { ...read, warnings: vettedAll(read.warnings, read.context.dialect, complaintsWith) } : read;
}

export function loadPure(request: Request): Loaded {
  const read = readPure(request);
  const twinsWith = memoised(
    (change: Partial<Request>) => orRefusal(() => subjectsOf(readAsAsked({ ...request, ...change }))),
    JSON.stringify,
  );
  const subjects = subjectsOf(read, {
    isSpent: read.warnings.some(({ hints }) => hints),
    twinOf(subject, change) {
      const twins = twinsWith(change);
      return twins instanceof InputError || twins.length !== subjects.length
        ? undefined
        : twins[subjects.indexOf(subject)];
    },
  });
  return { warnings: read.warnings, subjects, laws: lawsIn(read.program, read.context.library) };
}

/** The subject that asks a stored question again. */
export function recallPure(question: Question): Subject {
  if (question.dialect === "law") return recallLaw(question);
  const dialect = parseDialect(question.dialect);
  const read = (name: string, text: string, dialect?: Dialect): Program =>
    readProgram([{ name, text }], { from: "m", canonical: true, dialect });
  const { form } = read("<form>", `λ[[]; ${question.form}][]`, dialect).queries[0] ?? {};
  // The λ keeps a form such as label[f; fn] from being read as a binding.
  const body = form?.kind === "call" && form.fn.kind === "lambda" ? form.fn.body : undefined;
  if (!body) throw new Error("the stored form is not one form");
  const { bindings } = read("<bindings>", question.bindings + question.library, dialect);
  const interpreter = lazy(() => recallInterpreter(question.interpreter));
  const subject = subjectsIn({ dialect, bindings, library: NO_LIBRARY, interpreter });
  return Object.assign(subject({ kind: "query", form: body, span: body.span }), { expected: question.expected });
}
