// An evaluator that has to be waited for, such as a command. The host supplies one, and nothing here starts a process.
import type { Convention, Reply, SentProgram } from "./convention.js";
import type { Grounds, Probed } from "./probing.js";

/** A command's reply. `isMalformed` says that it did answer, with a text that is no S-expression. */
export type CommandReply = Reply & {
  readonly printed: string;
  readonly isMalformed?: boolean;
  readonly isOutOfTime?: boolean;
};

/** What `describe --command` says. */
export interface CommandDescription extends Convention, Grounds {
  readonly command: string;
}

export interface WaitingEvaluator {
  /** Finds its convention. It refuses a command that cannot be talked to, saying what was sent and what came back. */
  probe(): Promise<Probed>;
  /** A reply to each program, in order. Many are sent to one process, so a failure may be another program's doing. */
  answerAll(programs: readonly SentProgram[]): Promise<CommandReply[]>;
  /** The reply of a new process that is sent just this program. */
  answerAlone(program: SentProgram): Promise<CommandReply>;
  /** Sets the most seconds to wait for each later answer. */
  waitAtMost(seconds: number): void;
  /** The very text that `answerAlone` sends. */
  textOf(program: SentProgram): string;
}
