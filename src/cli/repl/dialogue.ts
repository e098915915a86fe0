// Talks with a job that asks for its input an entry at a time: the REPL of destructive Lisp, and the editor.
import type { TerminalInput } from "../../core/host.js";
import type { Listener } from "../../host/workers.js";
import { terminal } from "../output.js";
import { converse, type Dialogue } from "./lines.js";

export interface Talk extends Pick<Dialogue, "complete" | "isUnfinished"> {
  /** `asker` is the part of the job that wants the entry. */
  prompt(asker: string): string;
  /** Handles an entry itself, and says `done` or `quit`; or gives the text that the job is to get. */
  intercept?(text: string, asker: string): Promise<TerminalInput | "done" | "quit">;
  onInterrupt?(): void;
  /** Whether this asker is in the middle of an evaluation, which Ctrl-C should end. */
  isInner?(asker: string): boolean;
}

export async function talkTo(job: (listener: Listener) => Promise<unknown>, talk: Talk): Promise<void> {
  let asker = "";
  let isOver = false;
  let reply: ((entry: TerminalInput | undefined) => void) | undefined;
  let wake = (): void => {};
  const onAsk = (who: string): Promise<TerminalInput | undefined> =>
    new Promise((resolve) => {
      if (isOver) return resolve(undefined);
      [asker, reply] = [who, resolve];
      wake();
    });
  const ended = job({ ...terminal, onAsk });
  /** Whether the job asks again, and has not ended. */
  const asksAgain = (): Promise<boolean> =>
    Promise.race([new Promise<boolean>((resolve) => (wake = () => resolve(true))), ended.then(() => false)]);

  if (!(await asksAgain())) return;
  await converse({
    ...talk,
    prompt: () => talk.prompt(asker),
    cancel() {
      if (!talk.isInner?.(asker)) return undefined;
      talk.onInterrupt?.();
      reply?.({ text: "" });
      return asksAgain();
    },
    async answer(text, signal) {
      const handled = (await talk.intercept?.(text, asker)) ?? { text };
      if (typeof handled === "string") return handled === "done";
      signal.addEventListener("abort", () => talk.onInterrupt?.());
      reply?.(handled);
      return asksAgain();
    },
  });
  isOver = true;
  reply?.(undefined);
  await ended;
}
