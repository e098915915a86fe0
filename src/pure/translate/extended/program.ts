// Translates a program of the extended dialect (a subset of Scheme, Common Lisp and LISP 1.5) to pure LISP with
// integers. docs/extended.md lists the rules. The passes, in order:
//
// 1. Reading (top-level.ts). Text in any notation becomes definitions and forms, as S-expressions. Then
//    which-lisp.ts decides which Lisp the whole program is in, and letter-case.ts keeps `N` and `n` apart.
// 2. Classifying globals (`globalsOf`, here). Each defined name is a function, a constant or a computed value.
// 3. Resolving (resolve.ts). One walk over each definition or form does three things together:
//    - name resolution, which gives each local name a unique id such as `X#12` (scope.ts, variables.ts);
//    - macro expansion of derived forms (rules.ts) and library calls (calls.ts) into the core forms (special.ts);
//    - conversion of assignments and jumps to λs and calls, in continuation-passing style (flow.ts).
// 4. Lambda lifting (lifting.ts). Local functions and loops become global functions.
// 5. Naming (`namespaceOf`, here, and naming.ts). Ids become readable names that dynamic binding cannot capture.
// 6. Warning (dynamic-binding.ts), where dynamic binding may still change the answer.
// 7. Ordering (redefinition.ts). Each form is given the definitions that are in force where it stands.
import { atomsOf, isAtom, NIL } from "../../../core/data/sexpr.js";
import { isNumeral } from "../../../core/text/cursor.js";
import { fail, type Reporter } from "../../../core/text/diagnostic.js";
import { textOf } from "../../../core/text/source.js";
import { isFloat, isForeign, isString } from "../../syntax/atoms.js";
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
import { calleeOf, isLambda, takingList, type WrittenDefinition } from "./definitions.js";
import { warnOfDynamicBinding, warnOfKeptSpecials } from "./dynamic-binding.js";
import { formOf } from "./flow.js";
import { functionOf } from "./function-values.js";
import { withCasesApart } from "./letter-case.js";
import { liftLambdas } from "./lifting.js";
import {
  freeNamesOf,
  idOf,
  isReserved,
  type Namespace,
  reachableNames,
  unusedName,
  withNames,
  writtenAs,
} from "./naming.js";
import { withDefinitionsInForce } from "./redefinition.js";
import { refusalFor, warnOfSkippedChanges } from "./refusals.js";
import { isExtendedWord, Resolver, type TranslationContext } from "./resolve.js";
import { withSavedFunctions } from "./saved-functions.js";
import { functionScope, type NameMeaning } from "./scope.js";
import { warnOfSecondDefvars } from "./second-defvar.js";
import { warnOfSpecialExits, withSpecialsAsDefined } from "./special-variables.js";
import { type TopLevel, withQuotedFunctions } from "./top-level.js";
import { inStyleOf, lispOf, type ReadText, realLispOf } from "./which-lisp.js";

/** A definition or form in pure LISP: its binding or query, and the bindings of the functions lifted out of it. */
interface Translated {
  readonly topLevel: TopLevel;
  readonly items: readonly Item[];
}

export interface ExtendedReading {
  readonly library: Library;
  readonly reporter: Reporter;
  /** In an interpreter, a definition replaces the library's for the library's own functions too. */
  readonly isInterpreter: boolean;
}

