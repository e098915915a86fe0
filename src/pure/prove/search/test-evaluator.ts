// Evaluates the kernel's expressions on concrete values, to test conjectures. For speed, expressions are compiled to
// closures, values are hash-consed (equal values are one number), and every call is memoised.

import { isAtom, type SExpr } from "../../../core/data/sexpr.js";
import { lazy, memoised } from "../../../core/lazy.js";
import type { Application, Equation, Equations, Expression } from "../kernel/expressions.js";
import { argsOf } from "../kernel/expressions.js";

/** A value's number, or one of the two below. */
export type Datum = number;
/** The expression has no value, as with car of an atom. */
export const STUCK = -1;
/** The fuel or the depth ran out, so nothing is known. */
export const UNFINISHED = -2;

type Code = (env: readonly Datum[]) => Datum;

/** Packs two values into one key. Small values give a small integer, which is quicker to look up. */
const pairKey = (x: Datum, y: Datum): number => ((x | y) < 2 ** 15 ? (x << 15) | y : -1 - (x * 2 ** 26 + y));

function argumentsKey(args: readonly Datum[]): string | number {
  if (args.length === 1) return args[0] as Datum;
  if (args.length === 2) return pairKey(args[0] as Datum, args[1] as Datum);
  return args.join();
}

/** The deepest nesting of calls, which bounds the use of the host's stack. */
const DEEPEST = 400;
/** The most calls that one run may make, unless its caller says otherwise. */
const USUAL_FUEL = 3000;
/** An outermost call that fails to finish with more fuel than this is remembered as unfinished. */
const AMPLE_FUEL = 2000;

export class TestEvaluator {
  /** The halves of each value, by its number. An atom has its name for a car, and STUCK for a cdr. */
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
    return this.numbered(pairKey(car, cdr), car, cdr);
  }

  datumOf(x: SExpr): Datum {
    return isAtom(x) ? this.atom(x) : this.cons(this.datumOf(x.car), this.datumOf(x.cdr));
  }

  /** The number of pairs in a value. */
  readonly sizeOf = memoised((datum: Datum): number => {
    const car = this.cars[datum] as Datum | string;
    return typeof car === "string" ? 0 : 1 + this.sizeOf(car) + this.sizeOf(this.cdrs[datum] as Datum);
  });

  run(expression: Expression, env: readonly Datum[], fuel = USUAL_FUEL): Datum {
    this.fuel = fuel;
    this.depth = 0;
    return this.codeOf(expression)(env);
  }

  call(fn: string, args: readonly Datum[]): Datum {
    this.fuel = USUAL_FUEL;
    this.depth = 0;
    return this.functionOf(fn)(args);
  }

  private codeOf(expression: Expression): Code {
    if (typeof expression === "number") return (env) => env[expression] as Datum;
    if (typeof expression === "string") {
      const atom = this.atom(expression);
      return () => atom;
    }
    const code =
      this.codes.get(expression) ??
      this.compile(
        expression[0],
        argsOf(expression).map((arg) => this.codeOf(arg)),
      );
    this.codes.set(expression, code);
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
        return onOne((x, env) => {
          if (x === falsity) return third(env);
          return x === truth || lenient ? second(env) : STUCK;
        });
      case "car":
      case "cdr": {
        const halves = op === "car" ? cars : cdrs;
        return onOne((x) => {
          if (cdrs[x] !== STUCK) return halves[x] as Datum;
          return lenient && x === nil ? x : STUCK;
        });
      }
      case "atom":
        return onOne((x) => (cdrs[x] === STUCK ? truth : falsity));
      case "cons":
        return onTwo((x, y) => this.cons(x, y));
      case "eq":
        return onTwo((x, y) => {
          if (cdrs[x] !== STUCK || cdrs[y] !== STUCK) return lenient ? nil : STUCK;
          return x === y ? truth : falsity;
        });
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
      const key = argumentsKey(args);
      let result = known.get(key);
      if (result !== undefined) return result;
      const isOutermost = this.depth === 0 && this.fuel > AMPLE_FUEL;
      if (--this.fuel < 0 || ++this.depth > DEEPEST) return UNFINISHED;
      result = body()(args);
      this.depth--;
      // A call that had all the fuel to itself would only use it up again.
      if (result !== UNFINISHED || isOutermost) known.set(key, result);
      return result;
    };
  });
}
