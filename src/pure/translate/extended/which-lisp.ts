// Decides which Lisp a whole program is written in, from a comment such as `; lisp: racket`, or else from the signs in
// its texts. The decision matters only for names whose meanings differ, such as `last` and `remove`.
import type { Notation } from "../../../core/request.js";
import { diagnostic, fail, InputError } from "../../../core/text/diagnostic.js";
import { directives } from "../../../core/text/preamble.js";
import { type Source, type Span, textOf } from "../../../core/text/source.js";
import type { Located } from "../../syntax/s-nodes.js";
import type { RealLisp } from "../../syntax/tree.js";
import type { Style, TopLevel } from "./top-level.js";

export type Lisp = "scheme" | "racket" | "common" | "lisp 1.5";

/** One file, or one `-e`, with what was read from it. */
export interface ReadText {
  readonly source: Source;
  readonly notation: Notation;
  readonly topLevels: readonly TopLevel[];
}

const STYLES: Readonly<Record<Lisp, Style>> = {
  scheme: "scheme",
  racket: "scheme",
  common: "common",
  "lisp 1.5": "classic",
};

/** The program's Lisp. It is undefined if the texts show no sign of one, or mix several. */
export function lispOf(texts: readonly ReadText[]): Lisp | undefined {
  const declared = declaredLisp(texts);
  if (declared) return declared === "mixed" ? undefined : declared;
  const signs = new Set(texts.flatMap(signsIn));
  if (signs.size === 0) for (const sign of texts.flatMap(faintSignsIn)) signs.add(sign);
  if (signs.has("racket")) signs.delete("scheme");
  const [only] = signs;
  return signs.size === 1 && only !== "m-expressions" ? only : undefined;
}

/** Gives every part of a program the style of its Lisp. Without a Lisp, each part keeps the style of its own text. */
export const inStyleOf = (lisp: Lisp | undefined, topLevels: readonly TopLevel[]): readonly TopLevel[] =>
  lisp ? topLevels.map((topLevel) => ({ ...topLevel, style: STYLES[lisp] })) : topLevels;

/** The Lisp whose values the author expects, for the warnings of `audit/`. Undefined if pure LISP's own are expected. */
export function realLispOf(lisp: Lisp | undefined, texts: readonly ReadText[]): RealLisp | undefined {
  if (lisp === "scheme") return "Scheme";
  if (lisp === "racket") return "Racket";
  if (lisp === "common") return "Common Lisp";
  const has = (sign: RegExp): boolean =>
    texts.some(({ source, notation }) => notation !== "m" && sign.test(source.text));
  const isFormsAlone = texts.every(({ topLevels }) => topLevels.every(({ kind }) => kind === "form"));
  if (!lisp && isFormsAlone && has(/\((?:(?:eqv?|equal|null|pair|list|symbol|boolean)\?|memq|assq)\s/)) return "Scheme";
  // Whichever Lisp it is, its eq knows a pair when it meets it again.
  return has(/\beq[lv]?\b/i) ? "other Lisps" : undefined;
}

const SPELLINGS: readonly (readonly [RegExp, Lisp | "mixed"])[] = [
  [/^mixed\b/i, "mixed"],
  [/^scheme\b/i, "scheme"],
  [/^racket\b/i, "racket"],
  [/^(?:common|cl)\b/i, "common"],
  [/^(?:lisp[ -]?)?1\.5\b/i, "lisp 1.5"],
];

/** Whether a directive is the first thing in its comment's line, and so is not a part of a sentence or a string. */
const startsLine = ({ source, start }: Span): boolean =>
  /(?:^|\n)[ \t]*[#;]+[ \t]*lisp[ \t]*:[ \t]*$/i.test(source.text.slice(0, start));

function declaredLisp(texts: readonly ReadText[]): Lisp | "mixed" | undefined {
  const [first, ...others] = texts
    .flatMap(({ source }) => directives(source, "lisp"))
    .flatMap(({ value, span }) => {
      // A directive's value stops at punctuation, so the text is read again for the dot of 1.5.
      const [, lisp] = SPELLINGS.find(([spelling]) => spelling.test(span.source.text.slice(span.start))) ?? [];
      if (lisp) return [{ lisp, span }];
      // `; Lisp: a short history` is prose, whereas one word alone is a misspelt name.
      if (/\s/.test(value) || !startsLine(span)) return [];
      return fail(span, `${value} is not a Lisp that is known here`, "write scheme, racket, common-lisp, 1.5 or mixed");
    });
  const other = others.find(({ lisp }) => lisp !== first?.lisp);
  if (first && other) {
    const error = diagnostic("error", other.span, "the parts of one program must be in one Lisp");
    throw new InputError([{ ...error, related: diagnostic("note", first.span, "another Lisp is named here") }]);
  }
  return first?.lisp;
}

/** A `#lang` line, unless it names a standard Scheme or SICP's, or a `require` of one of Racket's own libraries. */
const RACKET = /^#lang\s+(?!sicp|r[567]rs|planet\s+neil\/sicp)|^\(require\s+(?:racket\/|rackunit)/m;
const COMMON_DEFINER = /^\(\s*(?:defun|defvar|defparameter|defconstant)\s/i;
const SCHEME_DEFINER = /^[([]\s*define\s/i;

/** What a text's notation and definitions show. Functions defined in M-expressions belong to none of the four Lisps. */
function signsIn({ source, notation, topLevels }: ReadText): (Lisp | "m-expressions")[] {
  const definitions = topLevels.filter(({ kind }) => kind === "definition");
  if (notation === "m") return definitions.length > 0 ? ["m-expressions"] : [];
  if (notation !== "s") return ["lisp 1.5"];
  if (RACKET.test(source.text) || source.name.endsWith(".rkt")) return ["racket"];
  const isDefinedBy = (definer: RegExp): boolean => definitions.some(({ span }) => definer.test(textOf(span)));
  if (topLevels.some(({ style }) => style === "scheme")) return ["scheme"];
  if (!isDefinedBy(COMMON_DEFINER)) return /^#lang\b/m.test(source.text) ? ["scheme"] : [];
  return isDefinedBy(SCHEME_DEFINER) ? ["common", "scheme"] : ["common"];
}

/** The signs that count when no definition gives one: a file's name, `#t` or `#f`, and `#'`. */
function faintSignsIn({ source, notation, topLevels }: ReadText): Lisp[] {
  if (notation !== "s") return [];
  if (/\.(?:scm|ss|sls|sld)$/.test(source.name)) return ["scheme"];
  const signsOf = (node: Located): Lisp[] => {
    if (node.items) return node.items.flatMap(signsOf);
    if (/^#(?:t|f|true|false)$/.test(textOf(node.span))) return ["scheme"];
    return textOf(node.span) === "#'" ? ["common"] : [];
  };
  return topLevels.flatMap((topLevel) => signsOf(topLevel.kind === "form" ? topLevel.form : topLevel.value));
}
