// A tree of calls and their values, as a Lisp's TRACE gives it.
import { type CallSite, CallStack } from "../../core/calls.js";
import type { Span } from "../../core/text/source.js";
import { counted } from "../../core/text/words.js";
import { rangeOf, type TextRange, type WatchedForm } from "../../core/watching.js";
import { alistPositions, heartOf } from "./outline.js";
import { type CallOptions, indentFor, wording } from "./wording.js";

export interface Call {
  readonly depth: number;
  readonly function: string;
  readonly args: readonly string[];
  /** A call that never returned has none, and is `open`. */
  value?: string;
  open?: true;
  /** For the page: the call as it is written, the clause that made it, and the part of the program that it is about. */
  readonly detail?: { readonly text: string; readonly clause: TextRange; readonly subject?: TextRange };
}

export interface TreeOptions extends CallOptions {
  /** The functions to show. By default they are the user's or, under an interpreter, those at its heart. */
  readonly only?: readonly string[] | undefined;
  readonly depth?: number | undefined;
  /** The most calls shown for each form. */
  readonly length?: number | undefined;
  /** `lines` are for people, and come as the run goes. `data` is each call in full, and `detail` is for the page. */
  readonly shape?: "lines" | "data" | "detail" | undefined;
}

export type TreeEvent =
  { readonly kind: "call"; readonly call: Call } | { readonly kind: "lines"; readonly lines: readonly string[] };

export const MOST_CALLS = 100_000;
/** So many lines wait for their values before they are printed without. */
const MOST_WAITING = 400;
const MOST_OPEN_NAMED = 6;

/** A call that is shown, and has not returned. */
interface ShownCall {
  readonly call: Call;
  readonly line: string;
  /** How many calls were under way outside it, shown or not, leaving out tail calls. */
  readonly height: number;
  readonly alist: unknown;
  readonly subject: Span | undefined;
  isPrinted?: boolean;
}

export class CallTree extends CallStack<unknown> {
  /** The limit that cut the tree short, if one did. */
  cutBy: "length" | "size" | undefined;
  count = 0;
  private characters = 0;
  private height = 0;
  private readonly frames: ShownCall[] = [];
  private readonly calls: Call[] = [];
  private waiting: (ShownCall | string)[] = [];
  private readonly isShown: (site: CallSite) => boolean;
  private readonly alistAt: ReadonlyMap<string, number>;
  private readonly words;

  constructor(
    private readonly watching: WatchedForm,
    private readonly options: TreeOptions,
    private readonly size: number,
    private readonly emit: (event: TreeEvent) => void,
  ) {
    super();
    const { entry } = watching;
    let names: ReadonlySet<string> | undefined;
    if (options.only) names = new Set(options.only);
    else if (entry !== undefined) names = heartOf(entry, watching);
    this.isShown = names ? ({ name }) => names.has(name) : watching.isUsers;
    this.alistAt =
      entry === undefined || watching.environment === "other" ? new Map() : alistPositions(entry, watching);
    this.words = wording(watching, { ...options, full: options.full || options.shape === "data" }, size);
  }

  override enter(site: CallSite, args: readonly unknown[]): void {
    this.height++;
    this.follow(site, args);
  }

  override follow(site: CallSite, given: readonly unknown[]): void {
    const { frames, options, words, watching } = this;
    if (this.cutBy || frames.length > (options.depth ?? Infinity) || !this.isShown(site)) return;
    if (this.count >= (options.length ?? MOST_CALLS)) this.cutBy = "length";
    else if (this.characters > this.size) this.cutBy = "size";
    if (this.cutBy) return;

    const caller = frames.at(-1);
    const values = given.map((arg) => this.dataOf(arg));
    const position = this.alistAt.get(site.name) ?? -1;
    const args = values.map((arg, i) => (i === position ? words.alist(arg, caller?.alist) : words.value(arg)));
    const name = watching.spell(site.name);
    const line = watching.written(name, args);
    const isDetailed = options.shape === "detail";
    const subject = isDetailed ? this.placeWorkedOn(site, values[0], caller) : undefined;
    const detail = isDetailed && {
      text: line,
      clause: rangeOf(watching.clauseAround(site)),
      ...(subject && { subject: rangeOf(subject) }),
    };
    const call = { depth: frames.length, function: name, args: detail ? [] : args, ...(detail && { detail }) };
    const frame = { call, line, subject, height: this.height, alist: position < 0 ? caller?.alist : values[position] };
    frames.push(frame);
    this.count++;
    this.characters += line.length;
    if (options.shape === "data" || isDetailed) this.calls.push(call);
    else if (this.waiting.push(frame) >= MOST_WAITING) this.flush();
  }

  /** The text that a call works on: the call itself or, in an interpreter, the code that is its first argument. */
  private placeWorkedOn(site: CallSite, firstArgument: unknown, caller: ShownCall | undefined) {
    if (this.watching.entry === undefined) return site.span;
    return this.watching.placeOf(firstArgument, caller?.subject) ?? caller?.subject;
  }

  override leave(result: unknown): void {
    const { frames } = this;
    // A chain of tail calls returns at once, and one line says so.
    let value: string | undefined;
    let printed: ShownCall | undefined;
    for (let top = frames.at(-1); top?.height === this.height; top = frames.at(-1)) {
      value ??= this.words.value(this.dataOf(result));
      top.call.value = value;
      this.characters += value.length;
      if (frames.pop()?.isPrinted) printed = top;
    }
    this.height--;
    if (printed) this.waiting.push(`${indentFor(printed.call.depth, "│ ")}└ ${printed.call.function} = ${value}`);
  }

  /** Gives the lines so far. A call that is still under way gets its value on a later line. */
  flush(): void {
    const lines = this.waiting.map((each) => {
      if (typeof each === "string") return each;
      const { call, line } = each;
      each.isPrinted = true;
      const indented = indentFor(call.depth, "│ ") + line;
      if (call.value !== undefined) return `${indented} = ${call.value}`;
      return call.open ? `${indented}  (open)` : indented;
    });
    this.waiting = [];
    if (lines.length > 0) this.emit({ kind: "lines", lines });
  }

  /** For the end of the run. */
  close(): void {
    for (const { call } of this.frames) call.open = true;
    const unmarked = this.frames.filter(({ isPrinted }) => isPrinted);
    const innermost = unmarked.slice(-MOST_OPEN_NAMED).reverse();
    if (unmarked.length > 0)
      this.waiting.push(
        `${counted(this.frames.length, "call")} never returned, among them:`,
        ...innermost.map(({ line }) => `  ${line}  (open)`),
      );
    this.flush();
    for (const call of this.calls) this.emit({ kind: "call", call });
  }
}
