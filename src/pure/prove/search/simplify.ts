// The simplifier: everything that is done in a case short of splitting it. It saturates the facts in rounds. A round
// unfolds calls and infers the domains of their results, tries to evaluate the sides of the goal, and then adds the
// instances of lemmas that match. Nothing is rewritten away: facts only accumulate, up to the limits below.

import { memoised } from "../../../core/lazy.js";
import { type Application, argsOf, type Claim, type Equality, type Expression, isCall } from "../kernel/expressions.js";
import type { Fact, ValueId } from "../kernel/facts.js";
import { chainsBackward } from "./bounds.js";
import { saysHasValue, subexpressions, upTo, variablesIn } from "./claims.js";
import type { Domains, Typing } from "./domains.js";
import { EMPTY_MATCH, type LemmaMatch, Matcher, triggersOf } from "./match.js";
import type { Arithmetic, Rule } from "./operations.js";
import type { Formula } from "./polynomials.js";
import { Rearranger } from "./rearrange.js";
import type { FactNote, SearchCase } from "./search-case.js";
import { boundOf } from "./termination.js";
import { domainIn } from "./tester.js";
import { ATOM, type Lemma, type Theory, TRUTH } from "./theory.js";

/** What simplifying needs of the proof that it is part of. */
export interface ProofContext {
  readonly theory: Theory;
  readonly domains: Domains;
  /** The proved lemmas that are relevant to the law. */
  lemmas(): readonly Lemma[];
  /** The sums and products that those lemmas allow to be rearranged. */
  arithmetics(): readonly Arithmetic[];
  /** The claims that are being proved, as induction hypotheses. */
  hypotheses(): readonly Lemma[];
  /** Whether the lemma may be used at these values. A hypothesis may be used only where a measure has decreased. */
  mayUse(searchCase: SearchCase, lemma: Lemma, values: readonly ValueId[]): boolean;
  /** A lemma that says this, proved on the spot if need be. */
  lemmaFor(claim: Claim): Lemma | undefined;
  /** Conjectures such as "if g[x] = v then fn[x] = v", for calls g[x] that are known to have a value here. */
  counterparts(searchCase: SearchCase, fn: string, args: readonly ValueId[]): Claim[];
  /** Throws when the time is up. */
  tick(): void;
}

const LIMITS = {
  rounds: 5,
  /** Past this many facts, lemmas add no new calls. Unfolding stops at twice as many. */
  facts: 320,
  /** A case that starts large may still add this many facts. */
  extraFacts: 100,
  /** The deepest nesting of unfoldings. */
  unfolding: 40,
  /** The greatest age of a fact that can still trigger an ordinary use of a lemma. */
  age: 3,
  /** The deepest nesting of calls that are evaluated to give one call a value. */
  computing: 40,
  /** The deepest backward chaining through the premises of lemmas. */
  chain: 3,
};
/** The note for facts about domains. Its depth is so great that case splits pass them over. */
const SIDE_CONDITION: FactNote = { depth: 9, age: 0 };
/** The note for the calls that rearranging makes on its way. They are too old to trigger a lemma. */
const REARRANGED: FactNote = { ...SIDE_CONDITION, age: LIMITS.age + 1 };

const triggers = {
  lemma: memoised((claim: Claim) => triggersOf(claim, false)),
  hypothesis: memoised((claim: Claim) => triggersOf(claim, true)),
};

export class Simplifier {
  /** A cache for `knownDomainsOf`. */
  private readonly knownDomains = new Map<ValueId, string[]>();
  /** The calls that `ensureValue` has tried in vain. `saturate` empties the set, so that they are tried again. */
  private readonly failed = new Set<string>();
  private readonly mostFacts: number;
  /** How many searches for a lemma are under way, one inside another. */
  private chained = 0;

  constructor(
    private readonly searchCase: SearchCase,
    private readonly context: ProofContext,
  ) {
    this.mostFacts = Math.max(LIMITS.facts, searchCase.facts.all.length + LIMITS.extraFacts);
  }

