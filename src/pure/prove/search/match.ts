// E-matching: finds the instances of a lemma among the facts of a case, modulo the equalities known there. If y = g[a]
// is known, the pattern f[g[x]] matches the call f[y], with a for x.

import { type Application, argsOf, type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import type { Fact, ValueId } from "../kernel/facts.js";
import { callsIn, sizeOf, subexpressions, variablesIn } from "./claims.js";
import type { SearchCase } from "./search-case.js";

export interface LemmaMatch {
  /** The value of each of the lemma's variables, where it is bound so far. */
  readonly values: readonly (ValueId | undefined)[];
  /** The greatest age, and the greatest depth, among the matched facts. */
  readonly age: number;
  readonly depth: number;
}

export const EMPTY_MATCH: LemmaMatch = { values: [], age: 0, depth: 0 };
/** Matching stops collecting at about this many matches for one pattern. */
const MOST_MATCHES = 60;

/** An index of the facts as they stand now. */
export class Matcher {
  private readonly byFunction = new Map<string, number[]>();

  /** `tick` throws when the time is up. */
  constructor(
    private readonly searchCase: SearchCase,
    private readonly tick: () => void,
  ) {
    for (const [number, { fn }] of searchCase.calls()) {
      const known = this.byFunction.get(fn);
      if (known) known.push(number);
      else this.byFunction.set(fn, [number]);
    }
  }

  /** The ways to extend a match so that the pattern has this value, or any value if none is given. */
  matches(expression: Expression, value: ValueId | undefined, match: LemmaMatch): LemmaMatch[] {
    const { facts } = this.searchCase;
    this.tick();
    if (isCall(expression)) {
      const found: LemmaMatch[] = [];
      for (const number of this.byFunction.get(expression[0]) ?? []) {
        const fact = facts.all[number] as Fact;
        if (found.length > MOST_MATCHES || (value !== undefined && facts.root(fact.value) !== facts.root(value)))
          continue;
        const { age, depth } = this.searchCase.noteOf(number);
        found.push(
          ...this.args(expression, fact.args, {
            values: match.values,
            age: Math.max(age, match.age),
            depth: Math.max(depth, match.depth),
          }),
        );
      }
      return found;
    }
    if (value === undefined)
      return typeof expression === "object"
        ? this.all(
            argsOf(expression).map((arg) => [arg, undefined]),
            match,
          )
        : [match];
    const shape = facts.shapeOf(value);
    if (typeof expression === "string") return shape === expression ? [match] : [];
    if (typeof expression === "object") return typeof shape === "object" ? this.args(expression, shape, match) : [];
    const bound = match.values[expression];
    if (bound !== undefined) return facts.root(bound) === facts.root(value) ? [match] : [];
    const values = [...match.values];
    values[expression] = facts.root(value);
    return [{ ...match, values }];
  }

  /** The ways to extend a match so that the pattern's arguments have these values. */
  args(pattern: Application, values: readonly ValueId[], match: LemmaMatch): LemmaMatch[] {
    return this.all(
      values.map((value, i) => [pattern[i + 1] as Expression, value]),
      match,
    );
  }

  private all(pairs: readonly (readonly [Expression, ValueId | undefined])[], match: LemmaMatch): LemmaMatch[] {
    let matches = [match];
    for (const [expression, value] of pairs) matches = matches.flatMap((each) => this.matches(expression, value, each));
    return matches;
  }

  /**
   * Binds the remaining variables by matching the premises. Unless `mustMatch` is set, a match survives a premise
   * that is not among the facts, since that premise may be shown later.
   */
  completed(premises: readonly Equality[], match: LemmaMatch, mustMatch = false): LemmaMatch[] {
    const { facts, kernelCase } = this.searchCase;
    let matches = [match];
    for (const [expression, other] of premises) {
      matches = matches.slice(0, MOST_MATCHES).flatMap((each) => {
        const isBound = (side: Expression): boolean =>
          variablesIn(side).every((variable) => each.values[variable] !== undefined);
        if (!mustMatch && isBound(expression) && isBound(other)) return [each];
        const found = this.matches(expression, typeof other === "string" ? facts.atom(other) : undefined, each).flatMap(
          (some) => {
            const isWhole = variablesIn(expression).every((variable) => some.values[variable] !== undefined);
            const value = isWhole ? kernelCase.valueOf(expression, some.values as ValueId[]) : undefined;
            return value === undefined ? [] : this.matches(other, value, some);
          },
        );
        return found.length > 0 || mustMatch ? found : [each];
      });
    }
    return matches;
  }
}

export interface Trigger {
  readonly expression: Expression;
  /** Whether using the lemma from this trigger may bring in a larger expression. */
  readonly grows: boolean;
}

/**
 * The patterns whose presence is a reason to use a lemma: its sides, and for an induction hypothesis any call in
 * it.
 */
export const triggersOf = (claim: Claim, isHypothesis: boolean): Trigger[] => {
  const sides = claim.show
    .flatMap(
      ([l, r]) =>
        [
          [l, r],
          [r, l],
        ] as const,
    )
    .filter(([side]) => callsIn(side).length > 0);
  const inner = isHypothesis
    ? [...sides.map(([side]) => side), ...claim.given.map(([expression]) => expression)]
        .flatMap(subexpressions)
        .filter(isCall)
    : [];
  return [
    ...sides.map(([expression, other]) => ({ expression, grows: sizeOf(other) > sizeOf(expression) })),
    ...inner
      .filter((expression) => !sides.some(([side]) => side === expression))
      .map((expression) => ({ expression, grows: true })),
  ];
};
