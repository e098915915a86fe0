// The fast evaluator: it turns a program into JavaScript functions that work on real cells.
// No text of the user's gets into the code. Names become numbers, and constants and places are kept in a table.

import type { OpenCall } from "../../core/calls.js";
import type { Activation } from "../../core/heap-stack.js";
import { runOnHeap } from "../../core/heap-stack.js";
import { machine } from "../../core/limits.js";
import { Cell, copy, NIL, type Value } from "../data/memory.js";
import type { Call, Definitions, Expr, Name, Operate, Variable } from "../syntax/tree.js";
import { OPERATIONS, Stuck, type World } from "./operations.js";

/** A call under way: its caller's frame, the place where the call was written, and its arguments. */
type CallFrame = readonly [caller: CallFrame | undefined, site: Call, ...args: Value[]];

/** A tail call is returned to a trampoline and made from there, so that it takes no stack. */
class TailCall {
  constructor(
    readonly callee: (...args: unknown[]) => Value | TailCall,
    readonly args: unknown[],
  ) {}
}

/** What the generated code can see. */
const RUNTIME = {
  Cell,
  TailCall,
  OPERATIONS,
  finish(first: Value | TailCall): Value {
    let next = first;
    while (next instanceof TailCall) next = next.callee(...next.args);
    return next;
  },
  *finishOnHeap(first: Activation<Value | TailCall>): Activation<Value | TailCall> {
    let next = yield first;
    while (next instanceof TailCall) next = yield next.callee(...next.args) as unknown as typeof first;
    return next;
  },
  build(datum: Value, { meter }: World): Value {
    meter.poll(); // a datum may be huge
    return copy(datum);
  },
  stick({ name, span }: Operate, innermost: CallFrame, ...args: Value[]): never {
    function* calls(): Generator<OpenCall<Value>> {
      for (let frame = innermost; frame[0]; frame = frame[0]) {
        const [, site, ...args] = frame;
        yield { site, args };
      }
    }
    throw new Stuck(name, args, span, { [Symbol.iterator]: calls });
  },
};

/** The value of an expression, given those of its free variables. */
export type Evaluate = (values: readonly Value[], world: World) => Value;

/** A program's definitions, compiled once for all its expressions. */
interface CompiledProgram {
  readonly numbers: ReadonlyMap<Name, number>;
  readonly functions: unknown;
}

const modules = {
  plain: new WeakMap<Definitions, CompiledProgram>(),
  watched: new WeakMap<Definitions, CompiledProgram>(),
};

/** A run that has written to its cells cannot start again, so on a sealed machine all calls are kept on the heap. */
const keyword = (): string => (machine.isSealed ? "function*" : "function");

const load = (source: string, table: unknown[], functions?: unknown): unknown =>
  new Function(`{ ${Object.keys(RUNTIME)} }`, "table", "functions", source)(RUNTIME, table, functions);

function moduleOf(definitions: Definitions, isWatched: boolean): CompiledProgram {
  const numbers = new Map(Array.from(definitions.keys(), (name, i) => [name, i]));
  const table: unknown[] = [];
  const texts = Array.from(definitions.values(), ({ name, params, body }, i) => {
    const writer = new FunctionWriter(table, isWatched, (name) => `f${numbers.get(name)}`, name);
    return `${keyword()} f${i}${writer.procedure(namesOf(params), body)}`;
  });
  const functions = load(`${texts.join("\n")}\nreturn [${texts.map((_, i) => `f${i}`)}];`, table);
  return { numbers, functions };
}

/** Compiles an expression whose free variables are `names`. If it `isWatched`, it tells the world's watcher of each call. */
export function compile(
  expr: Expr,
  definitions: Definitions,
  names: readonly Name[] = [],
  isWatched = false,
): Evaluate {
  const known = isWatched ? modules.watched : modules.plain;
  const module = known.get(definitions) ?? moduleOf(definitions, isWatched);
  known.set(definitions, module);
  const table: unknown[] = [];
  const text = new FunctionWriter(table, isWatched, (name) => `functions[${module.numbers.get(name)}]`).procedure(
    names,
    expr,
  );
  const main = load(`return ${keyword()}${text}`, table, module.functions) as (...args: unknown[]) => unknown;
  return (values, world) => {
    const result = main(world, undefined, undefined, ...values);
    return machine.isSealed ? runOnHeap(result as Activation<Value>) : (result as Value);
  };
}

/** The JavaScript expression that holds each variable in scope. */
type VariablePlaces = (name: Name) => string | undefined;

/** Writes one function. Its first parameters are the world, and the `caller` and `site` of its frame. */
class FunctionWriter {
  private readonly locals: string[] = [];
  private params: string[] = [];

  constructor(
    private readonly table: unknown[],
    private readonly isWatched: boolean,
    private readonly callee: (name: Name) => string,
    /** Missing for the expression at the top, which is not a call. */
    private readonly self?: Name,
  ) {}

  procedure(names: readonly Name[], body: Expr): string {
    this.params = names.map((_, i) => `p${i}`);
    const scope = within(() => undefined, names, this.params);
    const weigh = machine.isSealed ? `if (world.meter.wantsRoots) world.meter.weigh([${this.params}]);` : "";
    const code =
      this.self === undefined
        ? `return ${this.value(body, scope)};`
        : `for (;;) { world.meter.step(); ${weigh} ${this.tail(body, scope)} }`;
    return `(${["world", "caller", "site", ...this.params]}) { let ${["x", ...this.locals]}; ${code} }`;
  }

