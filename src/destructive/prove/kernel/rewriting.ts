// A run that follows a plan. At each call it may use a rule, unfold the definition, or leave the call opaque. Any of the
// three keeps ≃, so which is chosen matters only to whether the proof is found.

import { reject } from "../../../core/proof/rejection.js";
import type { Operation } from "../../engines/operations.js";
import { areIdentical, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import type { Environment } from "../../equivalence/symbolic.js";
import type { Expr, Name } from "../../syntax/tree.js";
import { partsOf } from "../../syntax/tree.js";
import { type Ground, isAmong, mayBeCell } from "./ground.js";
import { type Event, isPristine, OpaqueRun, type Region } from "./opaque.js";
import { type Match, matchAt, type Redex } from "./patterns.js";
import type { Claim, Premise, Theory } from "./theory.js";

/** A claim, to be used from left to right. */
export interface Rule extends Claim {
  /** Only the hypothesis has this: whether it may be used at these values. */
  readonly descends?: (run: RewritingRun, values: ReadonlyMap<Name, Symbolic>) => boolean;
}

export interface Strategy {
  readonly rules: readonly Rule[];
  /** A call on one of these old cells is unfolded. */
  readonly opened: readonly Symbolic[];
  /** How many other calls are unfolded too. */
  readonly spare: number;
  /** With this, just so many recursive calls are unfolded, whatever they are given. */
  readonly unfolds?: number;
  /** Whether the calls that the hypothesis brings must be left as they are. */
  readonly isGuarded: boolean;
  /** The calls that the law's recursive tests made. They are known to end. */
  readonly given?: readonly Event[];
  /** Whether a function never gives NIL unless its argument at this position is. */
  readonly keepsTruth?: (name: Name, position: number) => boolean;
  readonly regionOf?: (name: Name) => Region;
  /** In a derivation: what must be so where a function of this name is called. */
  readonly demands?: ReadonlyMap<Name, { readonly params: readonly Name[]; readonly premises: readonly Premise[] }>;
}

const [MOST_UNFOLDINGS, MOST_REWRITES] = [12, 8];

/** The first parameter that a function takes apart, and does not pass on to itself unchanged. */
function walkedBy(theory: Theory, name: Name): number {
  const { params = [], body } = theory.definitions.get(name) ?? {};
  const marked = (e: Expr): Expr => (e.kind === "operation" && e.name === "SETM" ? (e.args[0] ?? e) : e);
  const taken = (body ? [...partsOf(body)] : []).flatMap((e) =>
    e.kind === "operation" && /^C[AD]R$/.test(e.name) ? e.args.map(marked) : [],
  );
  const is = (e: Expr | undefined, param: Name): boolean => e?.kind === "variable" && e.name === param;
  return params.findIndex(
    (param, i) =>
      taken.some((e) => is(e, param.name)) &&
      theory.callsIn(name).some((each) => each.name === name && !is(each.args[i], param.name)),
  );
}

export class RewritingRun extends OpaqueRun {
  /** How many recursive calls of its own it has unfolded. */
  unfolded = 0;
  readonly applied: Rule[] = [];
  /** For a result that the hypothesis gave only up to ≡: what it equals. */
  readonly standsFor = new Map<Symbolic, Symbolic>();
  private readonly active = new Set<Rule>();
  /** While a premise is being shown: the calls that it has been answered from. */
  private recalled: Set<Event> | undefined;
  private spare: number;
  private depth = 0;

  constructor(
    ground: Ground,
    private readonly strategy: Strategy,
  ) {
    super(ground, strategy.regionOf);
    this.spare = strategy.spare;
  }

  protected override call(name: Name, args: readonly Symbolic[]): Symbolic | undefined {
    const { theory, meter } = this.ground;
    const { rules, isGuarded, demands, unfolds: most } = this.strategy;
    meter.tick();
    const earlier = theory.recurs(name) && this.recall(name, args);
    if (earlier) return earlier.result;
    if (this.recalled && (theory.recurs(name) || theory.unsettled.has(name)))
      return theory.unsettled.has(name) || !this.isReady(name, args) ? undefined : this.unfold(name, args);
    if (this.recalled) return super.call(name, args);
    const demand = demands?.get(name);
    if (
      demand &&
      !demand.premises.every((premise) =>
        this.meets(premise, new Map(demand.params.map((param, i) => [param, args[i] as Symbolic]))),
      )
    )
      reject("a `when` is not shown to be so in the memory at that point");
    if (theory.unsettled.has(name)) return this.leaveOpaque(name, args);
    const recurs = theory.recurs(name);
    const isFrozen = isGuarded && this.origin === "hypothesis";
    const unfolds = !recurs || (!isFrozen && (most === undefined ? this.isReady(name, args) : this.unfolded < most));
    for (const rule of isFrozen ? [] : rules) {
      const match =
        (!unfolds || !recurs || rule.descends || !theory.isReadOnly(name)) &&
        this.match(rule, { kind: "call", name, args });
      if (match) return this.rewrite(rule, match);
    }
    if (!unfolds && (isFrozen || this.spare-- <= 0)) return this.leaveOpaque(name, args);
    if (recurs && this.origin === "own") this.unfolded++;
    return recurs ? this.unfold(name, args) : super.call(name, args);
  }

  protected override operate(name: Operation, x: Symbolic, y: Symbolic): Symbolic | undefined {
    const isFrozen = this.recalled || (this.strategy.isGuarded && this.origin === "hypothesis");
    for (const rule of isFrozen ? [] : this.strategy.rules) {
      const match = this.match(rule, { kind: "operation", name, args: [x, y] });
      if (match) return this.rewrite(rule, match);
    }
    return super.operate(name, x, y);
  }

  private unfold(name: Name, args: readonly Symbolic[]): Symbolic | undefined {
    this.depth++;
    const value = super.call(name, args);
    this.depth--;
    return value;
  }

  /**
   * An earlier call that this one repeats. If the function only looks, the result is the same. If it allocates, the result
   * is only alike, which will do just once in showing a premise. Where steps are counted, every call must be made.
   */
  private recall(name: Name, args: readonly Symbolic[]): Event | undefined {
    const { given = [], isGuarded } = this.strategy;
    if (isGuarded && !this.recalled) return undefined;
    const made = this.ground.theory.onlyLooks(name)
      ? [...given, ...this.events]
      : given.filter((event) => this.recalled?.has(event) === false);
    const event = made.find(
      (each) =>
        each.name === name &&
        isPristine(each.view) &&
        each.args.every((arg, i) => areIdentical(arg, args[i] as Symbolic)),
    );
    if (!event || !isPristine(this.viewOf(args, name))) return undefined;
    this.recalled?.add(event);
    return event;
  }

  /** A premise is shown from calls that were made already: it may add none. */
  override meets(premise: Premise, environment: Environment): boolean {
    this.recalled = new Set();
    const isMet = super.meets(premise, environment);
    this.recalled = undefined;
    return isMet;
  }

  protected override isTrue(value: Symbolic): boolean {
    this.ground.meter.tick();
    const event = this.eventOf(value);
    const isImplied = event?.args.some(
      (arg, i) => this.strategy.keepsTruth?.(event.name, i) && !this.spent.has(arg) && this.isTrue(arg),
    );
    return isImplied || super.isTrue(value);
  }

  private isReady(name: Name, args: readonly Symbolic[]): boolean {
    const { theory } = this.ground;
    const walked = args[theory.once(`walked ${name}`, () => walkedBy(theory, name))];
    if (walked === undefined || this.depth >= MOST_UNFOLDINGS) return false;
    const value = known(walked);
    return !mayBeCell(value) || (value instanceof Location && !value.isOld) || isAmong(value, this.strategy.opened);
  }

  private match(rule: Rule, redex: Redex): Match | undefined {
    const isBarred = this.active.has(rule) && (!rule.descends || this.strategy.isGuarded);
    const match = !isBarred && this.applied.length < MOST_REWRITES && matchAt(this, rule.left, redex);
    if (!match || match.values.size < rule.variables.length) return undefined;
    const [{ values, taken }, { name, args }] = [match, redex];
    const isSame = (e: Expr, i: number): boolean =>
      (e.kind === "variable" ? values.get(e.name) : e.kind === "constant" && e.value) === args[i];
    const isCircular =
      taken.length === 0 &&
      [...partsOf(rule.right)].some((e) => e.kind === "call" && e.name === name && e.args.every(isSame));
    const isOwn = this.origin === "own" && taken.every(({ origin }) => origin === "own");
    if (isCircular || (rule.descends && this.strategy.isGuarded && !isOwn)) return undefined;
    // The rule is used in the memory as it was before its calls, and nothing may be learnt from those: they may not end.
    const all = this.events.splice(0, Infinity, ...this.events.filter((event) => !taken.includes(event)));
    const applies =
      (rule.descends?.(this, values) ?? true) && rule.premises.every((premise) => this.meets(premise, values));
    this.events.splice(0, Infinity, ...all);
    return applies ? match : undefined;
  }

  private rewrite(rule: Rule, { values, taken }: Match): Symbolic | undefined {
    for (const event of taken) this.withdraw(event);
    // The rule speaks of results that nothing else leads to. Looking round refuses any that a variable's value does.
    this.viewOf([...values.values()]);
    const { origin } = this;
    this.applied.push(rule);
    this.active.add(rule);
    this.origin = rule.descends ? "hypothesis" : "lemma";
    const value = this.evaluate(rule.right, values);
    this.origin = origin;
    this.active.delete(rule);
    if (value === undefined || !rule.isWeak) return value;
    // ≡ is kept only by putting a value into a new pair (3.3).
    const standIn = this.memory.unknown();
    this.spent.add(standIn);
    this.standsFor.set(standIn, value);
    return standIn;
  }
}
