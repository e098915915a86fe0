// Conjectures by exploration: a left side is made more general than any that has been met, and small terms are enumerated
// to find a right side that agrees with it on test values.

import { memoised } from "../../../core/lazy.js";
import type { Application } from "../kernel/expressions.js";
import { type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import {
  callsIn,
  claimOf,
  edits,
  flattened,
  functionsIn,
  keyOf,
  sizeOf,
  substitute,
  subterms,
  upTo,
  variablesIn,
} from "./claims.js";
import { type Domains, premisesOf, type Typing } from "./domains.js";
import type { Generaliser, Spelling } from "./generalise.js";
import type { Datum } from "./runner.js";
import { domainIn, type Tester } from "./tester.js";
import { ATOM, type Theory } from "./theory.js";

/** A left side, and the domains of its variables, which are numbered from 0. */
export interface Pattern {
  readonly term: Expression;
  readonly typing: Typing;
}

interface Entry {
  readonly term: Expression;
  readonly values: readonly Datum[];
  readonly domains: readonly string[];
}

const LIMITS = { samples: 10, size: 8, tries: 6000, fuel: 400, variables: 4 };

function patternOf(term: Expression, domainsOf: (variable: number) => readonly string[]): Pattern {
  // In the order of their domains, so that more patterns share their terms.
  const order = variablesIn(term).sort((a, b) => String(domainsOf(a)).localeCompare(String(domainsOf(b))));
  return { term: substitute(term, (variable) => order.indexOf(variable)), typing: order.map(domainsOf) };
}

export class Synthesis {
  constructor(
    private readonly theory: Theory,
    private readonly domains: Domains,
    private readonly tester: Tester,
    private readonly functions: readonly string[],
    private readonly tick: () => void,
  ) {}

  /** Each call that waits, on variables alone or with one argument opened. */
  patternsIn(generaliser: Generaliser): Pattern[] {
    const { board, waiting } = generaliser;
    return waiting.slice(0, 12).flatMap(({ fn, args }) => {
      const typing: (readonly string[])[] = [];
      const fresh = (value: number, owner: string, position: number): Expression => {
        const own = typeof board.facts.shapeOf(value) === "string" ? [] : generaliser.typesOf(value);
        return (
          typing.push(
            (own.length > 0 && String(own) !== ATOM) || owner === "cons" ? own : this.domains.at(owner, position),
          ) - 1
        );
      };
      const opened = ({ fn: inner, parts, ...rest }: Spelling): Expression => {
        const whole = generaliser.termOf({ ...rest, parts });
        if (inner === undefined) return whole;
        return [
          inner,
          ...parts.map((part, i) =>
            inner === "cons" && typeof generaliser.termOf(part) === "string"
              ? generaliser.termOf(part)
              : fresh(part.value, inner, i),
          ),
        ];
      };
      const plain = args.map((arg, i) => fresh(arg, fn, i));
      const nested = args.flatMap((arg, i) =>
        generaliser
          .spellingsOf(board.facts.root(arg))
          .filter((each) => typeof generaliser.termOf(each) !== "number")
          .map((each) => plain.with(i, opened(each))),
      );
      const constants = args
        .map((arg) => board.facts.shapeOf(arg))
        .map((shape) => (typeof shape === "string" ? shape : undefined));
      const kept = nested.map((some) => some.map((term, i) => constants[i] ?? term));
      return [plain, ...nested, ...kept].map((some) => patternOf([fn, ...some], (variable) => typing[variable] ?? []));
    });
  }

  /** A claim's own calls, with a constant made a variable, or one use of a variable set apart or added to. */
  patternsOf({ variables, given, show }: Claim): Pattern[] {
    const typing = upTo(variables).map(
      (v) =>
        given.flatMap(
          (premise) => domainIn(premise, this.domains.names)?.filter((_, i, [, of]) => i === 0 && of === v) ?? [],
        ) as string[],
    );
    return show.flat().flatMap((side) => {
      const isRepeated = (part: Expression): boolean => subterms(side).filter((other) => other === part).length > 1;
      const joiners = this.functions.filter(
        (fn) => this.theory.functions.get(fn)?.arity === 2 && !this.theory.givesTruth(fn),
      );
      const widen = (term: Expression): Expression[] =>
        edits(term, (part, [fn], position) => {
          if (fn === "cons" || (typeof part === "number" ? !isRepeated(part) : variablesIn(part).length > 0)) return [];
          const other =
            typing.push(typeof part === "number" ? (typing[part] ?? []) : this.domains.at(fn, position)) - 1;
          const fits = (joiner: string): boolean => String(this.domains.at(joiner, 0)) === String(typing[other]);
          return typeof part === "number"
            ? [other, ...joiners.filter(fits).map((joiner): Expression => [joiner, part, other])]
            : [other];
        });
      const once = widen(side).slice(0, 14);
      return [...once, ...callsIn(side).slice(1).flatMap(widen).slice(0, 6)].map((term) =>
        patternOf(term, (variable) => typing[variable] ?? []),
      );
    });
  }

  conjectures({ term, typing }: Pattern): Claim[] {
    if (typing.length > LIMITS.variables || !isCall(term)) return [];
    const { tester } = this;
    const [n, given] = [typing.length, premisesOf(typing)];
    const whole: Claim = { variables: n, given, show: [[term, term]] };
    // A term that may have no value is compared where it has one.
    const isTotal = tester.passes(whole);
    const { samples, byValues } = this.termsOver({
      typing,
      among: isTotal ? { ...whole, show: [] } : flattened(n, given, term, 0),
    });
    const values = samples.map((sample) => tester.runner.run(term, sample));
    const others = (byValues.get(String(values)) ?? []).filter(
      (other) => subterms(other).every((part) => keyOf(part) !== keyOf(term)) && sizeOf(other) <= sizeOf(term) + 3,
    );
    // A right side that does without the left's own function says more.
    const uses = (other: Expression): number => Number(functionsIn([other]).has(term[0]));
    const claims = others
      .sort((a, b) => uses(a) - uses(b))
      .flatMap((other) => {
        const ways = isTotal
          ? [{ given, show: [[term, other] as Equality] }]
          : [flattened(n, given, term, other), flattened(n, given, other, term)];
        return ways.map((way) => claimOf(way.given, way.show));
      });
    return claims.filter((claim) => tester.passes(claim)).slice(0, 2);
  }

  /** The ways in which the functions make a pair: with a constant for one half, or with none. */
  private readonly constructors = memoised((): Expression[] => {
    const pairs = this.functions
      .flatMap((fn) => subterms(this.theory.bodyOf(fn)))
      .filter((part) => typeof part === "object" && part[0] === "cons");
    const shapes = (pairs as Application[]).map(
      ([, car, cdr]): Expression =>
        typeof car === "string" ? ["cons", car, 0] : typeof cdr === "string" ? ["cons", 0, cdr] : ["cons", 0, 1],
    );
    return [...new Map(shapes.map((shape) => [keyOf(shape), shape])).values()];
  });

  /** Terms by size. Of those that agree on the samples, only the first is built on. */
  private readonly termsOver = memoised(({ typing, among }: { typing: Typing; among: Claim }) => {
    const { tester, theory, domains } = this;
    const all = tester.samplesOf(among).map((sample) => sample.slice(0, typing.length));
    const variety = (sample: readonly Datum[]): number => new Set([...sample, tester.runner.nil]).size;
    // Small values keep products and powers quick, and different ones tell terms apart.
    const weight = (sample: readonly Datum[]): number =>
      Math.max(...sample.map((value) => tester.runner.sizeOf(value)));
    const small = all.toSorted((a, b) => weight(a) - weight(b)).slice(0, Math.max(LIMITS.samples, 0.7 * all.length));
    const samples = [...small.slice(0, 2), ...small.slice(2).sort((a, b) => variety(b) - variety(a))].slice(
      0,
      LIMITS.samples,
    );
    const byValues = new Map<string, Expression[]>();
    const bySize: Entry[][] = upTo(LIMITS.size + 1).map(() => []);
    const hasDomains = typing.every((some) => some.length > 0);
    const add = (term: Expression, values: Datum[], size: number): void => {
      const same = byValues.get(String(values));
      if (same && same.length < 8) same.push(term);
      if (same) return;
      byValues.set(String(values), [term]);
      const its = tester.domainsOf(values);
      if (its.length > 0 || !hasDomains) bySize[size]?.push({ term, values, domains: its });
    };
    for (const leaf of [...upTo(typing.length), "NIL", "T", theory.falsity])
      add(
        leaf,
        samples.map((sample) => tester.runner.run(leaf, sample)),
        1,
      );
    const shapes = [
      ...this.functions.map((fn): Expression => [fn, ...upTo(theory.functions.get(fn)?.arity ?? 0)]),
      ...this.constructors(undefined),
    ];
    let tries = 0;
    for (let size = 2; size <= LIMITS.size && tries < LIMITS.tries && samples.length > 2; size++) {
      for (const shape of shapes) {
        const [fn, arity] = [String((shape as Application)[0]), variablesIn(shape).length];
        const walked = fn === "cons" ? undefined : theory.walkedBy(fn);
        const needed = upTo(arity).map((i) => (fn === "cons" ? [] : this.domains.at(fn, i)));
        const fill = (args: Entry[], left: number): void => {
          if (args.length === arity) {
            const values: Datum[] = [];
            if (left > 0 || ++tries > LIMITS.tries) return;
            this.tick();
            for (const i of samples.keys())
              if (
                values.push(
                  tester.runner.run(
                    shape,
                    args.map((arg) => arg.values[i] as Datum),
                    LIMITS.fuel,
                  ),
                ) &&
                (values[i] as Datum) < 0
              )
                return;
            // A call that changes nothing says nothing.
            if (args.some((arg) => arg.values.every((value, i) => value === values[i]))) return;
            add(
              substitute(shape, (i) => (args[i] as Entry).term),
              values,
              size,
            );
            return;
          }
          for (let own = args.length === arity - 1 ? left : 1; own <= left && tries < LIMITS.tries; own++) {
            this.tick();
            for (const entry of bySize[own] ?? []) {
              const isTruth =
                entry.term === "T" || entry.term === "F" || (isCall(entry.term) && theory.givesTruth(entry.term[0]));
              // A call that could be unfolded is a longer way to write something else.
              const unfolds = args.length === walked && !isCall(entry.term) && typeof entry.term !== "number";
              if (!isTruth && !unfolds && needed[args.length]?.every((domain) => entry.domains.includes(domain)))
                fill([...args, entry], left - own);
            }
          }
        };
        if (!domains.names.includes(fn) || domains.met.has(fn)) fill([], size - 1);
      }
    }
    return { samples, byValues };
  }, JSON.stringify);
}
