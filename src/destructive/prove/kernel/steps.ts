// Checks one step of a derivation, by the rules of 7.2. Every step ends in one question: does this expression
// simplify to that one, under every definition of the functions that may change?

import type { Meter } from "../../../core/limits.js";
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
import { functionOf, nameOf, restatedAs, type State, withState } from "../../translate/stages.js";
import { readsOrPrints, usageOf } from "../../translate/usage.js";
import { firstProof, type Plan } from "./check.js";
import { bound, matchOf, placesIn } from "./instances.js";
import { premisesOf } from "./premises.js";
import { type Claim, expressionsOf, Theory } from "./theory.js";

/** Suggests plans for a simplification. It is not trusted, since each plan is checked. */
export type Proposer = (theory: Theory, claim: Claim, lemmas: readonly Claim[], meter: Meter) => Iterable<Plan>;

/** A step breaks one of its rule's conditions; or, if it has `sides`, it was not shown that those are equivalent. */
export class Refused {
  constructor(
    readonly condition: string,
    readonly sides?: Claim & { readonly assumption: Expr | undefined; readonly definitions: Definitions },
  ) {}
}

/** An equation in the core language, with the variables of its left side. */
type Resolved = Equation & { variables: Name[] };

function demand(holds: unknown, condition: string): asserts holds {
  if (!holds) throw new Refused(condition);
}

const mentions = (exprs: readonly Expr[], name: Name | undefined): boolean =>
  exprs.some((e) => [...partsOf(e)].some((part) => part.kind === "call" && part.name === name));

const textsIn = (state: State): Expr[] =>
  [...state.values()].flatMap(({ head, body, when }) => [head, body, ...(when ? [when] : [])]);

/** A call of this stands where an expression procedure is used, so that its `when` is shown there. */
const GUARD = freshName("WHEN");

/** The states before and after one step, with their equations in the core language. */
export class StepChecker {
  private readonly definitions: Definitions;
  private readonly theory: Theory;
  /** The numbers of the lemmas that were used. */
  readonly used: number[] = [];

  constructor(
    private readonly main: Name,
    private readonly frozen: readonly Definition[],
    private readonly before: State,
    private readonly after: State,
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
    const isReadOnly = (name: Name): boolean => [old, now].every((each) => !new Theory(each).writes([call(name, [])]));
    // What calls a function that may change is no more settled than that is.
    const unsettled = [...this.definitions.keys()].filter((name) =>
      usageOf([call(name, [])], this.definitions).definitions.some((each) => changing.includes(each.name)),
    );
    this.theory = new Theory(
      this.definitions,
      new Map(unsettled.map((name) => [name, { isReadOnly: isReadOnly(name) }])),
    );
  }

  private core({ head, body, when }: Equation): Resolved {
    const [variables, arities] = [freeVariables([head]), aritiesOf(this.definitions)];
    const stray = freeVariables([body, ...(when ? [when] : [])]).find((name) => !variables.includes(name));
    demand(!stray, `${spell(stray ?? "")} is free on the right, and not on the left`);
    const [left, right] = [head, body].map((side) => resolve(side, arities, variables)) as [Expr, Expr];
    demand(!usageOf([left, right], this.definitions).parts.some(readsOrPrints), "read and print are refused");
    return { variables, head: left, body: right, when: when && resolve(when, arities, variables) };
  }

  /** The equation that a result restates, with the result's names for its variables. */
  private restated(result: Equation): { old: Equation; stated: Resolved } {
    const earlier = this.before.get(nameOf(result.head));
    demand(earlier, "only the main function and the derivation's own equations may change, and this is none of them");
    const [known, stated] = [this.core(earlier), this.core(result)];
    const old = restatedAs(stated.head, known);
    const { when } = old;
    demand(
      !stated.when || (when && keyOf([stated.head, when]) === keyOf([stated.head, stated.when])),
      "an equation that is restated keeps its when",
    );
    return { old, stated };
  }

  private demandOf({ variables, when }: Resolved) {
    const { premises, isExact } = premisesOf(this.theory, when, this.meter);
    demand(isExact, "a when may use only tests with no recursion, is:list and avoids");
    return { params: variables, premises };
  }

  /** Why `left` is not shown to simplify to `right`, or nothing. Each call in `right` must meet its function's `when`. */
  private obstacle(
    left: Expr,
    right: Expr,
    { head, when }: Omit<Equation, "body">,
    guard?: Resolved,
  ): Refused | undefined {
    const variables = freeVariables([head]);
    const claim: Claim = {
      variables,
      left,
      right,
      premises: premisesOf(this.theory, when, this.meter).premises,
      isWeak: false,
    };
    const conditional = [...this.after.values()].filter((equation) => equation.when && functionOf(equation));
    const demands = new Map(
      conditional.map((equation) => [functionOf(equation) as Name, this.demandOf(this.core(equation))]),
    );
    const guarded: Definition = { kind: "definition", name: GUARD, params: [], body: constant(T), span: NOWHERE };
    if (guard) demands.set(GUARD, this.demandOf(guard));
    const theory = new Theory(new Map([...this.definitions, [GUARD, guarded]]), this.theory.unsettled);
    const isSettled = ({ left, right, premises }: Claim): boolean =>
      !usageOf([left, right, ...premises.flatMap(expressionsOf)], this.definitions).definitions.some(({ name }) =>
        theory.unsettled.has(name),
      );
    // A lemma about a function that may change keeps its number, as a ≡ law, which no proof of a ≃ can use.
    const usable = this.lemmas.map((lemma) => (isSettled(lemma) ? lemma : { ...lemma, isWeak: true }));
    const plans = this.propose(theory, claim, usable, this.meter);
    const plan = firstProof(theory, claim, plans, usable, this.meter, demands);
    if (typeof plan === "string")
      return new Refused(plan, { ...claim, assumption: when, definitions: theory.definitions });
    this.used.push(...plan.rules.map(([number]) => number));
    return undefined;
  }