  /** Simplifies the case, and returns whether that closed it. */
  run(): boolean {
    const { kernelCase, facts } = this.searchCase;
    for (let round = 0; round < LIMITS.rounds; round++) {
      const { changes } = facts;
      this.saturate();
      if (kernelCase.isClosed) return true;
      this.searchCase.blockingSplits = [];
      for (const side of kernelCase.claim.show.flat())
        this.obtainValue(side, kernelCase.variables, { depth: 0, age: 0 }, true);
      this.saturate();
      if (kernelCase.isClosed || this.rearrange()) return true;
      this.useLemmas();
      if (facts.changes === changes) break;
    }
    this.saturate();
    return kernelCase.isClosed;
  }

  /** Tries to close the case by regrouping sums and products, and returns whether that closed it. */
  private rearrange(): boolean {
    const { searchCase, context } = this;
    const { kernelCase } = searchCase;
    const use = ({ lemma, positions }: Rule, ...formulas: Formula[]): void => {
      const values = positions.map((position) => this.valueOfFormula(formulas[position] as Formula));
      if (!values.includes(undefined)) this.apply(lemma, values as ValueId[], REARRANGED);
    };
    return context.arithmetics().some((arithmetic) => {
      for (const sides of kernelCase.claim.show) {
        const [left, right] = sides.map((side) => kernelCase.valueOf(side));
        if (left !== undefined && right !== undefined) new Rearranger(searchCase, arithmetic).equate(left, right, use);
      }
      return kernelCase.isClosed;
    });
  }

  /** Shows that a sum or product has a value, and infers its domain, which the lemmas that rearrange it ask for. */
  private valueOfFormula(formula: Formula): ValueId | undefined {
    if (typeof formula === "number") return formula;
    const { facts } = this.searchCase;
    const [fn, ...operands] = formula;
    const args = operands.map((operand) => this.valueOfFormula(operand)).filter((value) => value !== undefined);
    if (args.length < operands.length) return undefined;
    this.ensureValue(fn, args, REARRANGED, false);
    const number = facts.find(fn, args);
    if (number === undefined) return undefined;
    this.inferRange(number, facts.all[number] as Fact);
    this.knownDomains.delete(facts.root(facts.valueOf(number)));
    return facts.valueOf(number);
  }

  /** Unfolds calls and infers the domains of their results, until nothing changes. */
  private saturate(): void {
    const { searchCase, context } = this;
    const { facts } = searchCase;
    for (let changes = -1; changes !== facts.changes && !facts.isAbsurd; ) {
      context.tick();
      changes = facts.changes;
      for (const [number, { args }] of searchCase.calls()) {
        const { state, nesting = 0, wasDecided } = searchCase.noteOf(number);
        const isReady =
          !state || (state !== "done" && (!searchCase.isOpen(state) || wasDecided !== searchCase.isDecided(number)));
        const hasRoom = nesting < LIMITS.unfolding && facts.all.length < 2 * this.mostFacts;
        if (isReady && hasRoom && !facts.isAbsurd && !searchCase.areTooLarge(args))
          searchCase.unfold(number, context.theory.isRecursive);
      }
      if (changes !== facts.changes) continue;
      this.knownDomains.clear();
      this.failed.clear();
      for (const [number, fact] of searchCase.calls()) if (!facts.isAbsurd) this.inferRange(number, fact);
    }
  }

  /** The domains that a value is known to lie in. */
  knownDomainsOf(value: ValueId): string[] {
    const { facts } = this.searchCase;
    const { names } = this.context.domains;
    const types = this.knownDomains.get(facts.root(value)) ?? names.filter((domain) => this.liesIn(domain, value));
    this.knownDomains.set(facts.root(value), types);
    return types;
  }

  private liesIn(domain: string, value: ValueId): boolean {
    const { facts } = this.searchCase;
    const shape = facts.shapeOf(value);
    if (domain === ATOM) return facts.isAtom(value) === true;
    if (domain === TRUTH && shape !== undefined && shape !== true)
      return shape === "T" || shape === this.context.theory.falsity;
    if (shape !== undefined) this.evaluateDomain(domain, value);
    const fact = facts.find(domain, [value]);
    return fact !== undefined && facts.shapeOf(facts.valueOf(fact)) === "T";
  }

  private typingOf(args: readonly ValueId[]): Typing {
    return args.map((arg) => this.context.domains.strongest(this.knownDomainsOf(arg)));
  }

