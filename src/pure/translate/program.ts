// From sources, in any notation, to one program.

import { lazy } from "../../core/lazy.js";
import type { DialectName, Notation } from "../../core/request.js";
import { diagnostic, InputError, Reporter } from "../../core/text/diagnostic.js";
import { warnOfStrayExpectations } from "../../core/text/expectations.js";
import { directives, tidy } from "../../core/text/preamble.js";
import type { Source, Span } from "../../core/text/source.js";
import { type Dialect, dialectName, parseDialect, STRICT } from "../syntax/dialect.js";
import { wordsBoundIn } from "../syntax/m-infix.js";
import { readM } from "../syntax/m-reader.js";
import { detectNotation } from "../syntax/notation.js";
import { spell } from "../syntax/print-m.js";
import { readS } from "../syntax/s-reader.js";
import type { Law } from "../syntax/tree.js";
import { type Binding, contentOf, type Form, type Item, type Name, nodesOf, type Query } from "../syntax/tree.js";
import { decodeDoublets, decodeItems } from "./decode-items.js";
import { type ExpansionContext, expandItem } from "./expand.js";
import { type ExtendedReading, translateExtended } from "./extended/program.js";
import { isExtendedWord } from "./extended/resolve.js";
import { readTopLevel } from "./extended/top-level.js";
import { type Library, NO_LIBRARY } from "./link.js";

/** ⟨e | a⟩: a form with its alist. This is what an engine runs. */
export interface Term {
  readonly form: Form;
  readonly alist: readonly Binding[];
  readonly dialect: Dialect;
}

export interface Program {
  readonly dialect: Dialect;
  /** The notation of the last source. */
  readonly notation: Notation;
  readonly items: readonly (Item | Law)[];
  readonly bindings: readonly Binding[];
  readonly queries: readonly Query[];
  readonly laws: readonly Law[];
  readonly reporter: Reporter;
}

export interface ReadOptions {
  /** Sources of which only the bindings count. */
  readonly context?: readonly Source[];
  readonly from?: Notation | undefined;
  /** Overrides what the text says. */
  readonly dialect?: Dialect | undefined;
  /** The dialect of a text that names none. */
  readonly defaultDialect?: Dialect | undefined;
  /** Lets a later source replace a binding of an earlier one. */
  readonly redefine?: boolean | undefined;
  /** The text was printed by evalquote, so no name in it is an abbreviation. */
  readonly canonical?: boolean;
  readonly libraryOf?: (dialect: Dialect) => Library;
  readonly isInterpreter?: boolean;
}

/** The dialect that the sources name in a comment. */
export function declaredDialect(sources: readonly Source[]): Dialect | undefined {
  const [first, ...others] = sources
    .flatMap((source) => directives(source, "dialect"))
    .map(({ value, span }) => ({ dialect: parseDialect(value, span), span }));
  const other = others.find(({ dialect }) => first && dialectName(dialect) !== dialectName(first.dialect));
  if (first && other) {
    const error = diagnostic("error", other.span, "the parts of one program must have one dialect");
    throw new InputError([{ ...error, related: diagnostic("note", first.span, "another dialect is named here") }]);
  }
  return first?.dialect;
}

export function readProgram(given: readonly Source[], reading: ReadOptions = {}): Program {
  const background = (reading.context ?? []).map(tidy);
  const sources = [...background, ...given.map(tidy)];
  const dialect = reading.dialect ?? declaredDialect(sources) ?? reading.defaultDialect ?? STRICT;
  const reporter = new Reporter();

  const library = reading.libraryOf?.(dialect) ?? NO_LIBRARY;
  const texts = sources.map((source, index) => ({
    source,
    notation: reading.from ?? detectNotation(source, dialect.extended),
    isContext: index < background.length,
  }));
  // The bundled files are plain LISP, whatever their dialect.
  const isPlain = !dialect.extended || reading.canonical || sources.every(({ isBundled }) => isBundled);
  const read = isPlain
    ? plainItems(texts, reading, dialect, library, reporter)
    : extendedItems(texts, { library, reporter, isInterpreter: reading.isInterpreter ?? false });
  reporter.finish();
  const latest = new Map(read.flatMap((item) => (item.kind === "binding" ? [[item.name, item] as const] : [])));
  const items = read.map((item): Item | Law => {
    const form = item.kind === "query" && item.form.kind === "call" ? item.form : undefined;
    const isLaw =
      form?.fn.kind === "name" &&
      /^[≡⊑]$/.test(form.fn.name) &&
      !latest.has(form.fn.name) &&
      [2, 3].includes(form.args.length);
    return isLaw ? { ...item, kind: "law", form: form as Law["form"] } : item;
  });
  return {
    dialect,
    notation: texts.at(-1)?.notation ?? "m",
    items,
    bindings: [...latest.values()],
    queries: items.filter((item) => item.kind === "query"),
    laws: items.filter((item) => item.kind === "law"),
    reporter,
  };
}

