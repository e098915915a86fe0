// The checker for laws with recursion: it follows a plan through every case. docs/derivations.md says why that is a proof.

import { memoised } from "../../../core/lazy.js";
import type { Meter } from "../../../core/limits.js";
import { NIL } from "../../data/memory.js";
import { areIdentical, known, Location, type PartialMemory, type Symbolic } from "../../equivalence/partial-memory.js";
import { type Expr, type Name, substituted, withArgs } from "../../syntax/tree.js";
import { correspond } from "./correspond.js";
import { below, FIELDS_OF, inEveryCase } from "./ground.js";
import type { Event } from "./opaque.js";
import { RewritingRun, type Rule, type Strategy } from "./rewriting.js";
import { type Claim, type Theory, unproved } from "./theory.js";
import { isSureToEnd, keepsTruth, walks } from "./walks.js";

export interface Plan {
  /** The variable on which to make cases first. */
  readonly split?: Name | undefined;
  /** Whether the cases are on its car instead. */
  readonly isWithin?: boolean;
  /** Whether they go on to ask if the cdr is NIL. */
  readonly looksAhead?: boolean;
  /** By default the hypothesis is not used. `spine` and `cells` are of the variable that is split. */
  readonly measure?: "spine" | "cells" | "steps" | undefined;
  /** Whether the hypothesis is used from right to left. */
  readonly isTurned?: boolean;
  /** Each is a lemma's number, and whether it is used from right to left. */
  readonly rules: readonly (readonly [number, boolean])[];
  /** How many calls each side may unfold unasked. */
  readonly spare: number;
}

export const turned = (claim: Claim): Claim => ({ ...claim, left: claim.right, right: claim.left });

/** A rule, and the same with each function that only calls another written out, as reverse(u) is rev(u, NIL). */
function formsOf(theory: Theory, rule: Rule): Rule[] {
  const opened = (e: Expr, isOutermost: boolean): Expr => {
    if (e.kind !== "call") return e;
    const [args, definition] = [e.args.map((arg) => opened(arg, false)), theory.definitions.get(e.name)];
    const body = definition?.body;
    const passed =
      body?.kind === "call"
        ? body.args.filter((arg) => arg.kind !== "constant").map((arg) => arg.kind === "variable" && arg.name)
        : [];
    const isAlias = body?.kind === "call" && String(passed) === String(definition?.params.map(({ name }) => name));
    if (isOutermost || !isAlias || theory.recurs(e.name) || theory.unsettled.has(e.name)) return withArgs(e, args);
    return opened(substituted(body, new Map(definition?.params.map(({ name }, i) => [name, args[i] as Expr]))), false);
  };
  return [true, false].map((isOutermost) => ({ ...rule, left: opened(rule.left, isOutermost) }));
}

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
        view.changes.length === 0 &&
        !view.after &&
        args.some((arg, i) => areIdentical(arg, x) && walks(theory, name, i, kind, false, meter)),
    );
    if (!isWalked) unproved(`nothing shows that the paths from ${variable.toLowerCase()} end`);
  });
}

/** Makes the cases that a plan begins with, and gives the values on which calls are unfolded. */
function casesOn(memory: PartialMemory, x: Symbolic, { isWithin, looksAhead }: Plan): Symbolic[] {
  const whole = memory.settle(x);
  const opened = isWithin && whole instanceof Location ? memory.settle(whole.first.car) : whole;
  if (looksAhead && opened instanceof Location) memory.eq(opened.first.cdr, NIL);
  return [opened];
}

/** Throws `Unproved` unless the plan proves the claim from the lemmas. */
export function check(
  theory: Theory,
  given: Claim,
  plan: Plan,
  lemmas: readonly Claim[],
  meter: Meter,
  demands?: Strategy["demands"],
): void {
  const claim = plan.isTurned ? turned(given) : given;
  const { split = "", measure } = plan;
  const rules = plan.rules.flatMap(([number, isTurned]) => {
    const lemma = lemmas[number] ?? unproved("it uses a lemma that has not been proved");
    return lemma.isWeak ? unproved("only a ≃ law is a lemma") : formsOf(theory, isTurned ? turned(lemma) : lemma);
  });
  const exprs = [claim, ...rules].flatMap(({ left, right, premises }) => [
    left,
    right,
    ...premises.map(({ of }) => of),
  ]);
  if (claim.isWeak && theory.writes(exprs)) unproved("≡ is not kept where cells are written");
  const isGuarded = measure === "steps";
  const kind = measure === "spine" ? "list" : "well-founded";
  if (isGuarded && rules.length > 0) unproved("a lemma may change the number of steps");
  if (measure && !isGuarded) {
    if (!claim.variables.includes(split)) unproved("the measure is of no variable");
    // Where the measure is not finite, neither side has a value; unless the premises rule that out.
    const isAssumed = claim.premises.some(
      ({ kind: its, of }) => of.kind === "variable" && of.name === split && (its === kind || its === "well-founded"),
    );
    if (!isAssumed) for (const side of [claim.left, claim.right]) needsFinite(theory, claim, side, split, kind, meter);
  }

  const kept = memoised((name: Name) => memoised((i: number) => keepsTruth(theory, name, i, meter)));
  const isTruthKept = (name: Name, position: number): boolean => kept(name)(position);
  inEveryCase(theory, claim, exprs, meter, (ground) => {
    const { environment, memory } = ground;
    const x = environment.get(split);
    const opened = x === undefined ? [] : casesOn(memory, x, plan);
    const assumed = new RewritingRun(ground, { rules: [], opened, spare: 0, isGuarded: false });
    for (const { kind, of } of claim.premises)
      if (kind === "recursive test" && memory.eq(assumed.evaluate(of, environment) ?? NIL, NIL)) return;
    const descends: Rule["descends"] = (run, values) => {
      if (isGuarded) return run.unfolded > 0;
      const smaller = values.get(split) as Symbolic;
      return below(x as Symbolic, FIELDS_OF[kind], 1).includes(known(smaller)) && run.isUntouched(smaller);
    };
    const hypothesis = measure ? formsOf(theory, { ...claim, descends }) : [];
    const strategy = { opened, spare: plan.spare, isGuarded, given: assumed.events, keepsTruth: isTruthKept };
    const left = new RewritingRun(ground, { ...strategy, rules: [...hypothesis, ...rules] });
    const right = new RewritingRun(ground, {
      ...strategy,
      rules: isGuarded || claim.isWeak ? rules : [...hypothesis, ...rules],
      ...(demands && { demands }),
    });
    const [l, r] = [left.evaluate(claim.left, environment), right.evaluate(claim.right, environment)];
    if (l === undefined && r === undefined) return;
    const maySkip = (event: Event): boolean => !isGuarded && isSureToEnd(ground, event);
    const isPossible = correspond([left, right], [l, r], claim.isWeak, maySkip);
    // The hypothesis must be at fewer steps of the right side too: its calls are then among those that the right has yet to make.
    if (isPossible && isGuarded && left.applied.length > 0 && right.unfolded === 0)
      unproved("the hypothesis is not at fewer steps on both sides");
  });
}
