// Proposes proof plans, cheapest first, and conjectures lemmas from templates. Nothing here is trusted: the kernel
// checks each plan. For example, the plan for the associativity of append is: make cases on x, and use induction on
// spine(x).

import type { Meter } from "../../core/limits.js";
import { call, type Expr, type Measure, type Name, partsOf, variable } from "../syntax/tree.js";
import { usageOf } from "../translate/usage.js";
import { isLinkFrom } from "./kernel/aliases.js";
import type { ProgramAnalysis } from "./kernel/analysis.js";
import { type Plan, turned } from "./kernel/check.js";
import type { Claim } from "./kernel/claims.js";
import type { Proposer } from "./kernel/steps.js";
import { type Copying, objectionTo, type ResolvedLaw } from "./kernel/unshared.js";

/** A lemma's number, and whether the lemma is used from right to left. */
type LemmaUse = Plan["rules"][number];

export interface PlanOptions {
  /** The least and the most that a plan may cost. */
  readonly costs: readonly [number, number];
  /** The measures to try, if any. */
  readonly measures: readonly Measure[];
}

/** Bounds the rewrite rules from which a plan chooses, since every subset of some size is tried. */
const MOST_RULES = 20;

/** How many links a plan may start with. */
const CHAIN_LENGTHS = [0, 1, 2];

/** The range of cost of the plans for one simplification in a derivation. */
const STEP_COSTS = [0, 3] as const;

const isOnlyCalls = (e: Expr): boolean =>
  [...partsOf(e)].every(({ kind }) => ["call", "variable", "constant"].includes(kind));

/** Whether an expression looks like a left side that kernel/patterns.ts can match. */
const isPattern = (e: Expr): boolean =>
  "args" in e &&
  e.args.every(isOnlyCalls) &&
  (e.kind === "call" || (["seq", "operation"].includes(e.kind) && e.args.some(({ kind }) => kind === "call")));

/**
 * The lemmas, in either direction, that might rewrite something in `sides`. First come those whose left sides call only
 * functions that `sides` reach; then those that might apply after one such rewrite. In each group the latest lemma is
 * first.
 */
function rulesFor(
  analysis: ProgramAnalysis,
  sides: readonly Expr[],
  lemmas: readonly Claim[],
  meter: Meter,
): LemmaUse[] {
  meter.poll();
  const functionsReached = (exprs: readonly Expr[]): Name[] =>
    usageOf(exprs, analysis.definitions).definitions.map(({ name }) => name);
  const usesWithin = (reached: readonly Name[]): LemmaUse[] =>
    lemmas.flatMap((lemma, number) =>
      [lemma.right, lemma.left].flatMap((side, i) =>
        !lemma.isWeak && isPattern(side) && functionsReached([side]).every((name) => reached.includes(name))
          ? [[number, i === 0] as const]
          : [],
      ),
    );
  const own = functionsReached(sides);
  const near = usesWithin(own);
  const far = usesWithin([
    ...own,
    ...functionsReached(near.flatMap(([number]) => [lemmas[number]?.left, lemmas[number]?.right] as Expr[])),
  ]);
  return [
    ...near.toReversed(),
    ...far.toReversed().filter((rule) => !near.some((other) => String(other) === String(rule))),
  ].slice(0, MOST_RULES);
}

/** Each choice of `size` uses of different lemmas. Choices from the front of the list come first. */
function* subsets(uses: readonly LemmaUse[], size: number): Generator<LemmaUse[]> {
  if (size === 0) {
    yield [];
    return;
  }
  for (const [i, last] of uses.entries()) {
    const earlier = uses.slice(0, i).filter(([number]) => number !== last[0]);
    for (const rest of subsets(earlier, size - 1)) yield [...rest, last];
  }
}

/**
 * Each chain of `length` links that starts from `text`, with the expression at its end. A link is a lemma of which one
 * side is the whole expression so far. No lemma is used twice running.
 */
function* chains(
  analysis: ProgramAnalysis,
  claim: Claim,
  text: Expr,
  lemmas: readonly Claim[],
  length: number,
  meter: Meter,
): Generator<[LemmaUse[], Expr]> {
  meter.poll();
  if (length === 0) {
    yield [[], text];
    return;
  }
  for (const [number, lemma] of lemmas.entries()) {
    for (const [i, link] of [lemma, turned(lemma)].entries()) {
      if (!isLinkFrom(analysis, claim, text, link)) continue;
      for (const [rest, end] of chains(analysis, claim, link.right, lemmas, length - 1, meter)) {
        if (rest[0]?.[0] !== number) yield [[[number, i === 1], ...rest], end];
      }
    }
  }
}

/** The choices of case split and induction, in three groups. A group's index is what it adds to a plan's cost. */
function splitsByCost({ variables }: Claim, measures: PlanOptions["measures"]): Omit<Plan, "rules">[][] {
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

function isWorthTrying(
  { measure }: Omit<Plan, "rules">,
  isTurned: boolean,
  links: LemmaUse[],
  rewrites: LemmaUse[],
): boolean {
  // With no hypothesis and no link, turning the claim round changes nothing.
  if (!measure) return !isTurned || links.length > 0;
  // Links are not tried with induction, and the kernel allows no lemma where steps are counted.
  return links.length === 0 && (measure !== "steps" || rewrites.length === 0);
}

/**
 * The plans for a claim, cheapest first. A plan's cost is the number of its lemmas, and 1 more if it makes cases, or 2
 * more if it makes them in a rare way or unfolds a spare call.
 */
export function* plansFor(
  analysis: ProgramAnalysis,
  claim: Claim,
  lemmas: readonly Claim[],
  meter: Meter,
  { costs, measures }: PlanOptions,
): Generator<Plan> {
  const ways = splitsByCost(claim, measures);
  const starts = CHAIN_LENGTHS.flatMap((links) =>
    [claim, turned(claim)].flatMap((side, i) =>
      [...chains(analysis, side, side.left, lemmas, links, meter)].map(([chain, text]) => ({
        chain,
        isTurned: i === 1,
        uses: rulesFor(analysis, [text, side.right], lemmas, meter),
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
            if (isWorthTrying(way, isTurned, chain, set))
              yield { ...way, isTurned, rules, ...(chain.length > 0 && { links: chain.length }) };
          }
}

/** The ways in which one side of a law may be run on a copy of an unshared list. */
export function copyingsFor(analysis: ProgramAnalysis, law: ResolvedLaw): Copying[] {
  const functions = [...analysis.definitions.keys()];
  return (["left", "right"] as const)
    .flatMap((side) => law.variables.flatMap((list) => functions.map((by) => ({ side, list, by }))))
    .filter((copying) => !objectionTo(analysis, law, copying));
}

/** The plans for one simplification in a derivation. */
export const plansForStep: Proposer = (analysis, claim, lemmas, meter) =>
  plansFor(analysis, claim, lemmas, meter, { costs: STEP_COSTS, measures: [] });

/**
 * Lemmas that may help with a claim, for the read-only recursive functions f and g of two arguments that it reaches:
 * - associativity: f(f(x, y), z) ≃ f(x, f(y, z));
 * - where f is called with a constant c as its accumulator: f(x, y) ≃ g(f(x, c), y).
 */
export function conjectures(analysis: ProgramAnalysis, { left, right }: Claim): { left: Expr; right: Expr }[] {
  const { definitions, parts } = usageOf([left, right], analysis.definitions);
  const x = variable("X");
  const y = variable("Y");
  const z = variable("Z");
  const binary = definitions
    .filter(({ name, params }) => params.length === 2 && analysis.recurs(name) && analysis.isReadOnly(name))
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
