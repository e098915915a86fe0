// The first exchanges with a command. They find how it wants its input written and how much one process can be sent,
// or else say why it cannot be talked to.
import { equal } from "../core/data/sexpr.js";
import { refuse } from "../core/text/diagnostic.js";
import { OTHER_WIRES, quoted, template, USUAL_WIRE, type Wire } from "../pure/language.js";
import { type Exchange, endingInWords, exchange, printedIn, SENTINEL } from "./exchange.js";
import { exchangeNotes } from "./exchange-notes.js";
import type { ProcessOptions } from "./process.js";

export interface Manners {
  readonly wire: Wire;
  /** Whether one process answers more than one form. */
  readonly answersMany: boolean;
  /** Whether it goes on reading after an error. */
  readonly survivesErrors: boolean;
  readonly endsWithInput: boolean;
}

const DATUM = template("(a b)");
const GREETING = { form: quoted(DATUM) };
const MISTAKE = { form: template("(nonesuch 'a)") };
/** A loop that is still running this long after its last answer is taken not to stop at the end of its input. */
const GRACE_MS = 300;
/** After this long the other wires are tried too, so that a silent command is not waited for twice over. */
const HEAD_START_MS = 1000;

function isUnderstood({ answers: [answer] }: Exchange): boolean {
  return answer?.value !== undefined && equal(answer.value, DATUM);
}

export async function greet(command: string, options: Omit<ProcessOptions, "watch">): Promise<Manners> {
  const { wire, greeted } = await findWire(command, options);
  const { answers } = await exchange(command, [GREETING, SENTINEL, MISTAKE, SENTINEL], wire, options);
  // A crash at the mistake can lose the earlier answers, if they were still in a buffer.
  const [first, second] = answers[0] ? answers : (await exchange(command, [GREETING, SENTINEL], wire, options)).answers;
  return {
    wire,
    answersMany: first !== undefined && second !== undefined,
    survivesErrors: answers[3] !== undefined,
    endsWithInput: greeted.ending.kind === "exit",
  };
}

async function findWire(command: string, options: Omit<ProcessOptions, "watch">) {
  const found = new AbortController();
  const signal = AbortSignal.any([found.signal, ...(options.signal ? [options.signal] : [])]);
  const attempt = async (wire: Wire) => ({
    wire,
    greeted: await exchange(command, [GREETING], wire, { ...options, signal, graceMs: GRACE_MS }),
  });
  const usual = attempt(USUAL_WIRE);
  const early = await Promise.race([usual, new Promise<void>((resume) => setTimeout(resume, HEAD_START_MS).unref())]);
  if (early && isUnderstood(early.greeted)) return early;
  const attempts = [usual, ...OTHER_WIRES.map(attempt)];
  const settled = Promise.allSettled(attempts);
  try {
    for (const each of attempts) if (isUnderstood((await each).greeted)) return await each;
    // A mark with a wrong answer still shows a Lisp, whose faults probing and grading can then name.
    for (const each of attempts) if ((await each).greeted.answers[0]) return await each;
    return refuseToTalk(command, (await usual).greeted);
  } finally {
    found.abort();
    await settled;
  }
}

/** The statuses by which a shell says that it could not start a program. */
const NOT_STARTED: Readonly<Record<number, string>> = { 126: "it is not executable", 127: "it was not found" };

function refuseToTalk(command: string, greeted: Exchange): never {
  const { ending, sent, seconds } = greeted;
  const notStarted = ending.kind === "exit" ? NOT_STARTED[ending.status] : undefined;
  const advice = ["the command must read forms from standard input, and print their values; this one's is (zqa (a b))"];
  if (ending.kind === "time") advice.push("if it is slow to start, give it a longer timeout");
  refuse(
    `cannot talk to the command \`${command}\`: ${notStarted ?? endingInWords(ending, seconds)}`,
    ...exchangeNotes(sent, printedIn(greeted)),
    ...(notStarted ? [] : advice),
  );
}
