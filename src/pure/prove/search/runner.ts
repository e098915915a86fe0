// Runs the equations on real values, to test conjectures. Equal values are one number, and every call is remembered.
import { cons, isAtom, type SExpr } from "../../../core/data/sexpr.js";
import type { Equation, Equations, Term } from "../kernel/terms.js";

/** A value's number, or one of the two below. */
export type Datum = number;
export const STUCK = -1;
export const UNFINISHED = -2;

const SPREAD = 2 ** 26;
const DEEPEST = 400;

export class Runner {
  /** An atom has its name for a car, and nothing for a cdr. */
  private readonly cars: (Datum | string)[] = [];
  private readonly cdrs: Datum[] = [];
  private readonly numbers = new Map<string | number, Datum>();
  private readonly results = new Map<string, Map<string | number, Datum>>();
  private fuel = 0;
  readonly truth = this.atom("T");
  readonly nil = this.atom("NIL");
  readonly falsity: Datum;

  constructor(private readonly equations: Equations) {
    this.falsity = equations.lenient ? this.nil : this.atom("F");
  }

  private numbered(key: string | number, car: Datum | string, cdr: Datum): Datum {
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.cars.push(car) - 1;
      this.cdrs.push(cdr);
      this.numbers.set(key, number);
    }
    return number;
  }

  atom(name: string): Datum {
    return this.numbered(name, name, STUCK);
  }

  cons(car: Datum, cdr: Datum): Datum {
    return this.numbered(car * SPREAD + cdr, car, cdr);
  }

  datumOf(x: SExpr): Datum {
    return isAtom(x) ? this.atom(x) : this.cons(this.datumOf(x.car), this.datumOf(x.cdr));
  }

  sexprOf(datum: Datum): SExpr {
    const car = this.cars[datum] as Datum | string;
    return typeof car === "string" ? car : cons(this.sexprOf(car), this.sexprOf(this.cdrs[datum] as Datum));
  }

  run(term: Term, env: readonly Datum[], fuel = 3000): Datum {
    this.fuel = fuel;
    return this.evaluate(term, env, 0);
  }

  call(fn: string, args: readonly Datum[], fuel = 3000): Datum {
    this.fuel = fuel;
    return this.apply(fn, args, 0);
  }

  private evaluate(term: Term, env: readonly Datum[], depth: number): Datum {
    if (typeof term !== "object") return typeof term === "number" ? (env[term] as Datum) : this.atom(term);
    const [op] = term;
    if (op === "if" || op === "let") {
      const x = this.evaluate(term[1] as Term, env, depth);
      if (x < 0) return x;
      if (op === "let") return this.evaluate(term[2] as Term, [...env, x], depth);
      if (x === this.falsity) return this.evaluate(term[3] as Term, env, depth);
      return x === this.truth || this.equations.lenient ? this.evaluate(term[2] as Term, env, depth) : STUCK;
    }
    const args: Datum[] = [];
    for (let i = 1; i < term.length; i++) {
      const arg = this.evaluate(term[i] as Term, env, depth);
      if (arg < 0) return arg;
      args.push(arg);
    }
    return this.apply(op, args, depth);
  }

  private apply(op: string, args: readonly Datum[], depth: number): Datum {
    const [x, y] = args as [Datum, Datum];
    const { lenient, functions } = this.equations;
    switch (op) {
      case "bottom":
        return STUCK;
      case "cons":
        return this.cons(x, y);
      case "car":
      case "cdr":
        if (this.cdrs[x] === STUCK) return lenient && x === this.nil ? x : STUCK;
        return (op === "car" ? this.cars[x] : this.cdrs[x]) as Datum;
      case "atom":
        return this.cdrs[x] === STUCK ? this.truth : this.falsity;
      case "eq":
        if (this.cdrs[x] !== STUCK || this.cdrs[y] !== STUCK) return lenient ? this.nil : STUCK;
        return x === y ? this.truth : this.falsity;
    }
    let known = this.results.get(op);
    if (!known) {
      known = new Map();
      this.results.set(op, known);
    }
    const key = args.length === 1 ? x : args.length === 2 ? x * SPREAD + y : args.join();
    let result = known.get(key);
    if (result === undefined) {
      if (--this.fuel < 0 || depth > DEEPEST) return UNFINISHED;
      result = this.evaluate((functions.get(op) as Equation).body, args, depth + 1);
      if (result !== UNFINISHED) known.set(key, result);
    }
    return result;
  }
}
