// One exchange with a command: some programs go to a new process, and their replies are read from what it prints.
import { NIL } from "../core/data/sexpr.js";
import { clip, counted } from "../core/text/words.js";
import {
  type Answer,
  answersIn,
  type CommandReply,
  markOf,
  quoted,
  type SentProgram,
  type Wire,
  wireText,
  withoutColour,
} from "../pure/language.js";
import { type Ending, type Finished, type Printed, type ProcessOptions, runProcess } from "./process.js";

/** Every Lisp can answer this. Its answer shows that the loop is still reading after the program before it. */
export const SENTINEL: SentProgram = { form: quoted(NIL) };

export interface Exchange extends Finished {
  readonly sent: string;
  /** For each program, what followed its mark, if the mark came back. */
  readonly answers: readonly (Answer | undefined)[];
  readonly seconds: number;
}

export const inputFor = (programs: readonly SentProgram[], wire: Wire): string =>
  programs.map((program, i) => wireText(program, markOf(i), wire)).join("");

/** It stops reading once the last program is answered, since some loops never stop at the end of their input. */
export async function exchange(
  command: string,
  programs: readonly SentProgram[],
  wire: Wire,
  options: Omit<ProcessOptions, "watch">,
): Promise<Exchange> {
  const answersOf = ({ stdout, stderr }: Printed) => new Map([...answersIn(stderr, wire), ...answersIn(stdout, wire)]);
  const marks = programs.map((_, i) => markOf(i));
  const watch = (printed: Printed) => {
    const answers = answersOf(printed);
    const isEnough = answers.get(marks.at(-1) ?? "")?.().isClosed === true;
    return { progress: marks.filter((mark) => answers.has(mark)).length, isEnough };
  };
  const sent = inputFor(programs, wire);
  const finished = await runProcess(command, sent, { ...options, watch });
  const answers = answersOf(finished);
  return { ...finished, sent, seconds: options.seconds, answers: marks.map((mark) => answers.get(mark)?.()) };
}

const LONGEST_PRINTED = 2000;

/** All that it printed, up to a length that a person might read. */
export const printedIn = ({ stdout, stderr }: Printed): string =>
  [stdout, stderr]
    .map((text) => clip(withoutColour(text).trim(), LONGEST_PRINTED))
    .filter(Boolean)
    .join("\n");

/** Why there was no answer, as a clause about the command. */
export function endingInWords(ending: Ending, seconds: number): string {
  switch (ending.kind) {
    case "time":
      return `it gave no answer within ${counted(seconds, "second")}`;
    case "output":
      return "it kept printing, and gave no answer";
    case "crash":
      return `it was ended by ${ending.signal}`;
    case "exit":
      return ending.status === 0 ? "it gave no answer" : `it gave no answer, and exited with status ${ending.status}`;
    case "enough":
      return "it gave no answer";
  }
}

/** The reply to one of the programs. `wentOn` says that the process answered a later one. */
export function replyIn(exchanged: Exchange, index: number, wentOn: boolean): CommandReply {
  const answer = exchanged.answers[index];
  const ending: Ending = wentOn ? { kind: "enough" } : exchanged.ending;
  const failure = endingInWords(ending, exchanged.seconds);
  const isOutOfTime = ending.kind === "time";
  if (!answer) return { failure, printed: printedIn(exchanged), isOutOfTime };
  if (answer.value !== undefined) return { value: answer.value, printed: answer.printed };
  const printed = clip(answer.printed, LONGEST_PRINTED);
  if (!answer.isClosed && answer.printed.includes("...")) return { failure: "it cut its answer short", printed };
  if (!answer.isClosed && (isOutOfTime || ending.kind === "crash")) return { failure, printed, isOutOfTime };
  return { failure: "its answer is not an S-expression", printed, isMalformed: true };
}
