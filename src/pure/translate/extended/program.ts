// A whole program of the extended dialect, as pure LISP with integers. docs/extended.md lists the rules.
import { isAtom, NIL } from "../../../core/data/sexpr.js";
import { isNumeral } from "../../../core/text/cursor.js";
import type { Reporter } from "../../../core/text/diagnostic.js";
import { isString } from "../../syntax/atoms.js";
import { EXTENDED } from "../../syntax/dialect.js";
import type { Located } from "../../syntax/s-nodes.js";
import {
  binding,
  type Constant,
  constant,
  contentOf,
  type Fn,
  type Form,
  type Item,
  isPrimitive,
  lambda,
  type Name,
  type Query,
} from "../../syntax/tree.js";
import { decodeName, headOf } from "../decode.js";
import type { Library } from "../link.js";
import { calleeOf, type Definition, isLambda, takingList } from "./definitions.js";
import { warnOfDynamicBinding, warnOfKeptSpecials } from "./dynamic-binding.js";
import { type Entry, withQuotedFunctions } from "./entries.js";
import { formOf } from "./flow.js";
import { functionOf } from "./function-values.js";
import { lifted } from "./lifting.js";
import { freeNamesOf, idOf, isReserved, type Namespace, unlike, withNames, writtenAs } from "./naming.js";
import { inOrder } from "./redefinition.js";
import { Refusal } from "./refused.js";
import { Resolver, type Surroundings } from "./resolve.js";
import { functionScope, type Meaning } from "./scope.js";

/** One entry in pure LISP: a binding or a query, after the functions that were made for it. Or why it has none. */
interface Translated {
  readonly entry: Entry;
  readonly items: readonly Item[];
  readonly refusal?: Refusal;
}

export interface ExtendedReading {
  readonly library: Library;
  readonly reporter: Reporter;
  /** In an interpreter, a definition replaces the library's for the library's own functions too. */
  readonly isInterpreter: boolean;
}

export function translateExtended(
  written: readonly Entry[],
  { library, reporter, isInterpreter }: ExtendedReading,
): Item[] {
  const entries = withQuotedFunctions(written);
  const definitions = entries.filter((entry) => entry.kind === "definition");
  const binders = new Set<Name>();
  let serial = 0;
  const around: Surroundings = {
    globals: globalsOf(definitions, reporter),
    supplies: (name) => isPrimitive(name, EXTENDED) || library.names().includes(name),
    reporter,
    fresh: (word) => binders.add(word) && idOf(word, ++serial),
    strangers: [],
    isInterpreter,
  };
  const translated = entries.flatMap((entry) => reporter.attempt(() => [translate(entry, around)]));
  reporter.finish();
  const all = translated.flatMap(({ items }) => items);
  const namespace = namespaceOf(all, translated, around, library);
  const named = translated.map(({ entry, items, refusal }) => ({
    refusal,
    defines:
      entry.kind === "definition"
        ? (namespace.globals.get(decodeName(entry.name)) ?? decodeName(entry.name))
        : undefined,
    isComputed: entry.kind === "definition" && around.globals.get(decodeName(entry.name))?.kind === "computed",
    items: reporter.attempt(() => items.map((item) => itemWithNames(item, namespace))),
  }));
  warnOfDynamicBinding(definitions, namespace, around, binders);
  const rebound = definitions
    .filter(({ isSpecial, style, name }) => isSpecial && style === "common" && binders.has(decodeName(name)))
    .map(({ name }) => decodeName(name));
  warnOfKeptSpecials(
    named.flatMap(({ items }) => items),
    rebound,
    reporter,
  );
  return inOrder(named, namespace, reporter);
}

const isConstant = ({ datum }: Located, isDefined: (name: Name) => boolean): boolean =>
  isAtom(datum)
    ? !isDefined(datum) && (isNumeral(datum) || isString(datum) || /^(?:t|nil|:.+)$/i.test(datum))
    : /^quote$/i.test(String(datum.car));

