// Turns one unit into a JavaScript function, with the meaning and the step count of the denotational semantics.
import {
  ARITY,
  type Call,
  type Conditional,
  type Fn,
  type Form,
  type FunctionName,
  isForm,
  type Name,
  nodesOf,
  type Variable,
} from "../../syntax/tree.js";
import { LENIENT_DEFAULTS } from "../value.js";
import { consOntoCall, type Unit } from "./analysis.js";
import type { CompiledFunction, Js, JsModule } from "./module.js";
import { primitive } from "./primitives.js";
import { BuilderWriter, StackWriter, strategyFor, writerFor } from "./strategies.js";
import { UNBOUND } from "./words.js";
import type { Destination, Loop } from "./writer.js";

/** The names whose binders are in sight: a parameter is a JavaScript value, and a unit's own name is that unit. */
type CompileScope = ReadonlyMap<Name, Js | Unit>;

/** In nodes: the largest unit that is written out in place of a call, and the most that one function takes in. */
const INLINE_SIZE = 60;
const INLINE_BUDGET = 600;
const INLINE_DEPTH = 4;

/** The JavaScript variables that some code may read. */
function localsIn(code: readonly (Form | Fn)[], scope: CompileScope): Js[] {
  return code.flatMap(nodesOf).flatMap((node) => {
    const local = node.kind === "variable" || node.kind === "name" ? scope.get(node.name) : undefined;
    return typeof local === "string" ? [local] : [];
  });
}

