// Approximants (Gordon's thesis, 5.3–5.8): the calculus with an index on every label, μ and function on the alist.
// Indices only fall, so every computation ends (5.8.4), and the value is reached once they are high enough (5.5.2).
import { type Fn, type Form, type Name, named } from "../syntax/tree.js";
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

/** fnₘ on the alist. If `fn` is a μ, `unfoldings` is that μ's own index. */
class Indexed {
  constructor(
    readonly fn: Fn,
    readonly index: number,
    readonly unfoldings: number,
  ) {}
}

const SPENT = Symbol("⊥");
type V = Value<EAlist>;
type W = V | Indexed | typeof SPENT;
interface EAlist extends ReadonlyMap<Name, W> {}

/** aₙ (5.4.5): at 0 everything is ⊥; otherwise no function keeps an index above n − 1. */
function cutTo(n: number, a: EAlist): EAlist {
  const cut = (w: W): W => (w instanceof Indexed ? new Indexed(w.fn, Math.min(w.index, n - 1), w.unfoldings) : w);
  return new Map([...a].map(([name, w]) => [name, n === 0 ? SPENT : cut(w)]));
}

const extend = (a: EAlist, entries: readonly (readonly [Name, W])[]): EAlist =>
  new Map([...a, ...entries.toReversed()]);

/**
 * Every index is `M`. The thesis has no functional arguments here. They can loop with no label, as λ[[g]; g[g]]
 * does, so calls of them get an index too: `nesting`, which each such call lowers.
 */
export const approximant =
  (M: number): Engine =>
  ({ form, alist, dialect }, run) => {
    function evaluate(e: Form, a: EAlist, nesting: number): V {
      const premise = (part: Form): V => evaluate(part, a, nesting);
      switch (e.kind) {
        case "constant": // P1
          return e.value;
        case "variable": {
          // P2
          const w = a.get(e.name) ?? unboundVariable(e, dialect);
          if (w === SPENT) stuck({ kind: "index-spent", name: e.name }, e.span);
          if (!(w instanceof Indexed)) return w;
          if (!dialect.funarg) stuck({ kind: "function-as-variable", name: e.name }, e.span);
          return new FunctionValue(named(e.name, e.span), a);
        }
        case "call": // P4
          return apply(e.fn, M, e.args.map(premise), a, nesting);
        case "conditional": {
          // P5
          const chosen = e.clauses.find(({ test }) => isTrue(premise(test), test, dialect));
          return chosen ? premise(chosen.result) : noTrueTest(e, dialect);
        }
        case "funarg":
          return new FunctionValue(e.fn, e.closed ? a : undefined);
      }
    }

    /** `m` is the index of `fn`, if it is a label or a μ. */
    function apply(fn: Fn, m: number, args: readonly V[], a: EAlist, nesting: number): V {
      switch (fn.kind) {
        case "primitive": // P3
          return applyPrimitive(fn, args, dialect, run);
        case "name": {
          // P6: if a(f) = fnₘ, then ⟨f[…] | a⟩ → ⟨fn[…] | aₘ⟩
          const { name, span } = fn;
          const w = a.get(name) ?? stuck({ kind: "unbound-function", name }, span);
          if (w === SPENT || (w instanceof FunctionValue && nesting === 0)) stuck({ kind: "index-spent", name }, span);
          if (!(w instanceof Indexed || w instanceof FunctionValue)) stuck({ kind: "data-as-function", name }, span);
          run.enter(fn, args);
          if (w instanceof FunctionValue) return run.leave(apply(w.fn, M, args, w.bindings ?? a, nesting - 1));
          return run.leave(apply(w.fn, w.unfoldings, args, w.index === Infinity ? a : cutTo(w.index, a), nesting));
        }
        case "lambda": {
          // P7
          const values = takeArguments(fn.params.length, args, fn, dialect);
          run.step();
          return evaluate(
            fn.body,
            extend(
              a,
              values.map((value, i) => [fn.params[i] ?? "", value]),
            ),
            nesting,
          );
        }
        case "label": // P8: ⟨labelᵐ[f; fn][…] | a⟩ → ⟨fn[…] | (a[fn/f])ₘ⟩
          run.step();
          return apply(fn.body, M, args, cutTo(m, extend(a, [[fn.name, new Indexed(fn.body, Infinity, M)]])), nesting);
        case "mu": // P9: ⟨μᵐ⁺¹[f; fn][…] | a⟩ → ⟨fn[…] | a[μᵐ[f; fn]/f]⟩
          if (m === 0) stuck({ kind: "index-spent", name: fn.name }, fn.span);
          run.step();
          return apply(fn.body, M, args, extend(a, [[fn.name, new Indexed(fn, Infinity, m - 1)]]), nesting);
      }
    }

    const entries = alist.map(({ name, value }): [Name, W] => [
      name,
      value.kind === "constant" ? value.value : new Indexed(value, M, M),
    ]);
    return asData(evaluate(form, new Map(entries), M));
  };
