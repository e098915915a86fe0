// What a form can give, and the primitives on it (Gordon 1975, notes 8–13).
// The semantics, the calculus and the clocked evaluator are all defined in terms of these same primitives.
import { cons, isAtom, list, NIL, type SExpr } from "../../core/data/sexpr.js";
import type { Meter } from "../../core/limits.js";
import { isNumeral } from "../../core/text/cursor.js";
import { isString } from "../syntax/atoms.js";
import type { Dialect } from "../syntax/dialect.js";
import { ARITY, type Fn, type Form, type Name, type PrimitiveFn, type Variable } from "../syntax/tree.js";
import { code } from "../translate/code.js";
import { arithmetic } from "./arithmetic.js";
import { stuck } from "./outcome.js";

/** A function as a value, in the funarg dialect. `Bindings` is whatever the engine keeps its bindings in. */
export class FunctionValue<Bindings> {
  constructor(
    readonly fn: Fn,
    /** A closure's own bindings. A quoted function has none, and takes those of the call. */
    readonly bindings?: Bindings,
  ) {}

  // In the extended dialect a pair can hold a closure. These let it be printed there, as (FUNCTION fn).
  readonly car = "FUNCTION";
  get cdr(): SExpr {
    return list([code(this.fn)]);
  }
}

/** Only the extended dialect lets a primitive or a test take a function, and then only a closure. */
const isRefused = (value: Value, dialect: Dialect): boolean =>
  value instanceof FunctionValue && !(dialect.extended && value.bindings);

export type Value<Bindings = unknown> = SExpr | FunctionValue<Bindings>;

/** A value as it is printed. A function is shown by its code alone, without its bindings. */
export function asData(value: Value): SExpr {
  if (!(value instanceof FunctionValue)) return value;
  return value.bindings === undefined ? code(value.fn) : list(["FUNCTION", code(value.fn)]);
}

/** The argument for each parameter. Surplus arguments are dropped; a missing one is ⊥, or NIL if lenient. */
export function takeArguments<V>(count: number, args: readonly V[], fn: Fn, dialect: Dialect): readonly (V | SExpr)[] {
  if (args.length >= count) return args.length === count ? args : args.slice(0, count);
  if (!dialect.lenient) stuck({ kind: "argument-count", needed: count, given: args.length }, fn.span);
  return [...args, ...Array<SExpr>(count - args.length).fill(NIL)];
}

export function applyPrimitive(fn: PrimitiveFn, args: readonly Value[], dialect: Dialect, meter?: Meter): SExpr {
  const { name, span } = fn;
  const [x = NIL, y = NIL] = takeArguments(ARITY[name], args, fn, dialect);
  const opens = x instanceof FunctionValue && (name === "CAR" || name === "CDR");
  if (opens || isRefused(x, dialect) || isRefused(y, dialect)) stuck({ kind: "function-as-data", user: name }, span);
  const falsehood = dialect.lenient ? NIL : "F";
  const truth = (holds: boolean): SExpr => (holds ? "T" : falsehood);
  switch (name) {
    case "CAR":
    case "CDR":
      if (!isAtom(x)) return name === "CAR" ? x.car : x.cdr;
      return dialect.lenient && x === NIL ? NIL : stuck({ kind: "part-of-atom", primitive: name, atom: x }, span);
    case "CONS":
      return cons(x, y);
    case "ATOM":
      return truth(isAtom(x));
    case "EQ":
      if (isAtom(x) && isAtom(y)) return truth(x === y);
      return dialect.lenient ? NIL : stuck({ kind: "eq-of-pair", pair: isAtom(x) ? y : x }, span);
    case "NUMBERP":
      return truth(isAtom(x) && isNumeral(x));
    case "STRINGP":
      return truth(isString(x));
    case "FUNCTIONP":
      return truth(x instanceof FunctionValue);
    case "ERROR":
      return stuck({ kind: "error", value: x }, span);
    default: {
      const result = arithmetic(name, x, y, meter, (reason) => stuck(reason, span));
      return typeof result === "boolean" ? truth(result) : result;
    }
  }
}

/** Whether the value of `test` counts as true. */
export function isTrue(value: Value, test: Form, dialect: Dialect): boolean {
  if (isRefused(value, dialect)) stuck({ kind: "function-as-data", user: "COND" }, test.span);
  if (dialect.lenient) return value !== NIL;
  return value === "T" || (value !== "F" && stuck({ kind: "not-a-truth-value", value }, test.span));
}

/** The value of a conditional with no true test. */
export const noTrueTest = (form: Form, dialect: Dialect): SExpr =>
  dialect.lenient ? NIL : stuck({ kind: "no-true-test" }, form.span);

/** What the lenient dialect gives for three variables when they are unbound. */
export const LENIENT_DEFAULTS: ReadonlyMap<Name, SExpr> = new Map([
  ["T", "T"],
  ["NIL", NIL],
  ["F", NIL],
]);

/** The value of a variable that nothing binds. */
export const unboundVariable = ({ name, span }: Variable, dialect: Dialect): SExpr =>
  (dialect.lenient ? LENIENT_DEFAULTS.get(name) : undefined) ?? stuck({ kind: "unbound-variable", name }, span);
