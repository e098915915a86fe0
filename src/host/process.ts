// Runs a shell command on some input, with a time limit and a cap on its output. Each command leads a process group of
// its own, so that it can be ended with all its children. This is not a sandbox.
import { spawn } from "node:child_process";
import { availableParallelism } from "node:os";

export interface Printed {
  readonly stdout: string;
  readonly stderr: string;
}

/** `time` and `output` are limits. `enough` says that it was ended because it had printed all that was wanted. */
export type Ending =
  | { readonly kind: "exit"; readonly status: number }
  | { readonly kind: "crash"; readonly signal: string }
  | { readonly kind: "time" | "output" | "enough" };

export type Finished = Printed & { readonly ending: Ending };

export interface ProcessOptions {
  /** What `{}` in the command stands for. */
  readonly path?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  /** The longest wait for progress. */
  readonly seconds: number;
  /** Looks at the output so far. The time limit starts again whenever `progress` grows. */
  readonly watch: (printed: Printed) => { readonly progress: number; readonly isEnough: boolean };
  /** How long it may take to end by itself, once it has printed enough. */
  readonly graceMs?: number;
}

/** A process that is starting often waits for the disk, so even a small machine runs several. */
export const PROCESSES_AT_ONCE = Math.min(8, Math.max(4, availableParallelism()));
/** A process may print this many characters, and more in proportion to its input, which it may echo or complain of. */
const MOST_OUTPUT = 1_000_000;
const OUTPUT_PER_INPUT = 16;
/** Output can come a character at a time, and is looked at no more often than this. */
const WATCH_MS = 4;
/** A child that has left the group can hold the pipes open for ever. */
const DRAIN_MS = 250;
/** A shell reports that a signal ended its child by adding the signal's number to this. */
const SIGNAL_STATUS = 128;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Replaces each `{}` by the shell's first parameter, quoted to suit its place, so that a path is never read as code. */
function withPathParameter(command: string): string {
  const open: string[] = [];
  let result = "";
  for (let i = 0; i < command.length; i++) {
    const inside = open.at(-1);
    const char = command.charAt(i);
    if (command.startsWith("{}", i)) {
      // Any open quotation is closed before the parameter, and opened again after it.
      const quote = inside === "'" || inside === '"' ? inside : "";
      result += `${quote}"$1"${quote}`;
      i++;
      continue;
    }
    result += char;
    if (char === inside) open.pop();
    else if (inside === "'") continue;
    else if (char === "\\") result += command.charAt(++i);
    else if (char === "(" && (inside !== '"' || command[i - 1] === "$")) open.push(")");
    else if (char === '"' || char === "`" || (char === "'" && inside !== '"')) open.push(char);
  }
  return result;
}

function shellArguments(command: string, path: string | undefined): string[] {
  if (path === undefined) return ["-c", command];
  // A path that starts with a dash would be taken for an option.
  return ["-c", withPathParameter(command), "sh", path.startsWith("-") ? `./${path}` : path];
}

const groups = new Set<number>();
const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

function endGroup(leader: number): void {
  try {
    process.kill(-leader, "SIGKILL");
  } catch {
    // Every member has ended already.
  }
}

function endAllGroups(): void {
  for (const leader of groups) endGroup(leader);
}

/** The terminal sends Ctrl-C only to our own group. A host program that handles the signal keeps its children. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  endAllGroups();
  setListeners("off");
  process.kill(process.pid, signal);
}

function setListeners(state: "on" | "off"): void {
  process[state]("exit", endAllGroups);
  for (const signal of ENDING_SIGNALS) process[state](signal, onSignal);
}

let running = 0;
const waiting: (() => void)[] = [];

/** Waits for its turn, if `PROCESSES_AT_ONCE` are running. It rejects if it is aborted. */
export async function runProcess(command: string, input: string, options: ProcessOptions): Promise<Finished> {
  if (running === 0) setListeners("on");
  if (running < PROCESSES_AT_ONCE) running++;
  else await new Promise<void>((resume) => waiting.push(resume));
  try {
    options.signal?.throwIfAborted();
    const finished = await supervised(command, input, options);
    options.signal?.throwIfAborted();
    return finished;
  } finally {
    const next = waiting.shift();
    if (next) next();
    else if (--running === 0) setListeners("off");
  }
}

function endingOf(status: number | null, signal: string | null): Ending {
  if (status === null) return { kind: "crash", signal: signal ?? "a signal" };
  const isSignal = status > SIGNAL_STATUS && status < SIGNAL_STATUS + 32;
  return isSignal ? { kind: "crash", signal: `signal ${status - SIGNAL_STATUS}` } : { kind: "exit", status };
}

function supervised(command: string, input: string, options: ProcessOptions): Promise<Finished> {
  return new Promise((resolve, reject) => {
    const child = spawn("/bin/sh", shellArguments(command, options.path), { detached: true });
    child.on("error", reject);
    const leader = child.pid;
    if (leader === undefined) return;
    groups.add(leader);
    const printed = { stdout: "", stderr: "" };
    let ending: Ending | undefined;
    let progress = 0;
    let watching: NodeJS.Timeout | undefined;
    let grace: NodeJS.Timeout | undefined;
    let draining: NodeJS.Timeout | undefined;

    const end = (why: Ending): void => {
      if (ending) return;
      ending = why;
      endGroup(leader);
      groups.delete(leader);
      draining = setTimeout(() => setImmediate(finish), DRAIN_MS);
    };
    const abort = (): void => end({ kind: "enough" });
    const limit = setTimeout(() => end({ kind: "time" }), Math.min(options.seconds * 1000, LONGEST_TIMER_MS));
    const watch = (): void => {
      watching = undefined;
      const seen = options.watch(printed);
      if (seen.progress > progress) limit.refresh();
      progress = seen.progress;
      if (seen.isEnough) grace ??= setTimeout(abort, options.graceMs ?? 0);
    };
    const finish = (): void => {
      for (const timer of [limit, watching, grace, draining]) clearTimeout(timer);
      options.signal?.removeEventListener("abort", abort);
      for (const stream of child.stdio) stream?.destroy();
      resolve({ ...printed, ending: ending ?? { kind: "enough" } });
    };

    for (const name of ["stdout", "stderr"] as const)
      child[name].setEncoding("utf8").on("data", (text: string) => {
        const room = MOST_OUTPUT + OUTPUT_PER_INPUT * input.length - printed.stdout.length - printed.stderr.length;
        printed[name] += text.slice(0, room);
        if (text.length > room) end({ kind: "output" });
        else watching ??= setTimeout(watch, WATCH_MS);
      });
    options.signal?.addEventListener("abort", abort);
    child.on("exit", (status, signal) => end(endingOf(status, signal))).on("close", finish);
    // A command need not read its input.
    child.stdin.on("error", () => {}).end(input);
  });
}
