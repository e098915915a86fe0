// Grades one submitted interpreter: works out its dialect and entry point, finds its faults (faults.ts), and emits a
// grade.
import { isInLibrary } from "../../core/calls.js";
import { atomsOf } from "../../core/data/sexpr.js";
import { NoEntry } from "../../core/entry.js";
import type { Host } from "../../core/host.js";
import { languageOf, limitsOf } from "../../core/request.js";
import { atomNamed } from "../../core/text/cursor.js";
import { type Diagnostic, diagnostic, InputError, orRefusal, refuse } from "../../core/text/diagnostic.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { tidy } from "../../core/text/preamble.js";
import { NOWHERE, type Source } from "../../core/text/source.js";
import { isInts } from "../conventions/foreign.js";
import { readEval } from "../conventions/read-eval.js";
import { DIALECTS_TRIED, likeliestOf, readingsOf } from "../conventions/readings.js";
import { LENIENT_DEFAULTS } from "../engines/value.js";
import type { TestSetup } from "../random-testing/theorems.js";
import { type Dialect, dialectName, parseDialect, STRICT } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import { refusalsIn } from "../translate/extended/refusals.js";
import { libraryOf } from "../translate/library.js";
import { authorsEntry, CORE_FUNCTIONS, type OwnInterpreter, whyMissing } from "../translate/own-interpreter.js";
import { declaredDialect } from "../translate/program.js";
import { slipsIn } from "../translate/slips.js";
import { usageOf } from "../translate/usage.js";
import { blamed } from "./blame.js";
import { Examiner } from "./examine.js";
import { faultsOf } from "./faults.js";
import {
  dialectFor,
  examined,
  FOR_DATA,
  faultsOfConvention,
  implementedBy,
  isForLambdaCalculus,
  tooLittle,
} from "./foreign.js";
import { asOneFault } from "./repair.js";
import { type Fault, GRADING, type Grade, type GradeRequest, unreadable } from "./report.js";
import { syllabusOf } from "./syllabus.js";

/** The submission, read in one dialect. */
interface LoadedSubmission {
  readonly own: OwnInterpreter;
  readonly context: TestSetup["context"];
  readonly examiner: Examiner;
  /** The dialect that the submission implements. `context.dialect` is the dialect that it is written in. */
  readonly objectDialect: Dialect;
  /** How many programs of the syllabus the submission gets wrong. */
  readonly wrongCount: number;
}

/**
 * Reads the submission in a dialect and runs the syllabus. `isChosen` says that the user or the file named the dialect.
 */
function loadAs(dialect: Dialect, request: GradeRequest, isChosen: boolean): LoadedSubmission {
  const own = readEval(request.file, { ...request, dialect, convention: "int" }).interpreter;
  // An interpreter may use closures or integers without implementing them. The evidence that it implements them is that
  // it quotes FUNARG or FUNCTIONP. Naming a funarg dialect that is not the extended one also asks for closures.
  const atoms = new Set(
    own.alist
      .flatMap((each) => (isInLibrary(each.span) && !own.isExtension ? [] : usageOf(each).constants))
      .flatMap((value) => [...atomsOf(value)]),
  );
  const funarg = dialect.funarg && ((isChosen && !dialect.extended) || atoms.has("FUNARG"));
  const objectDialect = {
    lenient: dialect.lenient,
    funarg,
    extended: dialect.extended && funarg && atoms.has("FUNCTIONP"),
  };
  const context = { dialect, library: libraryOf(dialect), interpreter: () => own };
  const examiner = new Examiner(context, limitsOf({ ...request, timeout: 1 }));
  const results = syllabusOf({ ...objectDialect, extended: false }).map((program) => examiner.examine(program));
  return {
    own,
    context,
    examiner,
    objectDialect,
    wrongCount: results.filter((result) => typeof result !== "string" && result.kind === "wrong").length,
  };
}

/**
 * A difference of this many wrong programs, or fewer, is put down to a mistake in the submission and not to its
 * dialect.
 */
const DIALECT_MARGIN = 3;
/** How many diagnostics are reported for a submission that cannot be read. */
const MOST_DIAGNOSTICS = 3;

