// Conjectures that are read directly off a case: that one call has a value if another does, that the open case itself
// holds, and the missing lemma that is reported to the user.

import type { Claim, Equality, Expression } from "../kernel/expressions.js";
import type { ValueId } from "../kernel/facts.js";
import { claimOf, keyOf, variablesInAll } from "./claims.js";
import type { Generaliser } from "./generalise.js";
import type { SearchCase } from "./search-case.js";
import type { Tester } from "./tester.js";
import type { Theory } from "./theory.js";

/** A call deeper than this is too far from the claim to serve as a counterpart. */
const DEEPEST_COUNTERPART = 3;
/** The most waiting calls that become premises of a subgoal. */
const MOST_PREMISES = 8;
/** The variable for the result that two calls share. No value has this number, and `claimOf` renumbers it. */
const RESULT = -1;

/** The known cons structure of a value. Unknown parts, and the values in `cuts`, become variables. */
function structureOf(searchCase: SearchCase, value: ValueId, cuts: readonly ValueId[] = []): Expression {
  const root = searchCase.facts.root(value);
  const shape = searchCase.facts.shapeOf(value);
  if (cuts.includes(root) || shape === undefined || shape === true) return root;
  return typeof shape === "string"
    ? shape
    : ["cons", structureOf(searchCase, shape[0], cuts), structureOf(searchCase, shape[1], cuts)];
}

/** These values and all their known halves, at any depth. */
function partsOf(searchCase: SearchCase, values: readonly ValueId[]): ValueId[] {
  const parts = new Set(values.map((value) => searchCase.facts.root(value)));
  for (const part of parts) {
    const shape = searchCase.facts.shapeOf(part);
    for (const half of typeof shape === "object" ? shape : []) parts.add(searchCase.facts.root(half));
  }
  return [...parts];
}

/**
 * Tested claims of the form "if g[…] = v then fn[…] = v". Each g[…] is a counterpart: a call in the case that has a
 * value, and whose arguments are built from the same values as `args`.
 */
export function counterparts(
  searchCase: SearchCase,
  fn: string,
  args: readonly ValueId[],
  theory: Theory,
  tester: Tester,
): Claim[] {
  const { facts } = searchCase;
  const mine = partsOf(searchCase, args);
  return searchCase.calls().flatMap(([number, fact]) => {
    if (fact.fn === fn || !theory.isRecursive(fact.fn) || searchCase.noteOf(number).depth > DEEPEST_COUNTERPART)
      return [];
    const roots = [...args, ...fact.args].map((arg) => facts.root(arg));
    const theirs = partsOf(searchCase, fact.args);
    const cuts = mine.filter((part) => theirs.includes(part) && (roots.includes(part) || facts.isAtom(part) === false));
    const had = fact.args.map((arg) => structureOf(searchCase, arg, cuts));
    const wanted = args.map((arg) => structureOf(searchCase, arg, cuts));
    const given = variablesInAll(had);
    const needed = variablesInAll(wanted);
    if (!needed.every((variable) => given.includes(variable)) || needed.length < given.length - 1) return [];
    const claim = claimOf([[[fact.fn, ...had], RESULT]], [[[fn, ...wanted], RESULT]]);
    return tester.passes(claim) ? [claim] : [];
  });
}

/** The open case itself, as a claim. */
export function subgoalOf(generaliser: Generaliser): Claim {
  const { searchCase, waiting } = generaliser;
  const { kernelCase } = searchCase;
  const written = (expression: Expression): Expression => {
    const value = kernelCase.valueOf(expression);
    if (value !== undefined) return structureOf(searchCase, value);
    return typeof expression === "object" ? [expression[0], ...expression.slice(1).map(written)] : expression;
  };
  const show = kernelCase.claim.show.map(([left, right]): Equality => [written(left), written(right)]);
  const calls = waiting
    .slice(0, MOST_PREMISES)
    .map(
      ({ fn, args, value }): Equality => [
        [fn, ...args.map((arg) => structureOf(searchCase, arg))],
        structureOf(searchCase, value),
      ],
    );
  return claimOf([...calls, ...generaliser.domainPremises([...show, ...calls].flat())], show);
}

/** Untested claims to show the user why a case is open: the ways to write the first difference between its sides. */
export function missingLemmas(generaliser: Generaliser): Claim[] {
  const [[x, y] = []] = generaliser.differences();
  if (x === undefined || y === undefined) return [subgoalOf(generaliser)];
  const [lefts, rights] = [x, y].map((value) =>
    generaliser.renderingsOf(value).map((each) => generaliser.expressionOf(each)),
  ) as [Expression[], Expression[]];
  return lefts.flatMap((left) =>
    rights.map((right) => {
      const conditions = generaliser
        .conditionsOn(variablesInAll([left, right]), [])
        .filter(([expression]) => ![left, right].map(keyOf).includes(keyOf(expression)));
      return claimOf(
        [...conditions, ...generaliser.domainPremises([left, right, ...conditions.flat()])],
        [[left, right]],
      );
    }),
  );
}
