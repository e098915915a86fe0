// A run that follows a plan. At each call it may use a rule, unfold the definition, or leave the call opaque. Any of the
// three keeps ≃, so which is chosen matters only to whether the proof is found.
import { areIdentical, CELL, kindsOf, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import type { Expr, Name } from "../../syntax/tree.js";
import { partsOf } from "../../syntax/tree.js";
import type { Ground } from "./ground.js";
import { type Event, OpaqueRun, type View } from "./opaque.js";
import { type Claim, type Premise, type Theory, unproved } from "./theory.js";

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
  /** In a derivation: what must be so where a function of this name is called. */
  readonly demands?: ReadonlyMap<Name, { readonly params: readonly Name[]; readonly premises: readonly Premise[] }>;
}

const [MOST_UNFOLDINGS, MOST_REWRITES] = [12, 8];

const isSameView = (a: View, b: View): boolean =>
  a.after === b.after &&
  a.cells.size === b.cells.size &&
  a.changes.length === b.changes.length &&
  [...a.cells].every(([cell, contents]) => b.cells.get(cell)?.every((content, i) => content === contents[i])) &&
  a.changes.every(({ cell, field, content }) =>
    b.changes.some((other) => other.cell === cell && other.field === field && other.content === content),
  );

/** The parameters that a function does not pass on to itself unchanged, and that it takes apart or tests. */
function walkedBy(theory: Theory, name: Name): number[] {
  const { params = [], body } = theory.definitions.get(name) ?? {};
  const looked = (body ? [...partsOf(body)] : []).flatMap((e) =>
    e.kind === "operation" && /^C[AD]R$/.test(e.name) ? e.args : [],
  );
  const isKept = (i: number): boolean =>
    theory
      .callsIn(name)
      .every(
        ({ name: callee, args: [...args] }) =>
          callee !== name || (args[i]?.kind === "variable" && args[i].name === params[i]?.name),
      );
  return params
    .flatMap((param, i) =>
      !isKept(i) && looked.some((e) => e.kind === "variable" && e.name === param.name) ? [i] : [],
    )
    .slice(0, 1);
}

export class RewritingRun extends OpaqueRun {
  /** How many recursive calls of its own it has unfolded. */
  unfolded = 0;
  readonly applied: Rule[] = [];
  /** For a result that the hypothesis gave only up to ≡: what it equals. */
  readonly standsFor = new Map<Symbolic, Symbolic>();
  private readonly active = new Set<Rule>();
  private spare: number;
  private depth = 0;

  constructor(
    ground: Ground,
    private readonly strategy: Strategy,
  ) {
    super(ground);
    this.spare = strategy.spare;
  }

  protected override call(name: Name, args: readonly Symbolic[]): Symbolic | undefined {
    const { theory, meter } = this.ground;
    const { rules, isGuarded, demands, unfolds: most } = this.strategy;
    meter.tick();
    const demand = demands?.get(name);
    if (
      demand &&
      !demand.premises.every((premise) =>
        this.meets(premise, new Map(demand.params.map((param, i) => [param, args[i] as Symbolic]))),
      )
    )
      unproved("a `when` is not shown to be so in the memory at that point");
    if (theory.unsettled.has(name)) return this.leaveOpaque(name, args);
    const recurs = theory.recurs(name);
    const isFrozen = isGuarded && this.origin === "hypothesis";
    const isReady = (): boolean =>
      most === undefined ? this.depth < MOST_UNFOLDINGS && this.isReady(name, args) : this.unfolded < most;
    const unfolds = !recurs || (!isFrozen && isReady());
    for (const rule of isFrozen ? [] : rules) {
      const match = (!unfolds || !recurs || rule.descends || !theory.isReadOnly(name)) && this.match(rule, name, args);
      if (match) return this.rewrite(rule, match.values, match.taken);
    }
    if (!unfolds && (isFrozen || this.spare-- <= 0)) return this.leaveOpaque(name, args);
    if (recurs && this.origin === "own") this.unfolded++;
    this.depth += Number(recurs);
    const value = super.call(name, args);
    this.depth -= Number(recurs);
    return value;
  }

  private isReady(name: Name, args: readonly Symbolic[]): boolean {
    return walkedBy(this.ground.theory, name).some((i) => {
      const value = known(args[i] as Symbolic);
      return (
        !(kindsOf(value) & CELL) ||
        (value instanceof Location && !value.isOld) ||
        this.strategy.opened.some((cell) => areIdentical(cell, value))
      );
    });
  }

  /** A pattern is a call, whose arguments are variables, atoms, or read-only calls that were made for it alone. */
  private match(
    rule: Rule,
    name: Name,
    args: readonly Symbolic[],
  ): { values: Map<Name, Symbolic>; taken: Event[] } | undefined {
    const [values, taken] = [new Map<Name, Symbolic>(), [] as Event[]];
    const matches = (pattern: Expr, value: Symbolic, isDirect: boolean): boolean => {
      if (pattern.kind === "constant") return areIdentical(value, pattern.value as Symbolic);
      if (pattern.kind === "variable")
        return areIdentical(
          values.get(pattern.name) ?? values.set(pattern.name, value).get(pattern.name) ?? value,
          value,
        );
      const event = this.eventOf(value);
      if (
        pattern.kind !== "call" ||
        event?.name !== pattern.name ||
        taken.includes(event) ||
        !this.ground.theory.isReadOnly(event.name)
      )
        return false;
      if (this.usesOf(value) !== Number(!isDirect) || !isSameView(event.view, this.viewOf(event.args))) return false;
      taken.push(event);
      return pattern.args.every((part, i) => matches(part, event.args[i] as Symbolic, false));
    };
    const { left, right } = rule;
    if (left.kind !== "call" || left.name !== name || this.applied.length >= MOST_REWRITES || this.active.has(rule))
      return undefined;
    if (
      !left.args.every((pattern, i) => matches(pattern, args[i] as Symbolic, true)) ||
      values.size < rule.variables.length
    )
      return undefined;
    const isSame = (e: Expr, i: number): boolean =>
      (e.kind === "variable" ? values.get(e.name) : e.kind === "constant" && e.value) === args[i];
    const isCircular = [...partsOf(right)].some((e) => e.kind === "call" && e.name === name && e.args.every(isSame));
    const isOwn = this.origin === "own" && taken.every(({ origin }) => origin === "own");
    if (isCircular || (rule.descends && ((this.strategy.isGuarded && !isOwn) || !rule.descends(this, values))))
      return undefined;
    return rule.premises.every((premise) => this.meets(premise, values)) ? { values, taken } : undefined;
  }

  private rewrite(rule: Rule, values: ReadonlyMap<Name, Symbolic>, taken: readonly Event[]): Symbolic | undefined {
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