/**
 * A wider dialect that the text shows is preferred if it gets the whole syllabus right, or clearly more of it. Some
 * lenient habits, such as taking NIL for false, leave no sign in the text. So a dialect that the text does not show is
 * preferred too, but only if it gets the whole syllabus right and there is no slip for it to hide.
 */
function isBetter(wider: LoadedSubmission, narrower: LoadedSubmission, file: GradeRequest["file"]): boolean {
  if (wider.wrongCount > 0 && wider.wrongCount + DIALECT_MARGIN >= narrower.wrongCount) return false;
  const slips = slipsIn(narrower.own);
  const name = dialectName(wider.context.dialect);
  const hasLenientConstants = slips.some(({ form }) => form.kind === "variable" && LENIENT_DEFAULTS.has(form.name));
  const isShown =
    (name === "lenient" && hasLenientConstants) ||
    readingsOf(file, {}).some(({ dialect }) => dialectName(dialect) === name);
  return isShown || (wider.wrongCount === 0 && slips.length === 0);
}

/** Loads the submission in the dialect that is named for it, or else tries dialects from the narrowest up. */
function loadInBestDialect(request: GradeRequest): LoadedSubmission {
  const chosen = request.dialect === undefined ? declaredDialect([tidy(request.file)]) : parseDialect(request.dialect);
  if (chosen) return loadAs(chosen, request, true);
  const errors: InputError[] = [];
  let best: LoadedSubmission | undefined;
  for (const dialect of DIALECTS_TRIED) {
    const submission = orRefusal(() => loadAs(dialect, request, false));
    if (submission instanceof InputError) errors.push(submission);
    else if (!best || isBetter(submission, best, request.file)) best = submission;
    if (best?.wrongCount === 0) break;
  }
  if (best) return best;
  throw likeliestOf(errors);
}

/** The submission in its own convention, if there is evidence of one. */
function loadForeign(request: GradeRequest): LoadedSubmission | undefined {
  const { file, entry, borrow, convention, dialect: named } = request;
  if (convention === "int") return undefined;
  const options = { entry, borrow, convention, ...(named !== undefined && { dialect: parseDialect(named) }) };
  const read = orRefusal(() => readEval(file, { ...options, programDialect: STRICT }).interpreter);
  if (read instanceof InputError && convention) throw read;
  if (read instanceof InputError || !read.foreign || (isInts(read.foreign) && !convention)) return undefined;
  const own = { ...read, foreign: examined(read.foreign) };
  const dialect = dialectFor(own.foreign.convention);
  const context = { dialect, library: libraryOf(dialect), interpreter: () => own };
  const examiner = new Examiner(context, limitsOf({ ...request, timeout: 1 }));
  return { own, context, examiner, objectDialect: dialect, wrongCount: 0 };
}

/** Reading a submission and running the fixed tests are not cut short by the timeout. */
const SECONDS_FOR_FIXED_TESTS = 4;

/** Emits the grade of one file. A file that cannot be read gets the grade `unreadable`, and is not refused. */
export function gradeSubmission(request: GradeRequest, host: Host<Grade>): void {
  const { file, given = [], timeout = GRADING.timeout, repairs = false } = request;
  const deadline = performance.now() + 1000 * timeout;
  host.supervisor?.allow({ seconds: timeout + SECONDS_FOR_FIXED_TESTS });
  for (const name of given) warningsAboutGiven(name).forEach(host.tell);
  const { grade, submission } = gradeByTests(request, deadline);
  const widened = (): LoadedSubmission | undefined => {
    if (request.dialect !== undefined || submission?.own.dialect.lenient) return undefined;
    const lenient = orRefusal(() => loadAs(parseDialect("lenient"), request, false));
    return lenient instanceof InputError ? undefined : lenient;
  };
  const regrade = (edited: Source): Grade => gradeByTests({ ...request, file: edited }, deadline).grade;
  const faults = submission
    ? asOneFault(grade.faults, { ...submission, file, widened, regrade, deadline }, repairs)
    : [];
  host.emit({ ...grade, faults });
}