  /** Passes if any one of the ways does. */
  private oneOf(ways: readonly (() => Refused | undefined)[], otherwise: string): void {
    let first: Refused | undefined;
    for (const way of ways) {
      const refusal = way();
      if (!refusal) return;
      first ??= refusal;
    }
    throw first ?? new Refused(otherwise);
  }

  private instance(values: ReadonlyMap<Name, Expr>, used: Resolved, side: Expr): Expr {
    const guard = call(
      GUARD,
      used.variables.map((name) => variable(name)),
    );
    return bound(values, used.when ? { kind: "seq", args: [guard, side], span: side.span } : side);
  }

  private named(subject: Expr | undefined): Resolved {
    const equation = subject && this.before.get(nameOf(subject));
    const heads = Array.from(this.before.values(), ({ head }) => oneLine(exprDoc(head)));
    const isFrozen = subject?.kind === "call" && this.frozen.some(({ name }) => name === subject.name);
    const why = isFrozen ? "; a frozen function's could undo the progress" : "";
    demand(equation, `it names no equation of the derivation, whose left sides are ${allOf(heads)}${why}`);
    return this.core(equation);
  }

  /** Each place at which one side of an equation stands, with all its variables found. */
  private occurrences(side: Expr, variables: readonly Name[], whole: Expr) {
    return placesIn(whole).flatMap((place) => {
      this.meter.tick();
      const values = matchOf(side, place.part);
      return values && variables.every((name) => values.has(name)) ? [{ ...place, values }] : [];
    });
  }

  simplify({ results: [result] }: Step): void {
    const { old, stated } = this.restated(result as Equation);
    const refusal = this.obstacle(old.body, stated.body, old);
    if (refusal) throw refusal;
  }

  /** The instance may be plain to see only in the old text, or only in the new. */
  apply({ subjects: [subject], results: [result] }: Step): void {
    const [used, { old, stated }] = [this.named(subject), this.restated(result as Equation)];
    const places = [
      ...this.occurrences(used.head, used.variables, old.body),
      ...this.occurrences(used.body, used.variables, stated.body),
    ];
    const ways = places.map(
      ({ values, filledWith }) =>
        () =>
          this.obstacle(old.body, filledWith(this.instance(values, used, used.head)), old, used) ??
          this.obstacle(filledWith(bound(values, used.body)), stated.body, old),
    );
    this.oneOf(ways, "no instance of its left side is in the old right side; an equation is never applied backwards");
  }

  compose({ subjects: [subject], results: [result] }: Step): void {
    const [used, stated] = [this.named(subject), this.core(result as Equation)];
    demand(!this.before.has(nameOf((result as Equation).head)) && !functionOf(stated), "its left side must be new");
    const places = this.occurrences(used.head, used.variables, stated.head);
    demand(places.length === 0 || places.some(({ isStrict }) => isStrict), "the hole must be strict");
    const ways = places
      .filter(({ isStrict }) => isStrict)
      .map(
        ({ values, filledWith }) =>
          () =>
            this.obstacle(stated.head, filledWith(this.instance(values, used, used.head)), stated, used) ??
            this.obstacle(filledWith(bound(values, used.body)), stated.body, stated),
      );
    this.oneOf(ways, "its left side holds no instance of the equation that it names");
  }

  /** Each restated equation must be the old one again once the new function is written out. */
  abstract({ results: [first, ...others] }: Step): void {
    const name = functionOf(first as Equation);
    demand(
      name && !withState(this.frozen, this.before).some((each) => each.name === name),
      "the first equation must define a new function, on distinct variables",
    );
    // A program may define cadr or list for itself, but not once it has used the built-in one.
    const texts = [...this.frozen.map(({ body }) => body), ...textsIn(this.before)];
    demand(!mentions(texts, name), `${spell(name)} is in use already`);
    const made = this.core(this.after.get(nameOf((first as Equation).head)) as Equation);
    demand(!mentions([made.body], name), "the new function may not call itself");
    const writtenOut = (e: Expr): Expr => {
      this.meter.poll();
      const place = placesIn(e).findLast(({ part }) => part.kind === "call" && part.name === name);
      const args = place && "args" in place.part ? place.part.args : [];
      return place
        ? writtenOut(
            place.filledWith(
              this.instance(new Map(made.variables.map((each, i) => [each, args[i] as Expr])), made, made.body),
            ),
          )
        : e;
    };
    for (const result of others) {
      const { old, stated } = this.restated(result);
      const refusal = this.obstacle(old.body, writtenOut(stated.body), old, made);
      if (refusal) throw refusal;
    }
  }

  drop({ subjects }: Step): void {
    for (const subject of subjects) {
      const name = functionOf(this.before.get(nameOf(subject)) ?? { head: this.named(subject).head });
      demand(name !== this.main, "the main function may not be dropped");
      demand(!mentions(textsIn(this.after), name), `${spell(name ?? "")} is still mentioned`);
    }
  }
}
