// Runs the equations on real values, to test conjectures. Equal values are one number, and every call is remembered.

import { isAtom, type SExpr } from "../../../core/data/sexpr.js";
import { lazy, memoised } from "../../../core/lazy.js";
import type { Application, Equation, Equations, Expression } from "../kernel/expressions.js";
import { argsOf } from "../kernel/expressions.js";

/** A value's number, or one of the two below. */
export type Datum = number;
export const STUCK = -1;
export const UNFINISHED = -2;

type Code = (env: readonly Datum[]) => Datum;

/** One number for two. A small one is quicker to look up. */
const keyOf = (x: Datum, y: Datum): number => ((x | y) < 2 ** 15 ? (x << 15) | y : -1 - (x * 2 ** 26 + y));

const DEEPEST = 400;

export class Runner {
  /** An atom has its name for a car, and nothing for a cdr. */
  private readonly cars: (Datum | string)[] = [];
  private readonly cdrs: Datum[] = [];
  private readonly numbers = new Map<string | number, Datum>();
  private readonly codes = new WeakMap<Application, Code>();
  private depth = 0;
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
    return this.numbered(keyOf(car, cdr), car, cdr);
  }

  datumOf(x: SExpr): Datum {
    return isAtom(x) ? this.atom(x) : this.cons(this.datumOf(x.car), this.datumOf(x.cdr));
  }

  /** How many pairs it has. */
  readonly sizeOf = memoised((datum: Datum): number => {
    const car = this.cars[datum] as Datum | string;
    return typeof car === "string" ? 0 : 1 + this.sizeOf(car) + this.sizeOf(this.cdrs[datum] as Datum);
  });

  run(term: Expression, env: readonly Datum[], fuel = 3000): Datum {
    this.fuel = fuel;
    this.depth = 0;
    return this.codeOf(term)(env);
  }

  call(fn: string, args: readonly Datum[]): Datum {
    this.fuel = 3000;
    this.depth = 0;
    return this.functionOf(fn)(args);
  }

  private codeOf(term: Expression): Code {
    if (typeof term === "number") return (env) => env[term] as Datum;
    if (typeof term === "string") {
      const atom = this.atom(term);
      return () => atom;
    }
    const code =
      this.codes.get(term) ??
      this.compile(
        term[0],
        argsOf(term).map((arg) => this.codeOf(arg)),
      );
    this.codes.set(term, code);
    return code;
  }

  private compile(op: string, parts: readonly Code[]): Code {
    const [first, second, third] = parts as [Code, Code, Code];
    const { truth, falsity, nil, cars, cdrs } = this;
    const { lenient } = this.equations;
    const onOne =
      (work: (x: Datum, env: readonly Datum[]) => Datum): Code =>
      (env) => {
        const x = first(env);
        return x < 0 ? x : work(x, env);
      };
    const onTwo = (work: (x: Datum, y: Datum) => Datum): Code =>
      onOne((x, env) => {
        const y = second(env);
        return y < 0 ? y : work(x, y);
      });
    switch (op) {
      case "bottom":
        return () => STUCK;
      case "let":
        return onOne((x, env) => second([...env, x]));
      case "if":
        return onOne((x, env) => (x === falsity ? third(env) : x === truth || lenient ? second(env) : STUCK));
      case "car":
      case "cdr":
        return onOne((x) =>
          cdrs[x] !== STUCK ? ((op === "car" ? cars : cdrs)[x] as Datum) : lenient && x === nil ? x : STUCK,
        );
      case "atom":
        return onOne((x) => (cdrs[x] === STUCK ? truth : falsity));
      case "cons":
        return onTwo((x, y) => this.cons(x, y));
      case "eq":
        return onTwo((x, y) =>
          cdrs[x] !== STUCK || cdrs[y] !== STUCK ? (lenient ? nil : STUCK) : x === y ? truth : falsity,
        );
    }
    const callee = this.functionOf(op);
    return (env) => {
      const args: Datum[] = [];
      for (const part of parts) {
        const arg = part(env);
        if (arg < 0) return arg;
        args.push(arg);
      }
      return callee(args);
    };
  }

  private readonly functionOf = memoised((fn: string): Code => {
    const known = new Map<string | number, Datum>();
    const body = lazy(() => this.codeOf((this.equations.functions.get(fn) as Equation).body));
    return (args) => {
      const key =
        args.length === 1
          ? (args[0] as Datum)
          : args.length === 2
            ? keyOf(args[0] as Datum, args[1] as Datum)
            : args.join();
      let result = known.get(key);
      if (result !== undefined) return result;
      const isOutermost = this.depth === 0 && this.fuel > 2000;
      if (--this.fuel < 0 || ++this.depth > DEEPEST) return UNFINISHED;
      result = body()(args);
      this.depth--;
      // A call that had all the fuel to itself would only use it up again.
      if (result !== UNFINISHED || isOutermost) known.set(key, result);
      return result;
    };
  });
}
