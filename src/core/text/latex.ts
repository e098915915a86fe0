const ESCAPES: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "…": "\\dots{}",
  "⊥": "\\ensuremath{\\bot}",
  "→": "\\ensuremath{\\rightarrow}",
  λ: "\\ensuremath{\\lambda}",
  μ: "\\ensuremath{\\mu}",
};

/** Users' text as LaTeX text: no character of it can act as a command. */
export const escapeLatex = (text: string): string =>
  text.replace(/[\\~^<>|…⊥→λμ{}$&#%_]/g, (char) => ESCAPES[char] ?? `\\${char}`);
