// Functions that recur on a computed value and not on a part of an argument, as quicksort recurs on lows[car[x]; cdr[x]].
// Structural induction does not reach such a call, so two other inductions are used.
//
// - That the function has a value is proved by induction on a bound b for the length of an argument: "if x is no longer
//   than b, quicksort[x] has a value". That needs lemmas such as "if x is no longer than b, so is lows[n; x]".
// - Any other claim about quicksort[x] gets the premise quicksort[x] = quicksort[x], which says that the call has a
//   value. LISP-induction on that call then follows the function's own recursion.

import {
  type Application,
  argsOf,
  type Claim,
  type Equality,
  type Expression,
  isCall,
  type Proof,
} from "../kernel/expressions.js";
import { callsIn, functionsIn, isDirected, saysHasValue, subexpressions, substitute, upTo } from "./claims.js";
import type { Tester } from "./tester.js";
import { type Lemma, NO_LONGER, type Theory } from "./theory.js";

/** The tests and the results of a body's conditionals, with each variable of a `let` replaced by its definition. */
function branchesOf(expression: Expression, env: readonly Expression[]): Expression[] {
  const written = (part: Expression): Expression => substitute(part, (variable) => env[variable] ?? variable);
  if (typeof expression !== "object") return [];
  const [first, second] = argsOf(expression) as [Expression, Expression];
  if (expression[0] === "let") return branchesOf(second, [...env, written(first)]);
  if (expression[0] === "if") return argsOf(expression).flatMap((branch) => branchesOf(branch, env));
  return [written(expression)];
}

const branchesOfFunction = (theory: Theory, fn: string): Expression[] =>
  branchesOf(theory.bodyOf(fn), upTo(theory.functions.get(fn)?.arity ?? 0));

/**
 * The recursive functions that compute the values on which `fn` recurs: lows and highs, for quicksort. A recursive call
 * does not count if it also has an argument such as cdr[x], since structural induction then reaches it.
 */
function feedersOf(theory: Theory, fn: string): string[] {
  if (!theory.isRecursive(fn)) return [];
  const recursiveIn = (args: readonly Expression[]): string[] => [...functionsIn(args)].filter(theory.isRecursive);
  const isPart = (arg: Expression): boolean =>
    typeof arg === "object" && arg[0] !== "cons" && recursiveIn([arg]).length === 0;
  const calls = branchesOfFunction(theory, fn)
    .flatMap(callsIn)
    .filter(([callee]) => callee === fn)
    .map(argsOf);
  return recursiveIn(calls.filter((args) => !args.some(isPart)).flat()).filter(
    (feeder) => !theory.areMutual(fn, feeder),
  );
}

const recursOnComputedValue = (theory: Theory, fn: string): boolean => feedersOf(theory, fn).length > 0;

/**
 * If such a function has one parameter, its recursive branches for the argument cons[x; y], where x and y are the
 * variables 0 and 1. For quicksort that is app[quicksort[lows[x; y]]; cons[x; quicksort[highs[x; y]]]].
 */
export function recursiveSteps(theory: Theory, fn: string): Expression[] {
  if (theory.functions.get(fn)?.arity !== 1 || !recursOnComputedValue(theory, fn)) return [];
  const opened = (part: Expression): Expression => {
    if (typeof part !== "object") return part === 0 ? ["cons", 0, 1] : part;
    if (part[0] === "car" && part[1] === 0) return 0;
    if (part[0] === "cdr" && part[1] === 0) return 1;
    return [part[0], ...argsOf(part).map(opened)];
  };
  const isPlain = (part: Expression): boolean => typeof part !== "object" || part[0] === "cons" || isCall(part);
  return branchesOfFunction(theory, fn)
    .map(opened)
    .filter((branch) => functionsIn([branch]).has(fn) && subexpressions(branch).every(isPlain));
}

