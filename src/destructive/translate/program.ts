// From sources to a program, in either of the two languages of destructive Lisp.

import { declaredEntry, refuseEntry } from "../../core/entry.js";
import { atomNamed, spanFrom } from "../../core/text/cursor.js";
import { fail, Reporter } from "../../core/text/diagnostic.js";
import { warnOfStrayExpectations } from "../../core/text/expectations.js";
import { tidy } from "../../core/text/preamble.js";
import type { Source, Span } from "../../core/text/source.js";
import { cursorAt, hasMore, type Places, readDatum } from "../data/datum.js";
import { elementsOf, isCell, type Value } from "../data/memory.js";
import { readExpectComment } from "../syntax/expectation.js";
import { readExternal } from "../syntax/reader.js";
import type { Comparison, Definition, Definitions, Item, Name } from "../syntax/tree.js";
import { spell } from "../syntax/tree.js";
import { Coder } from "./code.js";
import { type Arities, aritiesOf, freeVariables, resolve, resolveDefinitions } from "./resolve.js";
import { firstState, stateAfter, withState } from "./stages.js";

export type Notation = "external" | "internal";

export interface ExternalProgram {
  readonly notation: "external";
  /** The items as they are written. The context contributes only its definitions. */
  readonly items: readonly Item[];
  /** Checked, and in the core language. */
  readonly definitions: Definitions;
  readonly stages: readonly Stage[];
  /** All the items of the context, as they are written. */
  readonly context?: readonly Item[];
  readonly reporter: Reporter;
}

/** The items up to and including a derivation, or up to the end, with the definitions that they see. */
export interface Stage {
  readonly items: readonly Item[];
  readonly written: readonly Definition[];
  readonly definitions: Definitions;
}

/** A form of the internal language. Running may change it, so each run makes its own cells. */
export interface InternalForm {
  make(places?: Places): Value;
  readonly span: Span;
  readonly expected?: string | undefined;
}

export interface InternalProgram {
  readonly notation: "internal";
  /** Evaluated first, for their effects alone. */
  readonly context: readonly InternalForm[];
  readonly forms: readonly InternalForm[];
  readonly reporter: Reporter;
}

