// One case of a proof in the making. It wraps the kernel's Case, records each rule that is applied as a proof step, and
// keeps a note on each fact for the search's heuristics. The kernel knows values by number, but a step must name them
// by expressions, so this file also finds an expression for each value.

import type { Case } from "../kernel/case.js";
import type { Evaluation } from "../kernel/evaluation.js";
import type { Application, CaseSplit, Expression, ProofStep } from "../kernel/expressions.js";
import type { Fact, Facts, ValueId } from "../kernel/facts.js";
import type { Lemma } from "./theory.js";

/** What the search remembers about one fact. */
export interface FactNote {
  /** How many recursive calls lie between the claim and this fact, not counting calls that were sure to be made. */
  readonly depth: number;
  /** How many unfoldings of any kind lie between the claim and this fact. */
  readonly nesting?: number;
  /** How many uses of lemmas in a row led to this fact. */
  readonly age: number;
  /** Absent before the call is unfolded; then `done`, or the case split on which further unfolding waits. */
  readonly state?: "done" | CaseSplit<ValueId>;
  /** Whether the call's truth value was known at its last unfolding. Knowing it lets unfolding go further. */
  readonly wasDecided?: boolean;
  /** The argument domains from which the result's domain was last inferred. Infer again only when they change. */
  readonly inferredFrom?: string;
}

/** The most nodes in the expression that names a call's argument. */
const LARGEST_NAME = 2000;

const sizes = new WeakMap<Application, number>();

/** How many nodes an expression has when its shared parts are written out. */
function writtenSize(expression: Expression): number {
  if (typeof expression !== "object") return 1;
  if (!sizes.has(expression))
    sizes.set(
      expression,
      expression.reduce((sum: number, part) => sum + writtenSize(part), 0),
    );
  return sizes.get(expression) as number;
}

export class SearchCase {
  readonly steps: ProofStep[] = [];
  /** The case splits that block the evaluation of the goal's calls, each with the depth of the blocked call. */
  blockingSplits: { readonly question: CaseSplit<ValueId>; readonly depth: number }[] = [];
  readonly facts: Facts;
  /** How many facts `nameOf` has already gone through. */
  private named = 0;
  /** The cached result of `calls`, with the state of the facts for which it was computed. */
  private listed = { calls: [] as [number, Fact][], changes: -1, count: 0 };

  constructor(
    readonly kernelCase: Case,
    readonly notes: FactNote[] = [],
    private readonly names: Expression[] = [...kernelCase.variables],
    /** The questions that have led here, with their answers. */
    readonly path: readonly (readonly [CaseSplit<Expression>, boolean])[] = [],
  ) {
    this.facts = kernelCase.facts;
    this.noteNew({ depth: 0, age: 0 });
  }

  /** The subcase in which a case split has this answer. */
  supposing(question: CaseSplit<ValueId>, answer: boolean): SearchCase {
    const path = [...this.path, [this.namedSplit(question), answer] as const];
    return new SearchCase(this.kernelCase.supposing(question, answer), [...this.notes], [...this.names], path);
  }

  /** A case split as a proof writes it, with expressions for its values. */
  namedSplit([x, y]: CaseSplit<ValueId>): CaseSplit<Expression> {
    return y === undefined ? [this.nameOf(x)] : [this.nameOf(x), this.nameOf(y)];
  }

  /** An expression with this value. Every value is a variable, an atom, the result of a fact, or half of a pair. */
  nameOf(value: ValueId): Expression {
    const { facts, names } = this;
    const known = (each: ValueId): Expression | undefined => {
      const shape = facts.shapeOf(each);
      return typeof shape === "string" ? shape : (names[facts.root(each)] ?? names[each]);
    };
    for (; this.named < facts.all.length; this.named++) {
      const { fn, args, value: result } = facts.all[this.named] as Fact;
      const whole = known(result);
      if (whole === undefined) names[result] = [fn, ...args.map((arg) => known(arg) as Expression)];
      else if (fn === "cons") for (const [i, arg] of args.entries()) names[arg] ??= [i === 0 ? "car" : "cdr", whole];
      names[result] ??= whole as Expression;
    }
    return known(value) as Expression;
  }

