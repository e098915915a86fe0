// Lays text out to be read: what fits on a line stays on it, and the rest is indented.
import { TextBuilder } from "./text-builder.js";

/** Text with the places where it may break. */
export type Doc = string | DocGroup;

interface DocGroup {
  readonly parts: readonly Doc[];
  /** `never`: the parts touch. Otherwise a space parts them; if they do not fit, `all` break, or as few as `needed`. */
  readonly breaks: "never" | "all" | "needed";
  /** How far from the box's own start its later lines begin. */
  readonly indent: number;
  /** Its length on one line. */
  readonly width: number;
  /** What the text stands for, if `layout` is to report where it went. */
  readonly subject?: object;
}

const widthOf = (doc: Doc): number => (typeof doc === "string" ? doc.length : doc.width);

function box(breaks: DocGroup["breaks"], parts: readonly Doc[], indent: number): DocGroup {
  const spaces = breaks === "never" ? 0 : Math.max(0, parts.length - 1);
  return { parts, breaks, indent, width: parts.reduce<number>((sum, part) => sum + widthOf(part), spaces) };
}

export const join = (...parts: Doc[]): Doc => box("never", parts, 0);
export const stack = (parts: readonly Doc[], indent = 0): Doc => box("all", parts, indent);
export const fill = (parts: readonly Doc[], indent = 0): Doc => box("needed", parts, indent);
export const standingFor = (subject: object | undefined, doc: Doc): Doc =>
  subject ? { ...box("never", [doc], 0), subject } : doc;

/** The parts with `separator` after each but the last. */
export const separated = (parts: readonly Doc[], separator: string): Doc[] =>
  parts.map((part, i) => (i < parts.length - 1 ? join(part, separator) : part));

/** Called with the offsets between which a subject was printed. */
export type OnSubject = (subject: object, start: number, end: number) => void;

const PAGE_WIDTH = 80;

export function layout(doc: Doc, page = PAGE_WIDTH, onSubject?: OnSubject): string {
  const out = new TextBuilder();
  let lineStart = 0;
  const lineBreaks: string[] = [];
  const breakTo = (column: number): string => {
    lineBreaks[column] ??= `\n${" ".repeat(column)}`;
    return lineBreaks[column];
  };
  const write = (doc: Doc, flat: boolean): void => {
    if (typeof doc === "string") {
      out.put(doc);
      return;
    }
    const start = out.length;
    const column = out.length - lineStart;
    // Breaking far to the right gains nothing, and would make deep nesting cost quadratic space.
    const unbroken = flat || column + doc.width <= page || column > page - 10;
    doc.parts.forEach((part, i) => {
      if (i > 0 && doc.breaks !== "never") {
        const fits = doc.breaks === "needed" && out.length - lineStart + widthOf(part) < page;
        if (unbroken || fits) out.put(" ");
        else {
          lineStart = out.length + 1;
          out.put(breakTo(column + doc.indent));
        }
      }
      write(part, unbroken);
    });
    if (doc.subject) onSubject?.(doc.subject, start, out.length);
  };
  write(doc, false);
  return out.text();
}

export const oneLine = (doc: Doc): string => layout(doc, Infinity);

/** `(LAMBDA (X)` and `(LABEL F` keep their second element beside them; a call lines up its arguments. */
export function arrange(head: unknown, parts: Doc[]): Doc {
  const [first = "", second] = parts;
  if (typeof head !== "string" || second === undefined || head.length > 12) return stack(parts);
  if (["LAMBDA", "LABEL", "DEFINE"].includes(head)) return stack([join(first, " ", second), ...parts.slice(2)], 1);
  return join(first, " ", stack(parts.slice(1)));
}
