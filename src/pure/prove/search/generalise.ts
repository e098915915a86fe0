// Conjectures from a case that is stuck: two values that are equal on every test, but are not known to be, are written
// as terms, and what the terms share is made a variable.

import { memoised } from "../../../core/lazy.js";
import type { CaseSplit, Claim, Equality, Expression } from "../kernel/expressions.js";
import type { Fact, ValueId } from "../kernel/facts.js";
import type { Board } from "./board.js";
import { callsIn, claimOf, keyOf, sizeOf, upTo, variablesIn } from "./claims.js";
import { isPartOfVariable } from "./induction.js";
import type { Context } from "./simplify.js";
import { domainIn, type Sample, type Tester } from "./tester.js";
import { ATOM, TRUTH } from "./theory.js";

/** One way of writing a value. Without `fn`, it is an atom or a variable. */
export interface Spelling {
  readonly value: ValueId;
  readonly fn?: string;
  readonly parts: readonly Spelling[];
  readonly size: number;
}

const LIMITS = { spellings: 4, size: 13, depth: 5, pairs: 14, cuts: 3, premises: 4 };

const partsOf = (spelling: Spelling): Spelling[] => [spelling, ...spelling.parts.flatMap(partsOf)];

export class Generaliser {
  /** The calls that cannot be unfolded further, domains aside. */
  readonly waiting: readonly Fact[];

  constructor(
    readonly board: Board,
    private readonly context: Pick<Context, "theory" | "domains" | "tick">,
    private readonly tester: Tester,
  ) {
    const isType = ({ fn, value }: Fact, number: number): boolean =>
      context.domains.names.includes(fn) &&
      (board.facts.shapeOf(value) !== undefined || board.noteOf(number).depth > 3);
    this.waiting = board
      .calls()
      .flatMap(([number, fact]) => (board.noteOf(number).state !== "done" && !isType(fact, number) ? [fact] : []));
  }

  private spellingsAt(value: ValueId, around: readonly ValueId[]): Spelling[] {
    const { facts } = this.board;
    const [root, shape] = [facts.root(value), facts.shapeOf(value)];
    const leaf = { value: root, parts: [], size: 1 };
    const sources = this.waiting.filter((fact) => facts.root(fact.value) === root);
    if (typeof shape === "string" || around.includes(root) || around.length > LIMITS.depth) return [leaf];
    const ways = [...(typeof shape === "object" ? [{ fn: "cons", args: shape }] : []), ...sources];
    const found = ways.slice(0, 5).flatMap(({ fn, args }) => this.applied(root, fn, args, [...around, root]));
    const isLeaf = typeof shape !== "object" && (found.length === 0 || isPartOfVariable(this.board, root));
    return [...(isLeaf || found.length === 0 ? [leaf] : []), ...found]
      .sort((a, b) => a.size - b.size)
      .slice(0, LIMITS.spellings);
  }

  applied(value: ValueId, fn: string, args: readonly ValueId[], around: readonly ValueId[] = [value]): Spelling[] {
    this.context.tick();
    let lists: Spelling[][] = [[]];
    for (const arg of args) {
      const some = around.length > 2 ? this.brieflyOf(this.board.facts.root(arg)) : this.spellingsAt(arg, around);
      lists = lists.flatMap((list) => some.map((each) => [...list, each]));
    }
    const spellings = lists.map((parts) => ({
      value,
      fn,
      parts,
      size: parts.reduce((sum, { size }) => sum + size, 1),
    }));
    return spellings
      .filter(({ size }) => size <= LIMITS.size)
      .sort((a, b) => a.size - b.size)
      .slice(0, LIMITS.spellings);
  }

  private readonly brief = new Map<ValueId, Spelling[]>();

  private brieflyOf(root: ValueId): Spelling[] {
    if (!this.brief.has(root)) {
      this.brief.set(root, [{ value: root, parts: [], size: 1 }]);
      this.brief.set(root, this.spellingsAt(root, [-1, -1]).slice(0, 2));
    }
    return this.brief.get(root) as Spelling[];
  }

  readonly spellingsOf = memoised((value: ValueId) => this.spellingsAt(value, []));

  termOf({ value, fn, parts }: Spelling, cuts: readonly ValueId[] = []): Expression {
    const shape = this.board.facts.shapeOf(value);
    if (fn === undefined && typeof shape === "string") return shape;
    return fn === undefined || cuts.includes(value) ? value : [fn, ...parts.map((part) => this.termOf(part, cuts))];
  }

