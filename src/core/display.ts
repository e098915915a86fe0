// A program in both notations, with the parts of each matched to those of the other, for the page.
import { type Doc, layout } from "./text/layout.js";

/** Laid-out text. Each mark is `[part, start, end]`, and marks with one `part` stand for the same thing. */
export interface Marked {
  readonly text: string;
  readonly marks: readonly (readonly [part: number, start: number, end: number])[];
}

export interface Display {
  /** The item as the user writes it, and as it is coded. */
  readonly items: readonly { readonly kind: "binding" | "form"; readonly m: Marked; readonly s: Marked }[];
  /** The whole as a file, which the playground can open. */
  readonly source: string;
}

const WIDTH = 56;

/** Lays out two documents whose parts stand for the same objects. */
export function sideBySide(m: Doc, s: Doc): { m: Marked; s: Marked } {
  const parts = new Map<object, number>();
  const marked = (doc: Doc): Marked => {
    const marks: [number, number, number][] = [];
    const text = layout(doc, WIDTH, (subject, start, end) => {
      const part = parts.get(subject) ?? parts.size;
      parts.set(subject, part);
      marks.push([part, start, end]);
    });
    return { text, marks };
  };
  return { m: marked(m), s: marked(s) };
}
