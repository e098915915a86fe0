// The partial evaluator proper: an evaluator of the interpreter's source, over partially static values. An operation on
// static values is done now. An operation on a dynamic value is written into the residual program, and its result is
// dynamic. A conditional with a dynamic test has both branches specialised. calls.ts decides what becomes of each call.
import { isAtom, NIL } from "../../core/data/sexpr.js";
import { Stuck } from "../engines/outcome.js";
import { applyPrimitive, LENIENT_DEFAULTS } from "../engines/value.js";
import type { Dialect } from "../syntax/dialect.js";
import { ARITY, type Clause, call, type Fn, type Form, type Name, named, type PrimitiveFn } from "../syntax/tree.js";
import type { QuotedProgram } from "./quotation.js";
import { CertainlyStuck, type Residual } from "./residual.js";
import { definition, type InterpreterNames, type InterpreterScope } from "./scope.js";
import { ifThenElse } from "./tidy.js";
import { GaveUp, isData, OpaqueValueUsed, type PartialValue, staticValue } from "./values.js";

/** A call of one of the interpreter's functions. */
export interface InterpreterCall {
  readonly name: Name;
  readonly fn: Fn;
  /** The arguments, and then the values of the names that the function takes from its caller's bindings. */
  readonly values: readonly PartialValue[];
  /** Specialises the function's body, to the call's own values or to others in their place. */
  unfold(values: readonly PartialValue[]): PartialValue;
}

export interface UnfolderParts {
  readonly dialect: Dialect;
  readonly names: InterpreterNames;
  readonly program: QuotedProgram;
  readonly residual: Residual;
  /** Whether arithmetic on the interpreter's own small numbers is done now. */
  readonly foldsCounts: boolean;
  /** Unfolds or residualises a call. */
  perform(call: InterpreterCall): PartialValue;
}

const EMPTY_SCOPE: InterpreterScope = new Map();
const PREDICATES = new Set(["ATOM", "EQ", "NUMBERP", "STRINGP", "FUNCTIONP"]);
const STATIC_NIL = staticValue(NIL, "interpreter");

/** Enough for the length of a parameter list. A counter that passes this becomes dynamic, so it is not unrolled for ever. */
const MAX_STATIC_COUNT = 32;

function isSmallCount(value: PartialValue): boolean {
  if (value.kind !== "static" || value.origin !== "interpreter" || !isAtom(value.value)) return false;
  return /^\d+$/.test(value.value) && Number(value.value) <= MAX_STATIC_COUNT;
}

/** The interpreter has no value here. `form` is residual code that fails in the same way. */
function sticks(form?: Form): never {
  throw new CertainlyStuck(form);
}

