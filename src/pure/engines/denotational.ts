// The referee: the semantic equations S1–S9 of Gordon 1975 (3.1.4), on the M-expression itself. It is never tuned.
import { type Fn, type Form, type FunctionName, named, type Variable } from "../syntax/tree.js";
import { Environment } from "./environment.js";
import { stuck } from "./outcome.js";
import type { Engine } from "./run.js";
import {
  applyPrimitive,
  asData,
  FunctionValue,
  isTrue,
  noTrueTest,
  takeArguments,
  unboundVariable,
  type Value,
} from "./value.js";

type D = Value<Env>;
type Funval = (args: readonly D[]) => D;
/** Binding is dynamic, so a name is bound to a function that is still waiting for the environment of its call. */
type Denotation = (ρ: Env) => Funval;
interface Env extends Environment<D | Denotation> {}

/** The least fixed point. */
function Y(functional: (v: Denotation) => Denotation): Denotation {
  const v: Denotation = (ρ) => functional(v)(ρ);
  return v;
}

export const denotational: Engine = ({ form, alist, dialect }, run) => {
  /** E⟦e⟧ρ */
  function E(e: Form, ρ: Env): D {
    switch (e.kind) {
      case "constant": // S1
        return e.value;
      case "variable": // S2
        return variable(e, ρ);
      case "call": // S3
        return F(e.fn, ρ)(e.args.map((arg) => E(arg, ρ)));
      case "conditional": {
        // S4
        const chosen = e.clauses.find(({ test }) => isTrue(E(test, ρ), test, dialect));
        return chosen ? E(chosen.result, ρ) : noTrueTest(e, dialect);
      }
      case "funarg": // thesis 7.2 (S3) and 7.3 (S12)
        return new FunctionValue(e.fn, e.closed ? ρ : undefined);
    }
  }

  /** F⟦fn⟧ρ */
  function F(fn: Fn, ρ: Env): Funval {
    switch (fn.kind) {
      case "primitive": // S5
        return (args) => applyPrimitive(fn, args, dialect, run);
      case "name": // S6: ρ(f)ρ
        return (args) => {
          const v = meaningOf(fn, ρ);
          run.enter(fn, args);
          return run.leave(v(ρ)(args));
        };
      case "lambda": // S7
        return (args) => {
          const values = takeArguments(fn.params.length, args, fn, dialect);
          run.step();
          return E(fn.body, ρ.withAll(fn.params, values));
        };
      case "label": // S8
        return counted(F(fn.body, ρ.with(fn.name, denotation(fn.body))));
      case "mu": // S9
        return Y((v) => (σ) => counted(F(fn.body, σ.with(fn.name, v))))(ρ);
    }
  }

  /** F⟦fn⟧ */
  const denotation =
    (fn: Fn): Denotation =>
    (ρ) =>
      F(fn, ρ);

  const counted =
    (f: Funval): Funval =>
    (args) => {
      run.step();
      return f(args);
    };

  /** ρ(x)ρ, projected into S. The funarg dialect does not project, so there a function gives its closure. */
  function variable(x: Variable, ρ: Env): D {
    const d = ρ.get(x.name) ?? unboundVariable(x, dialect);
    if (typeof d !== "function") return d;
    if (!dialect.funarg) stuck({ kind: "function-as-variable", name: x.name }, x.span);
    return new FunctionValue(named(x.name, x.span), ρ);
  }

  /** ρ(f), projected into the functions. */
  function meaningOf({ name, span }: FunctionName, ρ: Env): Denotation {
    const d = ρ.get(name) ?? stuck({ kind: "unbound-function", name }, span);
    if (d instanceof FunctionValue) return (σ) => F(d.fn, d.bindings ?? σ);
    return typeof d === "function" ? d : stuck({ kind: "data-as-function", name }, span);
  }

  const entries = alist.map(({ name, value }): [string, D | Denotation] => [
    name,
    value.kind === "constant" ? value.value : denotation(value),
  ]);
  return asData(E(form, new Environment(new Map(entries))));
};
