// Checks one step of a derivation, by the unfold/fold rules of Mason 1986, 7.2: simplify, apply, compose, abstract and
// drop. An expression procedure is an equation whose left side is more than a function on distinct variables. The rules
// reduce to one question: is this expression ≃ that one, with the functions that may change left opaque?

import type { Meter } from "../../../core/limits.js";
import { Rejection } from "../../../core/proof/rejection.js";
import { Reporter } from "../../../core/text/diagnostic.js";
import { oneLine } from "../../../core/text/layout.js";
import { NOWHERE } from "../../../core/text/source.js";
import { allOf } from "../../../core/text/words.js";
import { T } from "../../data/memory.js";
import { exprDoc } from "../../syntax/layout.js";
import { keyOf } from "../../syntax/shape.js";
import {
  call,
  constant,
  type Definition,
  type Definitions,
  type Equation,
  type Expr,
  freshName,
  type Name,
  partsOf,
  type Step,
  spell,
  variable,
} from "../../syntax/tree.js";
import { aritiesOf, freeVariables, resolve, resolveDefinitions } from "../../translate/resolve.js";
import { type DerivationState, functionOf, nameOf, restatedAs, withState } from "../../translate/stages.js";
import { readsOrPrints, usageOf } from "../../translate/usage.js";
import { ProgramAnalysis } from "./analysis.js";
import { firstProof, type Plan } from "./check.js";
import { type Claim, expressionsOf } from "./claims.js";
import { bound, matchOf, placesIn } from "./instances.js";
import { premisesOf } from "./premises.js";

/** Suggests plans for a simplification. It is not trusted, since each plan is checked. */
export type Proposer = (
  analysis: ProgramAnalysis,
  claim: Claim,
  lemmas: readonly Claim[],
  meter: Meter,
) => Iterable<Plan>;

/** The rejection of a step. It has `sides` if two expressions were not shown equivalent, and none if a condition is broken. */
export class StepRejection extends Rejection {
  constructor(
    reason: string,
    readonly sides?: Claim & { readonly assumption: Expr | undefined; readonly definitions: Definitions },
  ) {
    super(reason);
  }
}

/** An equation in the core language, with the variables of its left side. */
type ResolvedEquation = Equation & { variables: Name[] };

function demandOfStep(holds: unknown, condition: string): asserts holds {
  if (!holds) throw new StepRejection(condition);
}

const mentions = (exprs: readonly Expr[], name: Name | undefined): boolean =>
  exprs.some((e) => [...partsOf(e)].some((part) => part.kind === "call" && part.name === name));

const textsIn = (state: DerivationState): Expr[] =>
  [...state.values()].flatMap(({ head, body, when }) => [head, body, ...(when ? [when] : [])]);

/**
 * A dummy function. A call of it is put where an equation is used, so that the equation's `when` must be shown there.
 */
const GUARD = freshName("WHEN");

/**
 * Checks the step from the state `before` to the state `after`. Each public method is a rule, and throws a
 * `StepRejection` if the step breaks it. `frozen` is the program as it was written.
 */
export class StepChecker {
  private readonly definitions: Definitions;
  private readonly analysis: ProgramAnalysis;
  /** The numbers of the lemmas that were used. */
  readonly used: number[] = [];

  constructor(
    private readonly main: Name,
    private readonly frozen: readonly Definition[],
    private readonly before: DerivationState,
    private readonly after: DerivationState,
    private readonly lemmas: readonly Claim[],
    private readonly propose: Proposer,
    private readonly meter: Meter,
  ) {
    const reporter = new Reporter();
    const old = resolveDefinitions(withState(frozen, before), reporter);
    const now = resolveDefinitions(withState(frozen, new Map([...before, ...after])), reporter);
    reporter.finish();
    this.definitions = new Map([...now, ...old]);
    const changing = [...before.values(), ...after.values()].flatMap((equation) => functionOf(equation) ?? []);
    const isReadOnly = (name: Name): boolean =>
      [old, now].every((each) => !new ProgramAnalysis(each).writes([call(name, [])]));
    // A function that calls a changing function changes with it, so its definition may not be used either.
    const changeable = [...this.definitions.keys()].filter((name) =>
      usageOf([call(name, [])], this.definitions).definitions.some((each) => changing.includes(each.name)),
    );
    this.analysis = new ProgramAnalysis(
      this.definitions,
      new Map(changeable.map((name) => [name, { isReadOnly: isReadOnly(name) }])),
    );
  }

