// describe, run and check, with a command as the evaluator. Nothing that they find is stored.
import { type Judgement, judgeDifference } from "../core/agreement.js";
import { isStackOverflow } from "../core/limits.js";
import { answerOf, describeRun, isFinished, type RunReport } from "../core/outcome.js";
import { languageOf, type Request } from "../core/request.js";
import { assess, type RunRequest, type RunResult } from "../core/result.js";
import { type Diagnostic, diagnostic, InputError, refuse } from "../core/text/diagnostic.js";
import { clip } from "../core/text/words.js";
import type { CheckOptions } from "../experiments/check.js";
import type { CorpusRecord } from "../experiments/record.js";
import {
  type CommandAttempt,
  type CommandDescription,
  type CommandForm,
  groundsOf,
  loadCommandForms,
  parseConvention,
  pure,
} from "../pure/language.js";
import { type CommandOptions, commandEvaluator } from "./command-evaluator.js";
import { exchangeNotes } from "./exchange-notes.js";
import { PROCESSES_AT_ONCE } from "./process.js";
import { collect, type Listener, perform } from "./workers.js";

export async function describeCommand(command: string, options: CommandOptions): Promise<CommandDescription> {
  const { convention, evidence } = await commandEvaluator(command, options).probe();
  return { command, ...convention, ...groundsOf(evidence) };
}

/** Settings that say how our own engines are to run a form. */
const FOR_ENGINES = ["engine", "clock", "approximant", "collapse", "diagram"] as const;

/** Reads the program, and then probes the command unless the request gives its convention. */
async function prepare(command: string, request: RunRequest, { signal, onDiagnostic }: Listener) {
  if (languageOf(request) !== "pure") refuse("a command cannot run destructive Lisp");
  const stray = FOR_ENGINES.find((name) => request[name] !== undefined && request[name] !== false);
  if (stray) refuse(`a command runs the form itself, so there can be no ${stray} setting`);
  const { convention: given, timeout } = request;
  if (given === "int") refuse("int's convention is for an eval in a file", "give what describe --json printed");
  const commandForms = await loadCommandForms();
  const { forms, warnings } = await refusingDepth(async () => commandForms({ ...request, convention: undefined }));
  for (const warning of warnings) onDiagnostic?.(warning);
  const evaluator = commandEvaluator(command, { timeout, signal });
  const convention = given ? parseConvention(given) : (await evaluator.probe()).convention;
  const attempt = (form: CommandForm, level: number) => refusingDepth(() => form.attempt(evaluator, convention, level));
  return { forms, attempt };
}

/** This work is not done in a worker, so it has only the usual stack. */
async function refusingDepth<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (isStackOverflow(error)) refuse("the program, or the command's answer, is nested too deeply");
    throw error;
  }
}

/** The results in order, with several items worked on at a time. */
async function* severalAtOnce<Item, Result>(items: readonly Item[], work: (item: Item) => Promise<Result>) {
  for (let start = 0; start < items.length; start += PROCESSES_AT_ONCE) {
    const settled = await Promise.allSettled(items.slice(start, start + PROCESSES_AT_ONCE).map(work));
    for (const each of settled) {
      if (each.status === "rejected") throw each.reason;
      yield [each.value];
    }
  }
}

type Answered = Exclude<CommandAttempt, { lack: Diagnostic }>;

/** A command's steps cannot be counted. */
const runOf = ({ form }: CommandForm, level: number, { outcome }: Answered): RunReport => ({
  form,
  engine: "command",
  level,
  ...outcome,
  steps: 0,
});

export async function* runOnCommand(
  command: string,
  request: RunRequest,
  listener: Listener,
): AsyncGenerator<RunResult[]> {
  const { forms, attempt } = await prepare(command, request, listener);
  const { level = 0 } = request;
  yield* severalAtOnce(forms, async (form) => {
    const attempted = await attempt(form, level);
    if ("lack" in attempted) throw new InputError([attempted.lack]);
    const { sent, reply, outcome } = attempted;
    const explain = (): Diagnostic | undefined => {
      if (outcome.outcome === "value") return undefined;
      const why = "failure" in reply ? reply.failure : "its answer is longer than the size limit";
      return diagnostic(
        "error",
        form.span,
        `the command has no value for this: ${why}`,
        ...exchangeNotes(sent, reply.printed),
      );
    };
    return assess(form, { run: runOf(form, level, attempted), explain }, pure.areEqual);
  });
}

/** The worst comes first. */
const VERDICTS_IN_ORDER = ["disagree", "inconclusive", "explained", "agree"];

/** Our engines run each form at level 0. The command runs it there too, and at each level up to `levels`. */
export async function* checkOnCommand(
  command: string,
  request: Request & CheckOptions,
  listener: Listener,
): AsyncGenerator<CorpusRecord[]> {
  const { forms, attempt } = await prepare(command, request, listener);
  const ours = { ...request, convention: undefined, levels: 0 };
  const records = await collect(perform("check", ours, { signal: listener.signal }));
  const pairs = records
    .filter(({ dialect }) => dialect !== "law")
    .map((record, i) => ({ record, form: forms[i] as CommandForm }));
  yield* severalAtOnce(pairs, async ({ record, form }) => {
    const runs = [...record.runs];
    const judgements: Judgement[] = [record];
    for (let level = 0; level <= (request.levels ?? 0); level++) {
      const attempted = await attempt(form, level);
      if ("lack" in attempted) {
        judgements.push({ verdict: "inconclusive", explanation: `At level ${level}, ${attempted.lack.message}.` });
        continue;
      }
      const run = runOf(form, level, attempted);
      runs.push(run);
      judgements.push(judgeRun(record, run, attempted));
    }
    const rank = ({ verdict }: Judgement): number => VERDICTS_IN_ORDER.indexOf(verdict);
    const { verdict, explanation } = judgements.reduce((worst, each) => (rank(each) < rank(worst) ? each : worst));
    return { ...record, runs, verdict, ...(explanation !== undefined && { explanation }) };
  });
}

/** To give no answer to a longer text than this may be only a limit of the implementation, such as a small heap. */
const SMALL_PROGRAM = 400;
const MOST_QUOTED = 200;

function judgeRun(
  { runs: [referee], caveats, dialect }: CorpusRecord,
  run: RunReport,
  { sent, reply }: Answered,
): Judgement {
  if (!referee || !isFinished(referee)) return { verdict: "inconclusive" };
  if (!isFinished(run)) return { verdict: "inconclusive", explanation: `The ${describeRun(run)}.` };
  if (answerOf(run) === answerOf(referee)) return { verdict: "agree" };
  const difference = `The runs differ: ${describeRun(referee)}, but the ${describeRun(run)}.`;
  const because = (verdict: Judgement["verdict"], why: string) => ({ verdict, explanation: `${difference} ${why}` });
  if (referee.outcome !== "value") return because("explained", "A Lisp may give a value where the semantics has none.");
  if (/funarg|extended/.test(dialect) && referee.value.includes("(FUNCTION "))
    return because("inconclusive", "The value holds a function, which each Lisp prints in its own way.");
  const excused = judgeDifference(referee, run, caveats);
  if (excused.verdict === "explained") return excused;
  if ("failure" in reply && !reply.isMalformed && sent.length > SMALL_PROGRAM)
    return because("inconclusive", "The program is large, so that may be a limit of the implementation.");
  return because(
    "disagree",
    `It was sent: ${clip(sent.trim(), SMALL_PROGRAM)} It printed: ${clip(reply.printed, MOST_QUOTED) || "nothing"}`,
  );
}
