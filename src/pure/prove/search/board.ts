// A case as the search works on it: the kernel's, with the steps taken so far and notes on each fact.
import type { Case } from "../kernel/case.js";
import type { Evaluation } from "../kernel/evaluation.js";
import type { Application, CaseSplit, Expression, ProofStep } from "../kernel/expressions.js";
import type { Fact, Facts, ValueId } from "../kernel/facts.js";
import type { Lemma } from "./theory.js";

export interface Note {
  /** How many recursive calls lie between it and the claim, leaving out those that were sure to be made. */
  readonly depth: number;
  /** The same, leaving out none. */
  readonly nesting?: number;
  /** How many lemmas in a row have led to it. */
  readonly age: number;
  /** `done` once it has been unfolded; or the question on which that waits. */
  readonly state?: "done" | CaseSplit<ValueId>;
  /** Whether its value was known as a test when it was last unfolded, which lets that go further. */
  readonly wasDecided?: boolean;
  /** The domains of its arguments, when that of its value was last looked into. */
  readonly typed?: string;
}

/** The most nodes in the term that names a call's argument. */
const LARGEST_NAME = 2000;

const sizes = new WeakMap<Application, number>();

/** How many nodes a term has when its shared parts are written out. */
function writtenSize(term: Expression): number {
  if (typeof term !== "object") return 1;
  if (!sizes.has(term))
    sizes.set(
      term,
      term.reduce((sum: number, part) => sum + writtenSize(part), 0),
    );
  return sizes.get(term) as number;
}

export class Board {
  readonly steps: ProofStep[] = [];
  /** What keeps the calls that are to be shown from having values, and how deep those are. */
  wants: { readonly question: CaseSplit<ValueId>; readonly depth: number }[] = [];
  readonly facts: Facts;
  private named = 0;
  private listed = { calls: [] as [number, Fact][], changes: -1, count: 0 };

  constructor(
    readonly present: Case,
    readonly notes: Note[] = [],
    private readonly names: Expression[] = [...present.variables],
    /** The questions that have led here, with their answers. */
    readonly path: readonly (readonly [CaseSplit<Expression>, boolean])[] = [],
  ) {
    this.facts = present.facts;
    this.noteNew({ depth: 0, age: 0 });
  }

  supposing(question: CaseSplit<ValueId>, answer: boolean): Board {
    const path = [...this.path, [this.spelt(question), answer] as const];
    return new Board(this.present.supposing(question, answer), [...this.notes], [...this.names], path);
  }

  spelt([x, y]: CaseSplit<ValueId>): CaseSplit<Expression> {
    return y === undefined ? [this.nameOf(x)] : [this.nameOf(x), this.nameOf(y)];
  }

  /** A term that has this value. Each value is made by a fact, or is half of a pair that was. */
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

  /** A function such as up[x] = up[cons[x; x]] doubles its argument at each call. Such calls are not followed for long. */
  areTooLarge(args: readonly ValueId[]): boolean {
    return args.some((arg) => writtenSize(this.nameOf(arg)) > LARGEST_NAME);
  }

  private callOf(fn: string, args: readonly ValueId[]): Application {
    return [fn, ...args.map((arg) => this.nameOf(arg))];
  }

  /** The facts about calls, each once, by number. */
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

  noteOf(fact: number): Note {
    return this.notes[fact] ?? { depth: 0, age: 0 };
  }

  amend(fact: number, changes: Partial<Note>): void {
    this.notes[fact] = { ...this.noteOf(fact), ...changes };
  }

  private noteNew(note: Note | ((fact: Fact) => Note)): void {
    for (let i = this.notes.length; i < this.facts.all.length; i++)
      this.notes[i] ??= typeof note === "function" ? note(this.facts.all[i] as Fact) : note;
  }

  /** Whether a case has been made on one of these values. */
  hasSplit(values: readonly ValueId[]): boolean {
    const split = this.path.map(([[term]]) => this.facts.root(this.present.valueOf(term) as ValueId));
    return values.some((value) => split.includes(this.facts.root(value)));
  }

  isOpen([x, y]: CaseSplit<ValueId>): boolean {
    return (y === undefined ? this.facts.isAtom(x) : this.facts.areSame(x, y)) === undefined;
  }

  isDecided(fact: number): boolean {
    return this.present.evaluation().truthOf(this.facts.valueOf(fact)) !== undefined;
  }

  unfold(number: number, isRecursive: (fn: string) => boolean): void {
    const { fn, args } = this.facts.all[number] as Fact;
    const [call, { changes }, { depth, age, state, nesting = 0 }] = [
      this.callOf(fn, args),
      this.facts,
      this.noteOf(number),
    ];
    const wasDecided = this.isDecided(number);
    const { obstacle, made } = this.present.unfold(number);
    if (this.facts.changes > changes || this.facts.isAbsurd || made.length > 0) this.steps.push(["unfold", call]);
    const isDeeper = (fact: Fact): boolean => state !== undefined && fact.fn !== "cons" && isRecursive(fact.fn);
    this.noteNew((fact) => ({ depth: depth + Number(isDeeper(fact)), nesting: nesting + 1, age }));
    this.amend(number, {
      wasDecided,
      state: typeof obstacle === "object" && "question" in obstacle ? obstacle.question : "done",
    });
  }

  compute(fn: string, args: readonly ValueId[], note: Note): Evaluation {
    const call = this.callOf(fn, args);
    const evaluation = this.present.compute(fn, args);
    if (!evaluation.obstacle) this.steps.push(["compute", call]);
    this.noteNew({ ...note, state: "done" });
    return evaluation;
  }

  use({ id, claim }: Lemma, values: readonly ValueId[], note: Note): boolean {
    const names = values.map((value) => this.nameOf(value));
    const applies = this.present.use(claim, values);
    if (applies) this.steps.push(["use", id, ...names]);
    this.noteNew(note);
    return applies;
  }
}