  /** Adds the domain of a call's result, by a lemma that is proved on the spot if need be. */
  private inferRange(number: number, { fn, args, value }: Fact): void {
    const { searchCase, context } = this;
    const { state, inferredFrom } = searchCase.noteOf(number);
    const isTest = context.theory.isPredicate(fn);
    if (
      state === "done" ||
      fn === TRUTH ||
      !context.theory.isOwn(fn) ||
      (isTest && searchCase.facts.shapeOf(value) !== undefined && inferredFrom)
    )
      return;
    const typing = isTest && context.domains.names.includes(fn) ? [[]] : this.typingOf(args);
    const key = typing.join(";") || ";";
    if (inferredFrom === key) return;
    searchCase.amend(number, { inferredFrom: key });
    for (const claim of context.domains.ranges(fn, typing)) {
      const [domain] = domainIn(claim.show[0] as [Expression, Expression], context.domains.names) ?? [];
      const lemma = this.liesIn(domain ?? "", value) ? undefined : context.lemmaFor(claim);
      if (lemma) this.apply(lemma, [...args, value], SIDE_CONDITION);
    }
  }

  /**
   * Tries to show that an expression has a value, and returns it. For the goal, the splits that block it are
   * recorded.
   */
  obtainValue(expression: Expression, env: readonly ValueId[], note: FactNote, isGoal: boolean): ValueId | undefined {
    if (typeof expression !== "object") return this.searchCase.kernelCase.valueOf(expression, env);
    const args = expression.slice(1).map((arg) => this.obtainValue(arg, env, note, isGoal));
    if (
      args.includes(undefined) ||
      (isCall(expression) && !this.ensureValue(expression[0], args as ValueId[], note, isGoal))
    )
      return undefined;
    return this.searchCase.kernelCase.valueOf(expression, env);
  }

  /** Tries to decide a test such as nat[x] from its definition alone. */
  private evaluateDomain(domain: string, value: ValueId): void {
    this.ensureValue(domain, [value], SIDE_CONDITION, false, 0, false);
  }

  /**
   * Tries to show that a call has a value, by a lemma or by evaluating its body, and returns whether it did. `isGoal`
   * says that a side of the goal needs the call, and `nesting` counts the calls that are waiting for this one.
   */
  private ensureValue(
    fn: string,
    args: readonly ValueId[],
    note: FactNote,
    isGoal: boolean,
    nesting = 0,
    byLemmas = true,
  ): boolean {
    const { searchCase, context } = this;
    const hasValue = (): boolean => searchCase.facts.isAbsurd || searchCase.facts.find(fn, args) !== undefined;
    const key = `${isGoal} ${byLemmas} ${fn} ${args.map((arg) => searchCase.facts.root(arg))}`;
    if (hasValue() || this.failed.has(key) || nesting > LIMITS.computing || searchCase.areTooLarge(args))
      return hasValue();
    context.tick();
    this.failed.add(key);
    const isPlain = !context.theory.isOwn(fn) || !context.theory.isRecursive(fn);
    const wantsLemma = byLemmas && !isPlain;
    // A goal call on a value that has been split is evaluated first, since that may reach the induction hypothesis.
    // A new lemma for the call would only need another lemma in turn.
    const mayUnfold = isGoal && searchCase.hasSplit(args);
    const triesLemmas = wantsLemma && !context.domains.names.includes(fn);
    if (triesLemmas && this.byLemma(fn, args, note, isGoal && !mayUnfold)) return true;
    for (;;) {
      const { obstacle } = searchCase.compute(fn, args, note);
      if (!obstacle || searchCase.facts.isAbsurd) return true;
      if (obstacle === "bottom") return false;
      if ("question" in obstacle) {
        if (byLemmas && context.theory.isOwn(fn) && this.byLemma(fn, args, note, isGoal)) return true;
        if (isGoal) searchCase.blockingSplits.push({ question: obstacle.question, depth: note.depth });
        return false;
      }
      const deeper = {
        ...note,
        depth:
          note.depth +
          Number(
            isGoal && context.theory.isOwn(fn) && context.theory.isRecursive(obstacle.fn) && searchCase.hasSplit(args),
          ),
      };
      if (!this.ensureValue(obstacle.fn, obstacle.args, deeper, isGoal, nesting + 1, byLemmas))
        return triesLemmas && mayUnfold && this.byLemma(fn, args, note, isGoal);
    }
  }

