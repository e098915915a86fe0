// Looks for a counterexample to a law: first by enumerating the smallest values, and then by random testing and lazy
// narrowing, with shrinking. Whatever proposes the values, they count only if the referee finds that the two sides differ
// on them.

import { show } from "../../core/data/print.js";
import { cons, isAtom, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import type { Fails } from "../../core/proof/answer.js";
import type { Effort } from "../../core/proof/pipeline.js";
import { shrinkGreedily } from "../../core/shrink.js";
import { allOf, clip } from "../../core/text/words.js";
import { type Dice, seededDice } from "../random-testing/dice.js";
import { spell } from "../syntax/print-m.js";
import type { Referee, Values } from "./referee.js";

/** Proposes a tuple of values, given how large they may be. It may give `undefined` on any call. */
export type ValueSource = (size: number) => Values | undefined;

/** Sources that know the law's equations. */
export interface Guides {
  /** Values that meet the law's `when`, and lead into the branches of its functions. */
  readonly samples: ValueSource;
  /** Those among such values on which the equations already differ. They cost the referee next to nothing. */
  readonly sifted: ValueSource;
  /** Sifted values that lazy narrowing enumerates, whatever the size. Each call goes on from where the last one paused. */
  readonly narrowed: ValueSource;
}

/** How many of the smallest tuples are tried. */
const MOST_ENUMERATED = 600;
/** The most pairs in an enumerated tuple, all its values together. */
const MOST_PAIRS_ENUMERATED = 5;
/**
 * The fuel for a run on enumerated values, on values drawn at random, and on values that are likely to refute the law.
 */
const STEPS = { small: 2000, medium: 20_000, large: 400_000 };
/** The memory limit of each run. */
const MEGABYTES = 512;
/** How many of the program's own atoms the enumerated values may contain. */
const MOST_OWN_ATOMS = 3;
/** The most characters of a variable's value that the outline shows. */
const LONGEST_SHOWN = 400;
/** A counterexample is worth shrinking even if it came at the last moment. */
const LEAST_MS_FOR_SHRINKING = 200;
/** Sizes rise from 1 to the largest in this many tries, and then start again. */
const SIZES_IN_CYCLE = 64;

/** A source, the number of tries and the largest size. */
type Round = readonly [keyof Guides | "random", number, number];

/** Sampling and narrowing take several short turns, since the time may run out at any point. */
const TURNS = 8;
const TURN: readonly Round[] = [
  ["sifted", 128, 300],
  ["narrowed", 512, 1],
];

/** The rounds of each effort, in the order in which they are used. */
const ROUNDS: Record<Effort, readonly Round[]> = {
  quick: [
    ["sifted", 250, 12],
    ["sifted", 64, 100],
  ],
  audit: [
    ["samples", 64, 8],
    ["random", 128, 8],
  ],
  thorough: [
    ...Array.from({ length: TURNS }, () => TURN).flat(),
    ["sifted", 4096, 300],
    ["samples", 256, 12],
    ["random", 512, 8],
    ["random", 128, 200],
  ],
};

/** Looks for counterexamples to one law. Its dice have a fixed seed, so it tries the same values on every run. */
export class Refuter {
  /** The few atoms of which the smallest values are made. */
  private readonly atoms: readonly string[];
  private readonly dice: Dice = seededDice(1);
  private deadline = Infinity;

  constructor(private readonly referee: Referee) {
    const own = referee.atoms.filter((atom) => !["T", "F", NIL].includes(atom)).slice(0, MOST_OWN_ATOMS);
    const integers = referee.hasIntegers ? ["0", "1", "2", "-1"] : [];
    this.atoms = [...new Set([NIL, ...integers, "A", ...own, "B", "T", "F"])];
  }

  /**
   * Looks for a counterexample for `seconds`, and may shrink it until the time `shrinkUntil`. `guides` is called only
   * if the smallest values refute nothing, since the guides may take a while to make.
   */
  refute(effort: Effort, seconds: number, shrinkUntil: number, guides: () => Guides | undefined): Fails | undefined {
    this.deadline = performance.now() + 1000 * seconds;
    let found = effort === "quick" ? this.enumerate() : undefined;
    for (const [name, tries, largest] of ROUNDS[effort]) {
      if (found) break;
      const source = name === "random" ? this.random : guides()?.[name];
      const fuel = name === "sifted" || name === "narrowed" ? STEPS.large : STEPS.medium;
      const large = source && this.sample(source, tries, largest, fuel);
      if (large) this.deadline = Math.max(shrinkUntil, performance.now() + LEAST_MS_FOR_SHRINKING);
      found = large && this.shrunk(large);
    }
    return found && this.confirm(found, 1);
  }

  /** The answer `fails`, if the referee finds that these values refute the law. */
  confirm(values: Values, seconds: number): Fails | undefined {
    const difference = this.referee.differenceAt(values, { fuel: STEPS.large, seconds, megabytes: MEGABYTES });
    if (difference === undefined) return undefined;
    const bindings = Object.fromEntries(
      this.referee.variables.map((name, i) => [spell(name), show(values[i] as SExpr)]),
    );
    const settings = Object.entries(bindings).map(([name, value], i) => {
      const written = this.referee.wording?.value(values[i] as SExpr, LONGEST_SHOWN) ?? clip(value, LONGEST_SHOWN);
      return `${name} = ${written}`;
    });
    const text =
      settings.length > 0
        ? `With ${allOf(settings)}, ${difference}.`
        : `${difference.charAt(0).toUpperCase()}${difference.slice(1)}.`;
    return {
      answer: "fails",
      counterexample: { bindings },
      outline: [{ text }],
      evidence: { values: values.map(show) },
    };
  }

  private hasTime = (): boolean => performance.now() < this.deadline;

  private refutes(values: Values, fuel: number): boolean {
    const seconds = (this.deadline - performance.now()) / 1000;
    return this.referee.differenceAt(values, { fuel, seconds, megabytes: MEGABYTES }) !== undefined;
  }

  /**
   * Some values with exactly this many pairs. Each half is one of the first 3 atoms, or the first 12 values of its
   * size.
   */
  private readonly ofSize = memoised((pairs: number): SExpr[] => {
    if (pairs === 0) return [...this.atoms];
    const halves = (n: number): SExpr[] => this.ofSize(n).slice(0, n === 0 ? 3 : 12);
    return Array.from({ length: pairs }, (_, n) =>
      halves(pairs - 1 - n).flatMap((cdr) => halves(n).map((car) => cons(car, cdr))),
    ).flat();
  });

  /** Tuples of `count` values that have this many pairs between them. */
  private *tuples(count: number, pairs: number): Generator<SExpr[]> {
    if (count === 0) {
      if (pairs === 0) yield [];
      return;
    }
    // Long or large tuples are too many to enumerate, so only the first few values of each size are used in them.
    const mostChoices = count + pairs > 4 ? 4 : undefined;
    for (let inFirst = count === 1 ? pairs : 0; inFirst <= pairs; inFirst++) {
      for (const first of this.ofSize(inFirst).slice(0, mostChoices)) {
        for (const rest of this.tuples(count - 1, pairs - inFirst)) yield [first, ...rest];
      }
    }
  }

  private enumerate(): Values | undefined {
    let tried = 0;
    for (let pairs = 0; pairs <= MOST_PAIRS_ENUMERATED; pairs++) {
      for (const values of this.tuples(this.referee.variables.length, pairs)) {
        tried++;
        if (tried > MOST_ENUMERATED || !this.hasTime()) return undefined;
        if (this.refutes(values, values.length === 0 ? STEPS.large : STEPS.small)) return values;
      }
    }
    return undefined;
  }

  private sample(source: ValueSource, tries: number, largest: number, fuel: number): Values | undefined {
    if (this.referee.variables.length === 0) return undefined;
    for (let i = 0; i < tries && this.hasTime(); i++) {
      const values = source(Math.ceil(largest ** (((i % SIZES_IN_CYCLE) + 1) / SIZES_IN_CYCLE)));
      if (values && this.refutes(values, fuel)) return values;
    }
    return undefined;
  }

  /** Atoms, integers, lists and trees, made with no knowledge of the law but its atoms. */
  private readonly random: ValueSource = (size) => {
    const { dice, referee } = this;
    const anyAtom = (): string => dice.pick(dice.chance(60) && referee.atoms.length > 0 ? referee.atoms : this.atoms);
    const tree = (pairs: number): SExpr => {
      if (pairs === 0) return anyAtom();
      const inCar = dice.upTo(pairs - 1);
      return cons(tree(inCar), tree(pairs - 1 - inCar));
    };
    const listOf = (element: () => SExpr): SExpr =>
      list(dice.several(dice.upTo(size), element), dice.chance(75) ? NIL : anyAtom());
    return referee.variables.map(() =>
      dice.weighted<SExpr>([
        [2, anyAtom],
        [referee.hasIntegers ? 6 : 0, () => String(dice.upTo(size))],
        [referee.hasIntegers ? 3 : 0, () => listOf(() => String(dice.upTo(9)))],
        [4, () => listOf(anyAtom)],
        [2, () => listOf(() => tree(dice.upTo(2)))],
        [2, () => tree(dice.upTo(size))],
      ]),
    );
  };

  private shrunk(values: Values): Values {
    return shrinkGreedily(values, {
      simpler,
      test: (candidate) => (this.refutes(candidate, STEPS.large) ? candidate : undefined),
      hasBudget: this.hasTime,
    });
  }
}

/**
 * The values that are one step simpler than x: a part becomes NIL, A, a part of itself, or an integer nearer to 0.
 */
function* smaller(x: SExpr): Generator<SExpr> {
  if (x !== NIL) yield NIL;
  if (isAtom(x)) {
    if (/^-?\d+$/.test(x) && x !== "0") yield* [BigInt(x) / 2n, BigInt(x) - (x.startsWith("-") ? -1n : 1n)].map(String);
    else if (x !== NIL && x !== "A") yield "A";
    return;
  }
  yield* [x.cdr, x.car, ...(isAtom(x.cdr) ? [] : [x.cdr.cdr, x.cdr.car])];
  for (const cdr of smaller(x.cdr)) yield cons(x.car, cdr);
  for (const car of smaller(x.car)) yield cons(car, x.cdr);
}

/**
 * The tuples that are one step simpler. All lists are first shortened at once, since a law may need their lengths
 * equal.
 */
function* simpler(values: Values): Generator<Values> {
  if (values.filter((x) => !isAtom(x)).length > 1) yield values.map((x) => (isAtom(x) ? x : x.cdr));
  for (const [i, value] of values.entries()) for (const other of smaller(value)) yield values.with(i, other);
}
