// An interpreter that a user wrote: which definition is its eval, and what it takes from elsewhere.
import { atomsOf } from "../../core/data/sexpr.js";
import { declaredEntry, refuseEntry } from "../../core/entry.js";
import type { Request } from "../../core/request.js";
import { atomNamed } from "../../core/text/cursor.js";
import { type Diagnostic, diagnostic, fail } from "../../core/text/diagnostic.js";
import { didYouMean } from "../../core/text/misspelling.js";
import { NOWHERE, type Source } from "../../core/text/source.js";
import { allOf } from "../../core/text/words.js";
import type { Dialect } from "../syntax/dialect.js";
import { spell } from "../syntax/print-m.js";
import { type Binding, binding, type Name, named } from "../syntax/tree.js";
import { unsupportedErrorFor } from "./extended/unsupported.js";
import { type Interpreter, readDefinitions } from "./interpreter.js";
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

const takesTwo = ({ value }: Binding): boolean =>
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

/** `entry` and `dialect` override what the text says. Without `borrow`, what the file does not define stays unbound. */
export function readInterpreter(
  source: Source,
  defaultDialect: Dialect,
  { entry: given, borrow = true, dialect: forced }: Pick<Request, "entry" | "borrow"> & { readonly dialect?: Dialect },
): OwnInterpreter {
  // A bundled interpreter that the user has chosen is theirs, as far as messages go.
  const { alist, own, dialect, isExtension } = readDefinitions({ ...source, isBundled: false }, defaultDialect, forced);
  const defined = (name: Name | undefined): Binding | undefined => alist.find((entry) => entry.name === name);
  const entry = given === undefined ? (defined(declaredEntry(source))?.name ?? "EVAL") : atomNamed(given);
  const definition = defined(entry);
  if (!definition) {
    const advice = "an interpreter defines eval[e; a]; to replace only some of int, add the comment # extends: int";
    refuseEntry(source, spell(entry), likelyEntry(own)?.toLowerCase(), advice);
  }
  if (!takesTwo(definition))
    fail(definition.span, `an interpreter's eval takes a form and an alist: ${spell(entry)}[e; a]`);

  // What is borrowed calls back to eval, which must be the user's.
  const alias = defined("EVAL") ? undefined : binding("EVAL", named(entry));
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
      .filter((each) => linked.reached.has(each.name) && each !== alias && !own.includes(each))
      .map(({ name }) => name),
    missing: [...namesIn(linked.usages, "freeFunctions")].filter((name) => !bound.has(name)),
    unused: own.filter(({ name }) => !linked.reached.has(name)),
  };
}

/** What a missing function is, if it is a feature of a larger Lisp: "rplacd is mutation, which pure LISP does not have". */
export const whyMissing = (name: Name): string[] =>
  unsupportedErrorFor(name.toLowerCase(), NOWHERE)?.diagnostics.map(({ message }) => message) ?? [];

/** Together, a name that is borrowed and one that is never reached usually mean a misspelling. */
export function warningsAbout(
  { name: file }: Source,
  { isExtension, borrowed, missing, unused }: OwnInterpreter,
): Diagnostic[] {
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
