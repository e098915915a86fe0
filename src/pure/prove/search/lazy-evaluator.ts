// Evaluates the kernel's expressions by need, on values that have holes (graph reduction). An evaluation that must look
// into a hole stops with a question, and goes on from there once narrowing.ts has answered it. Every change to the graph
// is kept on a trail, so that it can be undone.

import type { Application, Equation, Equations, Expression } from "../kernel/expressions.js";

/** What an evaluation needs to know: whether a hole is an atom or, if there is an `other`, whether two atoms are one. */
export interface Question {
  readonly kind: "question";
  readonly about: Cell;
  readonly other?: Cell;
}

/** An expression that has no value yet. `operands` are the cells of those arguments that it has begun to evaluate. */
interface Thunk {
  readonly kind: "thunk";
  readonly expression: Application;
  readonly env: readonly Cell[];
  readonly operands: readonly Cell[] | undefined;
}

/** A `hole` may be any value, and an `unnamed` any atom. A `link` stands for another cell. */
type Content =
  | { readonly kind: "hole" | "unnamed" }
  | { readonly kind: "atom"; readonly name: string }
  | { readonly kind: "pair"; readonly car: Cell; readonly cdr: Cell }
  | { readonly kind: "link"; readonly to: Cell }
  | Thunk;

export interface Cell {
  readonly kind: "cell";
  content: Content;
  /** For an unnamed atom, the atoms from which it is known to differ. */
  apart: readonly Cell[];
}

/** Why an evaluation gave no value: it needs an answer, it has no value, or it ran out of fuel or depth. */
export type Stop = Question | { readonly kind: "stuck" } | { readonly kind: "unfinished" };

const STUCK: Stop = { kind: "stuck" };
const UNFINISHED: Stop = { kind: "unfinished" };
/** The deepest nesting of evaluations, which bounds the use of the host's stack. */
const DEEPEST = 400;
const NO_CELLS: readonly Cell[] = [];

const cellOf = (content: Content): Cell => ({ kind: "cell", content, apart: NO_CELLS });
export const hole = (): Cell => cellOf({ kind: "hole" });

/** The cell at the end of a chain of links. */
export function resolved(cell: Cell): Cell {
  let last = cell;
  while (last.content.kind === "link") last = last.content.to;
  return last;
}

export class LazyEvaluator {
  /** How many steps have been taken in all. An evaluation is unfinished once this passes `lastStep`. */
  steps = 0;
  lastStep = 0;
  /** Each changed cell, with what it held before. */
  readonly trail: { cell: Cell; content: Content; apart: readonly Cell[] }[] = [];
  private readonly atoms = new Map<string, Cell>();
  private readonly truth = this.atom("T");
  private readonly falsity: Cell;

  constructor(private readonly equations: Equations) {
    this.falsity = this.atom(equations.lenient ? "NIL" : "F");
  }

  /** There is one cell for each name, so atoms are compared by their cells. */
  private atom(name: string): Cell {
    const cell = this.atoms.get(name) ?? cellOf({ kind: "atom", name });
    this.atoms.set(name, cell);
    return cell;
  }

  /** A cell that will evaluate the expression when its value is needed. */
  delay(expression: Expression, env: readonly Cell[]): Cell {
    if (typeof expression === "number") return env[expression] as Cell;
    if (typeof expression === "string") return this.atom(expression);
    return cellOf({ kind: "thunk", expression, env, operands: undefined });
  }

  private change(cell: Cell, content: Content, apart = cell.apart): void {
    this.trail.push({ cell, content: cell.content, apart: cell.apart });
    cell.content = content;
    cell.apart = apart;
  }

  /** Undoes every change since the trail had this length. */
  undoTo(length: number): void {
    while (this.trail.length > length) {
      const { cell, content, apart } = this.trail.pop() as (typeof this.trail)[number];
      cell.content = content;
      cell.apart = apart;
    }
  }

  /** Refines a value, so that the question has this answer. */
  answer({ about, other }: Question, isYes: boolean): void {
    if (!other) this.change(about, isYes ? { kind: "unnamed" } : { kind: "pair", car: hole(), cdr: hole() });
    else if (!isYes) this.change(about, about.content, [...about.apart, other]);
    else {
      this.change(about, { kind: "link", to: other });
      this.change(other, other.content, [...other.apart, ...about.apart]);
    }
  }