interface Text {
  readonly source: Source;
  readonly notation: Notation;
  /** Only its bindings count. */
  readonly isContext: boolean;
}

/** The names that the lexer of the extended dialect must not split at an operator, such as `look-up`. */
export function boundNames(texts: readonly Omit<Text, "isContext">[], library: Library): (name: Name) => boolean {
  const words = lazy(
    () => new Set([...library.names(), ...texts.flatMap(({ source, notation }) => wordsBoundIn(source, notation))]),
  );
  return (name) => words().has(name) || (isExtendedWord(name.toLowerCase()) && /^\p{L}/u.test(name));
}

function extendedItems(texts: readonly Text[], reading: ExtendedReading): Item[] {
  const { library, reporter } = reading;
  const isBound = boundNames(texts, library);
  const read = texts.map(({ source, notation, isContext }) => {
    const all = readTopLevel(source, notation, isBound, reporter);
    warnOfStrayExpectations(
      source,
      all.flatMap((topLevel) =>
        topLevel.kind === "form" && topLevel.form.span.end === topLevel.span.end ? topLevel.span : [],
      ),
      reporter,
    );
    return { source, notation, topLevels: all.filter(({ kind }) => !isContext || kind === "definition") };
  });
  reporter.finish();
  return translateExtended(read, reading);
}

function plainItems(
  texts: readonly Text[],
  reading: ReadOptions,
  dialect: Dialect,
  library: Library,
  reporter: Reporter,
): Item[] {
  const parts = texts.map(({ source, notation, isContext }) => {
    const items = readSource(source, notation, dialect, reporter);
    const expectingQueries = items.filter((item) => item.kind === "query" && item.form.span.end === item.span.end);
    warnOfStrayExpectations(
      source,
      expectingQueries.map(({ span }) => span),
      reporter,
    );
    return { notation, items: isContext ? items.filter(({ kind }) => kind === "binding") : items };
  });
  const written = parts.flatMap(({ items }) => items);
  const alist = collectBindings(written, reading.redefine ?? false, reporter);
  const inLibrary = (name: Name): boolean => library.get(name) !== undefined;
  const names = { dialect, alist, inLibrary, ...bindersIn(written) };
  return parts.flatMap(({ notation, items }) => {
    const writtenStyle = notation === "m" ? "m" : "s";
    const context: ExpansionContext = { ...names, style: reading.canonical ? "canonical" : writtenStyle };
    return items
      .filter((item) => item.kind === "query" || alist.get(item.name) === item)
      .flatMap((item) => reporter.attempt(() => [expandItem(item, context)]));
  });
}

/** A text of any other dialect, as it is written. */
export function readSource(source: Source, notation: Notation, dialect: Dialect, reporter: Reporter): Item[] {
  if (notation === "m") return readM(source, { dialect, lexis: dialect.extended ? "modern" : "classic" }, reporter);
  if (notation === "s") return decodeItems(readS(source, false, reporter), dialect, reporter);
  const nodes = readS(source, true, reporter);
  reporter.finish(); // with one expression missing, the rest would pair up wrongly
  return decodeDoublets(nodes, dialect, reporter);
}

function collectBindings(items: readonly Item[], redefine: boolean, reporter: Reporter): Map<Name, Binding> {
  const alist = new Map<Name, Binding>();
  for (const item of items) {
    if (item.kind !== "binding") continue;
    const earlier = alist.get(item.name);
    if (!earlier || (redefine && earlier.span.source !== item.span.source)) alist.set(item.name, item);
    else {
      reporter.attempt(() => {
        const error = diagnostic("error", item.span, `${spell(item.name)} is defined twice`);
        throw new InputError([{ ...error, related: diagnostic("note", earlier.span, "it is first defined here") }]);
      });
    }
  }
  return alist;
}

/**
 * The names that a program binds: by a label or μ (`labels`), by any λ (`parameters`), and by a λ that does not come
 * from a let (`passed`).
 */
export function bindersIn(items: readonly (Item | Law)[]): Pick<ExpansionContext, "labels" | "parameters" | "passed"> {
  const binders = { labels: new Set<Name>(), parameters: new Set<Name>(), passed: new Set<Name>() };
  const lets = new Set<Span>();
  for (const node of items.flatMap((item) => nodesOf(contentOf(item)))) {
    if (node.kind === "call" && node.fn.kind === "name" && node.fn.name.startsWith("let")) lets.add(node.span);
    if (node.kind === "label" || node.kind === "mu") binders.labels.add(node.name);
    for (const name of node.kind === "lambda" ? node.params : []) {
      binders.parameters.add(name);
      if (!lets.has(node.span)) binders.passed.add(name);
    }
  }
  return binders;
}

export function dialectNamedIn(source: Source): DialectName | undefined {
  const declared = declaredDialect([tidy(source)]);
  return declared && dialectName(declared);
}
