// Proposes plans, and lemmas, for the checker. Nothing here is trusted.

import type { Meter } from "../../core/limits.js";
import { NOWHERE } from "../../core/text/source.js";
import { Endless } from "../equivalence/symbolic.js";
import { call, type Expr, type Name, partsOf } from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";
import { check, type Plan } from "./kernel/check.js";
import type { Strategy } from "./kernel/rewriting.js";
import { type Claim, type Theory, Unproved } from "./kernel/theory.js";

const MOST_LEMMAS = 10;

/** The lemmas, each way round, whose left sides could be met. The latest come first. */
function rulesFor(theory: Theory, { left, right }: Claim, lemmas: readonly Claim[]): Plan["rules"][number][] {
  const reachOf = (exprs: readonly Expr[]): Name[] =>
    usageOf(exprs, theory.definitions).definitions.map(({ name }) => name);
  const isPattern = (e: Expr): boolean =>
    e.kind === "call" && [...partsOf(e)].every(({ kind }) => ["call", "variable", "constant"].includes(kind));
  const among = (reached: readonly Name[]) =>
    lemmas.flatMap((lemma, number) =>
      [lemma.left, lemma.right].flatMap((side, i) =>
        !lemma.isWeak && isPattern(side) && reachOf([side]).every((name) => reached.includes(name))
          ? [[number, i === 1] as const]
          : [],
      ),
    );
  const own = reachOf([left, right]);
  const near = among(own);
  const far = among([
    ...own,
    ...reachOf(near.flatMap(([number]) => [lemmas[number]?.left, lemmas[number]?.right] as Expr[])),
  ]);
  return [
    ...near.toReversed(),
    ...far.toReversed().filter((rule) => !near.some((other) => String(other) === String(rule))),
  ].slice(0, 2 * MOST_LEMMAS);
}

function* subsets<T extends readonly [number, boolean]>(items: readonly T[], size: number): Generator<T[]> {
  if (size === 0) yield [];
  else
    for (const [i, first] of items.entries())
      for (const rest of subsets(
        items.slice(i + 1).filter(([number]) => number !== first[0]),
        size - 1,
      ))
        yield [first, ...rest];
}

/** The ways to go about it with some rules, simplest first. The more rules, the fewer ways are tried. */
function* waysWith(rules: Plan["rules"], { variables }: Claim, isInductive: boolean): Generator<Plan> {
  const count = rules.length;
  const measures = (["spine", "cells", "steps"] as const).slice(0, isInductive ? ([3, 2, 2][count] ?? 0) : 0);
  const manners = [{ spare: 0 }, { spare: 1 }, { spare: 0, looksAhead: true }].slice(0, count < 2 ? 3 : 1);
  for (const manner of manners) {
    yield { ...manner, rules };
    for (const split of count < 3 ? variables : [])
      for (const way of [{}, ...measures.map((measure) => ({ measure })), ...(count < 2 ? [{ isWithin: true }] : [])])
        for (const isTurned of [false, true]) yield { split, ...way, isTurned, ...manner, rules };
  }
}

function* plansFor(
  theory: Theory,
  claim: Claim,
  lemmas: readonly Claim[],
  { counts, isInductive }: Options,
): Generator<Plan> {
  const candidates = rulesFor(theory, claim, lemmas);
  for (const count of counts)
    for (const rules of subsets(candidates, count)) yield* waysWith(rules, claim, isInductive);
}

export interface Options {
  /** How many lemmas to try together. */
  readonly counts: readonly number[];
  /** Without this, no plan has a measure. */
  readonly isInductive: boolean;
  readonly demands?: Strategy["demands"];
}

/** A plan that the checker accepts, or else its reason for refusing the simplest. */
export function findPlan(
  theory: Theory,
  claim: Claim,
  lemmas: readonly Claim[],
  meter: Meter,
  options: Options,
): Plan | string {
  let reason: string | undefined;
  for (const plan of plansFor(theory, claim, lemmas, options)) {
    try {
      check(theory, claim, plan, lemmas, meter, options.demands);
      return plan;
    } catch (error) {
      if (!(error instanceof Unproved) && !(error instanceof Endless)) throw error;
      reason ??= error instanceof Unproved ? error.reason : "a call comes back to itself";
    }
  }
  return reason ?? "no plan was found";
}

/** That a function of two arguments is associative; and that an accumulator can be taken out, and put back by such a function. */
export function conjectures(theory: Theory, { left, right }: Claim): { left: Expr; right: Expr }[] {
  const { definitions, parts } = usageOf([left, right], theory.definitions);
  const [x, y, z] = ["X", "Y", "Z"].map((name): Expr => ({ kind: "variable", name, span: NOWHERE })) as [
    Expr,
    Expr,
    Expr,
  ];
  const binary = definitions
    .filter(({ name, params }) => params.length === 2 && theory.recurs(name) && theory.isReadOnly(name))
    .map(({ name }) => name);
  const starts = parts.flatMap((e) =>
    e.kind === "call" && binary.includes(e.name) && e.args[1]?.kind === "constant" ? [e] : [],
  );
  return [
    ...binary.map((f) => ({ left: call(f, [call(f, [x, y]), z]), right: call(f, [x, call(f, [y, z])]) })),
    ...starts.flatMap(({ name: f, args: [, start = x] }) =>
      binary.filter((g) => g !== f).map((g) => ({ left: call(f, [x, y]), right: call(g, [call(f, [x, start]), y]) })),
    ),
  ];
}
