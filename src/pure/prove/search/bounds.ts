// Invents the notion of a bound on all the elements of a list, which a proof of sorted[quicksort[x]] needs though the
// program does not define it. If the observer (observers.ts) compares elements by upto, two predicates are defined:
// upto-all?[n; x] says that n is a lower bound of x, and all-upto?[x; n] that it is an upper bound.

import { type Application, argsOf, type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import { functionsIn, sidesOf, subexpressions, upTo } from "./claims.js";
import { type Domains, typedClaim } from "./domains.js";
import { recursiveSteps, withoutRecursion } from "./termination.js";
import type { Tester } from "./tester.js";
import type { Theory } from "./theory.js";

/** One side of a law, taken apart, with what is needed to make and test conjectures about it. */
export interface Observation {
  readonly theory: Theory;
  readonly domains: Domains;
  readonly tester: Tester;
  readonly observer: string;
  /** The function whose result is observed, such as quicksort, and the recursive functions that it may call. */
  readonly observed: string;
  readonly callees: readonly string[];
  /** The domains of the observed value, and of the observer's other argument if it has one. */
  readonly listDomains: readonly string[];
  readonly otherDomains: readonly string[];
  /** The observer applied to a value. Its other argument is the variable n. */
  seen(value: Expression): Expression;
}

/** The premises that say that a value is a bound, from one side, of an element and of a list. */
interface Bound {
  ofElement(bound: Expression, element: Expression): Equality;
  ofList(bound: Expression, list: Expression): Equality;
}

/** Defines the lower and the upper bound for an order. */
function boundsFor(theory: Theory, order: string): Bound[] {
  return [true, false].map((isLower) => {
    const name = isLower ? `${order}-all?` : `all-${order}?`;
    const call = (fn: string, bound: Expression, other: Expression): Expression =>
      isLower ? [fn, bound, other] : [fn, other, bound];
    const bound = isLower ? 0 : 1;
    const list = 1 - bound;
    const rest: Expression = [
      "if",
      call(order, bound, ["car", list]),
      call(name, bound, ["cdr", list]),
      theory.falsity,
    ];
    theory.define(name, 2, ["if", ["atom", list], "T", rest]);
    theory.bounds.add(name);
    return {
      ofElement: (value, element) => [call(order, value, element), "T"],
      ofList: (value, elements) => [call(name, value, elements), "T"],
    };
  });
}

/**
 * Whether a claim mentions a bound, and says that a test is true of a call's result, as in upto-all?[n; app[x; y]] = T.
 * Such a lemma is used by backward chaining. Forward chaining would append every two bounded lists in the case.
 */
export function chainsBackward(theory: Theory, claim: Claim): boolean {
  const [test, truth] = claim.show[0] as Equality;
  if (truth !== "T" || !isCall(test) || !argsOf(test).some(isCall)) return false;
  return [...functionsIn(sidesOf(claim))].some((fn) => theory.bounds.has(fn));
}

/** Conjectures that each callee keeps a bound of its arguments. For example, a bound of x is a bound of lows[m; x]. */
function keepingLaws({ theory, domains, tester, observed, callees, listDomains }: Observation, bound: Bound): Claim[] {
  // The observed function comes last, since its law needs the others.
  return [...callees.filter((fn) => fn !== observed), observed].flatMap((fn) => {
    const args = upTo(theory.functions.get(fn)?.arity ?? 0);
    const n = args.length;
    const typing = [...args.map((i) => domains.ofArgument(fn, i)), domains.ofElements(listDomains)];
    const isList = (i: number): boolean => String(typing[i]) === String(listDomains);
    const ofLists = args.filter(isList).map((i) => bound.ofList(n, i));
    const ofElements = args.filter((i) => !isList(i)).map((i) => bound.ofElement(n, i));
    // The result may be a list or an element, and the bound of the lists alone may be enough.
    const candidates = [bound.ofList, bound.ofElement].flatMap((of) => [
      typedClaim(typing, of(n, [fn, ...args]), ...ofLists),
      typedClaim(typing, of(n, [fn, ...args]), ...ofLists, ...ofElements),
    ]);
    return candidates.find((claim) => tester.passes(claim)) ?? [];
  });
}

/**
 * The conjectures for a step such as app[quicksort[lows[x; y]]; cons[x; quicksort[highs[x; y]]]], whose pivot is the
 * element that it conses. They say that the pivot bounds each part, that the bounds are kept, and that sorted parts
 * within their bounds make a sorted whole.
 */
export function boundLaws(observation: Observation): Claim[] {
  const { theory, domains, tester, observer, observed, listDomains, seen } = observation;
  const order = [...theory.reach(observer)].find(
    (fn) =>
      fn !== observer && theory.isRecursive(fn) && theory.isPredicate(fn) && theory.functions.get(fn)?.arity === 2,
  );
  if (!order || theory.functions.get(observer)?.arity !== 1) return [];
  const elements = domains.ofElements(listDomains);
  const typing = [elements, listDomains];
  return recursiveSteps(theory, observed).flatMap((step) => {
    // In `whole`, the pivot is variable 0, and the result for each part is a variable after it.
    const parts: Expression[] = [];
    const joined = withoutRecursion(observed, step, (part) => parts.push(part));
    const pair = subexpressions(joined).find((part) => typeof part === "object" && part[0] === "cons");
    if (!pair) return [];
    const pivot = (pair as Application)[1] as Expression;
    const withPivotNamed = (part: Expression): Expression => {
      if (part === pivot) return 0;
      return typeof part === "object" ? [part[0], ...argsOf(part).map(withPivotNamed)] : part;
    };
    const whole = withPivotNamed(joined);
    const laws: Claim[] = [];
    const premises: Equality[] = [];
    for (const [i, part] of parts.entries()) {
      const bounding = (bound: Bound): Claim => typedClaim(typing, bound.ofList(pivot, part));
      const bound = boundsFor(theory, order).find((each) => tester.passes(bounding(each)));
      if (!bound) return [];
      // A pivot such as least[x; y] also bounds whatever x does.
      const beyondFirst = typedClaim([...typing, elements], bound.ofElement(pivot, 2), bound.ofElement(0, 2));
      laws.push(beyondFirst, bounding(bound), ...keepingLaws(observation, bound));
      premises.push(bound.ofList(0, i + 1), [seen(i + 1), "T"]);
    }
    return [...laws, typedClaim([...typing, ...parts.map(() => listDomains)], [seen(whole), "T"], ...premises)];
  });
}