/** The grade before any repair is looked for, and the submission if it can be read. */
function gradeByTests(request: GradeRequest, deadline: number): { grade: Grade; submission?: LoadedSubmission } {
  const { file, given = [], seed = GRADING.seed, count = GRADING.count } = request;
  const named = dialectName(parseDialect(request.dialect ?? "strict"));
  const submission = orRefusal(() =>
    languageOf({ files: [file] }) === "pure"
      ? (loadForeign(request) ?? loadInBestDialect(request))
      : refuse(`${file.name} is destructive Lisp, and only pure LISP is graded`),
  );
  if (submission instanceof InputError) {
    const problems = submission.diagnostics.slice(0, MOST_DIAGNOSTICS).map(({ hints: _, ...problem }) => problem);
    return {
      grade: { ...unreadable(file.name, problems, named), ...(submission instanceof NoEntry && { lacksEval: true }) },
    };
  }
  const { own, context, examiner, objectDialect } = submission;
  const convention = own.foreign?.convention;
  const hasNoData = !convention && isForLambdaCalculus(own);
  const atSight = [...(convention ? faultsOfConvention(convention) : []), ...(hasNoData ? [tooLittle(FOR_DATA)] : [])];
  const {
    faults: found,
    tolerates,
    works = [],
  } = atSight.length > 0
    ? { faults: atSight, tolerates: [] }
    : faultsOf(examiner, context, { objectDialect, seed, count, deadline });
  const { faults, warnings } = blamed(found, submission);
  const withoutConvention = hasNoData ? "a Lisp with no data" : `${dialectName(objectDialect)} LISP`;
  const judgedAs = convention ? implementedBy(convention) : withoutConvention;
  const entry =
    convention && authorsEntry(own).added.length > 0
      ? (convention.entryForm ?? convention.call)
      : own.entry.toLowerCase();
  const heart = own.borrowed.filter((name) => CORE_FUNCTIONS.includes(name) && !given.map(atomNamed).includes(name));
  const taken = heart.map(
    (name): Fault => ({
      feature: `borrowed ${spell(name)}`,
      advice: `${spell(name)} is at the heart of an interpreter, and this one is taken from int`,
    }),
  );
  const diagnostics = [...warnings, ...warningsAbout(own), ...(faults.length > 0 ? refusalWarnings(own) : [])];
  const grade: Grade = {
    file: file.name,
    result: taken.length + faults.length > 0 ? "fails" : "passes",
    dialect: dialectName(own.dialect),
    ...(judgedAs !== `${dialectName(own.dialect)} LISP` && { implements: judgedAs }),
    ...(entry !== "eval" && { entry: entry.replace(/^(.+)\[e\]$/, "$1") }),
    faults: [...taken, ...faults],
    tolerates,
    works,
    borrowed: (convention ? heart : own.borrowed).map(spell),
    unused: (convention ? [] : own.unused).map(({ name }) => spell(name)),
    ...(diagnostics.length > 0 && { diagnostics }),
  };
  return { grade, submission };
}

/** Only what int or the library defines can be borrowed, so any other name among those given is a mistake. */
function warningsAboutGiven(given: string): Diagnostic[] {
  const name = atomNamed(given);
  if (CORE_FUNCTIONS.includes(name)) return [];
  const known = DIALECTS_TRIED.flatMap((dialect) => libraryOf(dialect).names());
  if (known.includes(name)) return [];
  const message = `${spell(name)} is said to be given, but neither int nor the library has a function of that name`;
  return [{ ...diagnostic("warning", NOWHERE, message, ...didYouMean(name, known, spell)), once: true }];
}

/** Warnings of the unsupported features, such as mutation, that the submission's eval can reach. */
const refusalWarnings = ({ alist, unused }: OwnInterpreter): Diagnostic[] =>
  alist
    .filter((each) => !unused.includes(each))
    .flatMap(refusalsIn)
    .slice(0, MOST_DIAGNOSTICS)
    .map(({ message, span }) => diagnostic("warning", span, message));

/** Warnings of unused definitions whose names look misspelt, and of functions that nothing defines. */
function warningsAbout({ borrowed, missing, unused }: OwnInterpreter): Diagnostic[] {
  const misspelt = unused.flatMap(({ name, span }) =>
    didYouMean(name, [...borrowed, ...missing], spell).map((guess) =>
      diagnostic("warning", span, `${spell(name)} is never used`, guess),
    ),
  );
  return [
    ...misspelt,
    ...missing.map((name) =>
      diagnostic("warning", NOWHERE, `it calls ${spell(name)}, which nothing defines`, ...whyMissing(name)),
    ),
  ];
}
