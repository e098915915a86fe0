// Enumerates candidate counterexamples by lazy narrowing, as Lazy SmallCheck does. Each variable starts as a hole, which
// is refined only when a run looks at it, so one run covers every value that has the parts it saw. After each refinement
// the law's `when` goes first, as far as it can, and rules out what it can. Then the two sides are compared, from the
// outside in. The search deepens iteratively, over the number of refinements at which `when` leaves a choice.
// A deep pass could never finish, so each takes its choices in a random order and has a bound on its steps (randomised
// restarts).

import { cons, type SExpr } from "../../../core/data/sexpr.js";
import { memoised } from "../../../core/lazy.js";
import { seededDice } from "../../random-testing/dice.js";
import { neverGives } from "../kernel/evaluation.js";
import type { Expression } from "../kernel/expressions.js";
import { type Cell, hole, LazyEvaluator, type Question, resolved } from "./lazy-evaluator.js";
import type { Theory } from "./theory.js";

/** A part of `when` that is still open: the truth value that it needs, and the question at which it waits. */
interface Condition {
  readonly cell: Cell;
  readonly truth: boolean;
  readonly question?: Question;
}

/** Parts of the two sides that are yet to be compared. */
type Comparison = readonly [Cell, Cell];

/** Gives candidates, and `undefined` now and then so that the caller can look at the clock. */
type Candidates = Generator<SExpr[] | undefined, void>;

/** The most steps that one refinement may set off. Beyond that, the run is taken not to end. */
const STEPS_PER_REFINEMENT = 20_000;
/** The search pauses after about this many steps. */
const STEPS_PER_PAUSE = 2000;
/** The most refinements in one candidate, forced ones included. */
const MOST_REFINEMENTS = 300;
/** How many more choices each pass allows than the one before. */
const DEEPENING = 2;
/** After this many passes, the deepening starts again. */
const PASSES_IN_CYCLE = 30;
/** A pass gets one of these numbers of steps. Short passes try more regions, and long ones search a region closely. */
const STEPS_PER_PASS = [3000, 10_000, 30_000];
/** A pass has one of these chances of trying "yes" first. That answer makes an atom, so it keeps values small. */
const PERCENTS_YES = [35, 50, 65];

export class Narrowing {
  private readonly evaluator: LazyEvaluator;
  private readonly variables: readonly Cell[];
  private nextPause = 0;
  /** Seeded, so that a law always gets the same answer. */
  private readonly dice = seededDice(1);
  /** The pass under way. It `isWhole` until it leaves something out for want of choices or steps. */
  private pass = { lastStep: 0, percentYes: 0, isWhole: false };

  /** `taken` are the atoms that the law mentions. An atom that could be any other gets a name outside them. */
  constructor(
    private readonly theory: Theory,
    variables: number,
    private readonly taken: readonly string[],
  ) {
    this.evaluator = new LazyEvaluator(theory);
    this.variables = Array.from({ length: variables }, hole);
  }

  /** Values on which the sides seem to differ. Evaluation by need skips some ways to stick, so the caller must check. */
  *candidates(left: Expression, right: Expression, when: Expression): Candidates {
    const { evaluator, variables, dice } = this;
    const sides: Comparison = [evaluator.delay(left, variables), evaluator.delay(right, variables)];
    const required: Condition[] = [{ cell: evaluator.delay(when, variables), truth: true }];
    // Where the right side is a truth value, that the left has the other is one more condition.
    if (right === "T" || right === this.theory.falsity) required.push({ cell: sides[0], truth: right !== "T" });
    const conditions = this.advance(required);
    if (!conditions) return;
    const start = evaluator.trail.length;
    for (let passes = 0; !this.pass.isWhole; passes++) {
      const lastStep = evaluator.steps + dice.pick(STEPS_PER_PASS);
      this.pass = { lastStep, percentYes: dice.pick(PERCENTS_YES), isWhole: true };
      yield* this.search(conditions, [sides], DEEPENING * (1 + (passes % PASSES_IN_CYCLE)), 0);
      evaluator.undoTo(start);
    }
  }

  private *search(
    conditions: readonly Condition[],
    comparisons: readonly Comparison[],
    choices: number,
    refinements: number,
  ): Candidates {
    const { evaluator } = this;
    if (evaluator.steps >= this.nextPause) {
      this.nextPause = evaluator.steps + STEPS_PER_PAUSE;
      yield undefined;
    }
    const open = [...comparisons];
    const found = this.compare(open);
    if (found === "differ") yield this.completed(conditions);
    if (typeof found === "string" || refinements >= MOST_REFINEMENTS) return;
    const start = evaluator.trail.length;
    const first = this.dice.chance(this.pass.percentYes);
    const hasSecond = this.refine(found, !first, conditions) !== undefined;
    evaluator.undoTo(start);
    const ifFirst = this.refine(found, first, conditions);
    const choicesLeft = ifFirst && hasSecond ? choices - 1 : choices;
    if (ifFirst && choicesLeft >= 0) yield* this.search(ifFirst, open, choicesLeft, refinements + 1);
    evaluator.undoTo(start);
    if (!hasSecond) return;
    if (choicesLeft < 0 || evaluator.steps > this.pass.lastStep) {
      this.pass.isWhole = false;
      return;
    }
    const ifSecond = this.refine(found, !first, conditions);
    if (ifSecond) yield* this.search(ifSecond, open, choicesLeft, refinements + 1);
    evaluator.undoTo(start);
  }

