// Expands `match` and `pmatch` to a conditional with one branch for each clause. patterns.ts gives a clause's tests and
// bindings. No clause's body is copied, so the conditional grows in step with the number of clauses.
import { textOf } from "../../../core/text/source.js";
import { isString } from "../../syntax/atoms.js";
import type { Located } from "../../syntax/s-nodes.js";
import { CompiledPattern, type PatternSyntax } from "./patterns.js";
import { usesOf } from "./scope.js";
import { type Builder, headWord, partsOfList, wordOf } from "./template.js";
import { refuseUnsupported } from "./unsupported.js";

export function expandMatch(
  value: Located,
  written: readonly Located[],
  syntax: PatternSyntax,
  build: Builder,
): Located {
  // A pmatch may have a string, to name it in errors, before its clauses.
  const isNamed = syntax === "pmatch" && isString(String(written[0]?.datum));
  const clauses = isNamed ? written.slice(1) : written;
  refuseFalseBesideEmpty(clauses);
  const branches = clauses.map((clause) => branchOf(clause, syntax, build));
  return build`(let ((subject ${value})) (cond ${branches} (t (error ${'"no pattern matches ~a"'} subject))))`;
}

/** A clause of `match` as a clause of `cond`. */
function branchOf(clause: Located, syntax: PatternSyntax, build: Builder): Located {
  const [pattern, ...forms] = partsOfList(clause, "(pattern form …)", 2, Infinity);
  const { guards, body } = guardsAndBody(forms, syntax);
  const compiled = new CompiledPattern(syntax);
  // In match, else is an ordinary variable. It is bound only if it is used, so that an inner cond keeps its own else.
  const isElse = wordOf(pattern) === "else" && (syntax === "pmatch" || !usesOf("ELSE", forms).has("data"));
  const isImplicitlyQuoted = syntax === "pmatch" && headWord(pattern) !== "backquote";
  if (!isElse) (isImplicitlyQuoted ? compiled.quasiPattern : compiled.pattern)(pattern, build`subject`);
  const tests = [...compiled.tests, ...guards.map((guard) => compiled.around(guard))];
  return build`((and ${tests}) ${compiled.around(build`(progn ${body})`)})`;
}

/** Splits what follows a pattern at its guard: `#:when test` in match, or `(guard test …)` in pmatch. */
function guardsAndBody(
  forms: readonly [Located, ...Located[]],
  syntax: PatternSyntax,
): { guards: readonly Located[]; body: readonly Located[] } {
  const [first, ...others] = forms;
  const text = textOf(first.span);
  if (syntax === "pmatch" && headWord(first) === "guard") return { guards: first.items?.slice(1) ?? [], body: others };
  if (text === "#:when" && others.length >= 2) {
    const { guards, body } = guardsAndBody(others.slice(1) as [Located], syntax);
    return { guards: [...others.slice(0, 1), ...guards], body };
  }
  if (headWord(first) === "=>" || (text.startsWith("#:") && others.length > 0))
    refuseUnsupported(first.span, `${headWord(first) ?? text} is not understood in this clause`, "use #:when test");
  return { guards: [], body: forms };
}

/** `#f` and `()` are both NIL here, so the first of two such patterns would take the values of both. */
function refuseFalseBesideEmpty(clauses: readonly Located[]): void {
  const patterns = clauses.flatMap(({ items }) => items?.slice(0, 1) ?? []);
  const falsehood = patterns.find(({ span }) => /^['`]?#f(?:alse)?$/.test(textOf(span)));
  if (falsehood && patterns.some(({ span }) => /^(?:['`]?\(\)|\(list\))$/.test(textOf(span))))
    refuseUnsupported(falsehood.span, "the patterns #f and () cannot be told apart, since both are NIL");
}