  /** Statements that end the function with the value of `e`. */
  private tail(e: Expr, scope: VariablePlaces): string {
    switch (e.kind) {
      case "if": {
        const [test, yes, no] = e.args;
        return `if (${this.value(test, scope)} !== "${NIL}") { ${this.tail(yes, scope)} } ${this.tail(no, scope)}`;
      }
      case "seq":
        return joined([...this.values(e.args.slice(0, -1), scope), this.tail(e.args.at(-1) ?? e, scope)], ";");
      case "let": {
        const { steps, locals } = this.kept(e.args, scope);
        return joined([...steps, this.tail(e.body, within(scope, namesOf(e.names), locals))], ";");
      }
      case "call": {
        const { steps, locals } = this.told("follow", e, scope);
        if (e.name !== this.self) {
          const args = ["world", "caller", this.entry(e), ...locals];
          return joined([...steps, `return new TailCall(${this.callee(e.name)}, [${joined(args)}]);`], ";");
        }
        // A function that ends by calling itself is a loop.
        const moves = locals.map((local, i) => `p${i} = ${local}`);
        return joined([...steps, ...moves, `site = ${this.entry(e)}`, "continue;"], ";");
      }
      default:
        return `return ${this.value(e, scope)};`;
    }
  }

  private value(e: Expr, scope: VariablePlaces): string {
    switch (e.kind) {
      case "constant":
        return e.value === NIL ? `"${NIL}"` : this.entry(e.value);
      case "quote":
        return `build(${this.entry(e.datum)}, world)`;
      case "variable":
        return `${scope(e.name)}`;
      case "if": {
        const [test, yes, no] = this.values(e.args, scope);
        return `(${test} !== "${NIL}" ? ${yes} : ${no})`;
      }
      case "seq":
        return `(${joined(this.values(e.args, scope))})`;
      case "let": {
        const { steps, locals } = this.kept(e.args, scope);
        return `(${joined([...steps, this.value(e.body, within(scope, namesOf(e.names), locals))])})`;
      }
      case "call": {
        const { steps, locals } = this.isWatched
          ? this.told("enter", e, scope)
          : { steps: [], locals: this.values(e.args, scope) };
        const call = `${this.callee(e.name)}(${joined(["world", this.frame(), this.entry(e), ...locals])})`;
        const value = machine.isSealed ? `(yield* finishOnHeap(${call}))` : `finish(${call})`;
        return this.isWatched ? `(${joined([...steps, `x = ${value}`, "world.watcher.leave(x)", "x"])})` : value;
      }
      case "operation":
        return this.operation(e, scope);
    }
  }

  /** The code for an operation. The operations that an eval spends its time in are inlined. */
  private operation(e: Operate, scope: VariablePlaces): string {
    const stick = (args: readonly string[]): string => `stick(${[this.entry(e), this.frame(), ...args]})`;
    if (e.name === "CAR" || e.name === "CDR") {
      return `((x = ${joined(this.values(e.args, scope))}) instanceof Cell ? x.${e.name.toLowerCase()} : ${stick(["x"])})`;
    }
    if (e.name === "EQ") return `(${joined(this.values(e.args, scope), " === ")} ? "T" : "${NIL}")`;
    if (e.name === "CONS") return `new Cell(${joined(this.values(e.args, scope))})`;
    const { steps, locals } = this.kept(e.args, scope);
    const result = `OPERATIONS["${e.name}"](${locals[0]}, ${locals[1]}, world) ?? ${stick(locals)}`;
    return `(${joined([...steps, result])})`;
  }

  private values = (exprs: readonly Expr[], scope: VariablePlaces): string[] => exprs.map((e) => this.value(e, scope));

  /** Assignments of these values to new locals. */
  private kept(exprs: readonly Expr[], scope: VariablePlaces): { steps: string[]; locals: string[] } {
    const locals = exprs.map(() => `v${this.locals.push(`v${this.locals.length}`) - 1}`);
    return { locals, steps: exprs.map((e, i) => `${locals[i]} = ${this.value(e, scope)}`) };
  }

  /** Assigns the arguments of a call to new locals, and then tells the watcher, if any, of the call. */
  private told(how: "enter" | "follow", e: Call, scope: VariablePlaces): { steps: string[]; locals: string[] } {
    const { steps, locals } = this.kept(e.args, scope);
    return {
      locals,
      steps: this.isWatched ? [...steps, `world.watcher.${how}(${this.entry(e)}, [${locals}])`] : steps,
    };
  }

  private entry = (thing: Value | Expr): string => `table[${this.table.push(thing) - 1}]`;

  private frame = (): string => `[${["caller", "site", ...this.params]}]`;
}

/** `join` would copy the text of the inner parts again at each depth of nesting. `+` does not. */
const joined = (parts: readonly string[], between = ","): string => parts.reduce((text, part) => text + between + part);

const namesOf = (variables: readonly Variable[]): Name[] => variables.map(({ name }) => name);

function within(outer: VariablePlaces, names: readonly Name[], places: readonly string[]): VariablePlaces {
  const own = new Map(names.map((name, i) => [name, places[i]]));
  return (name) => own.get(name) ?? outer(name);
}
