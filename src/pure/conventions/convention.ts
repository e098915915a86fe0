// A convention is plain data that says which Lisp an evaluator reads, and how to call it. An evaluator is anything that
// is given a form and may give a value. probing.ts finds an evaluator's convention, and encode.ts writes programs in it.
// docs/conventions.md has examples.
import type { SExpr } from "../../core/data/sexpr.js";

/** For each construct that a Lisp may have, its known spellings. int's own spelling, or else the commonest, is first. */
export const SPELLINGS = {
  quote: ["quote"],
  lambda: ["lambda", "fn", "fn*", "λ"],
  car: ["car", "first", "head"],
  cdr: ["cdr", "rest", "tail"],
  cons: ["cons"],
  cond: ["cond"],
  if: ["if"],
  eq: ["eq", "eq?", "eqv?", "is", "=", "==", "equal?", "equal"],
  atom: ["atom", "atom?"],
  pair: ["pair?", "consp", "cons?", "pair"],
  list: ["list?", "listp"],
  symbol: ["symbol?", "symbolp"],
  null: ["null?", "null", "nil?", "empty?", "no"],
  funcall: ["funcall"],
  label: ["label"],
  letrec: ["letrec"],
  labels: ["labels"],
  define: ["define", "def", "def!"],
  defun: ["defun", "de"],
  plus: ["plus", "+"],
  difference: ["difference", "-"],
  times: ["times", "*"],
  quotient: ["quotient", "truncate"],
  remainder: ["remainder", "rem", "%"],
  lessp: ["lessp", "<"],
  numberp: ["numberp", "number?"],
  stringp: ["stringp", "string?"],
  functionp: ["functionp", "procedure?"],
} as const;
export type Construct = keyof typeof SPELLINGS;

/** What pure LISP cannot do without. A Lisp has `cond` if it has `if`, and `atom` if it can tell pairs from atoms. */
export const ESSENTIALS = ["quote", "lambda", "car", "cdr", "cons", "cond", "eq", "atom"] as const;
export type Essential = (typeof ESSENTIALS)[number];

/** Small programs on which Lisps differ, and on which none of them is wrong. */
export const TRAITS = [
  "emptyListAsTest",
  "emptyListIsAtom",
  "missingArgument",
  "surplusArgument",
  "carOfAtom",
  "carOfEmptyList",
  "eqOfPairs",
  "noTrueClause",
] as const;
export type Trait = (typeof TRAITS)[number];

export const SCOPES = ["dynamic", "lexical", "unknown"] as const;
/** How a function is written as an argument: `(lambda …)`, `'(lambda …)` or `(function (lambda …))`. */
export const PASSINGS = ["plain", "quoted", "function", "unknown"] as const;
/** An environment's entries are `(x . value)`, or `(x value)`, or it has some other shape. */
export const ENVIRONMENTS = ["pairs", "lists", "other"] as const;
export type EnvironmentShape = (typeof ENVIRONMENTS)[number];

export interface Convention {
  readonly scope: (typeof SCOPES)[number];
  readonly dottedPairs: boolean;
  /** In lower case. `true` is a form that is true as a test, and `else` is a test for a last clause. */
  readonly spelling: Readonly<Partial<Record<Construct | "true" | "else", string>>>;
  readonly lacks: readonly Essential[];
  /** What its predicates give, in lower case, or `unknown`. */
  readonly truth: { readonly true: string; readonly false: string };
  readonly passing: (typeof PASSINGS)[number];
  /** Whether a function has just one parameter, so that a function of several must be curried. */
  readonly curried: boolean;
  /** For each trait: `error`, `unknown`, `true` or `false` for a test, `ignored` for a surplus argument, or a value. */
  readonly traits: Readonly<Record<Trait, string>>;
}

/** The convention of an eval in a file. */
export interface FileConvention extends Convention {
  readonly environment: EnvironmentShape;
  /** The M-expression that calls it. `e` stands for the coded form and `a`, if it is there, for the environment. */
  readonly call: string;
  /** The form that the user gave as the entry point, if `call` is a call of that. */
  readonly entryForm?: string | undefined;
  /** Whether it builds in COND, ATOM and EQ under those names, and so is held to Gordon's semantics. */
  readonly gordon: boolean;
}

/** What an evaluator is sent: a form, after any top-level definitions that the form needs. */
export interface SentProgram {
  readonly definitions?: readonly SExpr[];
  readonly form: SExpr;
  /** Only for an eval in a file. By default it is empty. */
  readonly environment?: SExpr;
}

/** What an evaluator answered: a value, or in a few words why it gave none. */
export type Reply = { readonly value: SExpr } | { readonly failure: string };

export function lacksOf(spelling: Convention["spelling"]): Essential[] {
  const has = (essential: Essential): boolean => {
    if (essential === "cond") return Boolean(spelling.cond ?? spelling.if);
    if (essential === "atom") return Boolean(spelling.atom ?? spelling.pair ?? spelling.list ?? spelling.symbol);
    return spelling[essential] !== undefined;
  };
  return ESSENTIALS.filter((essential) => !has(essential));
}

/** An essential in words, for a sentence that says "it lacks …". */
export const ESSENTIAL_IN_WORDS: Readonly<Record<Essential, string>> = {
  quote: "quotation",
  lambda: "functions",
  car: "car",
  cdr: "cdr",
  cons: "cons",
  cond: "a conditional",
  eq: "a test for equality",
  atom: "a test for an atom",
};
