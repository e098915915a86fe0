// Any text as LaTeX that pdfLaTeX sets with its standard fonts.
import { type Diagnostic, diagnostic } from "./diagnostic.js";
import { NOWHERE } from "./source.js";

/** A table from pairs such as `αalpha`: a character, and then what to `write` for it. */
const table = (pairs: string, write: (name: string) => string): [string, string][] =>
  pairs.split(/\s+/).map((pair) => [pair.charAt(0), write(pair.slice(1))]);

const ESCAPES = new Map([
  ...table("{{ }} $$ && ## %% __", (char) => `\\${char}`),
  ...table(
    `\\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar …dots
     ßss æae ÆAE œoe ŒOE øo ØO ıi łl ŁL`,
    (name) => `\\${name}{}`,
  ),
  ...table(
    `αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho ςvarsigma σsigma
     τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega
     ⊥bot ⊤top ∧wedge ∨vee ¬neg ∀forall ∃exists ⊢vdash ∈in ∪cup ∩cap ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∅emptyset
     →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow ↦mapsto ⟨langle ⟩rangle
     ≡equiv ≅cong ≃simeq ≈approx ≠neq ≤leq ≥geq ×times ÷div ±pm ·cdot ∘circ ∞infty ∂partial`,
    (name) => `\\ensuremath{\\${name}}`,
  ),
  // TeX has no commands for the Greek letters that look like Latin ones.
  ...table("ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo", (letter) => letter),
]);

const ACCENTS = new Map(
  table(
    "\u0300` \u0301' \u0302^ \u0303~ \u0304= \u0306u \u0307. \u0308\" \u030ar \u030bH \u030cv \u0327c",
    (name) => `\\${name}`,
  ),
);

function accented(char: string): string | undefined {
  const [, letter, mark = ""] = /^([A-Za-z])(.)$/.exec(char.normalize("NFD")) ?? [];
  return ACCENTS.has(mark) ? `${ACCENTS.get(mark)}{${letter}}` : undefined;
}

const codeOf = (char: string): string => (char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");

/** No character of it can act as a command. One that the fonts lack becomes its code, in a box. */
export const escapeLatex = (text: string): string =>
  text.replace(
    /[\\~^<>|{}$&#%_]|[^ -~]/gu,
    (char) => ESCAPES.get(char) ?? accented(char) ?? `\\fbox{U+${codeOf(char)}}`,
  );

const MOST_WARNINGS = 20;

/** Gives a function that passes LaTeX through, and warns once of each character that had to be boxed. */
export function warningOfBoxes(tell: (warning: Diagnostic) => void): (latex: string) => string {
  const told = new Set<string>();
  return (latex) => {
    for (const [, code = ""] of latex.matchAll(/\\fbox\{U\+(\w+)\}/g)) {
      if (told.has(code) || told.size >= MOST_WARNINGS) continue;
      told.add(code);
      const char = String.fromCodePoint(Number.parseInt(code, 16)).replace(/\p{C}/u, "\ufffd");
      tell(diagnostic("warning", NOWHERE, `LaTeX's standard fonts have no ${char}, so it is written as U+${code}`));
    }
    return latex;
  };
}
