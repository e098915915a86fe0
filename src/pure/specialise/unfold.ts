// The semantics once more, on values that are only partly known. What it cannot do now, it writes down for later.
import { isAtom, NIL } from "../../core/data/sexpr.js";
import { Stuck } from "../engines/outcome.js";
import { applyPrimitive, LENIENT_DEFAULTS } from "../engines/value.js";
import type { Dialect } from "../syntax/dialect.js";
import { ARITY, type Clause, call, type Fn, type Form, type Name, named, type PrimitiveFn } from "../syntax/tree.js";
import type { Quotation } from "./quotation.js";
import { type Residual, Sticks } from "./residual.js";
import { definition, type Names, type Scope } from "./scope.js";
import { choice } from "./tidy.js";
import { GaveUp, isData, known, Touched, type Value } from "./values.js";

/** A call of one of the interpreter's functions. Its `values` are the arguments, and then all else that it can see. */
export interface Call {
  readonly name: Name;
  readonly fn: Fn;
  readonly values: readonly Value[];
  /** Runs the function's body, on these values or on others. */
  unfold(values: readonly Value[]): Value;
}

export interface Unfolding {
  readonly dialect: Dialect;
  readonly names: Names;
  readonly quotation: Quotation;
  readonly residual: Residual;
  /** Decides what becomes of a call. */
  perform(call: Call): Value;
}

const NO_NAMES: Scope = new Map();
const TESTS = new Set(["ATOM", "EQ", "NUMBERP", "STRINGP", "FUNCTIONP"]);
const NOTHING = known(NIL, "own");

function sticks(form?: Form): never {
  throw new Sticks(form);
}

