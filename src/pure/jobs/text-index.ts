// The index of a text of pure LISP, for an editor. It uses the same lexers and readers as a run does.
import { isAtom } from "../../core/data/sexpr.js";
import type { Notation } from "../../core/request.js";
import { atomNamed } from "../../core/text/cursor.js";
import { Overlooker } from "../../core/text/diagnostic.js";
import { type Source, type Span, textOf } from "../../core/text/source.js";
import { type IndexedItem, ifReadable, partAt, type TextIndex, type Word } from "../../core/text-index.js";
import { isLiteral } from "../syntax/atoms.js";
import { type Dialect, STRICT } from "../syntax/dialect.js";
import { lexM } from "../syntax/m-lexer.js";
import { detectNotation } from "../syntax/notation.js";
import { spell } from "../syntax/print-m.js";
import { lexS } from "../syntax/s-lexer.js";
import { contentOf, type Item, type Law, type Name, nodesOf, primitivesOf } from "../syntax/tree.js";
import { isLambda } from "../translate/extended/definitions.js";
import { libraryName, SYNONYMS } from "../translate/extended/functions.js";
import { readTopLevel } from "../translate/extended/top-level.js";
import { libraryOf } from "../translate/library.js";
import { bindersIn, boundNames, declaredDialect, readProgram, readSource } from "../translate/program.js";
import { readPure } from "./load.js";
import { staticWarnings } from "./static-check.js";
import { laidOut } from "./translate.js";

const KEYWORDS = "LAMBDA LABEL AND OR NOT";
const KEYWORDS_OF_S = "QUOTE FUNCTION COND IF WHEN UNLESS LET LET* DEFUN DEFINE";
const KEYWORDS_OF_EXTENDED =
  "PROG GO RETURN SETQ SET! BEGIN PROGN ELSE CASE LETREC FLET LABELS DO DOLIST DOTIMES LOOP DEFVAR DEFPARAMETER";

interface Text {
  readonly source: Source;
  readonly dialect: Dialect;
  readonly notation: Notation;
  readonly isBound: (name: Name) => boolean;
}

function wordsOfM({ source, dialect, isBound }: Text): Word[] {
  const style = dialect.extended ? ({ lexis: "extended", isBound } as const) : ({ lexis: "classic" } as const);
  return lexM(source, { dialect, ...style }, new Overlooker()).map(({ type, value, span }): Word => {
    if (type === "name") return { kind: "name", name: value, span };
    if (type === "constant" || type === "bottom") return { kind: "constant", span };
    if (["lambda", "label", "mu", "when"].includes(type)) return { kind: "keyword", span };
    return { kind: ["open", "close", "semicolon", "bad"].includes(type) ? "punctuation" : "operator", span };
  });
}

function wordsOfS({ source, dialect, notation }: Text): Word[] {
  const extendedLexis = notation === "s" ? "modern" : "extended";
  const tokens = lexS(source, notation === "doublets", new Overlooker(), dialect.extended ? extendedLexis : "classic");
  return tokens.map(({ type, value, span }, i): Word => {
    if (type !== "datum") return { kind: type === "quote" ? "operator" : "punctuation", span };
    const isQuoted = tokens[i - 1]?.value === "QUOTE";
    const isName = isAtom(value) && !isQuoted && !isLiteral(value) && !/^(?:t|nil)$/i.test(value);
    return isName ? { kind: "name", name: value, span } : { kind: "constant", span };
  });
}

type WrittenItem = Pick<IndexedItem, "kind" | "name" | "span">;

function asWritten(item: Item): WrittenItem {
  if (item.kind === "query") return { kind: "form", span: item.span };
  return { kind: item.value.kind === "constant" ? "constant" : "function", name: item.name, span: item.span };
}

function writtenItems({ source, dialect, notation, isBound }: Text): WrittenItem[] {
  if (!dialect.extended) return readSource(source, notation, dialect, new Overlooker()).map(asWritten);
  return readTopLevel(source, notation, isBound, new Overlooker()).map((topLevel) => {
    const { span } = topLevel;
    if (topLevel.kind === "form") return { kind: "form", span };
    return { kind: isLambda(topLevel.value) ? "function" : "constant", name: String(topLevel.name.datum), span };
  });
}

/** The source with spaces in place of all but some of its parts, so that their places stay as they are. */
function withOnly(source: Source, parts: readonly { readonly span: Span }[]): Source {
  return { ...source, text: source.text.replace(/./g, (char, offset) => (partAt(parts, offset) ? char : " ")) };
}

/** The extended dialect may rename a variable, so each use of one is asked how it was written. */
function localsOf(items: readonly (Item | Law)[]): Set<Name> {
  const { labels, parameters } = bindersIn(items);
  const bound = new Set([...labels, ...parameters]);
  const uses = items
    .flatMap((item) => nodesOf(contentOf(item)))
    .filter((node) => (node.kind === "variable" || node.kind === "name") && bound.has(node.name));
  return new Set([...bound, ...uses.map(({ span }) => atomNamed(textOf(span)))]);
}

export function indexPure(source: Source): TextIndex {
  const dialect = ifReadable(() => declaredDialect([source])) ?? STRICT;
  const notation = detectNotation(source, dialect.extended);
  const library = libraryOf(dialect);
  const text = { source, dialect, notation, isBound: boundNames([{ source, notation }], library) };
  const isSExpressions = notation !== "m";

  const written = ifReadable(() => writtenItems(text)) ?? [];
  const read = (some: Source) => ifReadable(() => readProgram([some], { dialect, from: notation, libraryOf }));
  const program = read(source) ?? read(withOnly(source, written));
  // One item of the extended dialect may become several, since its loops and local functions become definitions.
  const meanings = new Map(written.map((item) => [item, [] as (Item | Law)[]]));
  for (const item of program?.items ?? []) {
    const origin = partAt(written, item.span.start);
    if (origin) meanings.get(origin)?.push(item);
  }
  const indexed = (item: WrittenItem, meaning: readonly (Item | Law)[], to: "m" | "s"): IndexedItem => ({
    ...item,
    ...(meaning.some(({ kind }) => kind === "law") && { kind: "law" }),
    locals: localsOf(meaning),
    translation: () => meaning.map((each) => laidOut(each, to, dialect, undefined)).join("\n") || undefined,
  });

  const keywords = [
    KEYWORDS,
    ...(isSExpressions ? [KEYWORDS_OF_S] : []),
    ...(dialect.extended ? [KEYWORDS_OF_EXTENDED] : []),
  ];
  const synonyms = dialect.extended && isSExpressions ? [...SYNONYMS.keys()].map(atomNamed) : [];
  const isScheme = program?.queries.some(({ writtenFor }) => writtenFor === "Scheme" || writtenFor === "Racket");
  return {
    isSExpressions,
    words: ifReadable(() => (isSExpressions ? wordsOfS(text) : wordsOfM(text))) ?? [],
    items: [...meanings].map(([item, meaning]) => indexed(item, meaning, isSExpressions ? "m" : "s")),
    keywords: new Set(keywords.join(" ").split(" ")),
    supplied: new Set([...primitivesOf(dialect), "LIST", ...library.names(), ...synonyms]),
    lookUp(name) {
      const entry = library.get(
        dialect.extended ? libraryName(name.toLowerCase(), isScheme ?? false).toUpperCase() : name,
      );
      return entry && indexed(asWritten(entry), [entry], "s");
    },
    spell,
    check: () => staticWarnings(readPure({ files: [source], expressions: [] })),
  };
}
