// The "inadequate" semantics of Gordon's thesis (3.8.3). It is the obvious one, and it is not LISP's:
//   1. a function takes exactly its number of arguments (3.8.4, example 1);
//   2. λ is not strict, so an argument that is never used may be ⊥ (example 4);
//   3. binding is static: a function's free variables are those of its definition (example 7).
import type { SExpr } from "../../core/data/sexpr.js";
import { refuse } from "../../core/text/diagnostic.js";
import { ARITY, type Fn, type Form, type Name } from "../syntax/tree.js";
import { Environment } from "./environment.js";
import { stuck } from "./outcome.js";
import type { Engine } from "./run.js";
import { applyPrimitive, isTrue, noTrueTest, unboundVariable } from "./value.js";

/** A member of S, which may be ⊥, and so is computed only on demand. */
type Lazy = () => SExpr;
type Fun = (args: readonly Lazy[]) => SExpr;
/** D = S + FUN. Unlike LISP's functions, these do not wait for the environment of their call. */
type D = { readonly data: Lazy } | { readonly fun: Fun };
type Envr = Environment<D>;

export const naive: Engine = ({ form, alist, dialect }, run) => {
  /** V⟦e⟧r */
  function V(e: Form, r: Envr): SExpr {
    switch (e.kind) {
      case "constant": // S1
        return e.value;
      case "variable": {
        // S2
        const d = r.get(e.name);
        if (!d) return unboundVariable(e, dialect);
        return "data" in d ? d.data() : stuck({ kind: "function-as-variable", name: e.name }, e.span);
      }
      case "call": // S3
        return W(e.fn, r)(e.args.map((arg) => once(() => V(arg, r))));
      case "conditional": {
        // S4
        const chosen = e.clauses.find(({ test }) => isTrue(V(test, r), test, dialect));
        return chosen ? V(chosen.result, r) : noTrueTest(e, dialect);
      }
      case "funarg":
        return refuse("the naive semantics has no functional arguments");
    }
  }

  /** W⟦fn⟧r */
  function W(fn: Fn, r: Envr): Fun {
    const exactly = (needed: number, args: readonly Lazy[]): readonly Lazy[] =>
      args.length === needed ? args : stuck({ kind: "argument-count", needed, given: args.length }, fn.span);
    switch (fn.kind) {
      case "primitive": // S5
        return (args) =>
          applyPrimitive(
            fn,
            exactly(ARITY[fn.name], args).map((arg) => arg()),
            dialect,
          );
      case "name": // S6
        return (args) => {
          const d = r.get(fn.name) ?? stuck({ kind: "unbound-function", name: fn.name }, fn.span);
          if ("data" in d) stuck({ kind: "data-as-function", name: fn.name }, fn.span);
          run.step();
          return d.fun(args);
        };
      case "lambda": // S7
        return (args) => {
          const values = exactly(fn.params.length, args).map((data) => ({ data }));
          run.step();
          return V(fn.body, r.withAll(fn.params, values));
        };
      case "label":
      case "mu": {
        // S8: Y(λF. W⟦fn⟧((F/f)r))
        const fun: Fun = (args) => W(fn.body, r.with(fn.name, { fun }))(args);
        return (args) => {
          run.step();
          return fun(args);
        };
      }
    }
  }

  if (dialect.funarg) refuse(`the naive engine does not take the ${dialect.extended ? "extended" : "funarg"} dialect`);
  // The program's functions are the least solution of their equations taken together.
  const entries = alist.map(({ name, value }): [Name, D] => [
    name,
    value.kind === "constant" ? { data: () => value.value } : { fun: (args) => W(value, top)(args) },
  ]);
  const top: Envr = new Environment(new Map(entries));
  return V(form, top);
};

function once(compute: Lazy): Lazy {
  let value: SExpr | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}
