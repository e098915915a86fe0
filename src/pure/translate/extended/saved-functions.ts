// Lets a program save one of the dialect's functions under a new name, before it defines its own function of that name:
// `(define host-apply apply)`, followed by `(define (apply f args) …)`.
import { isAtom, type SExpr } from "../../../core/data/sexpr.js";
import type { Name } from "../../syntax/tree.js";
import { libraryName, VARIADICS } from "./functions.js";
import type { TopLevel } from "./top-level.js";

/** Writes each saved name in lower case, which always means the dialect's own function (see template.ts). */
export function withSavedFunctions(topLevels: readonly TopLevel[], supplies: (name: Name) => boolean): TopLevel[] {
  const definedBelow = new Set<SExpr>(
    topLevels.flatMap((each) => (each.kind === "definition" ? [each.name.datum] : [])),
  );
  return topLevels.map((topLevel) => {
    if (topLevel.kind !== "definition") return topLevel;
    const { name, value, style } = topLevel;
    definedBelow.delete(name.datum);
    if (style === "classic" || !isAtom(value.datum) || !definedBelow.has(value.datum)) return topLevel;
    const word = value.datum.toLowerCase();
    const supplied = libraryName(word, false);
    const isSaved = VARIADICS.has(supplied) || supplies(supplied.toUpperCase());
    return isSaved ? { ...topLevel, value: { ...value, datum: word } } : topLevel;
  });
}
