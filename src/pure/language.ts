// Gordon's pure LISP, as the rest of evalquote sees it.

import type { Host } from "../core/host.js";
import type { Language } from "../core/language.js";
import type { Diagnostic } from "../core/text/diagnostic.js";
import type { Grade, GradeRequest } from "./grade/report.js";
import { correctnessLaws } from "./jobs/correctness.js";
import { displayPure } from "./jobs/display.js";
import { loadPure, recallPure } from "./jobs/load.js";
import { menderOf } from "./jobs/mend.js";
import { CHECKERS } from "./jobs/subject.js";
import { translatePure } from "./jobs/translate.js";
import type { BatchFinding, Findings, SearchRequest } from "./random-testing/request.js";

export { type Convention, ESSENTIAL_IN_WORDS, type SentProgram } from "./conventions/convention.js";
export type { CommandDescription, CommandReply, WaitingEvaluator } from "./conventions/evaluator.js";
export { bearsOut } from "./conventions/probes.js";
export { type Evidence, groundsOf, type Probed, probing, type Replies, type Round } from "./conventions/probing.js";
export { parseConvention } from "./conventions/schema.js";
export { template } from "./conventions/templates.js";
export {
  type Answer,
  answersIn,
  markOf,
  OTHER_WIRES,
  quoted,
  USUAL_WIRE,
  type Wire,
  wireText,
  withoutColour,
} from "./conventions/wire.js";
export { type Fault, GRADING, type Grade, type GradeRequest, unreadable } from "./grade/report.js";
export type { CommandAttempt, CommandForm } from "./jobs/command-forms.js";
export { type DescribeRequest, describeFile, type FileDescription } from "./jobs/describe.js";
export { specialiseForms } from "./jobs/specialise.js";
export { type Survey, surveyProgram } from "./jobs/survey.js";
export { indexPure } from "./jobs/text-index.js";
export {
  categoryOf,
  DEFAULT_COUNT,
  type Finding,
  type FindingKind,
  type Findings,
  SEARCH_FUEL,
  type SearchRequest,
  THEOREMS,
} from "./random-testing/request.js";
export { detectNotation } from "./syntax/notation.js";
export { pureQuestionWriter } from "./syntax/write-question.js";
export { dialectNamedIn } from "./translate/program.js";

export const pure: Language = {
  load: loadPure,
  recall: recallPure,
  translate: translatePure,
  display: displayPure,
  correctness: correctnessLaws,
  mender: menderOf,
  checkers: (dialect) => (dialect === "law" ? ["prove"] : CHECKERS),
  evalEngines: ["native"],
  faultyEngines: ["naive"],
  areEqual: (left, right) => left === right,
};

/** The generators take a while to load, so only a search or a grading does. */
export const loadSearch = async (): Promise<
  (request: SearchRequest, tell: (warning: Diagnostic) => void) => Findings<BatchFinding>
> => (await import("./random-testing/batch.js")).searchBatch;

export const loadGrader = async (): Promise<(request: GradeRequest, host: Host<Grade>) => void> =>
  (await import("./grade/grade.js")).gradeSubmission;

export const loadCommandForms = async () => (await import("./jobs/command-forms.js")).commandForms;
export const loadCommandGrader = async () => (await import("./grade/command/grade.js")).gradeEvaluator;
