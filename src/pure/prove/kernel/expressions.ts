// The kernel's language: closed first-order equations, claims about them, and proofs. It is all plain JSON.

/**
 * A number is a variable, and a string an atom. A list is a call of a function, whose name is in upper case, or one of
 * car, cdr, cons, atom, eq, `[if, p, yes, no]`, `[bottom]`, and `[let, e, body]`, which binds the next variable.
 */
export type Expression = number | string | Application;
export type Application = readonly [op: string, ...args: Expression[]];

/** The built-in operators, each with its number of arguments. */
export const BUILT_IN: Readonly<Record<string, number>> = {
  car: 1,
  cdr: 1,
  cons: 2,
  atom: 1,
  eq: 2,
  if: 3,
  let: 2,
  bottom: 0,
};

/** Whether an expression calls a defined function, as opposed to a built-in operator. */
export const isCall = (expression: Expression): expression is Application =>
  typeof expression === "object" && !Object.hasOwn(BUILT_IN, expression[0]);

export const argsOf = (expression: Application): Expression[] => expression.slice(1);

/** A function's definition. Its parameters are the variables 0 to `arity - 1`. */
export interface Equation {
  readonly arity: number;
  readonly body: Expression;
}

/** A whole program: its functions by name, and the dialect in which the built-in operators are read. */
export interface Equations {
  readonly lenient: boolean;
  readonly functions: ReadonlyMap<string, Equation>;
}

/** Both expressions have a value, and it is the same. */
export type Equality = readonly [Expression, Expression];

/** For all values of the variables: if the premises (`given`) hold, then so do the conclusions (`show`). */
export interface Claim {
  readonly variables: number;
  readonly given: readonly Equality[];
  readonly show: readonly Equality[];
}

/** One use of a rule of case.ts. A step refers to a value by an expression that is already known to have that value. */
export type ProofStep =
  readonly ["unfold" | "compute", Application] | readonly ["use", lemma: number, ...values: Expression[]];

/** Whether a value is an atom, or whether two are the same. */
export type CaseSplit<Value> = readonly [Value] | readonly [Value, Value];

/** Steps to take in order. If they do not close the case, a case split follows, with a proof for each answer. */
export interface Proof {
  readonly steps: readonly ProofStep[];
  readonly cases?: { readonly of: CaseSplit<Expression>; readonly yes: Proof; readonly no: Proof };
}

/** A claim with its proof, which is yet to be checked. */
export interface Proved {
  readonly claim: Claim;
  readonly proof: Proof;
}
