// The calculus of Gordon 1975 (Definition 1): rules P1–P10, which rewrite terms ⟨e | a⟩.
// No rule substitutes into a form: applying a λ extends the alist.
import type { Dialect } from "../syntax/dialect.js";
import { type Constant, type Fn, type Form, named } from "../syntax/tree.js";
import { Alist, BoundFunction } from "./alist.js";
import { stuck } from "./outcome.js";
import type { Engine, Run } from "./run.js";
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

/** p ::= A | ⟨e | a⟩. A call whose arguments are all values, ⟨fn[A₁; …; Aₙ] | a⟩, has a kind of its own. */
export type CalculusState =
  | { readonly kind: "value"; readonly value: Value<Alist> }
  | { readonly kind: "form"; readonly form: Form; readonly alist: Alist }
  | { readonly kind: "application"; readonly fn: Fn; readonly args: readonly Value<Alist>[]; readonly alist: Alist };

/** P10 only chains steps, so it is never one itself. P11 is the funarg dialect's rule for making a function. */
export type CalculusRule = "P1" | "P2" | "P3" | "P4" | "P5" | "P6" | "P7" | "P8" | "P9" | "P11";

/** Told of each step once it is made, and so after its premises, which are one deeper. */
export type OnStep = (depth: number, rule: CalculusRule, from: CalculusState, to: CalculusState) => void;

const isConstant = (form: Form): form is Constant => form.kind === "constant";
const done = (value: Value<Alist>): CalculusState => ({ kind: "value", value });

/** ⟨e | a⟩ */
function term(form: Form, alist: Alist): CalculusState {
  if (form.kind !== "call" || !form.args.every(isConstant)) return { kind: "form", form, alist };
  return { kind: "application", fn: form.fn, args: form.args.map(({ value }) => value), alist };
}

function rules(dialect: Dialect, run: Run, onStep?: OnStep): (start: CalculusState, depth: number) => Value<Alist> {
  /** P10: p →* A */
  function reduce(start: CalculusState, depth: number): Value<Alist> {
    const callers = run.calls.open.length;
    let p = start;
    while (p.kind !== "value") {
      const [rule, next] = p.kind === "form" ? rewriteForm(p.form, p.alist, depth) : rewriteApplication(p);
      onStep?.(depth, rule, p, next);
      p = next;
    }
    while (run.calls.open.length > callers) run.leave(p.value);
    return p.value;
  }

  function rewriteForm(e: Form, a: Alist, depth: number): [CalculusRule, CalculusState] {
    const premise = (form: Form): Value<Alist> => reduce(term(form, a), depth + 1);
    switch (e.kind) {
      case "constant":
        return ["P1", done(e.value)];
      case "variable": {
        const w = a.get(e.name) ?? unboundVariable(e, dialect);
        if (!(w instanceof BoundFunction)) return ["P2", done(w)];
        if (!dialect.funarg) stuck({ kind: "function-as-variable", name: e.name }, e.span);
        return ["P11", done(new FunctionValue(named(e.name, e.span), a))];
      }
      case "call":
        return ["P4", { kind: "application", fn: e.fn, args: e.args.map(premise), alist: a }];
      case "conditional": {
        const chosen = e.clauses.find(({ test }) => isTrue(premise(test), test, dialect));
        return ["P5", chosen ? term(chosen.result, a) : done(noTrueTest(e, dialect))];
      }
      case "funarg":
        return ["P11", done(new FunctionValue(e.fn, e.closed ? a : undefined))];
    }
  }

  function rewriteApplication(p: Extract<CalculusState, { kind: "application" }>): [CalculusRule, CalculusState] {
    const { fn, args, alist: a } = p;
    switch (fn.kind) {
      case "primitive":
        return ["P3", done(applyPrimitive(fn, args, dialect, run))];
      case "name": {
        const w = a.get(fn.name) ?? stuck({ kind: "unbound-function", name: fn.name }, fn.span);
        if (!(w instanceof BoundFunction || w instanceof FunctionValue)) {
          stuck({ kind: "data-as-function", name: fn.name }, fn.span);
        }
        run.enter(fn, args);
        return ["P6", { ...p, fn: w.fn, alist: (w instanceof FunctionValue && w.bindings) || a }];
      }
      case "lambda": {
        const values = takeArguments(fn.params.length, args, fn, dialect);
        run.step();
        return ["P7", term(fn.body, a.withAll(fn.params, values))];
      }
      case "label":
        run.step();
        return ["P8", { ...p, fn: fn.body, alist: a.with(fn.name, new BoundFunction(fn.body)) }];
      case "mu":
        run.step();
        return ["P9", { ...p, fn: fn.body, alist: a.with(fn.name, new BoundFunction(fn)) }];
    }
  }

  return reduce;
}

export const calculus =
  (onStep?: OnStep): Engine =>
  ({ form, alist, dialect }, run) =>
    asData(rules(dialect, run, onStep)(term(form, Alist.of(alist)), 0));