/** Gives the function that applies one of the interpreter's functions. */
export function unfolder({
  dialect,
  names,
  program,
  residual,
  foldsCounts,
  perform,
}: UnfolderParts): (fn: Fn, args: readonly PartialValue[]) => PartialValue {
  const falsity = dialect.lenient ? NIL : "F";
  const capturedBy = (fn: Fn, scope: InterpreterScope): PartialValue[] =>
    names.needs(fn).map((name) => names.get(name, scope));
  const closure = (fn: Fn, scope: InterpreterScope): PartialValue => ({
    kind: "closure",
    fn,
    captured: capturedBy(fn, scope),
  });

  function evaluate(e: Form, scope: InterpreterScope): PartialValue {
    switch (e.kind) {
      case "constant":
        return staticValue(e.value, "interpreter");
      case "variable": {
        const value = names.get(e.name, scope);
        if (value.kind === "definition") return dialect.funarg ? closure(named(e.name), scope) : sticks();
        if (value.kind !== "unbound") return value;
        const byDefault = dialect.lenient ? LENIENT_DEFAULTS.get(e.name) : undefined;
        return staticValue(byDefault ?? sticks(), "interpreter");
      }
      case "call":
        return apply(
          e.fn,
          e.args.map((arg) => evaluate(arg, scope)),
          scope,
        );
      case "conditional":
        return evaluateClauses(e.clauses, 0, scope);
      case "funarg":
        if (!e.closed) throw new GaveUp("the interpreter passes a function that is not closed");
        return closure(e.fn, scope);
    }
  }

  function evaluateClauses(clauses: readonly Clause[], from: number, scope: InterpreterScope): PartialValue {
    for (let i = from; i < clauses.length; i++) {
      const { test, result } = clauses[i] as Clause;
      const p = evaluate(test, scope);
      if (p.kind === "dynamic") {
        const yes = residual.block(() => evaluate(result, scope));
        const no = residual.block(() => evaluateClauses(clauses, i + 1, scope));
        return residual.compute(ifThenElse(residual.formOf(p), yes, no, dialect));
      }
      if (isData(p)) residual.work++;
      const atom = atomIn(p);
      if (atom === "T" || (dialect.lenient && atom !== NIL)) return evaluate(result, scope);
      if (atom !== falsity) sticks();
    }
    return dialect.lenient ? STATIC_NIL : sticks();
  }

  /** The atom that a value is, or `undefined` for a pair or a closure. The value must not be dynamic. */
  function atomIn(value: PartialValue): string | undefined {
    if (value.kind === "static") return isAtom(value.value) ? value.value : undefined;
    if (value.kind === "closure" && !dialect.extended) sticks();
    if (value.kind !== "pair" && value.kind !== "closure") throw new OpaqueValueUsed(value);
    return undefined;
  }

  /** Drops surplus arguments. A missing argument is NIL in the lenient dialect, and otherwise sticks. */
  function fitArguments(count: number, args: readonly PartialValue[]): readonly PartialValue[] {
    if (args.length >= count) return args.length === count ? args : args.slice(0, count);
    return dialect.lenient ? [...args, ...Array<PartialValue>(count - args.length).fill(STATIC_NIL)] : sticks();
  }

  function apply(fn: Fn, args: readonly PartialValue[], scope: InterpreterScope): PartialValue {
    switch (fn.kind) {
      case "primitive":
        return primitive(fn, fitArguments(ARITY[fn.name], args));
      case "name": {
        const callee = names.get(fn.name, scope);
        if (callee.kind === "definition") return enter(fn.name, callee.fn, args, capturedBy(callee.fn, scope));
        return callee.kind === "closure" ? enter(fn.name, callee.fn, args, callee.captured) : sticks();
      }
      case "lambda": {
        const inner = new Map(scope);
        const values = fitArguments(fn.params.length, args);
        // Backwards, so that the first of a repeated parameter wins.
        for (let i = values.length - 1; i >= 0; i--) inner.set(fn.params[i] as Name, values[i] as PartialValue);
        return evaluate(fn.body, inner);
      }
      case "label":
      case "mu": // μ and label agree (Gordon 1975, Theorem 3).
        return enter(fn.name, fn.body, args, capturedBy(fn.body, new Map(scope).set(fn.name, definition(fn.body))));
    }
  }

  /** Calls a named function. `captured` has a value for each name that the function needs. */
  function enter(name: Name, fn: Fn, args: readonly PartialValue[], captured: readonly PartialValue[]): PartialValue {
    // A function that calls no other cannot recur, so there is nothing to decide.
    if (names.isLeaf(fn)) return apply(fn, args, EMPTY_SCOPE);
    const unfold = (values: readonly PartialValue[]): PartialValue =>
      apply(
        fn,
        values.slice(0, args.length),
        new Map(names.needs(fn).map((need, i) => [need, values[args.length + i] as PartialValue])),
      );
    return perform({ name, fn, values: [...args, ...captured], unfold });
  }

  function primitive(fn: PrimitiveFn, args: readonly PartialValue[]): PartialValue {
    const [x = STATIC_NIL, y = STATIC_NIL] = args;
    const isSelector = fn.name === "CAR" || fn.name === "CDR";
    if (isSelector && x.kind === "pair") return x[fn.name === "CAR" ? "car" : "cdr"];
    const residualForm = (): Form =>
      call(
        fn,
        args.map((arg) => residual.formOf(arg)),
      );
    const origin = args.some(isData) ? "data" : "interpreter";
    const truth = (holds: boolean): PartialValue => staticValue(holds ? "T" : falsity, origin);
    if (!dialect.extended && args.some(({ kind }) => kind === "closure")) sticks();
    if (fn.name === "CONS") return residual.cons(x, y);
    // Only a probe for a lookup (lookups.ts) makes such a key.
    const unmatchedKey = args.find((arg) => arg.kind === "unmatched-key");
    if (unmatchedKey && fn.name === "ATOM") return truth(true);
    if (unmatchedKey && fn.name === "EQ") {
      unmatchedKey.comparedKeys.add(atomIn(unmatchedKey === x ? y : x) ?? sticks());
      return truth(false);
    }
    // Arithmetic is left to the residual program, since a few products can make a number of any size. The exception is
    // an eval's own counting, as when it compares the numbers of parameters and arguments. The primitive is applied
    // below just as the residual program would apply it, so the value or the error is the same.
    const isCounting = foldsCounts && args.every(isSmallCount);
    if (args.some(({ kind }) => kind === "dynamic") || !(isSelector || PREDICATES.has(fn.name) || isCounting))
      return residual.compute(residualForm());
    if (origin === "data") residual.work++;
    const atoms = args.map(atomIn);
    if (isSelector && atoms[0] === undefined) {
      if (x.kind !== "static") sticks();
      const part = program.select(x, fn.name === "CAR" ? "car" : "cdr");
      return residual.placeholders.get(part.value) ?? part;
    }
    // What is left is an operation on atoms, or a predicate that is given a pair or a closure.
    if (atoms.includes(undefined)) {
      if (fn.name === "EQ" && !dialect.lenient) sticks();
      return truth(fn.name === "FUNCTIONP" && x.kind === "closure");
    }
    try {
      return staticValue(applyPrimitive(fn, atoms as string[], dialect), origin);
    } catch (error) {
      throw error instanceof Stuck ? new CertainlyStuck(residualForm()) : error;
    }
  }

  return (fn, args) => apply(fn, args, EMPTY_SCOPE);
}
