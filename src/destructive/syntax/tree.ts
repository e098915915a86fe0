// The external language (Mason 1986, 2.2.1). Names are kept in upper case, and written in lower case.
import { atomNamed } from "../../core/text/cursor.js";
import { NOWHERE, type Span } from "../../core/text/source.js";
import type { Value } from "../data/memory.js";
import type { Operation } from "../engines/operations.js";

export type Name = string;

/**
 * A name as it is written, which reads back as that name. A letter that would come back as another stays in upper case:
 * ϴ and Θ both have the lower case θ, and that is read as Θ.
 */
export function spell(name: Name): string {
  const lower = name.toLowerCase();
  if (atomNamed(lower) === name) return lower;
  const comesBack = (letter: string): boolean => letter.toLowerCase().toUpperCase().normalize("NFC") === letter;
  return Array.from(name, (letter) => (comesBack(letter) ? letter.toLowerCase() : letter)).join("");
}

let freshNames = 0;

/** A name that is in use nowhere. No name that is read has a #, and no number is given twice. */
export const freshName = (base: Name): Name => `${base}#${++freshNames}`;

type Node<Kind, Parts> = Readonly<{ kind: Kind; span: Span } & Parts>;

/** An atom; or a cell, in a computation that is under way (2.2.3). */
export type Constant = Node<"constant", { value: Value }>;
/** `'datum`, which builds fresh cells each time. */
export type Quotation = Node<"quote", { datum: Value }>;
export type Variable = Node<"variable", { name: Name }>;
/** `let{names[0] <- args[0], …} body` */
export type Let = Node<"let", { names: readonly Variable[]; args: readonly Expr[]; body: Expr }>;
/** As it is read, anything of the shape `name(…)` is a call. resolve.ts tells the three kinds below from it. */
export type Call = Node<"call", { name: Name; args: readonly Expr[] }>;
export type If = Node<"if", { args: readonly [test: Expr, yes: Expr, no: Expr] }>;
export type Seq = Node<"seq", { args: readonly Expr[] }>;
export type Operate = Node<"operation", { name: Operation; args: readonly Expr[] }>;

export type Expr = Constant | Quotation | Variable | Let | Call | If | Seq | Operate;

export type Definition = Node<"definition", { name: Name; params: readonly Variable[]; body: Expr }>;
export type Definitions = ReadonlyMap<Name, Definition>;

/** An expression to evaluate. What its author expects is the text of a value, or `undefined`. */
export type Query = Node<"query", { expr: Expr; expected?: string | undefined }>;

export const RELATIONS = { equal: "≡", isomorphic: "≅", strong: "≃" } as const;
export type Relation = keyof typeof RELATIONS;

/** Two expressions to compare, in the memories where `assumption` is true. */
export interface Comparison {
  readonly left: Expr;
  readonly right: Expr;
  readonly assumption?: Expr | undefined;
}

/** `left ≃ right when assumption`, or its denial. */
export type Law = Node<"law", Comparison & { relation: Relation; holds: boolean; by?: Measure | undefined }>;

/** A definition, or an expression procedure, whose `head` is any expression (7.1). */
export interface Equation {
  readonly head: Expr;
  readonly body: Expr;
  readonly when?: Expr | undefined;
}

export const RULES = ["compose", "apply", "abstract", "simplify", "drop"] as const;

/** `subjects` name the equations that it uses or drops, and `results` are those that it adds or restates. */
export type Step = Node<
  "step",
  { rule: (typeof RULES)[number]; subjects: readonly Expr[]; results: readonly Equation[] }
>;

export type Derivation = Node<"derivation", { name: Name; steps: readonly Step[] }>;

export type Item = Definition | Query | Law | Derivation;

/** A closed expression, with the functions that it may call. */
export interface ClosedExpr {
  readonly expr: Expr;
  readonly definitions: Definitions;
}

export const constant = (value: Value, span = NOWHERE): Constant => ({ kind: "constant", value, span });

export const variable = (name: Name, span = NOWHERE): Variable => ({ kind: "variable", name, span });

export const call = (name: Name, args: readonly Expr[], span = NOWHERE): Call => ({ kind: "call", name, args, span });

/** An expression and all those inside it. */
export function* partsOf(expr: Expr): Generator<Expr> {
  const pending = [expr];
  for (let next = pending.pop(); next; next = pending.pop()) {
    yield next;
    if (next.kind === "let") pending.push(next.body);
    if ("args" in next) for (const arg of next.args.toReversed()) pending.push(arg);
  }
}

/** The same kind of expression, with other arguments. There must be as many as before. */
export const withArgs = <E extends Expr & { readonly args: unknown }>(expr: E, args: readonly Expr[]): E => ({
  ...expr,
  args,
});

/** Puts expressions for variables. A let's own names are changed where they would capture. */
export function substituted(e: Expr, values: ReadonlyMap<Name, Expr>): Expr {
  if (e.kind === "variable") return values.get(e.name) ?? e;
  if (!("args" in e)) return e;
  const args = e.args.map((arg) => substituted(arg, values));
  if (e.kind !== "let") return withArgs(e, args);
  const coming = [...values.values()].flatMap((value) => [...partsOf(value)]);
  const wouldCapture = (name: Name): boolean => coming.some((part) => part.kind === "variable" && part.name === name);
  const names = e.names.map((each) => (wouldCapture(each.name) ? { ...each, name: freshName(each.name) } : each));
  return {
    ...e,
    names,
    args,
    body: substituted(e.body, new Map([...values, ...e.names.map(({ name }, i) => [name, names[i] as Expr] as const)])),
  };
}

/** What an induction is on. */
export type Measure = "spine" | "cells" | "unmarked" | "steps";
