// The clocked evaluator of Gordon 2007 (section 3). Each call takes one from the clock, so it is total:
// when the clock reaches 0 the answer is `none`, which here is thrown rather than passed back by hand.
import { Unfinished } from "../../core/limits.js";
import { type Fn, type Form, named } from "../syntax/tree.js";
import { Alist, BoundFunction } from "./alist.js";
import type { DerivationTree, Judgement } from "./derivation.js";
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

type V = Value<Alist>;

/** With no clock given it has as much as it needs. Either way, it reports the least that suffices. */
export const clocked =
  (clock = Number.MAX_SAFE_INTEGER, onDerivation?: (derivation: DerivationTree) => void): Engine =>
  ({ form, alist, dialect }, run) => {
    function apply(n: number, fn: Fn, args: readonly V[], ρ: Alist): V {
      const mark = begin(n);
      const some = (result: V): V => conclude(mark, ρ, { relation: "R_ap", fn, args, result });
      switch (fn.kind) {
        case "primitive":
          return some(applyPrimitive(fn, args, dialect, run));
        case "name": {
          const w = ρ.get(fn.name) ?? stuck({ kind: "unbound-function", name: fn.name }, fn.span);
          if (!(w instanceof BoundFunction || w instanceof FunctionValue)) {
            stuck({ kind: "data-as-function", name: fn.name }, fn.span);
          }
          run.enter(fn, args);
          return run.leave(some(apply(n - 1, w.fn, args, (w instanceof FunctionValue && w.bindings) || ρ)));
        }
        case "lambda": {
          const values = takeArguments(fn.params.length, args, fn, dialect);
          run.step();
          return some(evaluate(n - 1, fn.body, ρ.withAll(fn.params, values)));
        }
        case "label":
        case "mu": // The paper has no μ. It is added as the calculus has it, in P9.
          run.step();
          return some(apply(n - 1, fn.body, args, ρ.with(fn.name, new BoundFunction(fn.kind === "mu" ? fn : fn.body))));
      }
    }

    /** `eval`. A conditional's first `skip` clauses are already behind it. */
    function evaluate(n: number, e: Form, ρ: Alist, skip = 0): V {
      const mark = begin(n);
      const some = (result: V): V => conclude(mark, ρ, { relation: "R_ev", form: e, skip, result });
      switch (e.kind) {
        case "constant":
          return some(e.value);
        case "variable": {
          const w = ρ.get(e.name) ?? unboundVariable(e, dialect);
          if (!(w instanceof BoundFunction)) return some(w);
          if (!dialect.funarg) stuck({ kind: "function-as-variable", name: e.name }, e.span);
          return some(new FunctionValue(named(e.name, e.span), ρ));
        }
        case "conditional": {
          const clause = e.clauses[skip];
          if (!clause) return some(noTrueTest(e, dialect));
          const holds = isTrue(evaluate(n - 1, clause.test, ρ), clause.test, dialect);
          return some(holds ? evaluate(n - 1, clause.result, ρ) : evaluate(n - 1, e, ρ, skip + 1));
        }
        case "call":
          return some(apply(n - 1, e.fn, evlis(n - 1, e.args, ρ), ρ));
        case "funarg":
          return some(new FunctionValue(e.fn, e.closed ? ρ : undefined));
      }
    }

    function evlis(n: number, forms: readonly Form[], ρ: Alist, skip = 0): readonly V[] {
      const mark = begin(n);
      const e = forms[skip];
      const result = e ? [evaluate(n - 1, e, ρ), ...evlis(n - 1, forms, ρ, skip + 1)] : [];
      return conclude(mark, ρ, { relation: "R_evl", forms, skip, result });
    }

    // What each call proves is kept here, if anyone wants it, until its caller takes it as a premise.
    const proved: DerivationTree[] = [];

    function begin(n: number): number {
      if (n === 0) throw new Unfinished("clock");
      run.tick();
      run.clock = Math.max(run.clock ?? 0, clock - n + 1);
      return proved.length;
    }

    function conclude<C extends Judgement>(mark: number, ρ: Alist, judgement: C): C["result"] {
      if (onDerivation) proved.push({ ...judgement, alist: ρ, premises: proved.splice(mark) });
      return judgement.result;
    }

    const value = evaluate(clock, form, Alist.of(alist));
    if (proved[0]) onDerivation?.(proved[0]);
    return asData(value);
  };
