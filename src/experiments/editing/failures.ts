// Runs a text's expectations and answers its laws, as `run` and `prove` do, and marks each that is not borne out.
import type { Host } from "../../core/host.js";
import type { Language, Mender } from "../../core/language.js";
import { LawSubject } from "../../core/laws.js";
import type { Reasoning } from "../../core/proof/answer.js";
import { languageOf, limitsOf, type RunLimits } from "../../core/request.js";
import { assess } from "../../core/result.js";
import type { Subject } from "../../core/subject.js";
import { diagnostic } from "../../core/text/diagnostic.js";
import { clip } from "../../core/text/words.js";
import { ifReadable } from "../../core/text-index.js";
import { eachUnit, endedFromOutside, secondsForRun } from "../../core/units.js";
import { languageNamed } from "../languages.js";
import { EditedText, type EditorRequest } from "./edited-text.js";
import { type Mark, markOf } from "./marks.js";

/** As much of an expected value as `run` shows. */
const VALUE_WIDTH = 80;

function marksOfForm(form: Subject, { areEqual }: Language, limits: RunLimits, edited: EditedText): Mark[] {
  const { ok, run, problem } = assess(form, form.runByDefault({ level: 0 }, limits), areEqual);
  if (ok || !problem) return [];
  if (run.outcome === "value") return [markOf(problem, edited)];
  // The run stopped somewhere in a definition. The mark goes on the expectation, and points there.
  const expected = `expected ${clip(form.expected ?? "", VALUE_WIDTH)}, but the form is ${run.outcome}`;
  const mark = markOf({ ...problem, message: `${expected}: ${problem.message}`, related: problem }, edited);
  return [{ ...mark, ...edited.stretchOf(form.span) }];
}

const linesOf = ({ text, parts = [] }: Reasoning): string[] => [
  text,
  ...parts.flatMap(linesOf).map((line) => `  ${line}`),
];

function marksOfLaw(
  law: LawSubject,
  index: number,
  mend: Mender | undefined,
  limits: RunLimits,
  edited: EditedText,
): Mark[] {
  const settled = law.settle(limits);
  if (settled.answer === "holds") return [];
  const reasons = settled.outline.flatMap(linesOf);
  if (settled.answer === "unknown")
    return [markOf(diagnostic("unfinished", law.span, "this was neither proved nor refuted", ...reasons), edited)];
  const mark = markOf(diagnostic("error", law.span, "this does not hold", ...reasons), edited);
  const near = mend?.(index, settled, limits);
  if (near === undefined) return [mark];
  const title = `Change to a law that is proved: ${near.replace(/\s+/g, " ")}`;
  return [{ ...mark, fixes: [{ title, ...edited.stretchOf(law.span), text: near.replaceAll("\n", edited.lineEnd) }] }];
}

/** Emits the marks of each expectation, and then of each law, since laws take longer. */
export function markFailures(request: EditorRequest, host: Host<Mark[]>): void {
  const edited = new EditedText(request);
  const language = languageNamed(languageOf(edited.request));
  // The errors of a text that cannot be read are marked already.
  const { subjects = [], laws = [] } = ifReadable(() => language.load(edited.request)) ?? {};
  const expectations = subjects.filter((each) => each.expected !== undefined && !(each instanceof LawSubject));
  const mend = laws.length > 0 ? language.mender?.(edited.request) : undefined;
  const limits = limitsOf(request);
  eachUnit<Subject, Mark[]>([...expectations, ...laws], host, {
    seconds: secondsForRun(limits),
    isCumulative: true, // a law that holds is a lemma for those after it
    work: (subject) =>
      subject instanceof LawSubject
        ? marksOfLaw(subject, laws.indexOf(subject), mend, limits, edited)
        : marksOfForm(subject, language, limits, edited),
    ifEnded(subject) {
      subject.abandon?.();
      return [markOf(diagnostic("unfinished", subject.span, endedFromOutside(limits.seconds)), edited)];
    },
  });
}