  /** `fromLemmas`, with a bound on how deeply the premises of lemmas may call for further lemmas. */
  private byLemma(fn: string, args: readonly ValueId[], note: FactNote, isGoal: boolean): boolean {
    if (this.chained >= LIMITS.chain) return false;
    this.chained++;
    const isFound = this.fromLemmas(fn, args, note, isGoal);
    this.chained--;
    return isFound;
  }

  /** Gives a call a value by a totality lemma, by a lemma whose conclusion contains the call, or by a counterpart. */
  private fromLemmas(fn: string, args: readonly ValueId[], note: FactNote, isGoal: boolean): boolean {
    const { searchCase, context } = this;
    for (const claim of context.domains.totality([fn, this.typingOf(args)])) {
      const lemma = context.lemmaFor(claim);
      if (lemma && this.apply(lemma, args, note)) return true;
    }
    const matcher = new Matcher(searchCase, context.theory.smallTick);
    const givesValue = (lemma: Lemma | undefined): boolean =>
      (lemma?.claim.show.flat().flatMap(subexpressions) ?? []).some(
        (expression) =>
          isCall(expression) &&
          expression[0] === fn &&
          matcher
            .args(expression, args, EMPTY_MATCH)
            .some((match) =>
              this.applyAll(lemma as Lemma, matcher.completed((lemma as Lemma).claim.given, match), note),
            ) &&
          searchCase.facts.find(fn, args) !== undefined,
      );
    if ([...context.hypotheses(), ...context.lemmas()].some(givesValue)) return true;
    return (
      isGoal &&
      context.theory.isRecursive(fn) &&
      context.counterparts(searchCase, fn, args).some((claim) => givesValue(context.lemmaFor(claim)))
    );
  }

  /**
   * Gives values to the variables that a match has left unbound. In the induction hypothesis such a variable keeps its
   * current value, except that a bound b (termination.ts) becomes cdr[b]. If `note` is given, a variable v with a
   * premise f[x] = v is bound by evaluating f[x]; two passes let one such premise depend on a later one.
   */
  private filledIn(
    { claim }: Lemma,
    values: LemmaMatch["values"],
    note: FactNote | undefined,
  ): (ValueId | undefined)[] {
    const { kernelCase } = this.searchCase;
    const namesResult = (i: number): boolean => claim.given.some(([, other]) => other === i);
    const all = upTo(claim.variables).map(
      (i) => values[i] ?? (claim === kernelCase.claim && !namesResult(i) ? kernelCase.variables[i] : undefined),
    );
    const bound = claim === kernelCase.claim ? boundOf(claim) : undefined;
    if (bound !== undefined) all[bound] = kernelCase.valueOf(["cdr", bound]);
    for (const [expression, variable] of note ? [...claim.given, ...claim.given] : []) {
      if (typeof variable === "number" && variablesIn(expression).every((i) => all[i] !== undefined))
        all[variable] ??= this.obtainValue(
          expression,
          all as ValueId[],
          { age: 1, depth: (note?.depth ?? 0) + 1 },
          false,
        );
    }
    return all;
  }

  /**
   * Uses a lemma at each match, and returns whether any use succeeded. `cost` is added to the age of the new facts.
   * A caller that needs the lemma for a particular call passes a `note`, which lifts the limit on age.
   */
  private applyAll(lemma: Lemma, matches: readonly LemmaMatch[], note?: FactNote, cost = 1): boolean {
    const { kernelCase, facts } = this.searchCase;
    return matches.reduce((any, { values, age, depth }) => {
      this.context.theory.smallTick();
      const all = this.filledIn(lemma, values, note);
      if (all.includes(undefined) || facts.isAbsurd || (!note && age + cost > LIMITS.age + 1)) return any;
      // Past the limit, a lemma may still join two values that are both there.
      if (
        facts.all.length > this.mostFacts &&
        lemma.claim.show.flat().some((side) => kernelCase.valueOf(side, all as ValueId[]) === undefined)
      )
        return any;
      return this.apply(lemma, all as ValueId[], note ?? { age: age + cost, depth: depth + 1 }) || any;
    }, false);
  }

