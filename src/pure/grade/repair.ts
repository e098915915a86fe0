// Generate-and-validate program repair: the search for one small edit that makes a submission pass every test. Edits
// (edits.ts) are tried from the likeliest down, and screened as trees. One that survives is spliced into the text, and
// counts as a repair only if that text passes when it is graded afresh.
import fc from "fast-check";
import { answerOf } from "../../core/outcome.js";
import { limitsOf } from "../../core/request.js";
import { InputError, orRefusal, placeOf } from "../../core/text/diagnostic.js";
import { lineAt, type Source, textOf } from "../../core/text/source.js";
import type { TestProgram } from "../random-testing/generate.js";
import { Programs, programText } from "../random-testing/programs.js";
import type { TestSetup } from "../random-testing/theorems.js";
import type { Dialect } from "../syntax/dialect.js";
import { type Binding, variable } from "../syntax/tree.js";
import type { OwnInterpreter } from "../translate/own-interpreter.js";
import { readProgram } from "../translate/program.js";
import { blamed } from "./blame.js";
import { COSTS, type Edit, editsOf } from "./edits.js";
import { type Discrepancy, type Examination, Examiner } from "./examine.js";
import { FEATURES, featureOf, tagsOf } from "./features.js";
import type { Fault, Grade } from "./report.js";
import { type Site, sitesOf } from "./sites.js";
import { syllabusOf } from "./syllabus.js";

export interface RepairTask {
  readonly file: Source;
  readonly own: OwnInterpreter;
  readonly context: TestSetup["context"];
  readonly objectDialect: Dialect;
  /** The submission in the lenient dialect, if it was read as strict. A mistake can hide the dialect from the tests. */
  readonly widened: () => Pick<RepairTask, "own" | "context" | "objectDialect"> | undefined;
  /** Grades another text as this one was graded, without looking for a repair. */
  readonly regrade: (file: Source) => Grade;
  /** When to stop, by `performance.now()`. */
  readonly deadline: number;
}

interface Repair {
  readonly edit: Edit;
  /** The reading of the submission in which the edit was screened. */
  readonly task: RepairTask;
  /** Examines a program on the mended submission, in that reading. */
  readonly examine: (program: TestProgram) => Examination;
}

/** The most edits that are screened. An eval of int's size has a few thousand. */
const MOST_SCREENED = 12_000;
/** The most texts that are graded afresh, which is the slow step. */
const MOST_VALIDATED = 6;
/** How many generated programs follow the syllabus in screening, so that few wrong edits reach validation. */
const RANDOM_PROGRAMS = 60;
/** Many edits make an eval loop, so screening gives a run only this share of the usual fuel. */
const FUEL_SHARE = 0.1;
/** How many failing programs a place must be reached by. More would cost more runs than they save. */
const WITNESSES = 4;
/** What is taken off the cost of an edit on the line that is already blamed. */
const BLAME_DISCOUNT = 2.5;

const isWrong = (result: Examination): result is Discrepancy => typeof result !== "string" && result.kind === "wrong";
const isAboutBorrowing = ({ feature }: Fault): boolean => feature.startsWith("borrowed ");

/** Examines programs on a variant of the submission, with an engine that needs no compiling. */
function examining({ own, context }: RepairTask, alist: readonly Binding[]): (program: TestProgram) => Examination {
  const variant = { ...own, alist };
  const examiner = new Examiner({ ...context, interpreter: () => variant }, limitsOf({ timeout: 1 }), "denotational");
  return (program) => examiner.examine(program, FUEL_SHARE);
}

/** The programs that show some faults. */
function programsOf(faults: readonly Fault[], dialect: Dialect): TestProgram[] {
  return faults.flatMap(({ program: text }) => {
    if (text === undefined) return [];
    const read = orRefusal(() => readProgram([{ name: "<fault>", text }], { dialect, from: "m" }));
    return read instanceof InputError ? [] : read.queries.map(({ form }) => ({ bindings: read.bindings, form }));
  });
}

/** A failing run reaches a place if it goes differently when an unbound variable is put there. */
function isReached(site: Site, { program, run }: Discrepancy, task: RepairTask): boolean {
  const result = examining(task, site.alistWith(variable("NOT REACHED")))(program);
  return !isWrong(result) || JSON.stringify(result.run) !== JSON.stringify(run);
}

/** The edits at the places that the failing runs reach, the cheapest first, and of those the shortest. */
function candidatesFor(task: RepairTask, failures: readonly Discrepancy[], blamedLine: number | undefined) {
  const witnesses = failures.slice(0, WITNESSES);
  const costOf = ({ kind, span }: Edit): number =>
    COSTS[kind] - (lineAt(span.source, span.start).line === blamedLine ? BLAME_DISCOUNT : 0);
  return sitesOf(task.own, task.file)
    .filter((site) => performance.now() < task.deadline && witnesses.every((each) => isReached(site, each, task)))
    .flatMap((site) => [...editsOf(site.node, site.vocabulary)].map((edit) => ({ site, edit, cost: costOf(edit) })))
    .filter(({ edit }) => edit.text !== textOf(edit.span))
    .sort((a, b) => a.cost - b.cost || textOf(a.edit.span).length - textOf(b.edit.span).length)
    .slice(0, MOST_SCREENED);
}

