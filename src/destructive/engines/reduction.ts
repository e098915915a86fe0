import { copy, NIL, type Value } from "../data/memory.js";
import { type ClosedExpr, type Constant, constant, type Expr, type Variable, withArgs } from "../syntax/tree.js";
import { OPERATIONS, Stuck, type World } from "./operations.js";

export interface Reduction {
  readonly redex: Expr;
  readonly result: Expr;
  /** The whole expression after the step. */
  whole(): Expr;
}

type Compound = Extract<Expr, { args: unknown }>;

/** An expression, one of whose arguments is being reduced. */
interface Hole {
  readonly outer: Compound;
  readonly index: number;
}

const plug = (inner: Expr, { outer, index }: Hole): Expr => withArgs(outer, outer.args.with(index, inner));

export function reduce({ expr, definitions }: ClosedExpr, world: World, onStep?: (step: Reduction) => void): Value {
  // The congruence cases are kept as a stack, so that a step need not start again from the outside.
  const context: Hole[] = [];
  let focus = expr;
  for (;;) {
    world.meter.tick();
    if (focus.kind === "constant") {
      const hole = context.pop();
      if (!hole) return focus.value;
      focus = plug(focus, hole);
      continue;
    }
    const index = "args" in focus ? nextArgument(focus) : -1;
    if ("args" in focus && index >= 0) {
      context.push({ outer: focus, index });
      focus = focus.args[index] ?? focus;
      continue;
    }
    const redex = focus;
    const result = contract(focus);
    onStep?.({ redex, result, whole: () => context.reduceRight(plug, result) });
    focus = result;
  }

  /** The primitive cases. */
  function contract(e: Exclude<Expr, Constant>): Expr {
    switch (e.kind) {
      case "if": // if(v, yes, no) → yes, unless v is NIL
        return valueIn(e.args[0]) === NIL ? e.args[2] : e.args[1];
      case "seq": // seq(e) → e, and seq(v, e, …) → seq(e, …)
        return e.args.length > 1 ? withArgs(e, e.args.slice(1)) : (e.args[0] ?? e);
      case "let": // let{y <- v, …} e → e{y <- v, …}
        return substitute(e.body, bindings(e.names, e.args));
      case "operation": {
        // ϑ(v, …) ; μ → v₀ ; μ₀
        const values = e.args.map(valueIn);
        const value = OPERATIONS[e.name](values[0] ?? NIL, values[1] ?? NIL, world);
        if (value === undefined) throw new Stuck(e.name, values, e.span);
        return constant(value, e.span);
      }
      case "call": {
        // f(v, …) → e{y <- v, …}, where f(y, …) <- e
        const definition = definitions.get(e.name);
        if (!definition) throw new Error(`the unknown function ${e.name} got past the checks`);
        world.meter.step();
        return substitute(definition.body, bindings(definition.params, e.args));
      }
      case "quote":
        return constant(copy(e.datum), e.span);
      case "variable":
        throw new Error(`the free variable ${e.name} got past the checks`);
    }
  }
}

/** The congruence cases: the argument to reduce next, from left to right, or -1 if a primitive case applies. */
function nextArgument({ kind, args }: Compound): number {
  if (kind === "seq" && args.length === 1) return -1;
  return (kind === "if" || kind === "seq" ? args.slice(0, 1) : args).findIndex((arg) => arg.kind !== "constant");
}

const valueIn = (e: Expr): Value => (e.kind === "constant" ? e.value : NIL);

const bindings = (names: readonly Variable[], args: readonly Expr[]): Map<string, Expr | undefined> =>
  new Map(names.map(({ name }, i) => [name, args[i]]));

/** Only values are substituted, so no variable can be captured. */
function substitute(e: Expr, values: ReadonlyMap<string, Expr | undefined>): Expr {
  if (e.kind === "variable") return values.get(e.name) ?? e;
  if (!("args" in e)) return e;
  const args = e.args.map((arg) => substitute(arg, values));
  if (e.kind !== "let") return withArgs(e, args);
  const free = new Map(values);
  for (const { name } of e.names) free.delete(name);
  return { ...e, args, body: substitute(e.body, free) };
}
