import { show } from "../../core/data/print.js";
import { isAtom, type SExpr } from "../../core/data/sexpr.js";
import { atomNamed, isNumeral } from "../../core/text/cursor.js";
import { type Doc, fill, join, oneLine, separated, stack, standingFor } from "../../core/text/layout.js";
import { isString } from "./atoms.js";
import type { Dialect } from "./dialect.js";
import { isWord, kindOfWord } from "./m-lexer.js";
import { sexprDoc } from "./print-s.js";
import type { Law } from "./tree.js";
import {
  type Binding,
  BOTTOM,
  type Expectation,
  type Fn,
  type Form,
  type Item,
  type Name,
  type Query,
} from "./tree.js";

/** A name as an M-expression writes it: in lower case, between bars if it would be read as something else. */
export function spell(name: Name): string {
  const word = atomNamed(name.toLowerCase()) === name ? name.toLowerCase() : name;
  return word !== "undefined" && isWord(word) && kindOfWord(word) === "name" ? word : `|${word}|`;
}

/** How the leaves and signs of an M-expression are written. */
export interface Spelling {
  name(name: Name): Doc;
  constant(value: SExpr): Doc;
  readonly signs: Readonly<
    Record<"lambda" | "label" | "mu" | "arrow" | "bottom" | "equivalent" | "approximates", string>
  >;
}

/** The spelling that the reader reads back. */
export function plainSpelling({ lenient, extended }: Dialect, datum: (value: SExpr) => Doc = sexprDoc): Spelling {
  const needsQuote = (atom: string): boolean =>
    extended && (isString(atom) || isNumeral(atom))
      ? false
      : !isWord(atom) || (lenient && atom === "F") || (extended && /^\P{L}*$|^[-−–+*×/÷<>≤≥≠]/u.test(atom));
  return {
    name: spell,
    constant: (value) => (isAtom(value) && needsQuote(value) ? `'${value}` : datum(value)),
    signs: { lambda: "λ", label: "label", mu: "μ", arrow: "→", bottom: "⊥", equivalent: "≡", approximates: "⊑" },
  };
}

const brackets = (parts: readonly Doc[], arrange = stack): Doc => join("[", arrange(separated(parts, ";")), "]");

export function nodeDoc(node: Form | Fn, spelling: Spelling): Doc {
  const doc = (part: Form | Fn): Doc => nodeDoc(part, spelling);
  const { signs } = spelling;
  const binder = (sign: string, bound: Doc, body: Doc): Doc => stack([join(sign, "[", bound, ";"), join(body, "]")], 2);
  const text = (): Doc => {
    switch (node.kind) {
      case "constant":
        return spelling.constant(node.value);
      case "variable":
      case "primitive":
      case "name":
        return spelling.name(node.name);
      case "call":
        return join(doc(node.fn), brackets(node.args.map(doc)));
      case "conditional":
        return brackets(
          node.clauses.map(({ test, result }) => fill([join(doc(test), ` ${signs.arrow}`), doc(result)], 2)),
        );
      case "funarg":
        return join(spelling.name(node.closed ? "FUNCTION" : "QUOTE"), brackets([doc(node.fn)]));
      case "lambda":
        return binder(signs.lambda, brackets(node.params.map(spelling.name), fill), doc(node.body));
      case "label":
      case "mu":
        return binder(signs[node.kind], spelling.name(node.name), doc(node.body));
    }
  };
  return standingFor(node, text());
}

export function itemDoc(item: Item | Law, spelling: Spelling): Doc {
  const equation = (left: Doc, right: Doc): Doc => stack([join(left, " ="), right], 2);
  if (item.kind === "query") {
    const form = nodeDoc(item.form, spelling);
    if (item.expected === undefined) return form;
    return equation(form, item.expected === BOTTOM ? spelling.signs.bottom : spelling.constant(item.expected));
  }
  if (item.kind === "law") {
    const [left = "", right = "", when] = item.form.args.map((part) => nodeDoc(part, spelling));
    return stack(
      [
        join(left, ` ${item.form.fn.name === "≡" ? spelling.signs.equivalent : spelling.signs.approximates}`),
        right,
        ...(when ? [join(spelling.name("WHEN"), " ", when)] : []),
      ],
      2,
    );
  }
  const { name, value } = item;
  if (value.kind !== "lambda") return equation(spelling.name(name), nodeDoc(value, spelling));
  const head = join(spelling.name(name), brackets(value.params.map(spelling.name), fill));
  return standingFor(value, equation(head, nodeDoc(value.body, spelling)));
}

/** An expectation in canonical form. */
export const showExpectation = (expected: Expectation): string => (expected === BOTTOM ? "undefined" : show(expected));

/** Whether `form = A` would be read as a binding. */
const looksLikeBinding = ({ form }: Query): boolean =>
  form.kind === "variable" ||
  (form.kind === "call" && !("body" in form.fn) && form.args.every(({ kind }) => kind === "variable"));

/** An item as it stands in a file. Where `= A` would be misread, the expectation goes in a comment. */
export function fileItemDoc(item: Item | Law, dialect: Dialect): Doc {
  const spelling = plainSpelling(dialect);
  if (item.kind !== "query") return itemDoc(item, spelling);
  // A list at the start of a line could pass for an S-expression program. Quoted, it means the same in both.
  const isList = item.form.kind === "constant" && !isAtom(item.form.value);
  if (!isList && !looksLikeBinding(item)) return itemDoc(item, spelling);
  const comment = item.expected === undefined ? "" : ` # expect: ${showExpectation(item.expected)}`;
  return join(isList ? "'" : "", nodeDoc(item.form, spelling), comment);
}

/** The canonical M-expression of a form or function: one line, with abbreviations expanded. */
export const showNode = (node: Form | Fn, dialect: Dialect): string =>
  oneLine(nodeDoc(node, plainSpelling(dialect, show)));

/** An alist in canonical form: one binding a line. */
export const showBindings = (alist: readonly Binding[], dialect: Dialect): string =>
  alist.map((entry) => `${oneLine(itemDoc(entry, plainSpelling(dialect, show)))}\n`).join("");

export const showLaw = (law: Law, dialect: Dialect): string => oneLine(itemDoc(law, plainSpelling(dialect, show)));
