// All that reaches the terminal. Results go to standard output; diagnostics and progress go to standard error.
import { once } from "node:events";
import { styleText } from "node:util";
import type { Progress } from "../core/host.js";
import { type Diagnostic, formatDiagnostic, worded } from "../core/text/diagnostic.js";
import { type Hint, inWords, type Wording } from "../core/text/hints.js";
import { numeral } from "../core/text/words.js";
import type { Listener } from "../host/workers.js";
import { asFlag } from "./hints.js";

export type Colour = "red" | "green" | "yellow" | "cyan" | "dim" | "bold";

/** Colours text if the stream is a terminal that wants colour. */
export const paint = (colour: Colour, text: string, stream: NodeJS.WriteStream = process.stdout): string =>
  stream.isTTY && stream.hasColors() ? styleText(colour, text, { validateStream: false }) : text;

let showsProgress = false;
let lastOutput = performance.now();

export function clearProgress(): void {
  if (showsProgress) process.stderr.write("\r\x1b[K");
  showsProgress = false;
  lastOutput = performance.now();
}

/** One line that is overwritten, on a terminal only, and only once nothing else has happened for a moment. */
export function showProgress({ label, done, total }: Progress): void {
  if (!process.stderr.isTTY || performance.now() - lastOutput < 300) return;
  const filled = total ? Math.min(20, Math.round((20 * done) / total)) : 0;
  const bar = total ? `${"█".repeat(filled)}${"░".repeat(20 - filled)} ` : "";
  const line = `${bar}${numeral(done)}${total ? ` of ${numeral(total)}` : ""} ${label}`;
  process.stderr.write(`\r${paint("dim", line.slice(0, (process.stderr.columns || 80) - 1), process.stderr)}\x1b[K`);
  showsProgress = true;
}

/** Prints results as they are, and waits if the reader is slower than we are. */
export async function write(text: string): Promise<void> {
  if (text === "") return;
  clearProgress();
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

/** Prints lines of results. */
export async function print(lines: string | readonly string[]): Promise<void> {
  if (typeof lines === "string") await write(`${lines}\n`);
  else if (lines.length > 0) await write(`${lines.join("\n")}\n`);
}

export const printJson = (values: readonly unknown[]): Promise<void> =>
  print(values.map((value) => JSON.stringify(value)));

const SEVERITY_COLOURS = {
  error: "red",
  undefined: "red",
  unfinished: "yellow",
  warning: "yellow",
  note: "cyan",
} as const;

let wording = asFlag;

/** A REPL has other controls than flags. */
export function wordHintsAs(chosen: Wording): void {
  wording = chosen;
}

export const hintText = (hint: Hint): string[] => inWords([hint], wording);

/** Warnings about the interpreter, which a command may read many times. */
const told = new Set<string>();

export function tell(problem: Diagnostic): void {
  if (problem.once) {
    if (told.has(problem.message)) return;
    told.add(problem.message);
  }
  clearProgress();
  const colour = SEVERITY_COLOURS[problem.severity];
  process.stderr.write(
    `${formatDiagnostic(worded(problem, wording), (text) => paint(colour, text, process.stderr))}\n`,
  );
}

export const terminal: Listener = { onDiagnostic: tell, onProgress: showProgress, onSay: print };

/** 0: yes. 1: the answer is no. 2: the input or the call was wrong. */
export type Status = 0 | 1 | 2;

export const worst = (a: Status, b: Status): Status => (a > b ? a : b);

/** Breaks a paragraph into indented lines. */
export function wrap(text: string, indent: string, width = 100): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${width - indent.length}}(?=\\s|$)|\\S+`, "gu")) ?? [];
  return lines.map((line) => indent + line);
}

/** An imported record or a submission can hold any text. Of its control sequences, none but a colour may reach the terminal. */
export const printHarmless = (lines: readonly string[]): Promise<void> =>
  print(lines.map((line) => line.replace(/(?!\p{Cc}\[\d+m)[^\P{Cc}\n\t]/gu, "\ufffd")));
