// Lines from a terminal or a pipe. On a terminal there is a prompt, history, completion and Ctrl-C.
import { appendFileSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { refuse } from "../../core/text/diagnostic.js";
import type { Source } from "../../core/text/source.js";
import { readSource } from "../../host/files.js";

const HISTORY_SIZE = 1000;

export interface Dialogue {
  readonly prompt: () => string;
  /** Whether the text so far needs another line. */
  readonly isUnfinished: (text: string) => boolean;
  readonly complete: (line: string) => [string[], string];
  /** Handles one entry, and says whether to go on. Ctrl-C aborts `signal`. */
  readonly answer: (text: string, signal: AbortSignal) => Promise<boolean>;
  /** For Ctrl-C at a prompt: ends whatever is asking, if it can be ended. */
  readonly cancel?: () => Promise<unknown> | undefined;
}

const LONG_ENTRY = 100;

/** The lines of an entry that is not finished yet. */
class Pending {
  lines: string[] = [];
  private depth = 0;

  /** Adds a line, and says whether the entry is whole. Reading a long one after every line would take quadratic time. */
  add(line: string, isUnfinished: (text: string) => boolean): boolean {
    const count = this.lines.push(line);
    this.depth += line.replace(/[^([{]/g, "").length - line.replace(/[^)\]}]/g, "").length;
    const isWorthReading = count < LONG_ENTRY || this.depth <= 0 || Number.isInteger(Math.log2(count));
    return isWorthReading && !isUnfinished(this.lines.join("\n"));
  }

  take(): string {
    this.depth = 0;
    return this.lines.splice(0).join("\n");
  }
}

export const promptAt = (level = 0): string => (level > 0 ? `level ${level}> ` : "> ");

export const isInteractive = (): boolean => Boolean(process.stdin.isTTY && process.stdout.isTTY);

/** History is a convenience, so a file that cannot be read or written is passed over. */
function history(): { lines: string[]; add: (line: string) => void } {
  const path = process.env.EVALQUOTE_HISTORY ?? join(homedir(), ".evalquote_history");
  const quietly = <T>(work: () => T): T | undefined => {
    try {
      return isInteractive() && path ? work() : undefined;
    } catch {
      return undefined;
    }
  };
  const lines = quietly(() => readFileSync(path, "utf8").split("\n").filter(Boolean)) ?? [];
  return {
    lines: lines.slice(-HISTORY_SIZE).reverse(),
    add: (line) => quietly(() => appendFileSync(path, `${line}\n`, { mode: 0o600 })),
  };
}

export async function converse({ prompt, isUnfinished, complete, answer, cancel }: Dialogue): Promise<void> {
  const past = history();
  const terminal = { output: process.stdout, completer: complete, history: past.lines, historySize: HISTORY_SIZE };
  const lines = createInterface({ input: process.stdin, crlfDelay: Infinity, ...(isInteractive() && terminal) });
  const pending = new Pending();
  let running: AbortController | undefined;
  let isOpen = true;
  const ask = (): void => {
    if (!isInteractive() || !isOpen) return;
    lines.setPrompt(pending.lines.length > 0 ? "… ".padStart(prompt().length) : prompt());
    lines.prompt();
  };
  const interrupt = (): void => {
    if (running) running.abort();
    else if (!isInteractive()) lines.close();
    else {
      const hadText = pending.lines.length > 0 || lines.line !== "";
      pending.take();
      lines.write(null, { ctrl: true, name: "e" });
      lines.write(null, { ctrl: true, name: "u" });
      const cancelling = hadText ? undefined : cancel?.();
      process.stdout.write(hadText || cancelling ? "\n" : "\n(Ctrl-D leaves)\n");
      if (cancelling) cancelling.then(ask, () => lines.close());
      else ask();
    }
  };
  const handle = async (): Promise<boolean> => {
    const text = pending.take();
    running = new AbortController();
    return answer(text, running.signal).finally(() => {
      running = undefined;
    });
  };
  lines.on("SIGINT", interrupt).on("close", () => {
    isOpen = false;
  });
  process.on("SIGINT", interrupt);
  try {
    ask();
    for await (const line of lines) {
      if (line.trim() !== "") past.add(line);
      if (pending.add(line, isUnfinished) && !(await handle())) return;
      ask();
    }
    if (pending.lines.length > 0) await handle();
    if (isInteractive()) process.stdout.write("\n");
  } finally {
    process.off("SIGINT", interrupt);
    lines.close();
    process.stdin.unref?.();
  }
}

/** Splits `:name argument`. Any other text is all `argument`. */
export function commandIn(text: string): { command: string | undefined; argument: string } {
  const [, command, argument = text] = /^\s*(:\w*)\s*([\s\S]*?)\s*$/.exec(text) ?? [];
  return { command, argument };
}

/** The file that `:load` names, with or without quote marks. */
export const sourceToLoad = (argument: string): Source =>
  readSource(argument.replace(/^(["'])(.*)\1$/, "$2") || refuse(":load needs a file"));

/** What the last word of a line may become. `names` are in lower case, and follow the word into upper case. */
export function completions(line: string, names: readonly string[], commands: readonly string[]): [string[], string] {
  const word = /^\s*:\w*$/.test(line) ? line.trim() : (/[^\s(){}[\];,'=>→~]*$/.exec(line)?.[0] ?? "");
  const choices = word.startsWith(":") ? commands : names;
  const cased = /^\P{Ll}*\p{Lu}\P{Ll}*$/u.test(word) ? choices.map((name) => name.toUpperCase()) : choices;
  return [cased.filter((name) => name.startsWith(word)), word];
}

/** Standard input for a program that reads, an entry at a time. It is not touched until the first is asked for. */
export async function* entries(): AsyncGenerator<string, undefined> {
  const lines = createInterface({ input: process.stdin, crlfDelay: Infinity });
  try {
    const pending = new Pending();
    for await (const line of lines) if (pending.add(line, needsMore)) yield pending.take();
    if (pending.lines.length > 0) yield pending.take();
  } finally {
    lines.close();
    process.stdin.unref?.();
  }
}

const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Whether a bracket or a block comment is still open, or the last line ends where no item can. */
export function needsMore(text: string): boolean {
  const unquoted = text.replace(/;.*|#\\.|"(?:[^"\\]|\\.)*"/g, (part) => (part.startsWith(";") ? part : "S"));
  const uncommented = unquoted.replace(/#\|[\s\S]*?(?:\|#|$)/g, (comment) => (comment.endsWith("|#") ? " " : "("));
  const asS = uncommented.replace(/;.*|#(?!['\d(]|[tf]\b).*/gi, "");
  const isS = /^\s*['(`]/.test(asS) && !/\w\[/.test(asS);
  const code = isS ? asS : uncommented.replace(/^[ \t]*;.*|;;.*|#(?!\d).*/gm, "");
  const awaited: string[] = [];
  for (const bracket of code.match(/[[\](){}]/g) ?? []) {
    const closer = CLOSERS[bracket];
    if (closer) awaited.push(closer);
    // No further line can mend a bracket of the wrong kind, so the reader should report it now.
    else if (awaited.pop() !== bracket) return false;
  }
  return awaited.length > 0 || /(?:[=∧∨←}]|<-|\/\\|\\\/)$/.test(code.trimEnd());
}
