// Lemma discovery by theory exploration, in the manner of QuickSpec. A pattern is a left side, made by generalising a
// call in a goal or in an open case. Small expressions are enumerated bottom-up and grouped by their values on samples,
// and an expression in the pattern's group is a candidate right side. For example, the pattern revonto[x; y], a reverse
// with an accumulator, finds append[rev[x]; y].

import { memoised } from "../../../core/lazy.js";
import type { Application } from "../kernel/expressions.js";
import { type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import {
  callsIn,
  claimOf,
  directedClaim,
  edits,
  functionsIn,
  keyOf,
  sizeOf,
  subexpressions,
  substitute,
  upTo,
  variablesIn,
} from "./claims.js";
import { type Domains, premisesOf, type Typing } from "./domains.js";
import type { Generaliser, Rendering } from "./generalise.js";
import type { Datum } from "./test-evaluator.js";
import { domainIn, type Tester } from "./tester.js";
import { ATOM, type Theory } from "./theory.js";

/** A left side, and the domains of its variables, which are numbered from 0. */
export interface Pattern {
  readonly expression: Expression;
  readonly typing: Typing;
}

/** An enumerated expression, with its value on each sample and the domains that contain all those values. */
interface Enumerated {
  readonly expression: Expression;
  readonly values: readonly Datum[];
  readonly domains: readonly string[];
}

const LIMITS = {
  /** For one enumeration: the samples, the largest expression, how many are evaluated, and the fuel for each run. */
  samples: 10,
  size: 8,
  tries: 6000,
  fuel: 400,
  /** A pattern with more variables is not explored. */
  variables: 4,
  /** How many waiting calls of an open case give patterns. */
  calls: 12,
  /** How many patterns come from a side of a goal, and from the calls inside that side. */
  patternsOfSide: 14,
  patternsOfInnerCalls: 6,
  /** How much larger than the pattern a right side may be. */
  growth: 3,
  /** How many conjectures one pattern gives. */
  conjectures: 2,
  /** How many expressions with the same values are remembered. */
  equivalents: 8,
};
/** The share of the samples, smallest first, from which an enumeration chooses. */
const SHARE_OF_SMALL_SAMPLES = 0.7;

function patternOf(expression: Expression, domainsOf: (variable: number) => readonly string[]): Pattern {
  // Variables are numbered in the order of their domains, so that more patterns can share one enumeration.
  const order = variablesIn(expression).toSorted((a, b) => String(domainsOf(a)).localeCompare(String(domainsOf(b))));
  return { expression: substitute(expression, (variable) => order.indexOf(variable)), typing: order.map(domainsOf) };
}

export class Explorer {
  constructor(
    private readonly theory: Theory,
    private readonly domains: Domains,
    private readonly tester: Tester,
    private readonly functions: readonly string[],
    private readonly tick: () => void,
  ) {}

  /**
   * Patterns from an open case: each waiting call on fresh variables, and with one argument written out one level
   * deep.
   */
  patternsFromCase(generaliser: Generaliser): Pattern[] {
    const { searchCase, waiting } = generaliser;
    return waiting.slice(0, LIMITS.calls).flatMap(({ fn, args }) => {
      const typing: (readonly string[])[] = [];
      const fresh = (value: number, owner: string, position: number): Expression => {
        const own = typeof searchCase.facts.shapeOf(value) === "string" ? [] : generaliser.knownDomainsOf(value);
        const keepsOwn = (own.length > 0 && String(own) !== ATOM) || owner === "cons";
        typing.push(keepsOwn ? own : this.domains.ofArgument(owner, position));
        return typing.length - 1;
      };
      const opened = ({ fn: inner, parts, ...rest }: Rendering): Expression => {
        const whole = generaliser.expressionOf({ ...rest, parts });
        if (inner === undefined) return whole;
        return [
          inner,
          ...parts.map((part, i) =>
            inner === "cons" && typeof generaliser.expressionOf(part) === "string"
              ? generaliser.expressionOf(part)
              : fresh(part.value, inner, i),
          ),
        ];
      };
      const plain = args.map((arg, i) => fresh(arg, fn, i));
      const nested = args.flatMap((arg, i) =>
        generaliser
          .renderingsOf(searchCase.facts.root(arg))
          .filter((each) => typeof generaliser.expressionOf(each) !== "number")
          .map((each) => plain.with(i, opened(each))),
      );
      const constants = args
        .map((arg) => searchCase.facts.shapeOf(arg))
        .map((shape) => (typeof shape === "string" ? shape : undefined));
      const kept = nested.map((some) => some.map((expression, i) => constants[i] ?? expression));
      return [plain, ...nested, ...kept].map((some) => patternOf([fn, ...some], (variable) => typing[variable] ?? []));
    });
  }

  /**
   * Patterns that generalise a goal's sides. A constant becomes a new variable y, or one occurrence of a repeated
   * variable x becomes y or f[x; y].
   */
  patternsFromGoal({ variables, given, show }: Claim): Pattern[] {
    const memberships = given.map((premise) => domainIn(premise, this.domains.names));
    const typing = upTo(variables).map((v) => memberships.flatMap((each) => (each?.[1] === v ? [each[0]] : [])));
    return show.flat().flatMap((side) => {
      const isRepeated = (part: Expression): boolean =>
        subexpressions(side).filter((other) => other === part).length > 1;
      const joiners = this.functions.filter(
        (fn) => this.theory.functions.get(fn)?.arity === 2 && !this.theory.isPredicate(fn),
      );
      const widen = (expression: Expression): Expression[] =>
        edits(expression, (part, [fn], position) => {
          if (fn === "cons" || (typeof part === "number" ? !isRepeated(part) : variablesIn(part).length > 0)) return [];
          const other = typing.length;
          typing.push(typeof part === "number" ? (typing[part] ?? []) : this.domains.ofArgument(fn, position));
          const fits = (joiner: string): boolean =>
            String(this.domains.ofArgument(joiner, 0)) === String(typing[other]);
          return typeof part === "number"
            ? [other, ...joiners.filter(fits).map((joiner): Expression => [joiner, part, other])]
            : [other];
        });
      const once = widen(side).slice(0, LIMITS.patternsOfSide);
      return [...once, ...callsIn(side).slice(1).flatMap(widen).slice(0, LIMITS.patternsOfInnerCalls)].map(
        (expression) => patternOf(expression, (variable) => typing[variable] ?? []),
      );
    });
  }

  /** The tested equations that have this pattern for one side. */
  conjectures({ expression, typing }: Pattern): Claim[] {
    if (typing.length > LIMITS.variables || !isCall(expression)) return [];
    const { tester } = this;
    const n = typing.length;
    const given = premisesOf(typing);
    const whole: Claim = { variables: n, given, show: [[expression, expression]] };
    // An expression that may have no value is compared where it has one.
    const isTotal = tester.passes(whole);
    const { samples, byValues } = this.enumerate({
      typing,
      among: isTotal ? { ...whole, show: [] } : directedClaim(n, given, expression, 0),
    });
    const values = samples.map((sample) => tester.evaluator.run(expression, sample));
    const others = (byValues.get(String(values)) ?? []).filter(
      (other) =>
        subexpressions(other).every((part) => keyOf(part) !== keyOf(expression)) &&
        sizeOf(other) <= sizeOf(expression) + LIMITS.growth,
    );
    // A right side that does without the left's own function says more.
    const uses = (other: Expression): number => Number(functionsIn([other]).has(expression[0]));
    const claims = others
      .sort((a, b) => uses(a) - uses(b))
      .flatMap((other) => {
        const ways = isTotal
          ? [{ given, show: [[expression, other] as Equality] }]
          : [directedClaim(n, given, expression, other), directedClaim(n, given, other, expression)];
        return ways.map((way) => claimOf(way.given, way.show));
      });
    return claims.filter((claim) => tester.passes(claim)).slice(0, LIMITS.conjectures);
  }

  /** The ways in which the functions make a pair: with a constant for one half, or with none. */
  private readonly constructors = memoised((): Expression[] => {
    const pairs = this.functions
      .flatMap((fn) => subexpressions(this.theory.bodyOf(fn)))
      .filter((part) => typeof part === "object" && part[0] === "cons");
    const shapes = (pairs as Application[]).map(([, car, cdr]): Expression => {
      if (typeof car === "string") return ["cons", car, 0];
      return typeof cdr === "string" ? ["cons", 0, cdr] : ["cons", 0, 1];
    });
    return [...new Map(shapes.map((shape) => [keyOf(shape), shape])).values()];
  });

  /**
   * Enumerates expressions by size, and groups them by their values on samples of `among`. Only the first of a
   * group is used to build larger expressions.
   */
  private readonly enumerate = memoised(({ typing, among }: { typing: Typing; among: Claim }) => {
    const { tester, theory, domains } = this;
    const all = tester.samplesOf(among).map((sample) => sample.slice(0, typing.length));
    const variety = (sample: readonly Datum[]): number => new Set([...sample, tester.evaluator.nil]).size;
    // Small values keep products and powers quick, and different ones tell expressions apart.
    const weight = (sample: readonly Datum[]): number =>
      Math.max(...sample.map((value) => tester.evaluator.sizeOf(value)));
    const small = all
      .toSorted((a, b) => weight(a) - weight(b))
      .slice(0, Math.max(LIMITS.samples, SHARE_OF_SMALL_SAMPLES * all.length));
    const samples = [...small.slice(0, 2), ...small.slice(2).sort((a, b) => variety(b) - variety(a))].slice(
      0,
      LIMITS.samples,
    );
    const byValues = new Map<string, Expression[]>();
    const bySize: Enumerated[][] = upTo(LIMITS.size + 1).map(() => []);
    const hasDomains = typing.every((some) => some.length > 0);
    const add = (expression: Expression, values: Datum[], size: number): void => {
      const same = byValues.get(String(values));
      if (same && same.length < LIMITS.equivalents) same.push(expression);
      if (same) return;
      byValues.set(String(values), [expression]);
      const its = tester.domainsOf(values);
      if (its.length > 0 || !hasDomains) bySize[size]?.push({ expression, values, domains: its });
    };
    for (const leaf of [...upTo(typing.length), "NIL", "T", theory.falsity])
      add(
        leaf,
        samples.map((sample) => tester.evaluator.run(leaf, sample)),
        1,
      );
    const shapes = [
      ...this.functions.map((fn): Expression => [fn, ...upTo(theory.functions.get(fn)?.arity ?? 0)]),
      ...this.constructors(undefined),
    ];
    let tries = 0;
    for (let size = 2; size <= LIMITS.size && tries < LIMITS.tries && samples.length > 2; size++) {
      for (const shape of shapes) {
        const [fn] = shape as Application;
        const arity = variablesIn(shape).length;
        const walked = fn === "cons" ? undefined : theory.firstInspectedParameter(fn);
        const needed = upTo(arity).map((i) => (fn === "cons" ? [] : this.domains.ofArgument(fn, i)));
        // Chooses the remaining arguments in every way that makes their sizes add up to `left`.
        const fill = (args: Enumerated[], left: number): void => {
          if (args.length === arity) {
            const values: Datum[] = [];
            if (left > 0 || ++tries > LIMITS.tries) return;
            this.tick();
            for (const i of samples.keys()) {
              const env = args.map((arg) => arg.values[i] as Datum);
              const value = tester.evaluator.run(shape, env, LIMITS.fuel);
              if (value < 0) return;
              values.push(value);
            }
            // A call that always returns one of its arguments adds nothing.
            if (args.some((arg) => arg.values.every((value, i) => value === values[i]))) return;
            add(
              substitute(shape, (i) => (args[i] as Enumerated).expression),
              values,
              size,
            );
            return;
          }
          for (let own = args.length === arity - 1 ? left : 1; own <= left && tries < LIMITS.tries; own++) {
            this.tick();
            for (const candidate of bySize[own] ?? []) {
              const isTruth =
                candidate.expression === "T" ||
                candidate.expression === "F" ||
                (isCall(candidate.expression) && theory.isPredicate(candidate.expression[0]));
              // A call that could be unfolded is a longer way to write something else.
              const unfolds =
                args.length === walked && !isCall(candidate.expression) && typeof candidate.expression !== "number";
              if (!isTruth && !unfolds && needed[args.length]?.every((domain) => candidate.domains.includes(domain)))
                fill([...args, candidate], left - own);
            }
          }
        };
        if (!domains.names.includes(fn) || domains.met.has(fn)) fill([], size - 1);
      }
    }
    return { samples, byValues };
  }, JSON.stringify);
}
