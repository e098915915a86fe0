// The checker for laws with recursion: symbolic execution of both sides in every case, with well-founded induction. A
// plan says which cases to make, which measure decreases and which lemmas to use. docs/kernel-destructive.md says why
// that is a proof.

import type { Meter } from "../../../core/limits.js";
import { Rejection, reject } from "../../../core/proof/rejection.js";
import { NIL } from "../../data/memory.js";
import { areIdentical, known, Location, type PartialMemory, type Symbolic } from "../../equivalence/partial-memory.js";
import { Endless } from "../../equivalence/symbolic.js";
import { type Expr, type Measure, type Name, spell } from "../../syntax/tree.js";
import { isLinkFrom, isSameTree, withoutAliases } from "./aliases.js";
import type { ProgramAnalysis } from "./analysis.js";
import { inEveryCase, isAmong, reachableFrom } from "./cases.js";
import { type Claim, expressionsOf } from "./claims.js";
import { correspond } from "./correspond.js";
import { areUnmarkedIntact, isMarked, isUntouched, seesNoWrite, spineOf } from "./current-memory.js";
import type { OpaqueCall } from "./opaque.js";
import { isSureToEnd, keepsTruth, recursDown, regionOf } from "./recursion.js";
import { type RewriteRule, RewritingRun, type Strategy } from "./rewriting.js";

/** For each measure of the memory, the domain whose paths lead to values with a smaller measure. */
const DOMAIN_OF_MEASURE = { spine: "list", cells: "well-founded", unmarked: "clear" } as const;

/** How to prove one claim. Stored certificates fix these field names. */
export interface Plan {
  /** The variable on which to make cases first. */
  readonly split?: Name | undefined;
  /** Whether the cases are made on the car of that variable instead. */
  readonly isWithin?: boolean;
  /** Whether a further case is made on whether the cdr is NIL. */
  readonly looksAhead?: boolean;
  /**
   * The measure for induction; without one there is no induction. Each measure but `steps` is of the variable `split`.
   */
  readonly measure?: Measure | undefined;
  /** Whether the claim's sides are exchanged, so that the hypothesis is used from right to left. */
  readonly isTurned?: boolean;
  /** Each is a lemma's number, and whether it is used from right to left. */
  readonly rules: readonly (readonly [number, boolean])[];
  /**
   * How many of the first `rules` are links. A link's left side must be the whole of the claim's left side so far, and
   * its right side takes that place. The remaining lemmas are rewrite rules.
   */
  readonly links?: number;
  /** How many recursive calls each side may unfold that would otherwise stay opaque. */
  readonly spare: number;
}

/** The claim with its sides exchanged. */
export const turned = (claim: Claim): Claim => ({ ...claim, left: claim.right, right: claim.left });

/** Two copies of a rule, so that it matches both a call of an alias and the call that the alias makes. */
const withAndWithoutAlias = (analysis: ProgramAnalysis, rule: RewriteRule): RewriteRule[] =>
  [true, false].map((keepsOutermost) => ({ ...rule, left: withoutAliases(analysis, rule.left, keepsOutermost) }));

/** Throws a `Rejection` unless the side is undefined whenever some path from the variable is endless. */
function demandUndefinedUnlessFinite(
  analysis: ProgramAnalysis,
  claim: Claim,
  side: Expr,
  variable: Name,
  kind: "list" | "well-founded",
  meter: Meter,
): void {
  inEveryCase(analysis, claim, [side], meter, (proofCase) => {
    const x = proofCase.memory.settle(proofCase.environment.get(variable) as Symbolic);
    const run = new RewritingRun(proofCase, { rules: [], opened: [], spare: 0, countsSteps: false, unfolds: 0 });
    if (!(x instanceof Location) || run.evaluate(side, proofCase.environment) === undefined) return;
    const isWalked = run.opaqueCalls.some(
      ({ name, args, view }) =>
        seesNoWrite(view) &&
        args.some((arg, i) => areIdentical(arg, x) && recursDown(analysis, name, i, kind, false, meter)),
    );
    if (!isWalked) reject(`nothing shows that the paths from ${spell(variable)} end`);
  });
}

