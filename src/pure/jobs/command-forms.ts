// A program's forms, ready to be run by a command at some level, and the run that the command's reply amounts to.
import { showUpTo } from "../../core/data/print.js";
import type { RunOutcome } from "../../core/outcome.js";
import { limitsOf, type Request } from "../../core/request.js";
import { type Diagnostic, diagnostic } from "../../core/text/diagnostic.js";
import type { Span } from "../../core/text/source.js";
import type { Convention } from "../conventions/convention.js";
import type { CommandReply, WaitingEvaluator } from "../conventions/evaluator.js";
import { type CommandEncoding, encodeForCommand } from "../conventions/for-command.js";
import { Inexpressible } from "../conventions/writer.js";
import { readPure } from "./load.js";
import { subjectsIn } from "./subject.js";

/** Either what the command was sent and what it made of that, or what its Lisp lacks for the form. */
export type CommandAttempt =
  { readonly outcome: RunOutcome; readonly sent: string; readonly reply: CommandReply } | { readonly lack: Diagnostic };

export interface CommandForm {
  readonly form: string;
  readonly span: Span;
  readonly expected: string | undefined;
  /** Each form has a process to itself, so that no form's answer depends on another. */
  attempt(evaluator: WaitingEvaluator, convention: Convention, level: number): Promise<CommandAttempt>;
}

export function commandForms(request: Request): { forms: CommandForm[]; warnings: readonly Diagnostic[] } {
  const { program, context, warnings } = readPure(request);
  const { size } = limitsOf(request);
  const forms = program.queries.map(subjectsIn(context)).map(
    (subject): CommandForm => ({
      form: subject.question().form,
      span: subject.span,
      expected: subject.expected,
      async attempt(evaluator, convention, level) {
        let encoding: CommandEncoding;
        try {
          encoding = encodeForCommand(subject.termAt(level), convention);
        } catch (error) {
          if (!(error instanceof Inexpressible)) throw error;
          const span = error.span.source.isBundled ? subject.span : error.span;
          const message = `the command cannot run this form: it lacks ${error.lacks}`;
          return { lack: diagnostic("error", span, message, "describe --command says what it has") };
        }
        const reply = await evaluator.answerAlone(encoding.program);
        return { outcome: outcomeOf(reply, encoding, size), sent: evaluator.textOf(encoding.program), reply };
      },
    }),
  );
  return { forms, warnings };
}

function outcomeOf(reply: CommandReply, { decode }: CommandEncoding, size: number): RunOutcome {
  if ("value" in reply) {
    const { text, whole } = showUpTo(decode(reply.value), size);
    return whole ? { outcome: "value", value: text } : { outcome: "unfinished", limit: "size" };
  }
  if (reply.isOutOfTime) return { outcome: "unfinished", limit: "timeout" };
  return { outcome: "undefined", reason: reply.failure, cause: reply.isMalformed ? "malformed-answer" : "no-answer" };
}
