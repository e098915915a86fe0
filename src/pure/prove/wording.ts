// Writes the forms and values of an answer as the law's author would: in M-expressions, or in the S-expressions and names
// of Scheme or Common Lisp. Nothing here is trusted.
import { brief } from "../../core/data/print.js";
import { isAtom, NIL, type SExpr } from "../../core/data/sexpr.js";
import { isNumeral } from "../../core/text/cursor.js";
import { placeOf } from "../../core/text/diagnostic.js";
import { type Span, textOf } from "../../core/text/source.js";
import { isString } from "../syntax/atoms.js";
import type { Dialect } from "../syntax/dialect.js";
import { showNode } from "../syntax/print-m.js";
import { type Binding, type Fn, type Form, type Law, type Name, nodesOf } from "../syntax/tree.js";
import { SYNONYMS } from "../translate/extended/functions.js";

export interface Wording {
  form(form: Form): string;
  /** A value, in about `longest` characters at most. */
  value(value: SExpr, longest: number): string;
  not(test: string): string;
  equal(left: string, right: string): string;
  law(left: string, sign: "≡" | "⊑", right: string, conditions: readonly string[]): string;
}

export const inMExpressions = (dialect: Dialect): Wording => ({
  form: (form) => showNode(form, dialect),
  value: brief,
  not: (test) => `~${test}`,
  equal: (left, right) => `equal[${left}; ${right}]`,
  law: (left, sign, right, conditions) =>
    `${left} ${sign} ${right}${conditions.length > 0 ? ` when ${conditions.join(" ∧ ")}` : ""}`,
});

/** What each Lisp calls the functions of the library that it does not know by the library's names. */
const IN_SCHEME = {
  NULL: "null?",
  EQ: "eq?",
  EQUAL: "equal?",
  CONSP: "pair?",
  ATOMP: "atom?",
  "PROPER-LIST": "list?",
  "REVERSE-ONTO": "append-reverse",
};
const IN_COMMON_LISP = { NULL: "null", EQ: "eql", ATOMP: "atom", "REVERSE-ONTO": "revappend" };

/** The most characters of a constant in a form. */
const LONGEST_CONSTANT = 1000;

const listed = (...parts: readonly string[]): string => `(${parts.join(" ")})`;

/** The file, line and column of a span, after the word "at". */
export function atPlace(span: Span): string {
  const place = placeOf(span);
  return place ? ` at ${place.file}:${place.line}:${place.column}` : "";
}

/**
 * The author's word for each function that the translation has renamed: `pair?` for `consp`, `append` for `append1`, and
 * `loop` for `rev-loop`. A loop that its author did not name is called after its line.
 */
function wordsWritten(law: Law, bindings: readonly Binding[]): Map<Name, string> {
  const words = new Map<Name, string>();
  const own = bindings.filter(({ span }) => !span.source.isBundled);
  for (const node of [law.form, ...own.map(({ value }) => value)].flatMap(nodesOf)) {
    if (node.kind !== "call" || !("name" in node.fn)) continue;
    const word = /^\(\s*([^\s()[\]]+)/.exec(textOf(node.span))?.[1]?.toLowerCase() ?? "";
    const name = node.fn.name.toLowerCase();
    const stem = name.replace(/_?\d+$/, "");
    const isRenamed = [name, stem].some((each) => each === word || each.endsWith(`-${word}`));
    const isKeyword = /^(?:do\*?|dolist|dotimes)$/.test(word);
    if ((isRenamed && !isKeyword) || (SYNONYMS.get(word) === name && word !== "not")) words.set(node.fn.name, word);
  }
  for (const { name, span } of own) {
    const isWritten = words.has(name) || span.source.text.toUpperCase().includes(name);
    if (!isWritten) words.set(name, `<the loop on line ${placeOf(span)?.line}>`);
  }
  return words;
}

/** The wording for a law in S-expressions. One of the strict or the lenient dialect is answered in M-expressions, as the papers' are. */
export function wordingFor(law: Law, bindings: readonly Binding[], dialect: Dialect): Wording | undefined {
  if (!dialect.funarg || !/^\(\s*[≡⊑]/.test(textOf(law.span))) return undefined;
  const isScheme = law.writtenFor === "Scheme" || law.writtenFor === "Racket";
  const usual = isScheme ? IN_SCHEME : IN_COMMON_LISP;
  const words = new Map([...(dialect.extended ? Object.entries(usual) : []), ...wordsWritten(law, bindings)]);
  // The kernel's equations tell the translations of one function apart by primes.
  const wordFor = (name: Name): string => words.get(name) ?? words.get(name.replace(/′+$/, "")) ?? name.toLowerCase();
  const truths = new Map(Object.entries(isScheme ? { T: "#t", NIL: "()" } : { T: "t", NIL: "nil" }));

  function value(x: SExpr, longest: number): string {
    const text = brief(x, longest).replace(/"(?:[^"\\]|\\.)*"?|[^\s()]+/g, (atom) =>
      isString(atom) ? atom : (truths.get(atom) ?? atom.toLowerCase()),
    );
    const standsForItself = isAtom(x) && (isNumeral(x) || isString(x) || x === "T" || (x === NIL && !isScheme));
    return standsForItself && dialect.extended ? text : `'${text}`;
  }

  function form(node: Form | Fn): string {
    switch (node.kind) {
      case "constant":
        return value(node.value, LONGEST_CONSTANT);
      case "variable":
        return node.name.toLowerCase();
      case "primitive":
      case "name":
        return wordFor(node.name);
      case "call":
        if (isScheme && node.fn.kind === "primitive" && node.fn.name === "ATOM")
          return listed("not", listed("pair?", ...node.args.map(form)));
        return listed(form(node.fn), ...node.args.map(form));
      case "conditional":
        return listed("cond", ...node.clauses.map(({ test, result }) => listed(form(test), form(result))));
      case "funarg":
        return listed("function", form(node.fn));
      case "lambda":
        return listed("lambda", listed(...node.params.map((name) => name.toLowerCase())), form(node.body));
      case "label":
      case "mu":
        return listed("label", wordFor(node.name), form(node.body));
    }
  }

  return {
    form,
    value,
    not: (test) => listed("not", test),
    equal: (left, right) => listed(wordFor("EQUAL"), left, right),
    law: (left, sign, right, conditions) =>
      listed(sign, left, right, ...(conditions.length > 1 ? [listed("and", ...conditions)] : conditions)),
  };
}