  /** Whether to stop following a call, such as up[x] = up[cons[x; x]], whose argument has grown too large. */
  areTooLarge(args: readonly ValueId[]): boolean {
    return args.some((arg) => writtenSize(this.nameOf(arg)) > LARGEST_NAME);
  }

  private callOf(fn: string, args: readonly ValueId[]): Application {
    return [fn, ...args.map((arg) => this.nameOf(arg))];
  }

  /** The facts about calls other than cons, with their numbers. Of congruent calls, only one is listed. */
  calls(): [number, Fact][] {
    const { facts, listed } = this;
    if (listed.changes === facts.changes) return listed.calls;
    const added = facts.all.slice(listed.count).map((fact, i): [number, Fact] => [listed.count + i, fact]);
    const calls = [...listed.calls, ...added].filter(
      ([number, { fn }]) => fn !== "cons" && facts.standard(number) === number,
    );
    this.listed = { calls, changes: facts.changes, count: facts.all.length };
    return calls;
  }

  noteOf(fact: number): FactNote {
    return this.notes[fact] ?? { depth: 0, age: 0 };
  }

  amend(fact: number, changes: Partial<FactNote>): void {
    this.notes[fact] = { ...this.noteOf(fact), ...changes };
  }

  /** Gives a note to each fact that has been added since the last note. */
  private noteNew(note: FactNote | ((fact: Fact) => FactNote)): void {
    for (let i = this.notes.length; i < this.facts.all.length; i++)
      this.notes[i] ??= typeof note === "function" ? note(this.facts.all[i] as Fact) : note;
  }

  /** Whether a case split on the way here was about any of these values. */
  hasSplit(values: readonly ValueId[]): boolean {
    const split = this.path.map(([[expression]]) => this.facts.root(this.kernelCase.valueOf(expression) as ValueId));
    return values.some((value) => split.includes(this.facts.root(value)));
  }

  /** Whether the facts leave the answer to a case split unknown. */
  isOpen([x, y]: CaseSplit<ValueId>): boolean {
    return (y === undefined ? this.facts.isAtom(x) : this.facts.areSame(x, y)) === undefined;
  }

  /** Whether a call's truth value is known. */
  isDecided(fact: number): boolean {
    return this.kernelCase.evaluation().truthOf(this.facts.valueOf(fact)) !== undefined;
  }

  /** Equates a call that is known to have a value with its body, as far as the facts decide its tests. */
  unfold(number: number, isRecursive: (fn: string) => boolean): void {
    const { fn, args } = this.facts.all[number] as Fact;
    const call = this.callOf(fn, args);
    const { changes } = this.facts;
    const { depth, age, state, nesting = 0 } = this.noteOf(number);
    const wasDecided = this.isDecided(number);
    const { obstacle, made } = this.kernelCase.unfold(number);
    if (this.facts.changes > changes || this.facts.isAbsurd || made.length > 0) this.steps.push(["unfold", call]);
    const isDeeper = (fact: Fact): boolean => state !== undefined && fact.fn !== "cons" && isRecursive(fact.fn);
    this.noteNew((fact) => ({ depth: depth + Number(isDeeper(fact)), nesting: nesting + 1, age }));
    this.amend(number, {
      wasDecided,
      state: typeof obstacle === "object" && "question" in obstacle ? obstacle.question : "done",
    });
  }

  /** Tries to show that a call has a value by evaluating its body. The result says what blocked that, if anything. */
  compute(fn: string, args: readonly ValueId[], note: FactNote): Evaluation {
    const call = this.callOf(fn, args);
    const evaluation = this.kernelCase.compute(fn, args);
    if (!evaluation.obstacle) this.steps.push(["compute", call]);
    this.noteNew({ ...note, state: "done" });
    return evaluation;
  }

  /** Adds the conclusion of a lemma at these values, if its premises hold. Returns whether they did. */
  use({ id, claim }: Lemma, values: readonly ValueId[], note: FactNote): boolean {
    const names = values.map((value) => this.nameOf(value));
    const applies = this.kernelCase.use(claim, values);
    if (applies) this.steps.push(["use", id, ...names]);
    this.noteNew(note);
    return applies;
  }
}