  private resolved({ head, body, when }: Equation): ResolvedEquation {
    const variables = freeVariables([head]);
    const arities = aritiesOf(this.definitions);
    const stray = freeVariables([body, ...(when ? [when] : [])]).find((name) => !variables.includes(name));
    demandOfStep(!stray, `${spell(stray ?? "")} is free on the right, and not on the left`);
    const [left, right] = [head, body].map((side) => resolve(side, arities, variables)) as [Expr, Expr];
    demandOfStep(!usageOf([left, right], this.definitions).parts.some(readsOrPrints), "read and print are refused");
    return { variables, head: left, body: right, when: when && resolve(when, arities, variables) };
  }

  /** The equation that a result restates, with the result's names for its variables. */
  private restated(result: Equation): { old: Equation; stated: ResolvedEquation } {
    const earlier = this.before.get(nameOf(result.head));
    demandOfStep(
      earlier,
      "only the main function and the derivation's own equations may change, and this is none of them",
    );
    const known = this.resolved(earlier);
    const stated = this.resolved(result);
    const old = restatedAs(stated.head, known);
    const { when } = old;
    demandOfStep(
      !stated.when || (when && keyOf([stated.head, when]) === keyOf([stated.head, stated.when])),
      "an equation that is restated keeps its when",
    );
    return { old, stated };
  }

  /** An equation's `when`, as premises to be proved. They must be exact, or proving them would not prove the `when`. */
  private preconditionOf({ variables, when }: ResolvedEquation) {
    const { premises, isExact } = premisesOf(this.analysis, when, this.meter);
    demandOfStep(isExact, "a when may use only tests with no recursion, is:list and avoids");
    return { params: variables, premises };
  }

  /**
   * Tries to prove `left` ≃ `right`, and returns the rejection if that fails. Each call in `right` must meet its
   * function's `when`, and each call of GUARD must meet the `when` of `guard`.
   */
  private whyNotEquivalent(
    left: Expr,
    right: Expr,
    { head, when }: Omit<Equation, "body">,
    guard?: ResolvedEquation,
  ): StepRejection | undefined {
    const variables = freeVariables([head]);
    const claim: Claim = {
      variables,
      left,
      right,
      premises: premisesOf(this.analysis, when, this.meter).premises,
      isWeak: false,
    };
    const conditional = [...this.after.values()].filter((equation) => equation.when && functionOf(equation));
    const preconditions = new Map(
      conditional.map((equation) => [functionOf(equation) as Name, this.preconditionOf(this.resolved(equation))]),
    );
    const guarded: Definition = { kind: "definition", name: GUARD, params: [], body: constant(T), span: NOWHERE };
    if (guard) preconditions.set(GUARD, this.preconditionOf(guard));
    const analysis = new ProgramAnalysis(new Map([...this.definitions, [GUARD, guarded]]), this.analysis.changeable);
    const isUnchangeable = ({ left, right, premises }: Claim): boolean =>
      !usageOf([left, right, ...premises.flatMap(expressionsOf)], this.definitions).definitions.some(({ name }) =>
        analysis.changeable.has(name),
      );
    // A lemma about a function that may change must not be used. Removing it would renumber the others, so it is marked
    // as ≡, which no proof of ≃ can use.
    const usable = this.lemmas.map((lemma) => (isUnchangeable(lemma) ? lemma : { ...lemma, isWeak: true }));
    const plans = this.propose(analysis, claim, usable, this.meter);
    const plan = firstProof(analysis, claim, plans, usable, this.meter, preconditions);
    if (typeof plan === "string")
      return new StepRejection(plan, { ...claim, assumption: when, definitions: analysis.definitions });
    this.used.push(...plan.rules.map(([number]) => number));
    return undefined;
  }

  /**
   * Passes if any of the attempts does. Otherwise throws the first rejection, or `otherwise` if there was no attempt.
   */
  private demandOneOf(ways: readonly (() => StepRejection | undefined)[], otherwise: string): void {
    let first: StepRejection | undefined;
    for (const way of ways) {
      const rejection = way();
      if (!rejection) return;
      first ??= rejection;
    }
    throw first ?? new StepRejection(otherwise);
  }

  /** One side of an equation with values for its variables, after a call of GUARD if the equation has a `when`. */
  private guardedInstance(values: ReadonlyMap<Name, Expr>, used: ResolvedEquation, side: Expr): Expr {
    const guard = call(
      GUARD,
      used.variables.map((name) => variable(name)),
    );
    return bound(values, used.when ? { kind: "seq", args: [guard, side], span: side.span } : side);
  }

  private equationNamed(subject: Expr | undefined): ResolvedEquation {
    const equation = subject && this.before.get(nameOf(subject));
    const heads = Array.from(this.before.values(), ({ head }) => oneLine(exprDoc(head)));
    const isFrozen = subject?.kind === "call" && this.frozen.some(({ name }) => name === subject.name);
    const why = isFrozen ? "; a frozen function's could undo the progress" : "";
    demandOfStep(equation, `it names no equation of the derivation, whose left sides are ${allOf(heads)}${why}`);
    return this.resolved(equation);
  }