export function generate(module: JsModule, compiled: CompiledFunction, remembers: boolean): string {
  const { analysis, allocation, dialect } = module;
  const out = writerFor(module, compiled, strategyFor(module, compiled, remembers));
  const inlined: Unit[] = [];
  /** The units that are being written out as loops. A call is in last place if its value goes where the loop's does. */
  const loops = new Map<Unit, Loop & { readonly to: Destination }>();
  let budget = INLINE_BUDGET;

  /** Evaluates a form, and gives the name of its value. */
  function nameFor(e: Form, scope: CompileScope): Js {
    switch (e.kind) {
      case "constant":
        return module.constant(e.value);
      case "variable":
        return variable(e, scope);
      case "funarg": {
        const table = module.table(analysis.unit(e, e.fn));
        return out.box(`new Callable(${table}, 0, ${module.node(e.fn)}, ${e.closed ? module.snapshot : "undefined"})`);
      }
      case "call":
      case "conditional":
        return out.capture((to) => evaluate(e, scope, to));
    }
  }

  function evaluate(e: Form, scope: CompileScope, to: Destination): void {
    const growth = consOntoCall(e);
    if (growth && to.kind === "return" && out instanceof BuilderWriter) {
      out.append(nameFor(growth.first, scope));
      evaluate(growth.rest, scope, to);
    } else if (e.kind === "call") out.withRoots(() => call(e, [], scope, to));
    else if (e.kind === "conditional") conditional(e, scope, to);
    else out.deliver(nameFor(e, scope), to);
  }

  /** Evaluates the arguments of a call that come after those `done` already, and then applies its function. */
  function call(e: Call, done: readonly Js[], scope: CompileScope, to: Destination): void {
    const values = [...done];
    const lastToAllocate = e.args.findLastIndex((arg) => allocation.in(arg));
    const callMayCollect = e.fn.kind !== "primitive" && allocation.in(e.fn);
    for (const arg of e.args.slice(done.length)) {
      // A value that may be new needs a root, if garbage may be collected before the call has finished with it.
      const needsRoot = allocation.in(arg) && (callMayCollect || values.length < lastToAllocate);
      const take = (value: Js): void => {
        if (needsRoot) out.root(value);
        values.push(value);
      };
      if (to.kind === "return" && out instanceof StackWriter && out.recursive.has(arg)) {
        const stillNeeded = [...values, ...localsIn([e.fn, ...e.args.slice(values.length + 1)], scope)];
        out.postpone(
          stillNeeded,
          () => evaluate(arg, scope, to),
          (value) => {
            take(value);
            call(e, values, scope, to);
          },
        );
        return;
      }
      take(nameFor(arg, scope));
    }
    apply(e.fn, values, scope, to);
  }

  function conditional(e: Conditional, scope: CompileScope, to: Destination): void {
    for (const { test, result } of e.clauses) {
      const yes = module.fresh("L");
      const no = module.fresh("L");
      out.emit(`${no}: { ${yes}: {`);
      evaluate(test, scope, { kind: "test", yes, no, test });
      out.emit("}");
      evaluate(result, scope, to);
      out.emit("}");
    }
    if (dialect.lenient) out.deliver(module.nil, to);
    else out.emit(out.failure(e.span, () => ({ kind: "no-true-test" })));
  }

  /** What a name means here: a unit or a value if that is known now, or else what its dynamic binding will hold. */
  function lookUp(name: Name, scope: CompileScope): Unit | Js | undefined {
    const slot = module.slot(name);
    const local = scope.get(name) ?? (slot && out.hold(slot));
    if (local !== undefined) return local;
    const global = analysis.global(name);
    return !global || "code" in global ? global : module.constant(global.value);
  }

  function variable({ name, span }: Variable, scope: CompileScope): Js {
    const found = lookUp(name, scope);
    if (typeof found === "string" && (scope.has(name) || module.known(found) !== undefined)) return found;
    const fallback = dialect.lenient ? LENIENT_DEFAULTS.get(name) : undefined;
    const w = typeof found === "object" ? module.definition(found) : (found ?? String(UNBOUND));
    return out.capture((to) => {
      out.emit(`if (${w} === ${UNBOUND}) {`);
      if (fallback === undefined) out.emit(out.failure(span, () => ({ kind: "unbound-variable", name })));
      else out.deliver(module.constant(fallback), to);
      out.emit(`} if (${module.isFunction(w)} && ${module.callable(w)}.fn === undefined) {`);
      const reason = () => ({ kind: "function-as-variable", name }) as const;
      if (dialect.funarg)
        out.deliver(
          out.box(`closeOver(${module.site({ span, reason, name })}, ${module.callable(w)}, ${module.snapshot})`),
          to,
        );
      else out.emit(out.failure(span, reason));
      out.emit("}");
      out.deliver(w, to);
    });
  }

  function apply(fn: Fn, args: readonly Js[], scope: CompileScope, to: Destination): void {
    switch (fn.kind) {
      case "primitive":
        primitive(module, out, fn, argumentsFor(ARITY[fn.name], args, fn), to);
        break;
      case "name":
        applyName(fn, args, scope, to);
        break;
      case "lambda": {
        const values = argumentsFor(fn.params.length, args, fn);
        // Reversed, so that the first of a repeated parameter wins.
        const bindings = new Map(fn.params.map((name, i): [Name, Js] => [name, values[i] ?? module.nil]).reverse());
        out.step();
        bindDynamically(bindings, to, (inner) => evaluate(fn.body, new Map([...scope, ...bindings]), inner));
        break;
      }
      case "label":
      case "mu": {
        const unit = analysis.ofRecursion(fn);
        const bindings = new Map(module.slot(fn.name) ? [[fn.name, module.definition(unit)]] : []);
        out.step();
        bindDynamically(bindings, to, (inner) => enter(unit, args, inner));
        break;
      }
    }
  }

  function applyName(site: FunctionName, args: readonly Js[], scope: CompileScope, to: Destination): void {
    const { name, span } = site;
    const found = lookUp(name, scope) ?? String(UNBOUND);
    if (typeof found !== "string") {
      out.announce(site, args, isLoop(found, args, to), to, (inner) => {
        out.step(found.isFixedPoint ? 2 : 1);
        enter(found, args, inner);
      });
      return;
    }
    out.emit(`if (${found} === ${UNBOUND}) ${out.failure(span, () => ({ kind: "unbound-function", name }))}`);
    out.emit(`if (!${module.isFunction(found)}) ${out.failure(span, () => ({ kind: "data-as-function", name }))}`);
    out.announce(site, args, false, to, (inner) => {
      const callable = out.hold(module.callable(found));
      out.step(`1 + ${callable}.steps`);
      // A closure runs under its own bindings, and the caller's come back afterwards.
      const saved = out.hold(`${callable}.bindings && install(${callable}.bindings)`);
      const value = out.capture((result) => out.call(module.entryOf(callable, args.length), args, result));
      out.emit(`if (${saved}) restore(${saved});`);
      out.deliver(value, inner);
    });
  }

  const taken = ({ code }: Unit, args: readonly Js[]): readonly Js[] =>
    code.kind === "lambda" ? args.slice(0, code.params.length) : args;

  const isLoop = (unit: Unit, args: readonly Js[], to: Destination): boolean =>
    to.kind === "return" && unit === compiled.unit && taken(unit, args).length === compiled.arity;

  /** A loop, the unit's own code in place, or a call. Any recursion but a simple loop is taken in once, for its first round. */
  function enter(unit: Unit, all: readonly Js[], to: Destination): void {
    const args = taken(unit, all);
    const loop = loops.get(unit);
    if (isLoop(unit, args, to)) out.repeat(args);
    else if (loop?.to === to && loop.variables.length === args.length) out.repeat(args, loop);
    else if (
      unit.size <= Math.min(INLINE_SIZE, budget) &&
      inlined.length < INLINE_DEPTH &&
      !inlined.includes(unit) &&
      unit !== compiled.unit &&
      !(remembers && analysis.isConstant(unit))
    ) {
      budget -= unit.size;
      inlined.push(unit);
      if (
        analysis.isSimpleLoop(unit) &&
        strategyFor(module, { unit, arity: args.length, number: 0 }, remembers).kind === "plain"
      ) {
        out.innerLoop(unit, args, (loop) => {
          loops.set(unit, { ...loop, to });
          body(unit, loop.variables, to);
          loops.delete(unit);
        });
      } else body(unit, args, to);
      inlined.pop();
    } else out.call(module.functionFor(unit, args.length).id, args, to);
  }

  function body(unit: Unit, args: readonly Js[], to: Destination): void {
    const scope = new Map(unit.self === undefined ? [] : [[unit.self, unit]]);
    if (isForm(unit.code)) evaluate(unit.code, scope, to);
    else apply(unit.code, args, scope, to);
  }

  /** Shallow binding, for those of the names that something out of sight may look up. */
  function bindDynamically(bindings: ReadonlyMap<Name, Js>, to: Destination, write: (to: Destination) => void): void {
    const saved = [...bindings].flatMap(([name, value]) => {
      const slot = module.slot(name);
      if (!slot) return [];
      const old = out.hold(slot);
      out.emit(`${slot} = ${value};`);
      return [`${slot} = ${old};`];
    });
    if (saved.length === 0) write(to);
    else {
      const value = out.capture(write);
      out.emit(saved.join(" "));
      out.deliver(value, to);
    }
  }

  function argumentsFor(needed: number, args: readonly Js[], fn: Fn): Js[] {
    if (args.length < needed && !dialect.lenient) {
      out.emit(out.failure(fn.span, () => ({ kind: "argument-count", needed, given: args.length })));
    }
    return Array.from({ length: needed }, (_, i) => args[i] ?? module.nil);
  }

  body(compiled.unit, out.params, { kind: "return" });
  return out.text();
}
