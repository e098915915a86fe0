// The checker for laws with recursion: it follows a plan through every case. docs/kernel-destructive.md says why that is a proof.

import type { Meter } from "../../../core/limits.js";
import { Rejection, reject } from "../../../core/proof/rejection.js";
import { NIL } from "../../data/memory.js";
import { areIdentical, known, Location, type PartialMemory, type Symbolic } from "../../equivalence/partial-memory.js";
import { Endless } from "../../equivalence/symbolic.js";
import { type Expr, type Measure, type Name, spell } from "../../syntax/tree.js";
import { goesOnFrom, isSameTree, withoutAliases } from "./aliases.js";
import { correspond } from "./correspond.js";
import { below, inEveryCase, isAmong } from "./ground.js";
import { areUnmarkedIntact, isMarked, isUntouched, seesNoWrite, spineOf } from "./now.js";
import type { Event } from "./opaque.js";
import { RewritingRun, type Rule, type Strategy } from "./rewriting.js";
import { type Claim, expressionsOf, type Theory } from "./theory.js";
import { isSureToEnd, keepsTruth, regionOf, walks } from "./walks.js";

/** For each measure of the memory, the paths that it counts along. */
const PATHS = { spine: "list", cells: "well-founded", unmarked: "clear" } as const;

export interface Plan {
  /** The variable on which to make cases first. */
  readonly split?: Name | undefined;
  /** Whether the cases are on its car instead. */
  readonly isWithin?: boolean;
  /** Whether they go on to ask if the cdr is NIL. */
  readonly looksAhead?: boolean;
  /** By default the hypothesis is not used. But for `steps`, a measure is of the variable that is split. */
  readonly measure?: Measure | undefined;
  /** Whether the hypothesis is used from right to left. */
  readonly isTurned?: boolean;
  /** Each is a lemma's number, and whether it is used from right to left. */
  readonly rules: readonly (readonly [number, boolean])[];
  /** How many of those are links: each must start from the very text that the left side has become, and replaces it. */
  readonly links?: number;
  /** How many calls each side may unfold unasked. */
  readonly spare: number;
}

export const turned = (claim: Claim): Claim => ({ ...claim, left: claim.right, right: claim.left });

const formsOf = (theory: Theory, rule: Rule): Rule[] =>
  [true, false].map((isKept) => ({ ...rule, left: withoutAliases(theory, rule.left, isKept) }));

/** Whether a side can have no value unless the paths from a variable all end. */
function needsFinite(
  theory: Theory,
  claim: Claim,
  side: Expr,
  variable: Name,
  kind: "list" | "well-founded",
  meter: Meter,
): void {
  inEveryCase(theory, claim, [side], meter, (ground) => {
    const x = ground.memory.settle(ground.environment.get(variable) as Symbolic);
    const run = new RewritingRun(ground, { rules: [], opened: [], spare: 0, isGuarded: false, unfolds: 0 });
    if (!(x instanceof Location) || run.evaluate(side, ground.environment) === undefined) return;
    const isWalked = run.events.some(
      ({ name, args, view }) =>
        seesNoWrite(view) && args.some((arg, i) => areIdentical(arg, x) && walks(theory, name, i, kind, false, meter)),
    );
    if (!isWalked) reject(`nothing shows that the paths from ${spell(variable)} end`);
  });
}

/** Makes the cases that a plan begins with, and gives the values on which calls are unfolded. */
function casesOn(memory: PartialMemory, x: Symbolic, { isWithin, looksAhead }: Plan): Symbolic[] {
  const whole = memory.settle(x);
  const opened = isWithin && whole instanceof Location ? memory.settle(whole.first.car) : whole;
  if (looksAhead && opened instanceof Location) memory.eq(opened.first.cdr, NIL);
  return [opened];
}

/** Whether a measure is less at `smaller` now than it was at `x` at the start. */
function isLess(run: RewritingRun, measure: keyof typeof PATHS, smaller: Symbolic, x: Symbolic): boolean {
  if (!isAmong(smaller, below(x, PATHS[measure], 1))) return false;
  if (measure === "unmarked") return isMarked(run, known(x)) && areUnmarkedIntact(run);
  return isUntouched(run, smaller) || (measure === "spine" && spineOf(run, smaller)?.cells.length === 0);
}

/**
 * Throws a `Rejection` unless the plan proves the claim from the lemmas. The lemmas must have been proved of the same
 * definitions. The plan may be any value of its type: certificate.ts sees to that for one from outside.
 */
export function check(...given: Parameters<typeof followPlan>): void {
  try {
    followPlan(...given);
  } catch (error) {
    if (error instanceof Endless) reject("a call comes back to itself");
    throw error;
  }
}