/** Runs passes 2 to 7 on what top-level.ts has read. */
export function translateExtended(
  texts: readonly ReadText[],
  { library, reporter, isInterpreter }: ExtendedReading,
): Item[] {
  const lisp = lispOf(texts);
  const written = texts.flatMap((text) => text.topLevels);
  const supplies = (name: Name): boolean => isPrimitive(name, EXTENDED) || library.names().includes(name);
  const isSupplied = (word: string): boolean =>
    word === word.toLowerCase() && (isExtendedWord(word) || supplies(word.toUpperCase()));
  const styled = withCasesApart(inStyleOf(lisp, written), isSupplied);
  const topLevels = withSavedFunctions(withQuotedFunctions(styled), supplies);
  const definitions = topLevels.filter((topLevel) => topLevel.kind === "definition");
  warnOfSecondDefvars(definitions, reporter);
  const binders = new Set<Name>();
  let serial = 0;
  const program: TranslationContext = {
    lisp,
    globals: globalsOf(definitions, reporter),
    supplies,
    macros: new Set(
      definitions.filter(({ value }) => headOf(value) === "defmacro").map(({ name }) => decodeName(name)),
    ),
    reporter,
    fresh: (word) => {
      binders.add(word);
      serial += 1;
      return idOf(word, serial);
    },
    arityOf: (name) => {
      const fn = library.get(name.toUpperCase())?.value;
      return fn?.kind === "lambda" ? fn.params.length : undefined;
    },
    unboundUses: [],
    specialExits: [],
    wideFunctions: [],
    isInterpreter,
  };
  const translated = topLevels.flatMap((topLevel) => reporter.attempt(() => [translate(topLevel, program)]));
  reporter.finish();
  const all = translated.flatMap(({ items }) => items);
  const namespace = namespaceOf(all, translated, program, library);
  const named = translated.map(({ topLevel, items }) => {
    const name = topLevel.kind === "definition" ? decodeName(topLevel.name) : undefined;
    return {
      defines: name === undefined ? undefined : (namespace.globals.get(name) ?? name),
      isComputed: name !== undefined && program.globals.get(name)?.kind === "computed",
      items: reporter.attempt(() => items.map((item) => itemWithNames(item, namespace))),
    };
  });
  warnOfSkippedChanges(definitions, all, program);
  warnOfDynamicBinding(definitions, namespace, program, binders);
  const rebound = definitions
    .filter(({ isSpecial, style, name }) => isSpecial && style === "common" && binders.has(decodeName(name)))
    .map(({ name }) => decodeName(name));
  warnOfSpecialExits(program.specialExits, all, reporter);
  for (const span of namespace.inUse.has("APPLY-TO") ? program.wideFunctions : [])
    reporter.warn(
      span,
      "if apply calls this function by way of a variable, it passes only eight arguments",
      "name the function in the call of apply, or give it a rest parameter",
    );
  warnOfKeptSpecials(
    named.flatMap(({ items }) => items),
    rebound,
    reporter,
  );
  const writtenFor = realLispOf(lisp, texts);
  return withDefinitionsInForce(withSpecialsAsDefined(named, rebound), namespace).map((item) =>
    item.kind === "query" && writtenFor ? { ...item, writtenFor } : item,
  );
}

/** Whether a form is a quotation, or a literal that the program has not defined as a name. */
const isConstant = ({ datum }: Located, isDefined: (name: Name) => boolean): boolean =>
  isAtom(datum)
    ? !isDefined(datum) && (isNumeral(datum) || isString(datum) || /^(?:t|nil|:.+)$/i.test(datum))
    : /^quote$/i.test(String(datum.car)) && ![...atomsOf(datum)].some((atom) => isFloat(atom) || isForeign(atom));

/**
 * Classifies each global name. All definitions of a name share one classification, so that a use translates the same
 * way whichever definition is in force.
 */
