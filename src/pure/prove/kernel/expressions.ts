// The kernel's language: closed first-order equations, claims about them, and proofs. It is all plain JSON.

/**
 * A number is a variable, and a string an atom. A list is a call of a function, whose name is in upper case, or one of
 * car, cdr, cons, atom, eq, `[if, p, yes, no]`, `[bottom]`, and `[let, e, body]`, which binds the next variable.
 */
export type Expression = number | string | Application;
export type Application = readonly [op: string, ...args: Expression[]];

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

export const isCall = (term: Expression): term is Application =>
  typeof term === "object" && !Object.hasOwn(BUILT_IN, term[0]);

export const argsOf = (term: Application): Expression[] => term.slice(1);

export interface Equation {
  readonly arity: number;
  readonly body: Expression;
}

export interface Equations {
  readonly lenient: boolean;
  readonly functions: ReadonlyMap<string, Equation>;
}

/** Both terms have a value, and it is the same. */
export type Equality = readonly [Expression, Expression];

/** For all values of the variables: if all that is given is so, then so is all that is to be shown. */
export interface Claim {
  readonly variables: number;
  readonly given: readonly Equality[];
  readonly show: readonly Equality[];
}

/** A step names a value by a term that is already known to have it. */
export type ProofStep =
  readonly ["unfold" | "compute", Application] | readonly ["use", lemma: number, ...values: Expression[]];

/** Whether a value is an atom, or whether two are the same. */
export type CaseSplit<Value> = readonly [Value] | readonly [Value, Value];

export interface Proof {
  readonly steps: readonly ProofStep[];
  readonly cases?: { readonly of: CaseSplit<Expression>; readonly yes: Proof; readonly no: Proof };
}

export interface Proved {
  readonly claim: Claim;
  readonly proof: Proof;
}