/** Makes the case split that a plan begins with, and returns the values on which calls are to be unfolded. */
function casesOn(memory: PartialMemory, x: Symbolic, { isWithin, looksAhead }: Plan): Symbolic[] {
  const whole = memory.settle(x);
  const opened = isWithin && whole instanceof Location ? memory.settle(whole.first.car) : whole;
  if (looksAhead && opened instanceof Location) memory.eq(opened.first.cdr, NIL);
  return [opened];
}

/** Whether a measure is less at `smaller` now than it was at `x` at the start. */
function isLess(run: RewritingRun, measure: keyof typeof DOMAIN_OF_MEASURE, smaller: Symbolic, x: Symbolic): boolean {
  if (!isAmong(smaller, reachableFrom(x, DOMAIN_OF_MEASURE[measure], 1))) return false;
  if (measure === "unmarked") return isMarked(run, known(x)) && areUnmarkedIntact(run);
  return isUntouched(run, smaller) || (measure === "spine" && spineOf(run, smaller)?.cells.length === 0);
}

/**
 * Throws a `Rejection` unless the plan proves the claim from the lemmas. The lemmas must have been proved of the same
 * definitions. The plan may be any value of its type: certificate.ts sees to that for one from outside.
 */
export function check(
  analysis: ProgramAnalysis,
  claim: Claim,
  plan: Plan,
  lemmas: readonly Claim[],
  meter: Meter,
  preconditions?: Strategy["preconditions"],
): void {
  try {
    followPlan(analysis, claim, plan, lemmas, meter, preconditions);
  } catch (error) {
    if (error instanceof Endless) reject("a call comes back to itself");
    throw error;
  }
}

/** The first plan that proves the claim. If none does, the reason why the first plan was rejected. */
export function firstProof(
  analysis: ProgramAnalysis,
  claim: Claim,
  plans: Iterable<Plan>,
  lemmas: readonly Claim[],
  meter: Meter,
  preconditions?: Strategy["preconditions"],
): Plan | string {
  let reason: string | undefined;
  for (const plan of plans) {
    try {
      check(analysis, claim, plan, lemmas, meter, preconditions);
      return plan;
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      reason ??= error.reason;
    }
  }
  return reason ?? "no plan was found";
}

/** The lemmas that a plan names, each in the direction in which it is used. */
function lemmasUsed(claim: Claim, plan: Plan, lemmas: readonly Claim[]): { links: Claim[]; rewrites: Claim[] } {
  const used = plan.rules.map(([number, isTurned]) => {
    const lemma = lemmas[number] ?? reject("it uses a lemma that has not been proved");
    return isTurned ? turned(lemma) : lemma;
  });
  const links = used.slice(0, plan.links ?? 0);
  const rewrites = used.slice(links.length);
  // ≡ is transitive, but unlike ≃ it does not allow replacement inside a program.
  const mustBeStrong = claim.isWeak ? rewrites : used;
  if (mustBeStrong.some(({ isWeak }) => isWeak)) reject("a ≡ law can only be a link in the proof of another");
  return { links, rewrites };
}

/** The expression that the claim's left side becomes, by transitivity. The links' premises are checked in each case. */
function afterLinks(analysis: ProgramAnalysis, claim: Claim, links: readonly Claim[]): Expr {
  let text = claim.left;
  for (const link of links) {
    if (!isLinkFrom(analysis, claim, text, link)) reject("a link starts from another text");
    text = link.right;
  }
  return text;
}

/** Throws a `Rejection` unless the plan's induction, if it has one, is well founded. */
function checkMeasure(
  analysis: ProgramAnalysis,
  claim: Claim,
  { measure, split = "", rules }: Plan,
  meter: Meter,
): void {
  if (!measure) return;
  if (measure === "steps") {
    if (rules.length > 0) reject("a lemma may change the number of steps");
    return;
  }
  if (!claim.variables.includes(split)) reject("the measure is of no variable");
  // The number of unmarked cells is always finite.
  if (measure === "unmarked") return;
  // The other measures are infinite on cyclic data. The premises must rule that out, or both sides be undefined there.
  const domain = DOMAIN_OF_MEASURE[measure];
  const isAssumed = claim.premises.some(
    ({ kind, of }) => of.kind === "variable" && of.name === split && (kind === domain || kind === "well-founded"),
  );
  if (isAssumed) return;
  for (const side of [claim.left, claim.right])
    demandUndefinedUnlessFinite(analysis, claim, side, split, domain, meter);
}