/** Tells which language a text is in. Text such as `X` or `'(A B)` is valid in both, and gives no answer. */
export function notationOf({ text }: Source): Notation | undefined {
  const code = text.replace(/#\|[\s\S]*?(?:\|#|$)|#(?!\d+[=#]).*|;.*/g, "");
  if (/^\s*(?:#\d+=)?\(/.test(code)) return "internal";
  if (/^[^\s()'#]+(?:\(|\s*\{)|<-|←|\s=\s/m.test(code.trimStart())) return "external";
  // Otherwise what stands outside all brackets tells: a list with nothing before it, or an equals sign.
  let depth = 0;
  const outside = code.replace(/[()]|[^()]+/g, (part) => {
    if (part === ")") depth--;
    const isInside = depth > 0;
    if (part === "(") depth++;
    return isInside ? "" : part;
  });
  if (/\)\s*=/.test(outside)) return "external";
  return /\s\(/.test(outside) ? "internal" : undefined;
}

/** If any source is in the internal language, the others are coded into it. */
export function readProgram(
  given: readonly Source[],
  givenContext: readonly Source[] = [],
  notation?: Notation,
): ExternalProgram | InternalProgram {
  const sources = given.map(tidy);
  const context = givenContext.map(tidy);
  const all = [...context, ...sources];
  const reporter = new Reporter();
  const isInternal = notation ? notation === "internal" : all.some((source) => notationOf(source) === "internal");
  if (!isInternal) return readItems(sources, context, reporter);

  const isExternal = (source: Source): boolean => !notation && notationOf(source) === "external";
  const read = new Map(
    all.filter((source) => !isExternal(source)).map((source) => [source, readForms(source, reporter)]),
  );
  // External text may call what the S-expressions define.
  const defuns = read.size < all.length ? [...read.values()].flat().map(({ make }) => make()) : [];
  const arities = aritiesOnAlist(defuns.flatMap((form) => (isCell(form) && form.car === "DEFUN" ? [form.cdr] : [])));
  const coded = codeItems(
    readItems(sources.filter(isExternal), context.filter(isExternal), reporter, arities),
    arities,
  );
  const formsOf = (source: Source): InternalForm[] =>
    read.get(source) ?? coded.filter(({ span }) => span.source === source);
  const program = { context: context.flatMap(formsOf), forms: sources.flatMap(formsOf) };
  reporter.finish();
  return { notation: "internal", ...program, reporter };
}

/** The functions among some entries of an alist. */
export const aritiesOnAlist = (entries: readonly Value[]): Arities =>
  new Map(
    entries.filter(isCell).flatMap(({ car, cdr }) => {
      const params = isCell(cdr) ? elementsOf(cdr.car) : undefined;
      return typeof car === "string" && params ? [[car, params.length] as const] : [];
    }),
  );

/** The definitions in force after some items, among which a derivation may add or replace some. */
export function definitionsAfter(before: readonly Definition[], items: readonly Item[]): Definition[] {
  let written = [...before];
  for (const item of items) {
    if (item.kind === "definition") written.push(item);
    if (item.kind === "derivation")
      written = withState(written, item.steps.reduce(stateAfter, firstState(item, written)));
  }
  return written;
}

/** `others` are functions that are defined elsewhere. */
export function readItems(
  sources: readonly Source[],
  context: readonly Source[] = [],
  reporter = new Reporter(),
  others: Arities = new Map(),
): ExternalProgram {
  const [given = [], own = []] = [context, sources].map((some) =>
    some.flatMap((source) => readExternal(source, reporter)),
  );
  reporter.finish(); // a definition that could not be read would make every call of it a mistake too
  return { ...checkItems([...definitionsAfter([], given), ...own], reporter, others), context: given };
}

/** The checks before a run. */
export function checkItems(items: readonly Item[], reporter: Reporter, others: Arities = new Map()): ExternalProgram {
  const stages: Stage[] = [];
  for (let [rest, before, isLast] = [items, [] as Definition[], false]; !isLast; ) {
    const own = rest.slice(0, rest.findIndex(({ kind }) => kind === "derivation") + 1 || undefined);
    const written = [...before, ...own.filter(isDefinition)];
    const definitions = resolveDefinitions(written, reporter, others);
    const arities = new Map([...others, ...aritiesOf(definitions)]);
    stages.push({ items: own, written, definitions });
    for (const item of own) {
      if (item.kind === "query") reporter.attempt(() => [resolve(item.expr, arities)]);
      if (item.kind === "law") reporter.attempt(() => [resolveComparison(item, arities)]);
    }
    [rest, before, isLast] = [rest.slice(own.length), definitionsAfter(before, own), own.at(-1)?.kind !== "derivation"];
  }
  reporter.finish();
  return { notation: "external", items, stages, definitions: (stages.at(-1) as Stage).definitions, reporter };
}

export const isDefinition = (item: Item): item is Definition => item.kind === "definition";

/** In the core language, with the free variables that its three expressions share. */
export function resolveComparison(
  { left, right, assumption }: Comparison,
  arities: Arities,
): Comparison & { variables: Name[] } {
  const variables = freeVariables([left, right, ...(assumption ? [assumption] : [])]);
  return {
    variables,
    left: resolve(left, arities, variables),
    right: resolve(right, arities, variables),
    assumption: assumption && resolve(assumption, arities, variables),
  };
}

/** Each item as a form. eval takes them in order, so the definitions come first: the derived ones, if there are derivations. */
export function codeItems(
  { items, definitions, reporter }: ExternalProgram,
  others: Arities = new Map(),
): (InternalForm & { readonly item: Item })[] {
  const arities = new Map([...others, ...aritiesOf(definitions)]);
  const claims = items.filter(({ kind }) => kind === "law" || kind === "derivation");
  const [claim] = claims;
  if (claim && claims.length === items.length) fail(claim.span, `a ${claim.kind} has no form in the internal language`);
  if (claim)
    reporter.warn(claim.span, "laws and derivations have no form in the internal language, so they are left out");
  const queries = items.flatMap((item) => (item.kind === "query" ? [{ item, expr: resolve(item.expr, arities) }] : []));
  const coder = new Coder(
    definitions.values(),
    queries.map(({ expr }) => expr),
  );
  return [
    ...Array.from(definitions.values(), (item) => ({ item, span: item.span, make: () => coder.defun(item) })),
    ...queries.map(({ item, expr }) => ({
      item,
      span: item.span,
      expected: item.expected,
      make: () => coder.expr(expr),
    })),
  ];
}

/** The S-expressions of a source. A comment `; expect: A` may follow each. */
export function readForms(source: Source, reporter: Reporter): InternalForm[] {
  const cursor = cursorAt(source, 0, reporter);
  const forms: InternalForm[] = [];
  while (hasMore(cursor)) {
    const start = cursor.offset;
    const [form] = reporter.attempt((): InternalForm[] => {
      readDatum(cursor);
      const span = spanFrom(cursor, start);
      const expected = readExpectComment(cursor);
      return [{ span, expected, make: (places) => readDatum(cursorAt(source, start), places) }];
    });
    if (form) forms.push(form);
    // After a mistake, reading resumes at the next line that starts with a parenthesis.
    else cursor.offset = source.text.indexOf("\n(", start) + 1 || source.text.length;
  }
  warnOfStrayExpectations(
    source,
    forms.map(({ span }) => span),
    reporter,
  );
  return forms;
}

/** The definitions of an eval. One that is called something else gets a definition of eval that calls it. */
export function readInterpreter(source: Source, given?: string): ExternalProgram {
  const program = readItems([tidy(source)]);
  const { definitions } = program;
  const name =
    given === undefined
      ? ([declaredEntry(source)].find((name) => name && definitions.has(name)) ?? "EVAL")
      : atomNamed(given);
  const entry = definitions.get(name);
  if (!entry) {
    const likely = [...definitions.values()].find(({ name, params }) => name.includes("EVAL") && params.length === 2);
    refuseEntry(source, spell(name), likely && spell(likely.name), "an interpreter defines eval(form, alist)");
  }
  if (entry.params.length !== 2) fail(entry.span, "an interpreter's eval takes a form and an alist: eval(form, alist)");
  if (name === "EVAL") return program;
  if (definitions.has("EVAL"))
    fail(entry.span, `${spell(name)} cannot be the entry while another function is named eval`);
  return readItems([tidy(source), { name: "<entry>", text: `eval(form, alist) <- ${spell(name)}(form, alist)` }]);
}