/** Gives the function that applies one of the interpreter's functions. */
export function unfolder({
  dialect,
  names,
  quotation,
  residual,
  perform,
}: Unfolding): (fn: Fn, args: readonly Value[]) => Value {
  const falsity = dialect.lenient ? NIL : "F";
  const heldBy = (fn: Fn, scope: Scope): Value[] => names.needs(fn).map((name) => names.get(name, scope));
  const closure = (fn: Fn, scope: Scope): Value => ({ kind: "closure", fn, held: heldBy(fn, scope) });

  function evaluate(e: Form, scope: Scope): Value {
    switch (e.kind) {
      case "constant":
        return known(e.value, "own");
      case "variable": {
        const value = names.get(e.name, scope);
        if (value.kind === "definition") return dialect.funarg ? closure(named(e.name), scope) : sticks();
        if (value.kind !== "unbound") return value;
        return known((dialect.lenient ? LENIENT_DEFAULTS.get(e.name) : undefined) ?? sticks(), "own");
      }
      case "call":
        return apply(
          e.fn,
          e.args.map((arg) => evaluate(arg, scope)),
          scope,
        );
      case "conditional":
        return choose(e.clauses, 0, scope);
      case "funarg":
        if (!e.closed) throw new GaveUp("the interpreter passes a function that is not closed");
        return closure(e.fn, scope);
    }
  }

  function choose(clauses: readonly Clause[], from: number, scope: Scope): Value {
    for (let i = from; i < clauses.length; i++) {
      const { test, result } = clauses[i] as Clause;
      const p = evaluate(test, scope);
      if (p.kind === "unknown") {
        const [yes, no] = [
          residual.block(() => evaluate(result, scope)),
          residual.block(() => choose(clauses, i + 1, scope)),
        ];
        return residual.compute(choice(residual.formOf(p), yes, no, dialect));
      }
      if (isData(p)) residual.work++;
      const atom = atomIn(p);
      if (atom === "T" || (dialect.lenient && atom !== NIL)) return evaluate(result, scope);
      if (atom !== falsity) sticks();
    }
    return dialect.lenient ? NOTHING : sticks();
  }

  /** The atom that a value is, or nothing if it is known to be no atom. */
  function atomIn(value: Value): string | undefined {
    if (value.kind === "known") return isAtom(value.value) ? value.value : undefined;
    if (value.kind === "closure" && !dialect.extended) sticks();
    if (value.kind !== "pair" && value.kind !== "closure") throw new Touched(value);
    return undefined;
  }

  function taken(count: number, args: readonly Value[]): readonly Value[] {
    if (args.length >= count) return args.length === count ? args : args.slice(0, count);
    return dialect.lenient ? [...args, ...Array<Value>(count - args.length).fill(NOTHING)] : sticks();
  }

  function apply(fn: Fn, args: readonly Value[], scope: Scope): Value {
    switch (fn.kind) {
      case "primitive":
        return primitive(fn, taken(ARITY[fn.name], args));
      case "name": {
        const callee = names.get(fn.name, scope);
        if (callee.kind === "definition") return enter(fn.name, callee.fn, args, heldBy(callee.fn, scope));
        return callee.kind === "closure" ? enter(fn.name, callee.fn, args, callee.held) : sticks();
      }
      case "lambda": {
        const inner = new Map(scope);
        const values = taken(fn.params.length, args);
        // Backwards, so that the first of a repeated parameter wins.
        for (let i = values.length - 1; i >= 0; i--) inner.set(fn.params[i] as Name, values[i] as Value);
        return evaluate(fn.body, inner);
      }
      case "label":
      case "mu": // Theorem 3
        return enter(fn.name, fn.body, args, heldBy(fn.body, new Map(scope).set(fn.name, definition(fn.body))));
    }
  }

  function enter(name: Name, fn: Fn, args: readonly Value[], held: readonly Value[]): Value {
    // A function that calls no other cannot recur, so there is nothing to decide.
    if (names.isLeaf(fn)) return apply(fn, args, NO_NAMES);
    const unfold = (values: readonly Value[]): Value =>
      apply(
        fn,
        values.slice(0, args.length),
        new Map(names.needs(fn).map((need, i) => [need, values[args.length + i] as Value])),
      );
    return perform({ name, fn, values: [...args, ...held], unfold });
  }

  function primitive(fn: PrimitiveFn, args: readonly Value[]): Value {
    const [x = NOTHING, y = NOTHING] = args;
    const isPart = fn.name === "CAR" || fn.name === "CDR";
    if (isPart && x.kind === "pair") return x[fn.name === "CAR" ? "car" : "cdr"];
    const written = (): Form =>
      call(
        fn,
        args.map((arg) => residual.formOf(arg)),
      );
    const origin = args.some(isData) ? "data" : "own";
    const truth = (holds: boolean): Value => known(holds ? "T" : falsity, origin);
    if (!dialect.extended && args.some(({ kind }) => kind === "closure")) sticks();
    if (fn.name === "CONS") return residual.cons(x, y);
    const stranger = args.find((arg) => arg.kind === "stranger");
    if (stranger && fn.name === "ATOM") return truth(true);
    if (stranger && fn.name === "EQ") {
      stranger.compared.add(atomIn(stranger === x ? y : x) ?? sticks());
      return truth(false);
    }
    // Arithmetic is always left for later, since a few products can make a number of any size.
    if (args.some(({ kind }) => kind === "unknown") || !(isPart || TESTS.has(fn.name)))
      return residual.compute(written());
    if (origin === "data") residual.work++;
    const atoms = args.map(atomIn);
    if (isPart && atoms[0] === undefined) {
      const half = x.kind === "known" ? quotation.half(x, fn.name === "CAR" ? "car" : "cdr") : sticks();
      return residual.blanks.get(half.value) ?? half;
    }
    if (atoms.includes(undefined))
      return fn.name === "EQ" && !dialect.lenient ? sticks() : truth(fn.name === "FUNCTIONP" && x.kind === "closure");
    try {
      return known(applyPrimitive(fn, atoms as string[], dialect), origin);
    } catch (error) {
      throw error instanceof Stuck ? new Sticks(written()) : error;
    }
  }

  return (fn, args) => apply(fn, args, NO_NAMES);
}