function globalsOf(definitions: readonly WrittenDefinition[], reporter: Reporter): Map<Name, NameMeaning> {
  const byName = new Map<Name, WrittenDefinition[]>();
  for (const each of definitions) {
    for (const name of reporter.attempt(() => [decodeName(each.name)]))
      byName.set(name, [...(byName.get(name) ?? []), each]);
  }
  const globals = new Map<Name, NameMeaning>();
  for (const [id, all] of byName) {
    const isVariable = ({ span }: WrittenDefinition): boolean =>
      /^\(\s*def(?:var|parameter|constant)\s/i.test(textOf(span));
    const variable = all.find(isVariable);
    if (variable && all.some(({ span }) => /^\(\s*defun\s/i.test(textOf(span))))
      fail(
        variable.name.span,
        "a global function and a global variable cannot share a name here",
        "rename one of them",
      );
    if (all.every(({ value }) => isLambda(value) || /^(?:label|mu)$/i.test(headOf(value) ?? ""))) {
      const callees = all.flatMap(({ value }) => reporter.attempt(() => [calleeOf(id, id, value)]));
      const called = callees.length === 1 ? (callees[0]?.called ?? []) : [];
      globals.set(id, {
        kind: "function",
        id,
        called,
        isSpecial: all.some((each) => each.isSpecial),
        takesList: callees.some(({ takesList }) => takesList),
      });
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

/** Resolves one definition or form, and lifts its local functions. */
function translate(topLevel: TopLevel, program: TranslationContext): Translated {
  const owner = topLevel.kind === "definition" ? decodeName(topLevel.name) : undefined;
  const resolver = new Resolver(program, topLevel.style, owner);
  const scope = functionScope(undefined, false);
  const definedValue = ({ value, span }: WrittenDefinition, meaning: NameMeaning | undefined): Fn | Constant => {
    if (meaning?.kind === "function")
      return functionOf(resolver, meaning.takesList && isLambda(value) ? takingList(value) : value, scope, false);
    const form = formOf(resolver.form(value, scope));
    if (meaning?.kind !== "constant") return lambda([], form, span);
    return form.kind === "constant" ? form : constant(NIL, span); // (define nil nil)
  };
  try {
    const resolved =
      topLevel.kind === "form"
        ? formOf(resolver.form(topLevel.form, scope))
        : definedValue(topLevel, program.globals.get(owner ?? ""));
    const { root, functions } = liftLambdas(resolved, resolver.lifted);
    const helpers = [...functions].map(([id, fn]) => binding(id, fn, fn.span));
    if (topLevel.kind === "definition")
      return { topLevel, items: [binding(owner ?? "", root as Fn | Constant, topLevel.span), ...helpers] };
    const { expected, traced, span } = topLevel;
    const query: Query = {
      kind: "query",
      form: root as Form,
      span,
      ...(expected !== undefined && { expected }),
      ...(traced && { traced }),
    };
    return { topLevel, items: [...helpers, query] };
  } catch (error) {
    // What is unsupported lies outside every form, as a parameter does, so the whole is refused.
    const { span } = topLevel;
    const form = refusalFor(error);
    if (owner === undefined) return { topLevel, items: [{ kind: "query", form, span }] };
    return { topLevel, items: [binding(owner, lambda([], form, span), span)] };
  }
}

/** Chooses the final names of the global and lifted functions, and collects the names that parameters must avoid. */
function namespaceOf(
  all: readonly Item[],
  translated: readonly Translated[],
  { globals: defined, isInterpreter }: TranslationContext,
  library: Library,
): Namespace {
  // Resolving left the library's names in lower case, the program's globals in upper case, and a # in each local id.
  const libraryCalls = all
    .flatMap((item) => freeNamesOf(contentOf(item)))
    .filter((name) => /^[a-z][^#]*$/.test(name))
    .map((name) => name.toUpperCase());
  const fromLibrary = reachableNames(libraryCalls, (name) => library.get(name));
  const free = all
    .flatMap((item) => (item.kind === "binding" ? freeNamesOf(item) : []))
    .filter((name) => !/[#a-z]/.test(name));
  const taken = new Set([...defined.keys(), ...fromLibrary, ...free]);
  const globals = new Map<Name, Name>();
  const rename = (id: Name, word: string): void => {
    globals.set(
      id,
      unusedName(word, (name) => taken.has(name) || library.names().includes(name)),
    );
    taken.add(globals.get(id) ?? id);
  };
  // The program's own definition wins, but the library's functions must go on finding each other.
  for (const name of defined.keys())
    if (isReserved(name) || (fromLibrary.has(name) && !isInterpreter)) rename(name, name);
  for (const { topLevel, items } of translated) {
    const prefix = topLevel.kind === "definition" ? `${decodeName(topLevel.name)}-` : "";
    for (const item of items)
      if (item.kind === "binding" && item.name.includes("#")) rename(item.name, prefix + writtenAs(item.name));
  }
  const mayBeRebound = (name: Name): boolean => {
    const meaning = defined.get(name);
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
