// Conjectures about the function through which a law looks at a result. In count[n; quicksort[x]] = count[n; x], this
// observer is count[n; _], and a proof needs to know what it sees in the result of each function that quicksort calls.
// A measure such as count[n; _] may add up over app. A test such as sorted[_] may be preserved by merge, or may need
// bounds on the elements of a list (bounds.ts).

import { type Application, argsOf, type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import { boundLaws, type Observation } from "./bounds.js";
import { type Domains, typedClaim } from "./domains.js";
import { numeralsOf } from "./operations.js";
import { recursiveSteps, withoutRecursion } from "./termination.js";
import type { Tester } from "./tester.js";
import { APPEND, type Theory } from "./theory.js";

const x = 0;
const y = 1;
const n = 2;

/** The tested conjectures about the observer in one side of a law. Each may help to prove those after it. */
export function observerLaws(theory: Theory, domains: Domains, tester: Tester, side: Expression): Claim[] {
  if (!isCall(side) || !theory.isRecursive(side[0])) return [];
  const [observer] = side;
  const args = argsOf(side);
  const position = args.findIndex(isCall);
  if (position < 0 || args.length > 2 || args.filter((arg) => typeof arg !== "number").length > 1) return [];
  const [observed] = args[position] as Application;
  const observation: Observation = {
    theory,
    domains,
    tester,
    observer,
    observed,
    callees: [...theory.reach(observed)].filter((fn) => theory.isRecursive(fn) && !theory.isPredicate(fn)),
    listDomains: domains.ofArgument(observer, position),
    otherDomains: domains.ofArgument(observer, 1 - position),
    seen: (value) => [observer, ...args.map((_, i) => (i === position ? value : n))],
  };
  const laws = theory.isPredicate(observer)
    ? [...preservationLaws(observation), ...boundLaws(observation)]
    : [...additionLaws(observation), ...insertionLaws(observation), ...stepLaws(observation)];
  return laws.filter((law) => tester.passes(law));
}

const calleesTaking = ({ theory, callees }: Observation, arity: number): string[] =>
  callees.filter((fn) => theory.functions.get(fn)?.arity === arity);

/** The callees that make one list of two, such as merge. */
const joinersOf = (observation: Observation): string[] =>
  calleesTaking(observation, 2).filter((fn) =>
    [x, y].every((i) => String(observation.domains.ofArgument(fn, i)) === String(observation.listDomains)),
  );

/** For example, sorted[merge[x; y]] when sorted[x] and sorted[y]. */
function preservationLaws(observation: Observation): Claim[] {
  const { theory, tester, observer, seen, listDomains } = observation;
  if (theory.functions.get(observer)?.arity !== 1) return [];
  return joinersOf(observation).map((fn) =>
    tester.trimmed(typedClaim([listDomains, listDomains], [seen([fn, x, y]), "T"], [seen(x), "T"], [seen(y), "T"])),
  );
}

/** For example, count[n; merge[x; y]] = add[count[n; x]; count[n; y]], after the laws of add that its proof needs. */
function additionLaws(observation: Observation): Claim[] {
  const { theory, domains, tester, observer, seen, listDomains, otherDomains } = observation;
  const typing = [listDomains, listDomains, otherDomains];
  return joinersOf(observation).flatMap((fn) => {
    const additive = (sum: string): Claim => typedClaim(typing, [seen([fn, x, y]), [sum, seen(x), seen(y)]]);
    // Appending two unary numbers adds them, so the search can add even if the program does not.
    const sum = [...calleesTaking(observation, 2), APPEND].find((each) => tester.passes(additive(each)));
    if (!sum) return [];
    const claim = additive(sum);
    const [measure] = claim.show[0] as Equality;
    const measures = tester.samplesOf(claim).map((sample) => tester.evaluator.run(measure, sample));
    const numbers = domains.strongest(tester.domainsOf(measures.filter((value) => value >= 0)));
    const successors = numeralsOf(theory, observer).map(
      ([, atom]): Equality => [
        [sum, x, ["cons", atom, y]],
        ["cons", atom, [sum, x, y]],
      ],
    );
    const aboutSum: Equality[] = [
      [[sum, x, "NIL"], x],
      ...successors,
      [
        [sum, x, y],
        [sum, y, x],
      ],
    ];
    return [...aboutSum.map((equation) => typedClaim([numbers, numbers], equation)), claim];
  });
}

/**
 * For example, count[n; insert[x; y]] = count[n; cons[x; y]]. If y is not a list, a callee may make a list of it:
 * count[n; labels[plant[x; y]]] = count[n; cons[x; labels[y]]].
 */
function insertionLaws(observation: Observation): Claim[] {
  const { domains, seen, otherDomains } = observation;
  return calleesTaking(observation, 2).flatMap((fn) =>
    [x, y].flatMap((whole) => {
      const typing = [domains.ofArgument(fn, x), domains.ofArgument(fn, y), otherDomains];
      const element = whole === x ? y : x;
      const law = (asList: (value: Expression) => Expression): Claim =>
        typedClaim(typing, [seen(asList([fn, x, y])), seen(["cons", element, asList(whole)])]);
      if (String(typing[whole]) === String(observation.listDomains)) return [law((value) => value)];
      return calleesTaking(observation, 1).map((view) => law((value) => [view, value]));
    }),
  );
}

/**
 * The observer sees no change after one step of the recursion. For quicksort:
 * count[n; app[lows[x; y]; cons[x; highs[x; y]]]] = count[n; cons[x; y]].
 */
function stepLaws({ theory, domains, observed, seen, listDomains, otherDomains }: Observation): Claim[] {
  return recursiveSteps(theory, observed).map((step) => {
    const once = withoutRecursion(observed, step, (argument) => argument);
    return typedClaim([domains.ofElements(listDomains), listDomains, otherDomains], [seen(once), seen(["cons", x, y])]);
  });
}
