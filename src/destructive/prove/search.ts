// Proposes plans, and lemmas, for the checker. Nothing here is trusted.

import type { Meter } from "../../core/limits.js";
import { call, type Expr, type Measure, type Name, partsOf, variable } from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";
import { goesOnFrom } from "./kernel/aliases.js";
import { type Plan, turned } from "./kernel/check.js";
import type { Proposer } from "./kernel/steps.js";
import type { Claim, Theory } from "./kernel/theory.js";

type Use = Plan["rules"][number];

export interface Options {
  /** The least and the most that a plan may cost. */
  readonly costs: readonly [number, number];
  /** The measures to try, if any. */
  readonly measures: readonly Measure[];
}

const MOST_RULES = 20;

const isTerm = (e: Expr): boolean =>
  [...partsOf(e)].every(({ kind }) => ["call", "variable", "constant"].includes(kind));

const isPattern = (e: Expr): boolean =>
  "args" in e &&
  e.args.every(isTerm) &&
  (e.kind === "call" || (["seq", "operation"].includes(e.kind) && e.args.some(({ kind }) => kind === "call")));

/** The lemmas, each way round, whose left sides could be met. The latest come first. */
function rulesFor(theory: Theory, sides: readonly Expr[], lemmas: readonly Claim[], meter: Meter): Use[] {
  meter.poll();
  const reachOf = (exprs: readonly Expr[]): Name[] =>
    usageOf(exprs, theory.definitions).definitions.map(({ name }) => name);
  const among = (reached: readonly Name[]): Use[] =>
    lemmas.flatMap((lemma, number) =>
      [lemma.right, lemma.left].flatMap((side, i) =>
        !lemma.isWeak && isPattern(side) && reachOf([side]).every((name) => reached.includes(name))
          ? [[number, i === 0] as const]
          : [],
      ),
    );
  const own = reachOf(sides);
  const near = among(own);
  const far = among([
    ...own,
    ...reachOf(near.flatMap(([number]) => [lemmas[number]?.left, lemmas[number]?.right] as Expr[])),
  ]);
  return [
    ...near.toReversed(),
    ...far.toReversed().filter((rule) => !near.some((other) => String(other) === String(rule))),
  ].slice(0, MOST_RULES);
}

/** Sets of different lemmas. Those that reach less far down the list come first. */
function* subsets(uses: readonly Use[], size: number): Generator<Use[]> {
  if (size === 0) yield [];
  else
    for (const [i, last] of uses.entries())
      for (const rest of subsets(
        uses.slice(0, i).filter(([number]) => number !== last[0]),
        size - 1,
      ))
        yield [...rest, last];
}

/** Each way to go on from a text by so many links, with the text that it comes to. */
function* chains(
  theory: Theory,
  claim: Claim,
  text: Expr,
  lemmas: readonly Claim[],
  length: number,
  meter: Meter,
): Generator<[Use[], Expr]> {
  meter.poll();
  if (length === 0) yield [[], text];
  else
    for (const [number, lemma] of lemmas.entries())
      for (const [i, link] of [lemma, turned(lemma)].entries())
        if (goesOnFrom(theory, claim, text, link))
          for (const [rest, end] of chains(theory, claim, link.right, lemmas, length - 1, meter))
            if (rest[0]?.[0] !== number) yield [[[number, i === 1], ...rest], end];
}

/** The ways to go about it with some lemmas, by what each adds to the cost. */
function waysFor({ variables }: Claim, measures: Options["measures"]): Omit<Plan, "rules">[][] {
  const splits = (ways: Partial<Plan>[]) =>
    variables.flatMap((split) => ways.map((way) => ({ split, spare: 0, ...way })));
  const inductions = measures.map((measure) => ({ measure }));
  const usual = splits([{}, ...inductions]);
  const rare = [
    { spare: 1 },
    ...splits([{ isWithin: true }]),
    ...usual.flatMap((way) => [
      { ...way, spare: 1 },
      { ...way, looksAhead: true },
    ]),
    ...splits([
      { isWithin: true, spare: 1 },
      { isWithin: true, looksAhead: true },
    ]),
  ];
  return [[{ spare: 0 }], usual, rare];
}

/** A plan's cost is the number of its lemmas, and 1 more if it makes cases, or 2 if it does so in a rare way. */
export function* plansFor(
  theory: Theory,
  claim: Claim,
  lemmas: readonly Claim[],
  meter: Meter,
  { costs, measures }: Options,
): Generator<Plan> {
  const ways = waysFor(claim, measures);
  const starts = [0, 1, 2].flatMap((links) =>
    [claim, turned(claim)].flatMap((side, i) =>
      [...chains(theory, side, side.left, lemmas, links, meter)].map(([chain, text]) => ({
        chain,
        isTurned: i === 1,
        uses: rulesFor(theory, [text, side.right], lemmas, meter),
      })),
    ),
  );
  for (let cost = costs[0]; cost <= costs[1]; cost++)
    for (const [extra, some] of ways.entries())
      for (const { chain, isTurned, uses } of starts)
        for (const set of cost - extra < chain.length ? [] : subsets(uses, cost - extra - chain.length))
          for (const way of some) {
            meter.tick();
            const rules = [...chain, ...set];
            const isIdle = way.measure
              ? chain.length > 0 || (way.measure === "steps" && set.length > 0)
              : isTurned && chain.length === 0;
            if (!isIdle) yield { ...way, isTurned, rules, ...(chain.length > 0 && { links: chain.length }) };
          }
}

/** The plans for one simplification in a derivation. */
export const plansForStep: Proposer = (theory, claim, lemmas, meter) =>
  plansFor(theory, claim, lemmas, meter, { costs: [0, 3], measures: [] });

/** That a function of two arguments is associative; and that an accumulator can be taken out, and put back by such a function. */
export function conjectures(theory: Theory, { left, right }: Claim): { left: Expr; right: Expr }[] {
  const { definitions, parts } = usageOf([left, right], theory.definitions);
  const [x, y, z] = [variable("X"), variable("Y"), variable("Z")];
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