function followPlan(
  analysis: ProgramAnalysis,
  given: Claim,
  plan: Plan,
  lemmas: readonly Claim[],
  meter: Meter,
  preconditions?: Strategy["preconditions"],
): void {
  meter.poll();
  const claim = plan.isTurned ? turned(given) : given;
  const { split = "", measure } = plan;
  // Only a derivation has functions that may change. An induction would assume their present definitions.
  if (measure && analysis.changeable.size > 0) reject("a step of a derivation may not use induction");
  const { links, rewrites } = lemmasUsed(claim, plan, lemmas);
  const start = afterLinks(analysis, claim, links);
  const isProvedByLinks = links.length > 0 && isSameTree(analysis, claim, start, claim.right);
  const rules = rewrites.flatMap((lemma) => withAndWithoutAlias(analysis, lemma));
  const exprs = [claim, ...links, ...rules].flatMap(({ left, right, premises }) => [
    left,
    right,
    ...premises.flatMap(expressionsOf),
  ]);
  if (claim.isWeak && analysis.writes(exprs)) reject("≡ is not kept where cells are written");
  checkMeasure(analysis, claim, plan, meter);
  const countsSteps = measure === "steps";

  inEveryCase(analysis, claim, exprs, meter, (proofCase) => {
    const { environment, memory } = proofCase;
    const x = environment.get(split);
    const opened = x === undefined ? [] : casesOn(memory, x, plan);
    // A case in which a recursive test is false, or sticks, does not meet the premises and needs no proof.
    const assumed = new RewritingRun(proofCase, { rules: [], opened, spare: 0, countsSteps: false });
    for (const { kind, of } of claim.premises)
      if (kind === "recursive test" && memory.eq(assumed.evaluate(of, environment) ?? NIL, NIL)) return;
    // The induction hypothesis may be used only where the measure is less than it was at the start.
    const descends: RewriteRule["descends"] = (run, values) =>
      !measure || measure === "steps"
        ? run.unfolded > 0
        : isLess(run, measure, values.get(split) as Symbolic, x as Symbolic);
    const hypothesis = measure ? withAndWithoutAlias(analysis, { ...claim, descends }) : [];
    const strategy = {
      opened,
      spare: plan.spare,
      countsSteps,
      given: assumed.opaqueCalls,
      keepsTruth: (name: Name, i: number) =>
        analysis.once(`truth ${i} ${name}`, () => keepsTruth(analysis, name, i, meter)),
      regionOf: (name: Name) => analysis.once(`region ${name}`, () => regionOf(analysis, name, meter)),
    };
    const left = new RewritingRun(proofCase, { ...strategy, rules: [...hypothesis, ...rules] });
    const right = new RewritingRun(proofCase, {
      ...strategy,
      // In an induction on steps, and in a proof of ≡, only the left side may use the hypothesis.
      rules: countsSteps || claim.isWeak ? rules : [...hypothesis, ...rules],
      ...(preconditions && { preconditions }),
    });
    if (!links.every(({ premises }) => premises.every((premise) => left.meets(premise, environment))))
      reject("a link's `when` is not shown");
    if (isProvedByLinks) return;
    const leftValue = left.evaluate(start, environment);
    const rightValue = right.evaluate(claim.right, environment);
    // Two sides that both stick are equivalent.
    if (leftValue === undefined && rightValue === undefined) return;
    const maySkip = (opaqueCall: OpaqueCall): boolean => !countsSteps && isSureToEnd(proofCase, opaqueCall);
    const isPossible = correspond([left, right], [leftValue, rightValue], claim.isWeak, maySkip);
    // The hypothesis must be used at fewer steps of the right side too. That holds if the right side has unfolded a
    // call, since the hypothesis's calls are then paired with calls that the right side has yet to make.
    if (isPossible && countsSteps && left.applied.length > 0 && right.unfolded === 0)
      reject("the hypothesis is not at fewer steps on both sides");
  });
}
