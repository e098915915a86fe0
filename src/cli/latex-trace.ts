// A trace as LaTeX.
import type { RunReport } from "../core/outcome.js";
import type { TraceStep } from "../core/subject.js";
import { escapeLatex, warningOfBoxes } from "../core/text/latex.js";
import { aligned, latexRows, MOST_ALIGNED, PAGE_EMS } from "../core/text/latex-rows.js";
import type { TraceEvent } from "../experiments/trace.js";
import { tell } from "./output.js";
import { outcomeText } from "./records.js";

/** Past this a rewrite's depth is written out, since indenting further would leave it no room. */
const DEEPEST_INDENT = 16;

/** What is left beside the column of the rules' names. */
const STEP_EMS = PAGE_EMS - 4.5;

function stepRows({ depth, rule, from, to }: TraceStep): string[] {
  const indent = Math.min(depth, DEEPEST_INDENT) / 2;
  const mark = depth > DEEPEST_INDENT ? `(${depth})\\ ` : "";
  if (rule.startsWith("R_"))
    return latexRows(`${mark}R_{\\mathit{${rule.slice(2)}}}${from.slice(0, -1)}, ${to})`, indent);
  const [first, ...others] = latexRows(`${mark}${from} \\longrightarrow ${to}`, indent, STEP_EMS);
  return [`${first} && \\text{(${escapeLatex(rule)})}`, ...others];
}

const outcomeRows = (run: RunReport): string[] => latexRows(`\\texttt{${escapeLatex(outcomeText(run))}}`, 0, STEP_EMS);

/** Gives a function that takes each event, and gives the displays that are then complete. */
export function latexTracer(): (event: TraceEvent) => string[] {
  const warnOfBoxes = warningOfBoxes(tell);
  let rows: string[] = [];
  return (event) => {
    rows = rows.concat(event.kind === "step" ? stepRows(event.step) : outcomeRows(event.run));
    const complete = event.kind === "run" ? rows.length : rows.length - (rows.length % MOST_ALIGNED);
    return complete > 0 ? [warnOfBoxes(aligned(rows.splice(0, complete)))] : [];
  };
}