/** The likeliest edit that passes the given programs, and then the whole of grading. */
function search(
  task: RepairTask,
  programs: readonly TestProgram[],
  blamedLine: number | undefined,
): Repair | undefined {
  const results = programs.map(examining(task, task.own.alist));
  const failures = results.filter(isWrong);
  if (failures.length === 0) return undefined;
  const tests = [...failures.map(({ program }) => program), ...programs.filter((_, i) => results[i] === "right")];
  let validated = 0;
  for (const { site, edit } of candidatesFor(task, failures, blamedLine)) {
    if (validated >= MOST_VALIDATED || performance.now() > task.deadline) break;
    const examine = examining(task, site.alistWith(edit.form));
    const failed = tests.findIndex((program) => isWrong(examine(program)));
    if (failed >= 0) {
      // A test that rejects one edit is likely to reject the next, so it moves to the front.
      tests.unshift(...tests.splice(failed, 1));
      continue;
    }
    const { source, start, end } = edit.span;
    const grade = task.regrade({
      ...task.file,
      text: source.text.slice(0, start) + edit.text + source.text.slice(end),
    });
    if (grade.result !== "unreadable" && grade.faults.every(isAboutBorrowing)) return { edit, task, examine };
    if (grade.result !== "unreadable") validated++;
    tests.unshift(...programsOf(grade.faults, task.context.dialect));
  }
  return undefined;
}

/** The same task with a scope assumed, for an eval whose mistake hides its scope from probing. */
function withEachScope(task: RepairTask): RepairTask[] {
  const { foreign } = task.own;
  if (foreign?.convention.scope !== "unknown") return [task];
  return (["dynamic", "lexical"] as const).map((scope) => ({
    ...task,
    own: { ...task.own, foreign: { ...foreign, convention: { ...foreign.convention, scope } } },
  }));
}

function findRepair(task: RepairTask, faults: readonly Fault[]): Repair | undefined {
  const generated = new Programs({ ...task.objectDialect, funarg: false }, false);
  const programs = [
    ...programsOf(faults, task.context.dialect),
    ...syllabusOf({ ...task.objectDialect, extended: false }),
    ...fc.sample(generated, { seed: 1, numRuns: RANDOM_PROGRAMS }),
  ];
  // A mistake may hide the shape of an eval's environment, so screening leaves out the programs that depend on it, unless
  // no other program fails.
  const closed = programs.filter(({ bindings }) => bindings.length === 0);
  const blamedLine = faults.find(({ place }) => place)?.place?.line;
  for (const each of withEachScope(task)) {
    const examine = examining(each, each.own.alist);
    const repair = search(each, closed.some((program) => isWrong(examine(program))) ? closed : programs, blamedLine);
    if (repair) return repair;
  }
  return undefined;
}

/**
 * Shrinking removes parameters, so a fault in the handling of any argument can look like one of surplus arguments. The
 * first program of the syllabus that fails names it better.
 */
function renamed(fault: Fault, edit: Edit, task: RepairTask): Fault {
  if (fault.feature !== "surplus arguments") return fault;
  const syllabus = syllabusOf({ ...task.objectDialect, extended: false });
  const first = syllabus.map(examining(task, task.own.alist)).find(isWrong);
  if (!first || first.run.outcome === "unfinished" || tagsOf(first.program).has("surplus arguments")) return fault;
  const { program, referee, run } = first;
  const feature = edit.kind === "remove an evaluation" ? "arguments" : featureOf(tagsOf(program));
  const plainer: Fault = {
    feature,
    program: programText(program, task.context.dialect),
    expected: answerOf(referee),
    got: answerOf(run),
    ...(run.outcome === "undefined" && { reason: run.reason }),
    advice: FEATURES[feature],
  };
  return blamed([plainer], task).faults.find((each) => each.feature === feature) ?? plainer;
}

/** If one edit mends everything, the faults become one, at the place of that edit. Otherwise they stay as they are. */
export function asOneFault(faults: readonly Fault[], task: RepairTask, showsRepair: boolean): readonly Fault[] {
  const found = faults.filter((fault) => !isAboutBorrowing(fault) && fault.feature !== "time limit");
  const [first] = found;
  if (!first) return faults;
  let mending = findRepair(task, found);
  const wider = mending ? undefined : task.widened();
  if (wider) mending = findRepair({ ...task, ...wider }, found);
  const place = mending && placeOf(mending.edit.span);
  if (!mending || !place) return faults;
  const { edit, examine, task: reading } = mending;
  // A fault that outlasts the edit in screening came of taking the eval for one of another convention.
  const isMended = (fault: Fault): boolean =>
    programsOf([fault], reading.context.dialect).some((program) => examine(program) === "right");
  const fault = renamed(found.find(isMended) ?? first, edit, reading);
  const repair = { from: textOf(edit.span), to: edit.text };
  return [...faults.filter(isAboutBorrowing), { ...fault, place, ...(showsRepair && { repair }) }];
}