  /**
   * Uses a lemma at these values, if its conclusion is new and its premises can be shown. With `isNeeded`, the
   * splits that block the premises are recorded, as for the goal.
   */
  apply(lemma: Lemma, values: readonly ValueId[], note: FactNote, isNeeded = false): boolean {
    const { searchCase, context } = this;
    const { claim } = lemma;
    context.tick();
    if (searchCase.kernelCase.holds(claim.show, values)) return false;
    if (!context.mayUse(searchCase, lemma, values)) return false;
    for (const premise of claim.given) {
      const [domain, variable = 0] = domainIn(premise, context.domains.names) ?? [];
      // An earlier law about quicksort[x] is no reason to bring that call into a case that lacks it.
      const mayAddCalls = isNeeded || !saysHasValue(premise);
      if (domain) this.evaluateDomain(domain, values[variable] as ValueId);
      else if (mayAddCalls && (!lemma.proof || lemma.kind === "law"))
        for (const side of premise) this.obtainValue(side, values, { ...note, depth: note.depth + 1 }, isNeeded);
      if (!domain && chainsBackward(context.theory, claim)) this.showPremise(premise, values, note);
      if (!searchCase.kernelCase.holds([premise], values)) return false;
    }
    return searchCase.use(lemma, values, note);
  }

  /** Backward chaining: tries to show a premise such as sorted[x] = T by a lemma that concludes it. */
  private showPremise([test, truth]: Equality, values: readonly ValueId[], note: FactNote): void {
    const { searchCase, context } = this;
    const { kernelCase } = searchCase;
    if (!isCall(test) || truth !== "T" || this.chained >= LIMITS.chain || kernelCase.holds([[test, truth]], values))
      return;
    const args = argsOf(test).map((arg) => kernelCase.valueOf(arg, values));
    if (args.includes(undefined)) return;
    const matcher = new Matcher(searchCase, context.theory.smallTick);
    this.chained++;
    for (const lemma of context.lemmas().filter(({ claim }) => chainsBackward(context.theory, claim))) {
      const conclusion = lemma.claim.show[0]?.[0] as Application;
      if (conclusion[0] === test[0])
        this.applyAll(lemma, matcher.args(conclusion, args as ValueId[], EMPTY_MATCH), note);
    }
    this.chained--;
    // Once the test has a value, unfolding may decide it.
    this.obtainValue(test, values, { ...note, depth: note.depth + 1 }, false);
  }

  /** Uses each lemma wherever a trigger or all its conditions match the facts, the cheapest uses first. */
  private useLemmas(): void {
    const { searchCase, context } = this;
    const matcher = new Matcher(searchCase, context.theory.smallTick);
    // Matching these would fill the case with every grouping of every product, which `rearrange` makes needless.
    const regrouping = context
      .arithmetics()
      .flatMap(({ product }) => (product ? [product.associative.lemma, product.distributive.lemma] : []));
    const lemmas = context.lemmas().filter((lemma) => !regrouping.includes(lemma));
    const found = [...context.hypotheses(), ...lemmas].flatMap((lemma) => {
      const { given } = lemma.claim;
      const conditions = given.filter((premise) => !domainIn(premise, context.domains.names));
      const premises = conditions.length > 0 ? conditions : given;
      const chainsForward =
        !chainsBackward(context.theory, lemma.claim) && (conditions.length > 0 || lemma.kind === "domain");
      const forward = chainsForward ? matcher.completed(premises, EMPTY_MATCH, true) : [];
      const triggered = triggers[lemma.proof ? "lemma" : "hypothesis"](lemma.claim).map(({ expression, grows }) => ({
        lemma,
        cost: grows && lemma.proof ? 2 : 1,
        matches: matcher
          .matches(expression, undefined, EMPTY_MATCH)
          .flatMap((match) => matcher.completed(conditions, match)),
      }));
      return [...triggered, { lemma, cost: lemma.kind === "domain" ? 0 : 1, matches: forward }];
    });
    for (const { lemma, matches, cost } of found.sort((a, b) => a.cost - b.cost)) {
      if (this.applyAll(lemma, matches, undefined, cost) && searchCase.kernelCase.isClosed) return;
    }
  }
}
