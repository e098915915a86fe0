// An interpreter that a user wrote: which definition is its eval, and what it takes from elsewhere.
import { atomsOf } from "../../core/data/sexpr.js";
import { freshNames } from "../../core/names.js";
import { type Diagnostic, diagnostic } from "../../core/text/diagnostic.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { NOWHERE, type Source } from "../../core/text/source.js";
import { allOf } from "../../core/text/words.js";
import { spell } from "../syntax/print-m.js";
import { type Binding, binding, type Form, lambda, type Name, named, nodesOf } from "../syntax/tree.js";
import { unsupportedErrorFor } from "./extended/unsupported.js";
import type { Interpreter, InterpreterDefinitions } from "./interpreter.js";
import { libraryOf } from "./library.js";
import { linker, NO_LIBRARY } from "./link.js";
import { namesIn, type Usage, usageOf } from "./usage.js";

export interface OwnInterpreter extends Interpreter {
  /** Whether the file has an `extends` comment. */
  readonly isExtension: boolean;
  /** The names that the file uses without defining, and that int or the library supplies. */
  readonly borrowed: readonly Name[];
  /** The names that the file uses and that nothing defines. */
  readonly missing: readonly Name[];
  /** The file's definitions that its entry point never reaches. */
  readonly unused: readonly Binding[];
}

/** An interpreter that takes one of these from int is only partly its author's. */
export const CORE_FUNCTIONS = ["EVAL", "APPLY", "EVCON", "EVLIS"];

/** Whether a definition can be called on two arguments, as far as its own text shows. */
export const takesTwo = ({ value }: Binding): boolean =>
  value.kind !== "constant" && (value.kind !== "lambda" || value.params.length === 2);

/** The one definition that is plainly an eval: it takes two arguments, reaches the most, and asks about QUOTE. */
export function likelyEntry(own: readonly Binding[]): Name | undefined {
  const link = linker(own, NO_LIBRARY);
  const mentionsQuote = (usage: Usage): boolean =>
    usage.constants.some((value) => [...atomsOf(value)].includes("QUOTE"));
  const scored = own.filter(takesTwo).map((entry) => {
    const { reached, usages } = link([named(entry.name)]);
    const clues = [
      usages.some(mentionsQuote),
      mentionsQuote(usageOf(entry)),
      /EVAL|INTERP|VALUE|MEANING/.test(entry.name),
    ];
    return { name: entry.name, score: clues.filter(Boolean).length, size: reached.size };
  });
  const [best, next] = scored.sort((a, b) => b.score - a.score || b.size - a.size);
  return best && best.score > 0 && (best.score !== next?.score || best.size > next.size) ? best.name : undefined;
}

/** The function that is added to an interpreter whose eval is not called as `eval[e; a]` is. */
const ADDED_ENTRY = "ENTRY";

/** The name of the function, if a form is just its call on `e` and `a`. */
export function plainlyCalled(form: Form): Name | undefined {
  if (form.kind !== "call" || form.fn.kind !== "name") return undefined;
  const args = form.args.map((arg) => (arg.kind === "variable" ? arg.name : ""));
  return args.join() === "E,A" ? form.fn.name : undefined;
}

/**
 * The interpreter that some definitions make when they are called by a form, in which `e` is the coded program and `a`
 * the environment. Without `borrow`, what the file does not define stays unbound.
 */
