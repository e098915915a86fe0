// TeX breaks no displayed formula by itself, so our formulas are broken here into rows that fit a page of `article`.

/** In ems, as all widths here are. It holds at 10, 11 and 12 pt. */
export const PAGE_EMS = 31;

/** How much further in the later rows of a formula begin. */
const HANG = 1.5;

/** One character or sign, and the command of the font that it is in, if any. */
interface Glyph {
  readonly text: string;
  readonly font: string;
}

const TOKEN =
  /\\text(?:tt|it)\{|_\{\\mathit\{\w+\}\}|\\not\\[a-z]+|\\(?:dots|langle) |\\(?:[a-zA-Z]+|.)(?:\{[^{}]*\})?|./g;

function glyphsOf(formula: string): Glyph[] {
  let font = "";
  return (formula.match(TOKEN) ?? []).flatMap((text) => {
    if (!/^\\text(?:tt|it)\{$|^\}$/.test(text)) return { text, font };
    font = text === "}" ? "" : text;
    return [];
  });
}

/** The first pattern that matches gives the width in Computer Modern, rounded up. */
type Widths = readonly (readonly [RegExp, number])[];
const COMMANDS: Widths = [
  [/^\\fbox/, 5.5],
  [/^\\dots/, 1.6],
  [/^\\[a-zA-Z]{2}/, 1.05],
];
const WIDTHS: Readonly<Record<string, Widths>> = {
  "\\texttt{": [...COMMANDS, [/^/, 0.53]],
  "\\textit{": [...COMMANDS, [/[A-Zm&%#@+=]/, 1], [/w/, 0.7], [/^/, 0.57]],
  "": [
    [/^ /, 0],
    [/^\\long/, 2.2],
    [/^\\(?:lambda|mu|[lr]angle)/, 0.6],
    [/^\\,/, 0.17],
    [/^[\\_=]/, 1.6],
    [/^[[\]]/, 0.34],
    [/^[A-Z]/, 0.8],
    [/^/, 0.5],
  ],
};

const widthOf = ({ text, font }: Glyph): number => WIDTHS[font]?.find(([pattern]) => pattern.test(text))?.[1] ?? 1;

const isSpace = ({ text }: Glyph): boolean => text === " " || text === "\\ ";

function written(glyphs: readonly Glyph[]): string {
  const pieces = glyphs.map(({ text, font }, i) => {
    const opens = glyphs[i - 1]?.font !== font;
    const closes = glyphs[i + 1]?.font !== font;
    return (opens ? font : "") + text + (font && closes ? "}" : "");
  });
  return pieces.join("").trim();
}

/** Where the row that begins at `start` ends: at a step's arrow, else after a space or a bracket, else when it is full. */
function rowEnd(glyphs: readonly Glyph[], start: number, room: number): number {
  let used = 0;
  let arrow = 0;
  let gap = 0;
  for (let i = start, glyph = glyphs[i]; glyph; glyph = glyphs[++i]) {
    if (i > start && glyph.text === "\\longrightarrow") arrow = i;
    used += widthOf(glyph);
    if (used > room && i > start) return arrow || gap || i;
    const endsEntry = glyph.text === "]" && glyphs[i + 1]?.text === "[";
    if (used > room / 2 && (isSpace(glyph) || endsEntry)) gap = i + 1;
  }
  return glyphs.length;
}

/** A formula as rows of at most `width`, counting their indentation. */
export function latexRows(formula: string, indent = 0, width = PAGE_EMS): string[] {
  const glyphs = glyphsOf(formula);
  const rows: string[] = [];
  for (let start = 0; start < glyphs.length; ) {
    const margin = Math.min(indent, width / 2) + (start > 0 ? HANG : 0);
    const end = rowEnd(glyphs, start, width - margin);
    rows.push((margin > 0 ? `\\hspace{${margin.toFixed(2)}em} ` : "") + written(glyphs.slice(start, end)));
    start = end;
  }
  return rows;
}

export const inGroups = (rows: readonly string[], size: number): string[][] =>
  Array.from({ length: Math.ceil(rows.length / size) }, (_, i) => rows.slice(i * size, (i + 1) * size));

/** TeX holds a whole environment in its memory, which is small. */
export const MOST_ALIGNED = 500;

/** Rows as a display that may break across pages. It needs amsmath. */
export const aligned = (rows: readonly string[]): string =>
  inGroups(rows, MOST_ALIGNED)
    .map((group) => `\\begin{align*}\n& ${group.join(" \\displaybreak[0]\\\\\n& ")}\n\\end{align*}`)
    .join("\n");