  typesOf(value: ValueId): string[] {
    const { facts } = this.board;
    const { domains } = this.context;
    const lies = (domain: string): boolean => {
      const fact = facts.find(domain, [value]);
      return domain === ATOM
        ? facts.isAtom(value) === true
        : fact !== undefined && facts.shapeOf(facts.valueOf(fact)) === "T";
    };
    return domains.strongest(domains.names.filter(lies));
  }

  typed(terms: readonly Expression[]): Equality[] {
    return variablesIn(["", ...terms]).flatMap((value) =>
      this.typesOf(value).map((domain): Equality => [[domain, value], "T"]),
    );
  }

  /** The calls whose values are known atoms, as the tests that have led here are. */
  private readonly conditions = memoised((): [Spelling, string][] =>
    this.waiting.flatMap(({ fn, args, value }) => {
      const shape = this.board.facts.shapeOf(value);
      return typeof shape === "string"
        ? this.applied(-1, fn, args).map((each): [Spelling, string] => [each, shape])
        : [];
    }),
  );

  private readonly isAlways = memoised((claim: Claim) => this.tester.passes(claim), keyOf);

  /** What is known of some values that is more than their domains. */
  conditionsOn(variables: readonly ValueId[], cuts: readonly ValueId[]): Equality[] {
    const { facts } = this.board;
    const { theory } = this.context;
    const calls = this.conditions(undefined).map(
      ([spelling, value]): Equality => [this.termOf(spelling, [...cuts, ...variables]), value],
    );
    const apart = variables.flatMap((x, i) =>
      variables
        .slice(0, i)
        .flatMap((y): Equality[] =>
          facts.isAtom(x) && facts.isAtom(y) && facts.areSame(x, y) === false
            ? [[[theory.named(2, ["eq", 0, 1]), y, x], theory.falsity]]
            : [],
        ),
    );
    const all = [...new Map([...calls, ...apart].map((each) => [keyOf([each]), each])).values()];
    // What is always so is no condition.
    return all.filter((condition) => !this.isAlways(claimOf(this.typed(condition), [condition])));
  }

  /** The claims that two terms are equal, with more or less of what they share left open. */
  private claimsFor(left: Spelling, right: Spelling): Claim[] {
    const all = [left, right].flatMap(partsOf);
    const tested = this.conditions(undefined).flatMap(([spelling]) => spelling.parts.map(({ value }) => value));
    const isShared = (value: ValueId): boolean =>
      tested.includes(value) || all.filter((part) => part.value === value).length > 1;
    const inner = [left, right]
      .flatMap((side) => partsOf(side).slice(1))
      .filter(({ fn, value }) => fn !== undefined && isShared(value));
    const shared = [...new Set(inner.sort((a, b) => b.size - a.size).map(({ value }) => value))].slice(0, LIMITS.cuts);
    const subsets = upTo(2 ** shared.length).map((bits) =>
      shared.filter((_, i) => !(bits & (1 << (shared.length - 1 - i)))),
    );
    const found: Claim[] = [];
    for (const cuts of subsets) {
      const claim = this.passing([this.termOf(left, cuts), this.termOf(right, cuts)], cuts);
      if (claim && found.push(claim) === 2) break;
    }
    return found;
  }

  private readonly seen = new Set<string>();

  /** The claim with as few premises as pass the tests, if any do. */
  private passing(sides: Equality, cuts: readonly ValueId[]): Claim | undefined {
    const { tester } = this;
    const { names } = this.context.domains;
    const show = (sizeOf(sides[0]) < sizeOf(sides[1]) ? sides.toReversed() : sides) as Equality;
    if (keyOf(show[0]) === keyOf(show[1]) || this.seen.size === this.seen.add(keyOf([show])).size) return undefined;
    this.context.tick();
    const variables = variablesIn(["", ...show]);
    const plain = claimOf(this.typed(show), [show]);
    if (tester.passes(plain)) return plain;
    const others = this.conditionsOn(variables, cuts).filter(
      ([term]) => !show.some((side) => keyOf(side) === keyOf(term)),
    );
    const outside = ([term]: Equality): number => variablesIn(term).filter((each) => !variables.includes(each)).length;
    // A condition may bring in one more variable, as the middle of three that are in order.
    for (const most of [0, 1]) {
      const conditions = others
        .filter((each) => outside(each) <= most && outside(each) < variablesIn(each[0]).length)
        .sort((a, b) => sizeOf(a[0]) - sizeOf(b[0]));
      const given = conditions.slice(0, LIMITS.premises + 2 * most);
      if (
        given.length === 0 ||
        (most > 0 && (typeof show[1] !== "string" || given.every((each) => outside(each) === 0)))
      )
        continue;
      const claim = claimOf([...given, ...this.typed([...show, ...given.flat()])], [show]);
      if (tester.passes(claim)) return tester.trimmed(claim, (premise) => !domainIn(premise, names));
    }
    return undefined;
  }

