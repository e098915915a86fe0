// Grades one interpreter: finds how it is meant to be read, and then what is wrong with it.
import { isInLibrary } from "../../core/calls.js";
import { atomsOf } from "../../core/data/sexpr.js";
import type { Host } from "../../core/host.js";
import { languageOf, limitsOf } from "../../core/request.js";
import { atomNamed } from "../../core/text/cursor.js";
import { type Diagnostic, diagnostic, InputError, orRefusal, refuse } from "../../core/text/diagnostic.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { tidy } from "../../core/text/preamble.js";
import { NOWHERE } from "../../core/text/source.js";
import type { TestSetup } from "../random-testing/theorems.js";
import { type Dialect, dialectName, parseDialect } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import { readDefinitions } from "../translate/interpreter.js";
import { libraryOf } from "../translate/library.js";
import { likelyEntry, type OwnInterpreter, readInterpreter } from "../translate/own-interpreter.js";
import { declaredDialect } from "../translate/program.js";
import { usageOf } from "../translate/usage.js";
import { Examiner } from "./examine.js";
import { faultsOf } from "./faults.js";
import { type Fault, GRADING, type Grade, type GradeRequest, unreadable } from "./report.js";
import { syllabusOf } from "./syllabus.js";

/** An interpreter that takes one of these from elsewhere has not done the exercise. */
const HEART = ["EVAL", "APPLY", "EVCON", "EVLIS"];

/** The submission, read in one dialect. */
interface Reading {
  readonly own: OwnInterpreter;
  readonly context: TestSetup["context"];
  readonly examiner: Examiner;
  readonly taught: Dialect;
  /** How many programs of the syllabus it gets wrong. */
  readonly wrong: number;
}

function readAs(dialect: Dialect, request: GradeRequest, isChosen: boolean): Reading {
  const { file } = request;
  const asWritten = orRefusal(() => readInterpreter(file, dialect, { ...request, dialect }));
  const entry =
    asWritten instanceof InputError && request.entry === undefined
      ? likelyEntry(readDefinitions(file, dialect, dialect).own)
      : undefined;
  if (asWritten instanceof InputError && entry === undefined) throw asWritten;
  const own =
    asWritten instanceof InputError ? readInterpreter(file, dialect, { ...request, dialect, entry }) : asWritten;

  // To be written with closures or integers is not to implement them, unless it speaks of them.
  const atoms = new Set(
    own.alist
      .flatMap((each) => (isInLibrary(each.span) && !own.isExtension ? [] : usageOf(each).constants))
      .flatMap((value) => [...atomsOf(value)]),
  );
  const funarg = dialect.funarg && ((isChosen && !dialect.extended) || atoms.has("FUNARG"));
  const taught = { lenient: dialect.lenient, funarg, extended: dialect.extended && funarg && atoms.has("FUNCTIONP") };
  const context = { dialect, library: libraryOf(dialect), interpreter: () => own };
  const examiner = new Examiner(context, limitsOf({ ...request, timeout: 1 }));
  const results = syllabusOf({ ...taught, extended: false }).map((program) => examiner.examine(program));
  return {
    own,
    context,
    examiner,
    taught,
    wrong: results.filter((result) => typeof result !== "string" && result.kind === "wrong").length,
  };
}

/** A wider dialect is taken only if it mends everything, or clearly more than a slip would account for. */
const isBetter = (wider: Reading, narrower: Reading): boolean => wider.wrong === 0 || wider.wrong + 3 < narrower.wrong;

function bestReading(request: GradeRequest): Reading {
  const chosen = request.dialect === undefined ? declaredDialect([tidy(request.file)]) : parseDialect(request.dialect);
  if (chosen) return readAs(chosen, request, true);
  const errors: InputError[] = [];
  let best: Reading | undefined;
  for (const name of ["strict", "lenient", "lenient,funarg", "extended"]) {
    const reading = orRefusal(() => readAs(parseDialect(name), request, false));
    if (reading instanceof InputError) errors.push(reading);
    else if (!best || isBetter(reading, best)) best = reading;
    if (best?.wrong === 0) break;
  }
  if (best) return best;
  // The dialect that gets furthest has the real mistake.
  const reach = ({ diagnostics: [first] }: InputError): number => first?.place?.line ?? Infinity;
  throw errors.reduce((furthest, error) => (reach(error) > reach(furthest) ? error : furthest));
}

/** Reading a submission and running the fixed tests are not cut short by the timeout. */
const SECONDS_FOR_FIXED_TESTS = 4;

export function gradeSubmission(request: GradeRequest, host: Host<Grade>): void {
  const { file, given = [], seed = GRADING.seed, count = GRADING.count, timeout = GRADING.timeout } = request;
  const deadline = performance.now() + 1000 * timeout;
  host.supervisor?.allow({ seconds: timeout + SECONDS_FOR_FIXED_TESTS });
  const named = dialectName(parseDialect(request.dialect ?? "strict"));
  const reading = orRefusal(() =>
    languageOf({ files: [file] }) === "pure"
      ? bestReading(request)
      : refuse(`${file.name} is destructive Lisp, and only pure LISP is graded`),
  );
  if (reading instanceof InputError) {
    host.emit(
      unreadable(
        file.name,
        reading.diagnostics.slice(0, 3).map(({ hints: _, ...problem }) => problem),
        named,
      ),
    );
    return;
  }
  const { own, context, examiner, taught } = reading;
  const { faults, tolerates } = faultsOf(examiner, context, { taught, seed, count, deadline });
  const heart = own.borrowed.filter((name) => HEART.includes(name) && !given.map(atomNamed).includes(name));
  const taken = heart.map(
    (name): Fault => ({
      feature: `borrowed ${spell(name)}`,
      advice: `${spell(name)} is at the heart of an interpreter, and this one is taken from int`,
    }),
  );
  const diagnostics = slipsIn(own);
  host.emit({
    file: file.name,
    result: taken.length + faults.length > 0 ? "fails" : "passes",
    dialect: dialectName(context.dialect),
    ...(own.entry !== "EVAL" && { entry: own.entry.toLowerCase() }),
    faults: [...taken, ...faults],
    tolerates,
    borrowed: own.borrowed.map(spell),
    unused: own.unused.map(({ name }) => spell(name)),
    ...(diagnostics.length > 0 && { diagnostics }),
  });
}

function slipsIn({ borrowed, missing, unused }: OwnInterpreter): Diagnostic[] {
  const misspelt = unused.flatMap(({ name, span }) =>
    didYouMean(name, [...borrowed, ...missing], spell).map((guess) =>
      diagnostic("warning", span, `${spell(name)} is never used`, guess),
    ),
  );
  return [
    ...misspelt,
    ...missing.map((name) => diagnostic("warning", NOWHERE, `it calls ${spell(name)}, which nothing defines`)),
  ];
}
