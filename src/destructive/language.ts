// Mason's destructive Lisp, as the rest of evalquote sees it.
import type { Language } from "../core/language.js";
import { DEFAULT_CELLS } from "../core/request.js";
import { readAsEqual } from "./data/compare.js";
import { ENGINES } from "./jobs/attempt.js";
import { loadDestructive, recallDestructive } from "./jobs/load.js";
import { displayDestructive, translateDestructive } from "./jobs/translate.js";

export type { Counterexample, Memory, Side } from "./equivalence/counterexample.js";
export { editStructure } from "./jobs/edit.js";
export { compareExpressions, type Equivalence, type EquivRequest } from "./jobs/equiv.js";
export { answerLines, bindingsText } from "./jobs/equiv-text.js";
export { readEvalPrint } from "./jobs/repl.js";
export { indexDestructive } from "./jobs/text-index.js";
export { RELATIONS, type Relation } from "./syntax/tree.js";
export { destructiveQuestionWriter, partsOfLaw } from "./syntax/write-question.js";

export const destructive: Language = {
  load: loadDestructive,
  recall: recallDestructive,
  translate: translateDestructive,
  display: displayDestructive,
  checkers: (dialect) => (dialect === "law" ? ["equiv"] : ENGINES),
  evalEngines: [],
  faultyEngines: [],
  explainOwnLimit: (run) =>
    run.outcome === "unfinished" && run.limit === "cells"
      ? `No memory of up to ${DEFAULT_CELLS} cells refutes it, but with recursion that is no proof.`
      : undefined,
  // Writing out every step's memory can use up the usual timeout, and a form with a value would seem unfinished.
  secondsForDetailedTrace: 20,
  areEqual: readAsEqual,
  looks: /<-|←|rplac[ad]\(/,
};
