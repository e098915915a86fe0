// What an interpreter is given when a term is lifted: the term's code, in int's convention or in the interpreter's own.
import { cons, NIL, type SExpr } from "../../core/data/sexpr.js";
import { fail } from "../../core/text/diagnostic.js";
import type { Dialect } from "../syntax/dialect.js";
import type { Form, Name } from "../syntax/tree.js";
import type { Origins } from "../translate/code.js";
import type { Term } from "../translate/program.js";
import { usageOf } from "../translate/usage.js";
import { ESSENTIALS, type FileConvention } from "./convention.js";
import { type Encoded, encode } from "./encode.js";
import { codeOf, Inexpressible, isMarked, type Piece } from "./writer.js";

/** What an interpreter has besides its source, if it cannot be given every program as int is. */
export interface Foreign {
  readonly convention: FileConvention;
  /** The convention's `call`, as a tree. */
  readonly call: Form;
  /** The atoms that its source quotes. */
  readonly atoms: ReadonlySet<Name>;
  /** Set by the grader, which wants to see an eval of Gordon's language fail where it departs from that. */
  readonly isExamined?: boolean;
}

const takesAlist = ({ call }: Foreign): boolean => usageOf(call).freeVariables.has("A");

/** Whether a convention has int's call, alist and spellings. Its truth values may still be another dialect's. */
export function isInts(foreign: Foreign): boolean {
  const { environment, scope, passing, spelling } = foreign.convention;
  const hasIntsWords = [...ESSENTIALS, "label" as const].every((construct) => spelling[construct] === construct);
  return environment === "pairs" && scope === "dynamic" && passing === "quoted" && takesAlist(foreign) && hasIntsWords;
}

/** Whether a program of a dialect must be encoded, and cannot be handed over as it is to int. */
export function needsEncoding(foreign: Foreign, { lenient, funarg, extended }: Dialect): boolean {
  const { convention, atoms } = foreign;
  const hasDialect = (!funarg || atoms.has("FUNARG")) && (!extended || atoms.has("FUNCTIONP"));
  return !isInts(foreign) || convention.truth.false !== (lenient ? "()" : "f") || !hasDialect;
}

/** A term in an interpreter's own convention. Throws `Inexpressible`. */
export function encodeFor(foreign: Foreign, term: Term, origins?: Origins): Encoded {
  const { convention, atoms, isExamined } = foreign;
  const isHeldToGordon = convention.gordon && isExamined === true;
  const words = Object.values(convention.spelling).map((word) => word.toUpperCase());
  const reserved = new Set([...atoms, ...words, "T", NIL]);
  const { environment, scope, passing } = convention;
  return encode(term, convention, {
    isReserved: (name) => !isHeldToGordon && reserved.has(name),
    fillsEnvironment: takesAlist(foreign) && environment !== "other" && scope === "dynamic" && passing === "quoted",
    isHeldToGordon,
    origins,
  });
}

/** One entry of an environment, in its shape. `pair` makes a pair, so that the specialiser can make its own kind. */
export function entryIn<T>(foreign: Foreign | undefined, name: T, value: T, nil: T, pair: (car: T, cdr: T) => T): T {
  return pair(name, foreign?.convention.environment === "lists" ? pair(value, nil) : value);
}

/** The two arguments of the interpreter's entry point. */
export function argumentsFor(foreign: Foreign, term: Term, origins?: Origins): [form: SExpr, environment: SExpr] {
  const { form, entries } = encodeFor(foreign, term, origins);
  // The place of a piece is kept under a cell that holds it, as it is for int.
  const marked = (piece: Piece): SExpr => {
    if (isMarked(piece)) origins?.set(cons(piece.code, NIL), piece.node);
    return codeOf(piece);
  };
  const environment = entries.reduceRight<SExpr>(
    (rest, [name, value]) => cons(entryIn<SExpr>(foreign, name, marked(value), NIL, cons), rest),
    NIL,
  );
  return [marked(form), environment];
}

interface Named {
  readonly name?: string;
}

/**
 * Does some work that encodes a program for an interpreter, and turns a lack into a message. `source` is the interpreter
 * whose source the program is, if it is one.
 */
export function sayingLacks<T>({ name = "the interpreter" }: Named, source: Named | undefined, work: () => T): T {
  const above = source && (source.name ?? "the interpreter above it");
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Inexpressible)) throw error;
    const describing = `evalquote describe ${name} says what it has`;
    if (above === undefined) fail(error.span, `${name} cannot run this program: it lacks ${error.lacks}`, describing);
    fail(
      error.span,
      `${name} cannot run ${above === name ? "its own source" : above}: it lacks ${error.lacks}`,
      `to put another eval beneath it, use --under ${above} --under extended`,
    );
  }
}
