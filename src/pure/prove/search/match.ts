// Finds the instances of a lemma among the facts, where equal values may be written in many ways.

import { type Application, argsOf, type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import type { Fact, ValueId } from "../kernel/facts.js";
import type { Board } from "./board.js";
import { callsIn, sizeOf, subterms, variablesIn } from "./claims.js";

export interface Match {
  readonly values: readonly (ValueId | undefined)[];
  /** The greatest of those of the facts that it rests on. */
  readonly age: number;
  readonly depth: number;
}

export const NOTHING_YET: Match = { values: [], age: 0, depth: 0 };
const MOST_MATCHES = 60;

/** An index of the facts as they stand now. */
export class Matcher {
  private readonly byFunction = new Map<string, number[]>();

  constructor(private readonly board: Board) {
    for (const [number, { fn }] of board.calls()) {
      const known = this.byFunction.get(fn);
      if (known) known.push(number);
      else this.byFunction.set(fn, [number]);
    }
  }

  /** The ways in which a term has a value, or any value. */
  term(term: Expression, value: ValueId | undefined, match: Match): Match[] {
    const { facts } = this.board;
    if (isCall(term)) {
      const found: Match[] = [];
      for (const number of this.byFunction.get(term[0]) ?? []) {
        const fact = facts.all[number] as Fact;
        if (found.length > MOST_MATCHES || (value !== undefined && facts.root(fact.value) !== facts.root(value)))
          continue;
        const { age, depth } = this.board.noteOf(number);
        found.push(
          ...this.args(term, fact.args, {
            values: match.values,
            age: Math.max(age, match.age),
            depth: Math.max(depth, match.depth),
          }),
        );
      }
      return found;
    }
    if (value === undefined)
      return typeof term === "object"
        ? this.all(
            argsOf(term).map((arg) => [arg, undefined]),
            match,
          )
        : [match];
    const shape = facts.shapeOf(value);
    if (typeof term === "string") return shape === term ? [match] : [];
    if (typeof term === "object") return typeof shape === "object" ? this.args(term, shape, match) : [];
    const bound = match.values[term];
    if (bound !== undefined) return facts.root(bound) === facts.root(value) ? [match] : [];
    const values = [...match.values];
    values[term] = facts.root(value);
    return [{ ...match, values }];
  }

  args(pattern: Application, values: readonly ValueId[], match: Match): Match[] {
    return this.all(
      values.map((value, i) => [pattern[i + 1] as Expression, value]),
      match,
    );
  }

  private all(pairs: readonly (readonly [Expression, ValueId | undefined])[], match: Match): Match[] {
    let matches = [match];
    for (const [term, value] of pairs) matches = matches.flatMap((each) => this.term(term, value, each));
    return matches;
  }

  /** Finds the variables that are still missing in the premises. A premise that does not match may yet be shown. */
  completed(premises: readonly Equality[], match: Match, isNeeded = false): Match[] {
    const { facts, present } = this.board;
    let matches = [match];
    for (const [term, other] of premises) {
      matches = matches.slice(0, MOST_MATCHES).flatMap((each) => {
        const isBound = (side: Expression): boolean =>
          variablesOf(side).every((variable) => each.values[variable] !== undefined);
        if (!isNeeded && isBound(term) && isBound(other)) return [each];
        const found = this.term(term, typeof other === "string" ? facts.atom(other) : undefined, each).flatMap(
          (some) => {
            const isWhole = variablesOf(term).every((variable) => some.values[variable] !== undefined);
            const value = isWhole ? present.valueOf(term, some.values as ValueId[]) : undefined;
            return value === undefined ? [] : this.term(other, value, some);
          },
        );
        return found.length > 0 || isNeeded ? found : [each];
      });
    }
    return matches;
  }
}

const knownVariables = new WeakMap<Application, number[]>();

function variablesOf(term: Expression): number[] {
  if (typeof term !== "object") return variablesIn(term);
  if (!knownVariables.has(term)) knownVariables.set(term, variablesIn(term));
  return knownVariables.get(term) as number[];
}

export interface Trigger {
  readonly term: Expression;
  /** Whether what it brings in is larger than itself. */
  readonly grows: boolean;
}

/** The terms whose presence is a reason to use a lemma: its sides. For a hypothesis, any call in it is one. */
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
    ? [...sides.map(([side]) => side), ...claim.given.map(([term]) => term)].flatMap(subterms).filter(isCall)
    : [];
  return [
    ...sides.map(([term, other]) => ({ term, grows: sizeOf(other) > sizeOf(term) })),
    ...inner.filter((term) => !sides.some(([side]) => side === term)).map((term) => ({ term, grows: true })),
  ];
};