/** The first of some plans that proves the claim, or else the reason why the first does not. */
export function firstProof(
  theory: Theory,
  claim: Claim,
  plans: Iterable<Plan>,
  lemmas: readonly Claim[],
  meter: Meter,
  demands?: Strategy["demands"],
): Plan | string {
  let reason: string | undefined;
  for (const plan of plans) {
    try {
      check(theory, claim, plan, lemmas, meter, demands);
      return plan;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      reason ??= error.reason;
    }
  }
  return reason ?? "no plan was found";
}

function followPlan(
  theory: Theory,
  given: Claim,
  plan: Plan,
  lemmas: readonly Claim[],
  meter: Meter,
  demands?: Strategy["demands"],
): void {
  meter.poll();
  const claim = plan.isTurned ? turned(given) : given;
  const { split = "", measure } = plan;
  // Only a derivation has functions that may change, and an induction on their steps or their data would assume their definitions.
  if (measure && theory.unsettled.size > 0) reject("a step of a derivation may not use induction");
  const used = plan.rules.map(([number, isTurned]) => {
    const lemma = lemmas[number] ?? reject("it uses a lemma that has not been proved");
    return isTurned ? turned(lemma) : lemma;
  });
  const links = used.splice(0, plan.links ?? 0);
  if ([...used, ...(claim.isWeak ? [] : links)].some(({ isWeak }) => isWeak))
    reject("a ≡ law can only be a link in the proof of another");
  const start = links.reduce(
    (text, link) => (goesOnFrom(theory, claim, text, link) ? link.right : reject("a link starts from another text")),
    claim.left,
  );
  const isClosed = links.length > 0 && isSameTree(theory, claim, start, claim.right);
  const rules = used.flatMap((lemma) => formsOf(theory, lemma));
  const exprs = [claim, ...links, ...rules].flatMap(({ left, right, premises }) => [
    left,
    right,
    ...premises.flatMap(expressionsOf),
  ]);
  if (claim.isWeak && theory.writes(exprs)) reject("≡ is not kept where cells are written");
  const isGuarded = measure === "steps";
  if (isGuarded && plan.rules.length > 0) reject("a lemma may change the number of steps");
  if (measure && !isGuarded && !claim.variables.includes(split)) reject("the measure is of no variable");
  if (measure === "spine" || measure === "cells") {
    const kind = PATHS[measure];
    // Where the measure is not finite, neither side has a value; unless the premises rule that out.
    const isAssumed = claim.premises.some(
      ({ kind: its, of }) => of.kind === "variable" && of.name === split && (its === kind || its === "well-founded"),
    );
    if (!isAssumed) for (const side of [claim.left, claim.right]) needsFinite(theory, claim, side, split, kind, meter);
  }

  inEveryCase(theory, claim, exprs, meter, (ground) => {
    const { environment, memory } = ground;
    const x = environment.get(split);
    const opened = x === undefined ? [] : casesOn(memory, x, plan);
    const assumed = new RewritingRun(ground, { rules: [], opened, spare: 0, isGuarded: false });
    for (const { kind, of } of claim.premises)
      if (kind === "recursive test" && memory.eq(assumed.evaluate(of, environment) ?? NIL, NIL)) return;
    const descends: Rule["descends"] = (run, values) =>
      !measure || measure === "steps"
        ? run.unfolded > 0
        : isLess(run, measure, values.get(split) as Symbolic, x as Symbolic);
    const hypothesis = measure ? formsOf(theory, { ...claim, descends }) : [];
    const strategy = {
      opened,
      spare: plan.spare,
      isGuarded,
      given: assumed.events,
      keepsTruth: (name: Name, i: number) =>
        theory.once(`truth ${i} ${name}`, () => keepsTruth(theory, name, i, meter)),
      regionOf: (name: Name) => theory.once(`region ${name}`, () => regionOf(theory, name, meter)),
    };
    const left = new RewritingRun(ground, { ...strategy, rules: [...hypothesis, ...rules] });
    const right = new RewritingRun(ground, {
      ...strategy,
      rules: isGuarded || claim.isWeak ? rules : [...hypothesis, ...rules],
      ...(demands && { demands }),
    });
    if (!links.every(({ premises }) => premises.every((premise) => left.meets(premise, environment))))
      reject("a link's `when` is not shown");
    if (isClosed) return;
    const [l, r] = [left.evaluate(start, environment), right.evaluate(claim.right, environment)];
    if (l === undefined && r === undefined) return;
    const maySkip = (event: Event): boolean => !isGuarded && isSureToEnd(ground, event);
    const isPossible = correspond([left, right], [l, r], claim.isWeak, maySkip);
    // The hypothesis must be at fewer steps of the right side too: its calls are then among those that the right has yet to make.
    if (isPossible && isGuarded && left.applied.length > 0 && right.unfolded === 0)
      reject("the hypothesis is not at fewer steps on both sides");
  });
}
