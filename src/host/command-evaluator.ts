// A command as an evaluator. Starting a process is slow, so programs go in batches, each followed by a sentinel whose
// answer shows that the loop is still reading. The programs that a process never reached are sent to new ones.
import { lazy } from "../core/lazy.js";
import { COMMAND_SECONDS } from "../core/request.js";
import { refuse } from "../core/text/diagnostic.js";
import {
  bearsOut,
  type CommandReply,
  type Probed,
  probing,
  type Replies,
  type Round,
  type SentProgram,
  USUAL_WIRE,
  type WaitingEvaluator,
} from "../pure/language.js";
import { exchange, inputFor, replyIn, SENTINEL } from "./exchange.js";
import { greet, type Manners } from "./greeting.js";
import { PROCESSES_AT_ONCE } from "./process.js";

export interface CommandOptions {
  /** What `{}` in the command stands for. */
  readonly path?: string | undefined;
  /** The most seconds to wait for one answer. */
  readonly timeout?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** A loop that buffers its output must get through a whole batch within the time limit. */
const LARGEST_BATCH = 64;
/** A process that ends after more programs than this may just have used up a small heap. */
const FEW_PROGRAMS = 4;

/** `textOf` is right once anything else has been awaited, since the first exchange finds how to write to the command. */
export function commandEvaluator(command: string, options: CommandOptions = {}): WaitingEvaluator {
  if (typeof command !== "string" || command.trim() === "") refuse("the command must be a text that is not empty");
  if (command.includes("\0")) refuse("the command must not hold a null character");
  return new CommandEvaluator(command, options);
}

/** Splits items into runs of nearly equal length: at least `count` of them, if there are enough items. */
function batchesOf<T>(items: readonly T[], count: number): T[][] {
  const size = Math.min(LARGEST_BATCH, Math.ceil(items.length / count));
  const batches: T[][] = [];
  for (let start = 0; start < items.length; start += size) batches.push(items.slice(start, start + size));
  return batches;
}

class CommandEvaluator implements WaitingEvaluator {
  private limits;
  private manners: Manners = { wire: USUAL_WIRE, answersMany: false, survivesErrors: false, endsWithInput: true };
  private readonly greeted = lazy(async () => {
    this.manners = await greet(this.command, this.limits);
  });

  constructor(
    private readonly command: string,
    { path, timeout = COMMAND_SECONDS, signal }: CommandOptions,
  ) {
    this.limits = { path, signal, seconds: timeout };
  }

  async probe(): Promise<Probed> {
    await this.greeted();
    const asking = probing({ hasTopLevel: true });
    let next = asking.next();
    while (!next.done) next = asking.next(await this.answerRound(next.value));
    return next.value;
  }

  /** A robust loop gets all the alternatives at once. Where each error costs a process, they go a few at a time. */
  private async answerRound(round: Round): Promise<Replies> {
    const topics = [...round].map(([name, probes]) => ({ name, probes, replies: [] as CommandReply[] }));
    for (let open = topics; open.length > 0; ) {
      const depth = this.manners.survivesErrors ? Infinity : Math.ceil(PROCESSES_AT_ONCE / open.length);
      const asked = open.flatMap(({ probes, replies }) =>
        probes.slice(replies.length, replies.length + depth).map((probe) => ({ probe, replies })),
      );
      const answers = await this.answerAll(asked.map(({ probe }) => probe));
      for (const [i, { replies }] of asked.entries()) replies.push(answers[i] as CommandReply);
      open = open.filter(
        ({ probes, replies }) =>
          replies.length < probes.length && !probes.some((probe, i) => bearsOut(probe, replies[i])),
      );
    }
    return new Map(topics.map(({ name, replies }) => [name, replies]));
  }

  async answerAll(programs: readonly SentProgram[]): Promise<CommandReply[]> {
    await this.greeted();
    if (!this.manners.answersMany) return Promise.all(programs.map((program) => this.answerAlone(program)));
    return this.answerInBatches(programs, this.manners.survivesErrors ? 1 : PROCESSES_AT_ONCE);
  }

  private async answerInBatches(programs: readonly SentProgram[], count: number): Promise<CommandReply[]> {
    return (await Promise.all(batchesOf(programs, count).map((batch) => this.answerBatch(batch)))).flat();
  }

  private async answerBatch(programs: readonly SentProgram[]): Promise<CommandReply[]> {
    if (programs.length === 1) return [await this.answerAlone(programs[0] as SentProgram)];
    const sent = programs.flatMap((program) => [program, SENTINEL]);
    const exchanged = await exchange(this.command, sent, this.manners.wire, this.limits);
    const { answers, ending } = exchanged;
    const stop = programs.findIndex((_, i) => !answers[2 * i + 1]);
    const passed = stop < 0 ? programs : programs.slice(0, stop);
    const replies = passed.map((_, i) => replyIn(exchanged, 2 * i, true));
    if (stop < 0) return replies;
    // A process that is killed loses the output in its buffer, so the program at which the output stops may be innocent.
    const isToBlame = ending.kind === "exit" && stop < FEW_PROGRAMS;
    if (isToBlame || answers[2 * stop]?.value !== undefined) replies.push(replyIn(exchanged, 2 * stop, false));
    const isSuspect = replies.length === stop;
    const later = await Promise.all([
      this.answerInBatches(isSuspect ? programs.slice(stop, stop + 1) : [], 1),
      this.answerInBatches(programs.slice(stop + 1), 2),
    ]);
    return [...replies, ...later.flat()];
  }

  /** Without a sentinel, a loop that stays open after an error would be waited for until the time limit. */
  private alone(program: SentProgram): SentProgram[] {
    return this.manners.answersMany && !this.manners.endsWithInput ? [program, SENTINEL] : [program];
  }

  async answerAlone(program: SentProgram): Promise<CommandReply> {
    await this.greeted();
    const exchanged = await exchange(this.command, this.alone(program), this.manners.wire, this.limits);
    return replyIn(exchanged, 0, exchanged.answers[1] !== undefined);
  }

  waitAtMost(seconds: number): void {
    this.limits = { ...this.limits, seconds };
  }

  textOf(program: SentProgram): string {
    return inputFor(this.alone(program), this.manners.wire);
  }
}
