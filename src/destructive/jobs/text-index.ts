// The index of a text of destructive Lisp, for an editor. It uses the same lexer and readers as a run does.
import { bundled } from "../../core/bundled.js";
import { lazy } from "../../core/lazy.js";
import { atomNamed, isNumeral } from "../../core/text/cursor.js";
import { Overlooker, Reporter } from "../../core/text/diagnostic.js";
import { layout } from "../../core/text/layout.js";
import type { Source } from "../../core/text/source.js";
import { type IndexedItem, ifReadable, type TextIndex, type Word } from "../../core/text-index.js";
import { SPACE } from "../data/datum.js";
import { elementsOf, NIL } from "../data/memory.js";
import { OPERATIONS } from "../engines/operations.js";
import { formDoc, itemDoc } from "../syntax/layout.js";
import { lex } from "../syntax/lexer.js";
import { readExternal } from "../syntax/reader.js";
import { type Definition, type Item, partsOf, RULES, spell } from "../syntax/tree.js";
import { Coder } from "../translate/code.js";
import { decodeForms } from "../translate/decode.js";
import { definitionsAfter, type InternalForm, notationOf, readForms, readProgram } from "../translate/program.js";
import { aritiesOf, CONTROL, resolve } from "../translate/resolve.js";

type Contents = Pick<TextIndex, "words" | "items" | "keywords"> & {
  /** The definitions that are no items of the text. */
  readonly others: readonly IndexedItem[];
};

/** These are keywords only in a derivation or after a law, so one that is called is a function. */
const WORDS_OF_PROOFS = ["derive", "step", "end", "by", "induction", ...RULES].map(atomNamed);

function externalWords(source: Source): Word[] {
  return lex(source, new Overlooker()).map(({ type, value, span }): Word => {
    if (type === "name") {
      const isCalled = source.text[span.end] === "(" && !CONTROL.includes(value);
      return { kind: isCalled ? "function" : "name", name: value, span };
    }
    if (type === "datum" || type === "expectation") return { kind: "constant", span };
    if (type === "binder" || type === "when") return { kind: "keyword", span };
    return { kind: type === "arrow" || type === "relation" ? "operator" : "punctuation", span };
  });
}

function externalItem(item: Item, definitions: ReadonlyMap<string, Definition>): IndexedItem {
  const { span } = item;
  if (item.kind === "law" || item.kind === "derivation")
    return { kind: "law", span, locals: new Set(), translation: () => undefined };
  const expr = item.kind === "query" ? item.expr : item.body;
  const params = item.kind === "query" ? [] : item.params.map(({ name }) => name);
  const bound = [...partsOf(expr)].flatMap((part) => (part.kind === "let" ? part.names : []));
  const translation = (): string => {
    const body = resolve(expr, aritiesOf(definitions), params);
    const coder = new Coder(definitions.values(), [body]);
    return layout(formDoc(item.kind === "query" ? coder.expr(body) : coder.defun({ ...item, body })));
  };
  return {
    ...(item.kind === "query" ? { kind: "form" } : { kind: "function", name: item.name }),
    span,
    locals: new Set([...params, ...bound.map(({ name }) => name)]),
    translation: () => ifReadable(translation),
  };
}

function externalContents(source: Source): Contents {
  const items = ifReadable(() => readExternal(source, new Overlooker())) ?? [];
  const derived = ifReadable(() => definitionsAfter([], items)) ?? [];
  const definitions = new Map(derived.map((definition) => [definition.name, definition]));
  return {
    words: ifReadable(() => externalWords(source)) ?? [],
    items: items.map((item) => externalItem(item, definitions)),
    keywords: new Set([...CONTROL, ...WORDS_OF_PROOFS]),
    others: derived.map((definition) => externalItem(definition, definitions)),
  };
}

/** The internal language is read straight into cells, with no tokens. This matches a gap, a mark or an atom. */
const INTERNAL_WORD = new RegExp(String.raw`(${SPACE.source})|([().']|#\d+[=#])|[^\s().';#]+`, "g");

function internalWords(source: Source): Word[] {
  return [...source.text.matchAll(INTERNAL_WORD)].flatMap(([text, gap, mark], i, matches): Word[] => {
    const start = matches[i]?.index ?? 0;
    const span = { source, start, end: start + text.length };
    if (gap) return [];
    if (mark) return [{ kind: "punctuation", span }];
    const isConstant = isNumeral(text) || /^(?:t|nil)$/i.test(text) || source.text[start - 1] === "'";
    return [isConstant ? { kind: "constant", span } : { kind: "name", name: atomNamed(text), span }];
  });
}

function internalItem(form: InternalForm): IndexedItem {
  const [head, name, params = NIL] = elementsOf(form.make()) ?? [];
  const defines = (head === "DEFUN" || head === "DEFMACRO") && typeof name === "string";
  const decoded = (): string =>
    decodeForms([form], new Reporter())
      .map((item) => layout(itemDoc(item)))
      .join("\n");
  return {
    ...(defines ? { kind: "function", name } : { kind: "form" }),
    span: form.span,
    locals: new Set(defines ? elementsOf(params)?.filter((param) => typeof param === "string") : []),
    translation: () => ifReadable(decoded),
  };
}

const internalLibrary = lazy(() => [
  ...readForms(bundled("library.dl"), new Reporter()).map(internalItem),
  ...externalContents(bundled("editor.dl")).items,
]);

const internalContents = (source: Source): Contents => ({
  words: internalWords(source),
  items: readForms(source, new Overlooker()).map(internalItem),
  keywords: new Set(["QUOTE", "IF", "SEQ", "LET", "DEFUN", "DEFMACRO"]),
  others: internalLibrary(),
});

export function indexDestructive(source: Source): TextIndex {
  const isSExpressions = notationOf(source) === "internal";
  const { others, ...contents } = isSExpressions ? internalContents(source) : externalContents(source);
  return {
    ...contents,
    isSExpressions,
    supplied: new Set([...Object.keys(OPERATIONS), "LIST", ...others.flatMap(({ name }) => name ?? [])]),
    lookUp: (name) => others.find((other) => other.name === name),
    spell,
    // Reading the external language makes all the static checks. An internal program may define functions as it runs.
    check: () => readProgram([source]).reporter.warnings,
  };
}
