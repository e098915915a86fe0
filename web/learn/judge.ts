// Checks an answer to an exercise through the workbench's own routes, and says what is wrong with it.
import type { Diagnostic } from "../../src/core/text/diagnostic.js";
import { allOf } from "../../src/core/text/words.js";
import type { Exercise } from "../../src/experiments/lesson.js";
import type { AnswerOf, BodyOf, Route } from "../../src/experiments/page.js";
import type { Fault } from "../../src/pure/language.js";

export type Ask = <R extends Route>(route: R, body: BodyOf<R>) => Promise<AnswerOf<R>>;

/** Gives what is wrong. An answer is right if nothing is. */
type Judge = (exercise: Exercise, text: string, ask: Ask) => Promise<readonly Diagnostic[]>;

const mistake = (message: string, ...notes: string[]): Diagnostic => ({ severity: "error", message, notes });
const withoutSpace = (text: string): string => text.replace(/\s/g, "");

/** The learner's text comes first, so that its lines keep their numbers. */
function withCheck({ check, level, dialect, interpreter }: Exercise, text: string) {
  return { source: `${text}\n\n${check}`, language: "pure" as const, level, dialect, interpreter };
}

/** The file name that the routes give to the text that they are sent. */
const SENT_FILE = "playground";
const CALLED_AT = new RegExp(`, called at ${SENT_FILE}:(\\d+):\\d+$`);

/**
 * Leaves out what the learner cannot find on the page: the line numbers of the checks, which come after the answer's last line,
 * and hints at settings, which a lesson does not have.
 */
function forLearner({ place, notes, hints: _hints, ...problem }: Diagnostic, text: string): Diagnostic {
  const lastLine = text.split("\n").length;
  const shownNotes = notes.map((note) => note.replace(CALLED_AT, (at, line) => (Number(line) > lastLine ? "" : at)));
  if (place?.file === SENT_FILE && place.line > lastLine) {
    return { ...problem, notes: [`The check is ${place.excerpt}`, ...shownNotes] };
  }
  return { ...problem, ...(place && { place }), notes: shownNotes };
}

function describeFault({ feature, advice, program, expected, got, place }: Fault): Diagnostic {
  const evidence = program ? [`The program ${program} should give ${expected}, but with your eval it is ${got}.`] : [];
  return { ...mistake(advice ? `${feature}: ${advice}` : feature, ...evidence), ...(place && { place }) };
}

const JUDGES: Record<Exercise["route"], Judge> = {
  async run(exercise, text, ask) {
    const { items } = await ask("run", withCheck(exercise, text));
    if (items.length === 0) return [mistake("there is no form to run")];
    return items
      .filter(({ ok }) => !ok)
      .map(({ run, problem }) => forLearner(problem ?? mistake(`${run.form} has no value`), text));
  },

  async grade({ dialect, given }, text, ask) {
    const grade = await ask("grade", { source: text, dialect, given });
    if (grade.result === "passes") return [];
    const problems = [...grade.faults.map(describeFault), ...(grade.diagnostics ?? [])];
    return problems.length > 0 ? problems : [mistake(`write these yourself: ${allOf(grade.borrowed)}`)];
  },

  async prove(exercise, text, ask) {
    const { items } = await ask("prove", withCheck(exercise, text));
    if (items.length === 0) return [mistake("there is no law to prove")];
    return items
      .filter(({ answer }) => answer !== "holds")
      .map(({ law, answer, outline }) =>
        mistake(`${law} ${answer === "fails" ? "fails" : "could not be proved"}`, ...outline.map(({ text }) => text)),
      );
  },

  async specialise(exercise, text, ask) {
    const { residual } = await ask("specialise", { ...withCheck(exercise, text), level: exercise.level || 1 });
    if (withoutSpace(residual) === withoutSpace(exercise.residual)) return [];
    return [mistake(`what is left should be ${exercise.residual.trim()}`, `But it is: ${residual}`)];
  },
};

export async function judge(exercise: Exercise, text: string, ask: Ask): Promise<readonly Diagnostic[]> {
  if (text.trim() === "") return [mistake("the answer is empty")];
  // The text is first read alone, so that a bracket left open is not blamed on the checks below it.
  const { errors } = await ask("preview", { source: text, language: "pure", dialect: exercise.dialect });
  return errors ?? JUDGES[exercise.route](exercise, text, ask);
}