/** A name keeps one kind of meaning through all its definitions, so that a use need not know which it will find. */
function globalsOf(definitions: readonly Definition[], reporter: Reporter): Map<Name, Meaning> {
  const byName = new Map<Name, Definition[]>();
  for (const each of definitions) {
    for (const name of reporter.attempt(() => [decodeName(each.name)]))
      byName.set(name, [...(byName.get(name) ?? []), each]);
  }
  const globals = new Map<Name, Meaning>();
  for (const [id, all] of byName) {
    if (all.every(({ value }) => isLambda(value) || /^(?:label|mu)$/i.test(headOf(value) ?? ""))) {
      const callees = all.flatMap(({ value }) => reporter.attempt(() => [calleeOf(id, id, value)]));
      const called = callees.length === 1 ? (callees[0]?.called ?? []) : [];
      globals.set(id, { kind: "function", id, called, takesList: callees.some(({ takesList }) => takesList) });
    } else {
      const kind = all.every(({ value }) => isConstant(value, (name) => name !== id && byName.has(name)))
        ? "constant"
        : "computed";
      globals.set(id, { kind, id, isSpecial: all.some(({ isSpecial }) => isSpecial) });
    }
  }
  reporter.finish();
  return globals;
}

function translate(entry: Entry, around: Surroundings): Translated {
  const owner = entry.kind === "definition" ? decodeName(entry.name) : undefined;
  const resolver = new Resolver(around, entry.style, owner);
  const scope = functionScope(undefined, false);
  const meaningOf = ({ value, span }: Definition, meaning: Meaning | undefined): Fn | Constant => {
    if (meaning?.kind === "function")
      return functionOf(resolver, meaning.takesList && isLambda(value) ? takingList(value) : value, scope, false);
    const form = formOf(resolver.form(value, scope));
    if (meaning?.kind !== "constant") return lambda([], form, span);
    return form.kind === "constant" ? form : constant(NIL, span); // (define nil nil)
  };
  try {
    const made =
      entry.kind === "form"
        ? formOf(resolver.form(entry.form, scope))
        : meaningOf(entry, around.globals.get(owner ?? ""));
    const { root, functions } = lifted(made, resolver.lifted);
    const helpers = [...functions].map(([id, fn]) => binding(id, fn, fn.span));
    if (entry.kind === "definition")
      return { entry, items: [binding(owner ?? "", root as Fn | Constant, entry.span), ...helpers] };
    const { expected, traced, span } = entry;
    const query: Query = {
      kind: "query",
      form: root as Form,
      span,
      ...(expected !== undefined && { expected }),
      ...(traced && { traced }),
    };
    return { entry, items: [...helpers, query] };
  } catch (error) {
    if (error instanceof Refusal && entry.kind === "definition") return { entry, items: [], refusal: error };
    throw error;
  }
}

function namespaceOf(
  all: readonly Item[],
  translated: readonly Translated[],
  { globals: own, isInterpreter }: Surroundings,
  library: Library,
): Namespace {
  const fromLibrary = new Set(
    all
      .flatMap((item) => freeNamesOf(contentOf(item)))
      .filter((name) => /^[a-z][^#]*$/.test(name))
      .map((name) => name.toUpperCase()),
  );
  for (const name of fromLibrary) {
    const entry = library.get(name);
    for (const free of entry ? freeNamesOf(entry) : []) fromLibrary.add(free);
  }
  const free = all
    .flatMap((item) => (item.kind === "binding" ? freeNamesOf(item) : []))
    .filter((name) => !/[#a-z]/.test(name));
  const taken = new Set([...own.keys(), ...fromLibrary, ...free]);
  const globals = new Map<Name, Name>();
  const rename = (id: Name, word: string): void => {
    globals.set(
      id,
      unlike(word, (name) => taken.has(name) || library.names().includes(name)),
    );
    taken.add(globals.get(id) ?? id);
  };
  // The program's own definition wins, but the library's functions must go on finding each other.
  for (const name of own.keys()) if (isReserved(name) || (fromLibrary.has(name) && !isInterpreter)) rename(name, name);
  for (const { entry, items } of translated) {
    const prefix = entry.kind === "definition" ? `${decodeName(entry.name)}-` : "";
    for (const item of items)
      if (item.kind === "binding" && item.name.includes("#")) rename(item.name, prefix + writtenAs(item.name));
  }
  const mayBeRebound = (name: Name): boolean => {
    const meaning = own.get(name);
    return meaning ? meaning.kind === "constant" && meaning.isSpecial : !fromLibrary.has(name);
  };
  return {
    globals,
    inUse: new Set([...fromLibrary, ...free, ...globals.values()]),
    dynamic: new Set(free.filter(mayBeRebound)),
  };
}

function itemWithNames(item: Item, namespace: Namespace): Item {
  const nameOf = (name: Name): Name => namespace.globals.get(name) ?? name;
  if (item.kind === "binding") return binding(nameOf(item.name), withNames(item.value, namespace), item.span);
  return { ...item, form: withNames(item.form, namespace), ...(item.traced && { traced: item.traced.map(nameOf) }) };
}
