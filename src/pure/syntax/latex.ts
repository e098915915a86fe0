// M-expressions in LaTeX's math mode. The output needs amsmath and nothing else.
import { show } from "../../core/data/print.js";
import type { SExpr } from "../../core/data/sexpr.js";
import { escapeLatex } from "../../core/text/latex.js";
import { aligned, latexRows } from "../../core/text/latex-rows.js";
import { type Doc, layout } from "../../core/text/layout.js";
import { type Spelling, spell } from "./print-m.js";

// While the text is laid out, a single control character stands for each command, so that commands take no width.
const NAME = "\x01";
const CONSTANT = "\x02";
const END = "\x03";

/** `toLatex` turns text in this spelling into LaTeX. */
export const latexSpelling = (datum: (value: SExpr) => string = show): Spelling => ({
  name: (name) => NAME + spell(name) + END,
  constant: (value) => CONSTANT + datum(value) + END,
  signs: {
    lambda: "λ",
    label: `${NAME}label${END}`,
    mu: "μ",
    arrow: "→",
    bottom: "⊥",
    equivalent: "≡",
    approximates: "⊑",
  },
});

const SIGNS: Record<string, string> = {
  λ: "\\lambda",
  μ: "\\mu",
  "→": "\\rightarrow",
  "⊥": "\\bot",
  "≡": "\\equiv ",
  "⊑": "\\sqsubseteq ",
  "⟨": "\\langle ",
  "⟩": "\\rangle",
  "|": "\\mid",
  "…": "\\dots ",
  ";": ";\\,",
};
const PIECE = new RegExp(`([${NAME}${CONSTANT}])([^${END}]*)${END}|[${Object.keys(SIGNS).join("")}]`, "g");

export const toLatex = (line: string): string =>
  line.replace(PIECE, (piece, kind?: string, text = "") =>
    kind ? `\\${kind === NAME ? "textit" : "texttt"}{${escapeLatex(text)}}` : (SIGNS[piece] ?? piece),
  );

/** One item as a displayed formula, with its indentation kept. */
export function latexDisplay(doc: Doc): string {
  const rows = layout(doc)
    .split("\n")
    .flatMap((line) => latexRows(toLatex(line.trimStart()), (line.length - line.trimStart().length) * 0.35));
  return aligned(rows);
}