  /** Each place at which one side of an equation stands, with all its variables found. */
  private occurrences(side: Expr, variables: readonly Name[], whole: Expr) {
    return placesIn(whole).flatMap((place) => {
      this.meter.tick();
      const values = matchOf(side, place.part);
      return values && variables.every((name) => values.has(name)) ? [{ ...place, values }] : [];
    });
  }

  /** Replaces an equation's right side by an equivalent expression. */
  simplify({ results: [result] }: Step): void {
    const { old, stated } = this.restated(result as Equation);
    const rejection = this.whyNotEquivalent(old.body, stated.body, old);
    if (rejection) throw rejection;
  }

  /**
   * Unfolds: replaces an instance of an equation's left side by its right side. The step may simplify too, so the
   * instance is looked for in both the old text and the new.
   */
  apply({ subjects: [subject], results: [result] }: Step): void {
    const [used, { old, stated }] = [this.equationNamed(subject), this.restated(result as Equation)];
    const places = [
      ...this.occurrences(used.head, used.variables, old.body),
      ...this.occurrences(used.body, used.variables, stated.body),
    ];
    const ways = places.map(
      ({ values, filledWith }) =>
        () =>
          this.whyNotEquivalent(old.body, filledWith(this.guardedInstance(values, used, used.head)), old, used) ??
          this.whyNotEquivalent(filledWith(bound(values, used.body)), stated.body, old),
    );
    this.demandOneOf(
      ways,
      "no instance of its left side is in the old right side; an equation is never applied backwards",
    );
  }

  /** Makes an expression procedure, by putting both sides of an equation into one context whose hole is strict. */
  compose({ subjects: [subject], results: [result] }: Step): void {
    const used = this.equationNamed(subject);
    const stated = this.resolved(result as Equation);
    demandOfStep(
      !this.before.has(nameOf((result as Equation).head)) && !functionOf(stated),
      "its left side must be new",
    );
    const places = this.occurrences(used.head, used.variables, stated.head);
    demandOfStep(places.length === 0 || places.some(({ isStrict }) => isStrict), "the hole must be strict");
    const ways = places
      .filter(({ isStrict }) => isStrict)
      .map(
        ({ values, filledWith }) =>
          () =>
            this.whyNotEquivalent(
              stated.head,
              filledWith(this.guardedInstance(values, used, used.head)),
              stated,
              used,
            ) ?? this.whyNotEquivalent(filledWith(bound(values, used.body)), stated.body, stated),
      );
    this.demandOneOf(ways, "its left side holds no instance of the equation that it names");
  }

  /**
   * Folds: defines a new function. Each restated equation must be equivalent to the old one once that function is
   * inlined.
   */
  abstract({ results: [first, ...others] }: Step): void {
    const name = functionOf(first as Equation);
    demandOfStep(
      name && !withState(this.frozen, this.before).some((each) => each.name === name),
      "the first equation must define a new function, on distinct variables",
    );
    // A program may define cadr or list for itself, but not once it has used the built-in one.
    const texts = [...this.frozen.map(({ body }) => body), ...textsIn(this.before)];
    demandOfStep(!mentions(texts, name), `${spell(name)} is in use already`);
    const made = this.resolved(this.after.get(nameOf((first as Equation).head)) as Equation);
    demandOfStep(!mentions([made.body], name), "the new function may not call itself");
    const writtenOut = (e: Expr): Expr => {
      this.meter.poll();
      const place = placesIn(e).findLast(({ part }) => part.kind === "call" && part.name === name);
      if (!place) return e;
      const args = "args" in place.part ? place.part.args : [];
      const values = new Map(made.variables.map((each, i) => [each, args[i] as Expr]));
      return writtenOut(place.filledWith(this.guardedInstance(values, made, made.body)));
    };
    for (const result of others) {
      const { old, stated } = this.restated(result);
      const rejection = this.whyNotEquivalent(old.body, writtenOut(stated.body), old, made);
      if (rejection) throw rejection;
    }
  }

  /** Removes equations that nothing mentions any more. */
  drop({ subjects }: Step): void {
    for (const subject of subjects) {
      const name = functionOf(this.before.get(nameOf(subject)) ?? { head: this.equationNamed(subject).head });
      demandOfStep(name !== this.main, "the main function may not be dropped");
      demandOfStep(!mentions(textsIn(this.after), name), `${spell(name ?? "")} is still mentioned`);
    }
  }
}