  /** Evaluates a cell until it is an atom, a pair or a hole. The halves of a pair are left as they are. */
  force(start: Cell, depth = 0): Cell | Stop {
    for (let cell = resolved(start); ; cell = resolved(cell)) {
      if (cell.content.kind !== "thunk") return cell;
      if (++this.steps > this.lastStep || depth > DEEPEST) return UNFINISHED;
      const stop = this.reduce(cell, cell.content, depth);
      if (stop) return stop;
    }
  }

  /** Evaluates a cell until it is an atom or a pair. */
  shapeOf(cell: Cell, depth = 0): Cell | Stop {
    const value = this.force(cell, depth);
    return value.kind === "cell" && value.content.kind === "hole" ? { kind: "question", about: value } : value;
  }

  /** Whether a cell's value counts as true. */
  truthOf(cell: Cell, depth = 0): boolean | Stop {
    const value = this.shapeOf(cell, depth);
    if (value.kind !== "cell") return value;
    if (value.content.kind === "pair") return this.equations.lenient || STUCK;
    const isFalse = this.areSame(value, this.falsity);
    if (typeof isFalse === "object") return isFalse;
    if (isFalse || this.equations.lenient) return !isFalse;
    return this.areSame(value, this.truth) || STUCK;
  }

  /** Whether two atoms are the same. */
  areSame(x: Cell, y: Cell): boolean | Question {
    if (x === y) return true;
    if (x.content.kind === "atom") return y.content.kind !== "atom" && this.areSame(y, x);
    if (x.apart.some((cell) => resolved(cell) === y) || y.apart.some((cell) => resolved(cell) === x)) return false;
    return { kind: "question", about: x, other: y };
  }

  /** Takes one step: replaces a thunk by something nearer to its value, or says why it cannot. */
  private reduce(cell: Cell, { expression, env, operands }: Thunk, depth: number): Stop | undefined {
    const op = expression[0];
    if (op === "bottom") return STUCK;
    const args = operands ?? this.operandsOf(expression, env);
    const next = this.apply(expression, env, args, depth + 1);
    if (next.kind === "cell") {
      this.change(cell, { kind: "link", to: next });
      return undefined;
    }
    if (!operands) this.change(cell, { kind: "thunk", expression, env, operands: args });
    return next;
  }

  /** Cells for an expression's arguments. Of a conditional or a `let`, only the first is an operand. */
  private operandsOf(expression: Application, env: readonly Cell[]): Cell[] {
    const count = expression[0] === "if" || expression[0] === "let" ? 1 : expression.length - 1;
    const operands: Cell[] = [];
    for (let i = 1; i <= count; i++) operands.push(this.delay(expression[i] as Expression, env));
    return operands;
  }

  private apply(expression: Application, env: readonly Cell[], args: readonly Cell[], depth: number): Cell | Stop {
    const op = expression[0];
    const first = args[0] as Cell;
    switch (op) {
      case "let":
        return this.delay(expression[2] as Expression, [...env, first]);
      case "cons":
        return cellOf({ kind: "pair", car: first, cdr: args[1] as Cell });
      case "if": {
        const isTrue = this.truthOf(first, depth);
        return typeof isTrue === "object" ? isTrue : this.delay(expression[isTrue ? 2 : 3] as Expression, env);
      }
      case "eq":
        return this.eq(first, args[1] as Cell, depth);
      case "atom":
      case "car":
      case "cdr": {
        const x = this.shapeOf(first, depth);
        if (x.kind !== "cell") return x;
        if (op === "atom") return x.content.kind === "pair" ? this.falsity : this.truth;
        if (x.content.kind === "pair") return x.content[op];
        const isNil = this.equations.lenient && this.areSame(x, this.falsity);
        if (typeof isNil === "object") return isNil;
        return isNil ? x : STUCK;
      }
    }
    return this.delay((this.equations.functions.get(op) as Equation).body, args);
  }

  private eq(first: Cell, second: Cell, depth: number): Cell | Stop {
    const x = this.shapeOf(first, depth);
    if (x.kind !== "cell") return x;
    const y = this.shapeOf(second, depth);
    if (y.kind !== "cell") return y;
    if (x.content.kind === "pair" || y.content.kind === "pair") return this.equations.lenient ? this.falsity : STUCK;
    const isSame = this.areSame(x, y);
    if (typeof isSame === "object") return isSame;
    return isSame ? this.truth : this.falsity;
  }
}