  /** Answers a question. Gives the conditions that are then open, or undefined if one of them is broken. */
  private refine(question: Question, isYes: boolean, conditions: readonly Condition[]): Condition[] | undefined {
    this.evaluator.answer(question, isYes);
    return this.advance(conditions);
  }

  /** Runs each condition as far as it goes. A conjunction is split, so that no part waits for the one before it. */
  private advance(conditions: readonly Condition[]): Condition[] | undefined {
    const { evaluator } = this;
    evaluator.lastStep = evaluator.steps + STEPS_PER_REFINEMENT;
    const open: Condition[] = [];
    const pending = conditions.toReversed();
    for (let condition = pending.pop(); condition; condition = pending.pop()) {
      const { cell, truth, question } = condition;
      evaluator.steps++;
      if (question?.about.content.kind === "hole") {
        open.push(condition);
        continue;
      }
      const result = evaluator.truthOf(cell);
      if (result === truth) continue;
      if (typeof result === "boolean" || result.kind !== "question") return undefined;
      const parts = this.conjunctsOf(condition);
      if (parts) pending.push(...parts.toReversed());
      else open.push({ cell, truth, question: result });
    }
    return open;
  }

  /** If only one branch of a waiting conditional can meet the condition: that the test leads there, and that it does. */
  private conjunctsOf({ cell, truth }: Condition): Condition[] | undefined {
    const { content } = resolved(cell);
    if (content.kind !== "thunk" || content.expression[0] !== "if") return undefined;
    const [, , yes, no] = content.expression as readonly [string, Expression, Expression, Expression];
    const isRuledOut = (branch: Expression): boolean => neverGives(branch, truth, this.theory.lenient);
    const mustBeYes = isRuledOut(no);
    if (!mustBeYes && !isRuledOut(yes)) return undefined;
    return [
      { cell: content.operands?.[0] as Cell, truth: mustBeYes },
      { cell: this.evaluator.delay(mustBeYes ? yes : no, content.env), truth },
    ];
  }

  /** Compares as far as the values are known, and leaves in `open` what remains. "dropped" shows no difference. */
  private compare(open: Comparison[]): Question | "differ" | "dropped" {
    const { evaluator } = this;
    evaluator.lastStep = evaluator.steps + STEPS_PER_REFINEMENT;
    for (let next = open.at(-1); next; next = open.at(-1)) {
      const x = evaluator.force(next[0]);
      if (x.kind === "question") return x;
      const y = evaluator.force(next[1]);
      if (y.kind === "question") return y;
      if (x.kind === "unfinished" || y.kind === "unfinished") return "dropped";
      if (x.kind === "stuck" || y.kind === "stuck") return x.kind === y.kind ? "dropped" : "differ";
      if (++evaluator.steps > evaluator.lastStep) return "dropped";
      if (x === y) open.pop();
      else if (x.content.kind === "hole") return { kind: "question", about: x };
      else if (y.content.kind === "hole") return { kind: "question", about: y };
      else if (x.content.kind === "pair" && y.content.kind === "pair")
        open.splice(-1, 1, [x.content.cdr, y.content.cdr], [x.content.car, y.content.car]);
      else if (x.content.kind === "pair" || y.content.kind === "pair") return "differ";
      else {
        // The atoms are in different cells, so they are either apart or undecided.
        const isSame = evaluator.areSame(x, y);
        return typeof isSame === "object" ? isSame : "differ";
      }
    }
    return "dropped";
  }

  /** Fills in what `when` still asks about, greedily and with atoms where it can, and gives the variables' values. */
  private completed(conditions: readonly Condition[]): SExpr[] | undefined {
    const { evaluator } = this;
    let open: readonly Condition[] | undefined = conditions;
    for (let i = 0; open && i < MOST_REFINEMENTS; i++) {
      const question: Question | undefined = open[0]?.question;
      if (!question) return this.values();
      const start = evaluator.trail.length;
      const ifYes = this.refine(question, true, open);
      if (!ifYes) evaluator.undoTo(start);
      open = ifYes ?? this.refine(question, false, open);
    }
    return undefined;
  }

  /** The variables' values, with NIL for each hole and a new name for each unnamed atom. */
  private values(): SExpr[] {
    let count = 0;
    const newName = (): string => {
      count++;
      return this.taken.includes(`A${count}`) ? newName() : `A${count}`;
    };
    const read = memoised(({ content }: Cell): SExpr => {
      if (content.kind === "link") return read(content.to);
      if (content.kind === "pair") return cons(read(content.car), read(content.cdr));
      if (content.kind === "atom") return content.name;
      return content.kind === "unnamed" ? newName() : "NIL";
    });
    return this.variables.map((variable) => read(variable));
  }
}
