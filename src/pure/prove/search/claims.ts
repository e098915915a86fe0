// Helpers for the kernel's expressions and claims: subexpressions, variables, substitution and a canonical form. A
// number is a variable, a string is an atom, and ["APPEND", 0, "NIL"] is the call append[x; NIL].

import { type Application, argsOf, type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** An expression and all its parts, outermost first. */
export function subexpressions(expression: Expression): Expression[] {
  const found: Expression[] = [];
  const visit = (part: Expression): void => {
    found.push(part);
    if (typeof part === "object") for (let i = 1; i < part.length; i++) visit(part[i] as Expression);
  };
  visit(expression);
  return found;
}

export const callsIn = (expression: Expression): Application[] => subexpressions(expression).filter(isCall);

/** The variables of some expressions, each once, in order of appearance. */
export const variablesInAll = (expressions: readonly Expression[]): number[] => [
  ...new Set(expressions.flatMap(subexpressions).filter((part) => typeof part === "number")),
];

const knownVariables = new WeakMap<Application, readonly number[]>();

/** The variables of one expression. They are cached, because matching asks about the same lemmas again and again. */
export function variablesIn(expression: Expression): readonly number[] {
  if (typeof expression !== "object") return typeof expression === "number" ? [expression] : [];
  if (!knownVariables.has(expression)) knownVariables.set(expression, variablesInAll([expression]));
  return knownVariables.get(expression) as readonly number[];
}

/** Both sides of each of a claim's equalities. */
export const sidesOf = ({ given, show }: Claim): Expression[] => [...show, ...given].flat();

export const functionsIn = (expressions: readonly Expression[]): Set<string> =>
  new Set(expressions.flatMap(callsIn).map(([fn]) => fn));

/** A string by which to compare or look up by structure. */
export const keyOf = (thing: Expression | Claim | readonly Equality[]): string => JSON.stringify(thing);

/** The size by which conjectures are ranked. An atom inside a cons, such as the S of a numeral, counts for nothing. */
export function sizeOf(expression: Expression): number {
  if (typeof expression !== "object") return 1;
  const args = argsOf(expression).filter((arg) => expression[0] !== "cons" || typeof arg !== "string");
  return args.reduce((sum: number, arg) => sum + sizeOf(arg), 1);
}

/** Replaces every variable, including those that a `let` binds. */
export function substitute(expression: Expression, replace: (variable: number) => Expression): Expression {
  if (typeof expression !== "object") return typeof expression === "number" ? replace(expression) : expression;
  return [expression[0], ...argsOf(expression).map((arg) => substitute(arg, replace))];
}

/** The claim with its variables numbered in order of appearance, so that the same one always has the same text. */
export function claimOf(given: readonly Equality[], show: readonly Equality[]): Claim {
  const order = variablesInAll([...show, ...given].flat());
  const renumbered = (equalities: readonly Equality[]): Equality[] =>
    equalities.map(
      (sides) => sides.map((side) => substitute(side, (variable) => order.indexOf(variable))) as unknown as Equality,
    );
  const distinct = new Map(renumbered(given).map((sides) => [keyOf([sides]), sides]));
  return {
    variables: order.length,
    given: [...distinct.keys()].sort().map((key) => distinct.get(key) as Equality),
    show: renumbered(show),
  };
}

/** Whether an equality has the form f[x] = f[x], which says only that the call has a value. */
export const saysHasValue = ([left, right]: Equality): boolean =>
  typeof right === "object" && keyOf(left) === keyOf(right);

/**
 * Whether a claim is directed: a premise such as f[x] = v assumes that a call has a value. Claims about partial
 * functions take this form, and may be proved by induction on the computation of that call.
 */
export const isDirected = ({ given }: Claim): boolean =>
  given.some((premise) => typeof premise[1] !== "string" && !saysHasValue(premise));

/**
 * Every expression that results from replacing one proper part by one of the alternatives that `change` offers for
 * it.
 */
export function edits(
  expression: Expression,
  change: (part: Expression, parent: Application, position: number) => Expression[],
): Expression[] {
  if (typeof expression !== "object") return [];
  return argsOf(expression).flatMap((arg, i) =>
    [...change(arg, expression, i), ...edits(arg, change)].map(
      (other) => expression.with(i + 1, other) as unknown as Expression,
    ),
  );
}

/** Whether the conclusion of `special`, either way round, is a substitution instance of the conclusion of `general`. */
export function isInstance(special: Claim, general: Claim): boolean {
  const sides = special.show.flat();
  const patterns = general.show.flat();
  return [sides, sides.toReversed()].some((expressions) => {
    const bound = new Map<number, string>();
    const matches = (pattern: Expression, expression: Expression | undefined): boolean => {
      if (expression === undefined) return false;
      if (typeof pattern === "string") return pattern === expression;
      if (typeof pattern === "object")
        return typeof expression === "object" && pattern.every((part, i) => matches(part, expression[i]));
      if (!bound.has(pattern)) bound.set(pattern, keyOf(expression));
      return bound.get(pattern) === keyOf(expression);
    };
    return patterns.every((pattern, i) => matches(pattern, expressions[i]));
  });
}

/**
 * The directed claim that if `less` has a value then `more` has the same value. Each call in `less` gets a premise
 * of its own, so that induction can be on its computation: f[g[x]] gives the premises g[x] = u and f[u] = v.
 */
export function directedClaim(
  variables: number,
  premises: readonly Equality[],
  less: Expression,
  more: Expression,
): Claim {
  const given: Equality[] = [];
  const named = (expression: Expression): Expression => {
    if (typeof expression !== "object") return expression;
    const inner: Expression = [expression[0], ...expression.slice(1).map(named)];
    if (callsIn(inner).length === 0) return inner;
    const result = variables + given.length;
    given.push([inner, result]);
    return result;
  };
  const value = named(less);
  return { variables: variables + given.length, given: [...given, ...premises], show: [[more, value]] };
}