/** A step with something else in place of each recursive call. `replace` is given the call's argument. */
export function withoutRecursion(
  fn: string,
  step: Expression,
  replace: (argument: Expression) => Expression,
): Expression {
  if (typeof step !== "object") return step;
  if (step[0] === fn) return replace(step[1] as Expression);
  return [step[0], ...argsOf(step).map((arg) => withoutRecursion(fn, arg, replace))];
}

/** The calls of such functions in a claim's conclusion. */
const computedRecursionsIn = (theory: Theory, { show }: Claim): Application[] =>
  show
    .flat()
    .flatMap(callsIn)
    .filter(([fn]) => recursOnComputedValue(theory, fn));

const isOnVariables = (call: Application): boolean => argsOf(call).every((arg) => typeof arg === "number");

/** Whether a claim has a call such as quicksort[app[x; y]], whose recursive calls are no instances of it. */
export const isOutOfReach = (theory: Theory, claim: Claim): boolean =>
  !computedRecursionsIn(theory, claim).every(isOnVariables);

/** The claim with a premise for LISP-induction, if it needs one. */
export function alongRecursion(theory: Theory, claim: Claim): Claim {
  const [call] = computedRecursionsIn(theory, claim);
  if (!call || isOutOfReach(theory, claim) || isDirected(claim)) return claim;
  return { ...claim, given: [[call, call], ...claim.given] };
}

const noLonger = (list: Expression, bound: Expression): Equality => [[NO_LONGER, list, bound], "T"];

/** A list is no longer than itself. */
const REFLEXIVE: Claim = { variables: 1, given: [], show: [noLonger(0, 0)] };
/** A bound may be lengthened. */
const WEAKENING: Claim = { variables: 3, given: [noLonger(0, 1)], show: [noLonger(0, ["cons", 2, 1])] };

/** The tested claims that a feeder of `fn` gives a result no longer than one of its arguments. */
function shorteningClaims(theory: Theory, tester: Tester, fn: string): Claim[] {
  return feedersOf(theory, fn).flatMap((callee) => {
    const args = upTo(theory.functions.get(callee)?.arity ?? 0);
    const result = args.length;
    const bound = result + 1;
    const call: Equality = [[callee, ...args], result];
    return args
      .filter((arg) => tester.passes({ variables: result + 1, given: [call], show: [noLonger(result, arg)] }))
      .map((arg) => ({ variables: bound + 1, given: [call, noLonger(arg, bound)], show: [noLonger(result, bound)] }));
  });
}

/** Proves a claim on the spot, with some further lemmas at hand. */
type ProveWith = (claim: Claim, lemmas: readonly Lemma[]) => Lemma | undefined;

/** If the claim says that such a function has a value, tries to prove it by induction on a bound. */
export function terminationProof(theory: Theory, tester: Tester, claim: Claim, prove: ProveWith): Proof | undefined {
  const [call] = claim.show[0] as Equality;
  if (!isCall(call) || !claim.show.every(saysHasValue) || !recursOnComputedValue(theory, call[0])) return undefined;
  const lemmas: Lemma[] = [];
  for (const each of [WEAKENING, ...shorteningClaims(theory, tester, call[0])]) {
    const lemma = prove(each, lemmas);
    if (lemma) lemmas.push(lemma);
  }
  const variables = upTo(claim.variables);
  const bound = claim.variables;
  for (const list of variables) {
    const bounded = prove({ ...claim, variables: bound + 1, given: [noLonger(list, bound), ...claim.given] }, lemmas);
    const reflexive = bounded && prove(REFLEXIVE, []);
    if (!bounded || !reflexive) continue;
    // The list serves as its own bound.
    return {
      steps: [
        ["use", reflexive.id, list],
        ["use", bounded.id, ...variables, list],
      ],
    };
  }
  return undefined;
}

/** If the claim says that a call has a value when an argument is within a bound, the variable that is the bound. */
export function boundOf({ given, show }: Claim): number | undefined {
  if (!show.every(saysHasValue)) return undefined;
  const [first] = given[0] ?? ["NIL"];
  return isCall(first) && first[0] === NO_LONGER ? (first[2] as number) : undefined;
}
