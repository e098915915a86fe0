// Symbolic execution with conditional rewriting. At each call the run may use a rule, unfold the definition, or leave
// the call opaque. Each of the three keeps ≃, so the choice affects only whether a proof is found. Soundness rests on
// the checks in `match`, `rewrite` and `recall`, and on the restrictions that apply where steps are counted.

import { reject } from "../../../core/proof/rejection.js";
import type { Operation } from "../../engines/operations.js";
import { areIdentical, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import type { SymbolicEnvironment } from "../../equivalence/symbolic.js";
import type { Expr, Name } from "../../syntax/tree.js";
import { partsOf } from "../../syntax/tree.js";
import type { ProgramAnalysis } from "./analysis.js";
import { isAmong, mayBeCell, type ProofCase } from "./cases.js";
import type { Claim, Premise } from "./claims.js";
import { isPristine, type OpaqueCall, OpaqueRun, type Region } from "./opaque.js";
import { matchAt, type Redex, type RuleMatch } from "./patterns.js";

/** A claim, to be used from left to right. */
export interface RewriteRule extends Claim {
  /** Only the induction hypothesis has this: whether the measure is less at these values of its variables. */
  readonly descends?: (run: RewritingRun, values: ReadonlyMap<Name, Symbolic>) => boolean;
}

/** What one run may use, and which calls it unfolds. */
export interface Strategy {
  readonly rules: readonly RewriteRule[];
  /** A call on one of these old cells is unfolded. */
  readonly opened: readonly Symbolic[];
  /** How many recursive calls are unfolded that would otherwise stay opaque. */
  readonly spare: number;
  /**
   * If this is given, the first so many recursive calls are unfolded whatever their arguments, and `opened` is ignored.
   */
  readonly unfolds?: number;
  /**
   * Whether the induction is on steps. The calls that the hypothesis brings must then be neither unfolded nor
   * rewritten.
   */
  readonly countsSteps: boolean;
  /** The calls that the law's recursive tests made. They are known to end. */
  readonly given?: readonly OpaqueCall[];
  /** Whether a function never gives NIL unless its argument at this position is. */
  readonly keepsTruth?: (name: Name, position: number) => boolean;
  readonly regionOf?: (name: Name) => Region;
  /** In a derivation: the preconditions that must be shown at each call of a function. */
  readonly preconditions?: ReadonlyMap<
    Name,
    { readonly params: readonly Name[]; readonly premises: readonly Premise[] }
  >;
}

/** Bounds the nesting of unfolded recursive calls, so that a run ends. A deeper call stays opaque. */
const MOST_UNFOLDINGS = 12;
/** Bounds the rewrites in one run, since rules may undo each other. */
const MOST_REWRITES = 8;

/**
 * The position of the first parameter that a function takes apart and changes in a recursive call, or -1. This is only
 * a heuristic for which calls to unfold.
 */
function recursionPosition(analysis: ProgramAnalysis, name: Name): number {
  const { params = [], body } = analysis.definitions.get(name) ?? {};
  const marked = (e: Expr): Expr => (e.kind === "operation" && e.name === "SETM" ? (e.args[0] ?? e) : e);
  const taken = (body ? [...partsOf(body)] : []).flatMap((e) =>
    e.kind === "operation" && /^C[AD]R$/.test(e.name) ? e.args.map(marked) : [],
  );
  const is = (e: Expr | undefined, param: Name): boolean => e?.kind === "variable" && e.name === param;
  return params.findIndex(
    (param, i) =>
      taken.some((e) => is(e, param.name)) &&
      analysis.callsIn(name).some((each) => each.name === name && !is(each.args[i], param.name)),
  );
}

export class RewritingRun extends OpaqueRun {
  /** How many recursive calls of the side's own computation have been unfolded. */
  unfolded = 0;
  readonly applied: RewriteRule[] = [];
  /** For each stand-in: the value that the hypothesis gave, which the stand-in equals only up to ≡. */
  readonly standsFor = new Map<Symbolic, Symbolic>();
  /** The rules whose right sides are being evaluated. */
  private readonly active = new Set<RewriteRule>();
  /** Defined only while a premise is being shown: the earlier calls whose results have been reused for it. */
  private recalled: Set<OpaqueCall> | undefined;
  private spare: number;
  private depth = 0;

  constructor(
    proofCase: ProofCase,
    private readonly strategy: Strategy,
  ) {
    super(proofCase, strategy.regionOf);
    this.spare = strategy.spare;
  }

  protected override call(name: Name, args: readonly Symbolic[]): Symbolic | undefined {
    const { analysis, meter } = this.proofCase;
    meter.tick();
    const recurs = analysis.recurs(name);
    const earlier = recurs && this.recall(name, args);
    if (earlier) return earlier.result;
    if (this.recalled) return this.callInPremise(name, args);
    this.checkPreconditions(name, args);
    // The definition of a function that may change must not be used.
    if (analysis.changeable.has(name)) return this.leaveOpaque(name, args);
    // Rewriting or unfolding a call that the hypothesis brought would upset the count of steps.
    if (this.isInCountedHypothesis()) return recurs ? this.leaveOpaque(name, args) : super.call(name, args);

    const unfolds = !recurs || this.wantsToUnfold(name, args);
    for (const rule of this.strategy.rules) {
      // For a read-only recursive call, unfolding is preferred to a lemma, though not to the hypothesis.
      if (unfolds && recurs && !rule.descends && analysis.isReadOnly(name)) continue;
      const match = this.match(rule, { kind: "call", name, args });
      if (match) return this.rewrite(rule, match);
    }
    if (!recurs) return super.call(name, args);
    if (!unfolds) {
      if (this.spare <= 0) return this.leaveOpaque(name, args);
      this.spare--;
    }
    if (this.origin === "own") this.unfolded++;
    return this.unfold(name, args);
  }

  /** A premise may add no opaque call, since that call might not end. The premise then has no value, and is not shown. */
  private callInPremise(name: Name, args: readonly Symbolic[]): Symbolic | undefined {
    const { analysis } = this.proofCase;
    if (analysis.changeable.has(name)) return undefined;
    if (!analysis.recurs(name)) return super.call(name, args);
    return this.isReadyToUnfold(name, args) ? this.unfold(name, args) : undefined;
  }

  private checkPreconditions(name: Name, args: readonly Symbolic[]): void {
    const required = this.strategy.preconditions?.get(name);
    if (!required) return;
    const environment = new Map(required.params.map((param, i) => [param, args[i] as Symbolic]));
    if (!required.premises.every((premise) => this.meets(premise, environment)))
      reject("a `when` is not shown to be so in the memory at that point");
  }

  private isInCountedHypothesis(): boolean {
    return this.strategy.countsSteps && this.origin === "hypothesis";
  }

  private wantsToUnfold(name: Name, args: readonly Symbolic[]): boolean {
    const { unfolds } = this.strategy;
    return unfolds === undefined ? this.isReadyToUnfold(name, args) : this.unfolded < unfolds;
  }

  protected override operate(name: Operation, x: Symbolic, y: Symbolic): Symbolic | undefined {
    const usesNoRule = this.recalled || this.isInCountedHypothesis();
    for (const rule of usesNoRule ? [] : this.strategy.rules) {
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
   * An earlier call that this call repeats, on the same arguments and unchanged memory. If the function neither writes
   * nor allocates, the result is the same. If it allocates, the result is only isomorphic, so it may be reused only in
   * showing a premise, and only once there. Where steps are counted, every call outside a premise must be made.
   */
  private recall(name: Name, args: readonly Symbolic[]): OpaqueCall | undefined {
    const { given = [], countsSteps } = this.strategy;
    if (countsSteps && !this.recalled) return undefined;
    const made = this.proofCase.analysis.neitherWritesNorAllocates(name)
      ? [...given, ...this.opaqueCalls]
      : given.filter((opaqueCall) => this.recalled?.has(opaqueCall) === false);
    const opaqueCall = made.find(
      (each) =>
        each.name === name &&
        isPristine(each.view) &&
        each.args.every((arg, i) => areIdentical(arg, args[i] as Symbolic)),
    );
    if (!opaqueCall || !isPristine(this.viewOf(args, name))) return undefined;
    this.recalled?.add(opaqueCall);
    return opaqueCall;
  }

  /** A premise is shown from calls that were made already: it may add none. */
  override meets(premise: Premise, environment: SymbolicEnvironment): boolean {
    this.recalled = new Set();
    const isMet = super.meets(premise, environment);
    this.recalled = undefined;
    return isMet;
  }

  protected override isTrue(value: Symbolic): boolean {
    this.proofCase.meter.tick();
    const opaqueCall = this.callThatGave(value);
    const isImplied = opaqueCall?.args.some(
      (arg, i) => this.strategy.keepsTruth?.(opaqueCall.name, i) && !this.unusable.has(arg) && this.isTrue(arg),
    );
    return isImplied || super.isTrue(value);
  }

  /**
   * Whether unfolding makes progress: the argument that the function recurs on is an atom, a new cell or in `opened`.
   */
  private isReadyToUnfold(name: Name, args: readonly Symbolic[]): boolean {
    const { analysis } = this.proofCase;
    const walked = args[analysis.once(`walked ${name}`, () => recursionPosition(analysis, name))];
    if (walked === undefined || this.depth >= MOST_UNFOLDINGS) return false;
    const value = known(walked);
    return !mayBeCell(value) || (value instanceof Location && !value.isOld) || isAmong(value, this.strategy.opened);
  }

  /** Matches a rule here, and shows its premises and, for the hypothesis, that the measure is less. */
  private match(rule: RewriteRule, redex: Redex): RuleMatch | undefined {
    const isBarred = this.active.has(rule) && (!rule.descends || this.strategy.countsSteps);
    const match = !isBarred && this.applied.length < MOST_REWRITES && matchAt(this, rule.left, redex);
    if (!match || match.values.size < rule.variables.length) return undefined;
    const { values, taken } = match;
    const { name, args } = redex;
    const isSame = (e: Expr, i: number): boolean => {
      if (e.kind === "variable") return values.get(e.name) === args[i];
      return e.kind === "constant" && e.value === args[i];
    };
    // A rewrite whose right side makes this very call again gains nothing.
    const isCircular =
      taken.length === 0 &&
      [...partsOf(rule.right)].some((e) => e.kind === "call" && e.name === name && e.args.every(isSame));
    // Only the side's own calls are known to take fewer steps than the side does.
    const isOwn = this.origin === "own" && taken.every(({ origin }) => origin === "own");
    if (isCircular || (rule.descends && this.strategy.countsSteps && !isOwn)) return undefined;
    // The premises must hold before the calls that the pattern covers. Those calls may not end, so nothing may be
    // learnt from them, and they are hidden meanwhile.
    const all = [...this.opaqueCalls];
    this.opaqueCalls.splice(0, Infinity, ...all.filter((opaqueCall) => !taken.includes(opaqueCall)));
    const applies =
      (rule.descends?.(this, values) ?? true) && rule.premises.every((premise) => this.meets(premise, values));
    this.opaqueCalls.splice(0, Infinity, ...all);
    return applies ? match : undefined;
  }

  private rewrite(rule: RewriteRule, { values, taken }: RuleMatch): Symbolic | undefined {
    for (const opaqueCall of taken) this.withdraw(opaqueCall);
    // The rule assumes that nothing else leads to the results of the calls that it replaces. `viewOf` is called for its
    // check: it throws a `Rejection` if a variable's value reaches such a result.
    this.viewOf([...values.values()]);
    const { origin } = this;
    this.applied.push(rule);
    this.active.add(rule);
    this.origin = rule.descends ? "hypothesis" : "lemma";
    const value = this.evaluate(rule.right, values);
    this.origin = origin;
    this.active.delete(rule);
    if (value === undefined || !rule.isWeak) return value;
    // ≡ is kept only by putting a value into a new pair (Mason 1986, 3.3), so the run gets a stand-in that it cannot
    // inspect.
    const standIn = this.memory.unknown();
    this.unusable.add(standIn);
    this.standsFor.set(standIn, value);
    return standIn;
  }
}