export function calledBy(definitions: InterpreterDefinitions, form: Form, borrow = true): OwnInterpreter {
  const { own, dialect, isExtension } = definitions;
  const plain = plainlyCalled(form);
  const entry = plain ?? freshNames(definitions.alist.map(({ name }) => name))(ADDED_ENTRY);
  const added = plain ? [] : [binding(entry, lambda(["E", "A"], form))];
  const alist = [...definitions.alist, ...added];

  // What is borrowed calls back to eval, which must be the user's.
  const alias = alist.some(({ name }) => name === "EVAL") ? undefined : binding("EVAL", named(entry));
  const library = borrow ? libraryOf(dialect) : NO_LIBRARY;
  const lender = { ...library, get: (name: Name) => (borrow && name === "EVAL" ? alias : library.get(name)) };
  const linked = linker(alist, lender)([named(entry)]);
  const bound = new Set([
    ...linked.reached,
    ...namesIn(linked.usages, "parameters"),
    ...namesIn(linked.usages, "defined"),
  ]);
  return {
    alist: linked.alist,
    dialect,
    entry,
    isExtension,
    borrowed: linked.alist
      .filter((each) => linked.reached.has(each.name) && each !== alias && ![...own, ...added].includes(each))
      .map(({ name }) => name),
    missing: [...namesIn(linked.usages, "freeFunctions")].filter((name) => !bound.has(name)),
    unused: own.filter(({ name }) => !linked.reached.has(name)),
  };
}

/** The name of the source that holds an entry point which the user gave as a form. */
export const ENTRY_FORM_SOURCE = "<entry>";

/**
 * The author's own function that is given the program. `added` are the functions that lead to it and that the author
 * did not write, the outermost first. For `ENTRY[e; a] = value[e]`, the function is `value`, and `ENTRY` was added.
 */
export function authorsEntry({ alist, entry }: Pick<Interpreter, "alist" | "entry">): { entry: Name; added: Name[] } {
  const definition = alist.find(({ name }) => name === entry);
  const isAdded = definition && (definition.span === NOWHERE || definition.span.source.name === ENTRY_FORM_SOURCE);
  if (!isAdded) return { entry, added: [] };
  const callees = nodesOf(definition.value).flatMap((node) =>
    node.kind === "call" && node.fn.kind === "name" && usageOf(node).freeVariables.has("E") ? [node.fn.name] : [],
  );
  // In `(print (eval e env))`, both calls depend on `e`, and the innermost is the eval.
  const callee = callees.at(-1);
  if (callee === undefined) return { entry, added: [] };
  const inner = authorsEntry({ alist: alist.filter((each) => each !== definition), entry: callee });
  return { entry: inner.entry, added: [entry, ...inner.added] };
}

/** What a missing function is, if it is a feature of a larger Lisp: "rplacd is mutation, which pure LISP does not have". */
export const whyMissing = (name: Name): string[] =>
  unsupportedErrorFor(name.toLowerCase(), NOWHERE)?.diagnostics.map(({ message }) => message) ?? [];

/** Together, a name that is borrowed and one that is never reached usually mean a misspelling. */
export function warningsAbout(
  { name: file }: Source,
  { isExtension, borrowed, missing, unused: unreached, foreign }: OwnInterpreter,
): Diagnostic[] {
  // An eval that was written for another purpose comes with drivers and examples, which are no sign of a mistake.
  const isComplete =
    (foreign !== undefined || unreached.every(({ name }) => name === "EVALQUOTE")) && missing.length === 0;
  const unused = isComplete ? [] : unreached;
  if (foreign && isComplete && !borrowed.some((name) => CORE_FUNCTIONS.includes(name))) return [];
  const names = (some: readonly Name[]): string => allOf(some.map(spell));
  const facts = [
    ...(borrowed.length > 0 && !isExtension ? [`takes ${names(borrowed)} from int and the library`] : []),
    ...(missing.length > 0 ? [`calls ${names(missing)}, which nothing defines`] : []),
    ...(unused.length > 0 ? [`defines ${names(unused.map(({ name }) => name))}, which its eval never reaches`] : []),
  ];
  const slips = unused.flatMap(({ name }) =>
    didYouMean(name, [...borrowed, ...missing], spell).map((guess) => `for ${spell(name)}, ${guess}`),
  );
  const warning = diagnostic(
    "warning",
    unused[0]?.span ?? NOWHERE,
    `${file} ${facts.join("; it ")}`,
    ...slips,
    ...missing.flatMap(whyMissing),
  );
  return facts.length > 0 ? [{ ...warning, once: true }] : [];
}