  /** The claim's samples that fall in this case. */
  private samples(): Sample[] {
    const { runner } = this.tester;
    const answer = ([x, y]: CaseSplit<Expression>, sample: Sample): boolean | undefined => {
      const [u, v] =
        y === undefined
          ? [runner.run(["atom", x], sample), runner.truth]
          : [runner.run(x, sample), runner.run(y, sample)];
      return u < 0 || v < 0 ? undefined : u === v;
    };
    return this.tester
      .samplesOf(this.board.present.claim)
      .filter((sample) => this.board.path.every(([question, was]) => answer(question, sample) === was));
  }

  /** The parts in which the goal's sides are not known to agree. */
  differences(): [ValueId, ValueId][] {
    const { facts, present } = this.board;
    const apart = (x: ValueId, y: ValueId): [ValueId, ValueId][] => {
      this.context.tick();
      const [p, q] = [facts.shapeOf(x), facts.shapeOf(y)];
      if (facts.areSame(x, y)) return [];
      return typeof p === "object" && typeof q === "object"
        ? [...apart(p[0], q[0]), ...apart(p[1], q[1])]
        : [[facts.root(x), facts.root(y)]];
    };
    return present.claim.show.flatMap((sides) => {
      const [x, y] = sides.map((side) => present.valueOf(side));
      return x === undefined || y === undefined ? [] : apart(x, y);
    });
  }

  /** `isGoal` marks those that would close the case at once. */
  conjectures(): { claim: Claim; isGoal: boolean }[] {
    const { board, tester, context } = this;
    const samples = this.samples().slice(0, 16);
    const groups = new Map<string, ValueId[]>();
    const constants = ["T", context.theory.falsity, "NIL"].map((atom) => board.facts.atom(atom));
    const values = [
      ...constants,
      ...this.waiting.flatMap(({ value, args }) => [...args, value]),
      ...board.facts.all.flatMap(({ fn, value }) => (fn === "cons" ? [value] : [])),
    ];
    for (const value of samples.length > 1 ? new Set(values.map((each) => board.facts.root(each))) : []) {
      context.tick();
      const key = String(samples.map((sample) => tester.runner.run(board.nameOf(value), sample)));
      groups.set(key, [...(groups.get(key) ?? []), value]);
    }
    const least = ([x, y]: [ValueId, ValueId]): number =>
      (this.spellingsOf(x)[0]?.size ?? 0) + (this.spellingsOf(y)[0]?.size ?? 0);
    const arePairs = (pair: ValueId[]): boolean => pair.every((value) => board.facts.isAtom(value) === false);
    const equal = [...groups.values()].flatMap((group) =>
      group.slice(0, 5).flatMap((x, i) => group.slice(0, i).map((y): [ValueId, ValueId] => [x, y])),
    );
    const goals = this.differences();
    const pairs = [...goals, ...equal.filter((pair) => !arePairs(pair)).sort((a, b) => least(a) - least(b))].slice(
      0,
      LIMITS.pairs,
    );
    const equations = pairs.flatMap(([x, y], i) =>
      this.spellingsOf(x)
        .flatMap((left) => this.spellingsOf(y).flatMap((right) => this.claimsFor(left, right)))
        .map((claim) => ({ claim, isGoal: i < goals.length })),
    );
    // A case that no sample falls in may be one that cannot arise.
    const denials = (samples.length > 0 ? [] : this.conditions(undefined)).flatMap(([spelling, value]) => {
      const denied = value === "T" ? context.theory.falsity : "T";
      const opposite = { value: board.facts.atom(denied), parts: [], size: 1 };
      return context.theory.givesTruth(spelling.fn ?? TRUTH)
        ? this.claimsFor(spelling, opposite).map((claim) => ({ claim, isGoal: true }))
        : [];
    });
    return [...equations, ...denials].filter(({ claim }) =>
      [...claim.show, ...claim.given].flat().some((term) => callsIn(term).length > 0),
    );
  }
}
