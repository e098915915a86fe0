// The JavaScript module of one program: its constants, its dynamic names, and one function for each unit and
// number of arguments. Every identifier in it is one that the compiler chose, and every constant is a word; the user's
// names and atoms stay in the runtime's tables, and never become JavaScript text.
import { NIL, type SExpr } from "../../../core/data/sexpr.js";
import type { Dialect } from "../../syntax/dialect.js";
import type { Binding, Fn, Form, Name } from "../../syntax/tree.js";
import { Allocation } from "./allocation.js";
import { Analysis, type Unit } from "./analysis.js";
import { PRELUDE } from "./prelude.js";
import type { Runtime, Site } from "./runtime.js";
import { FUNCTIONS, UNBOUND } from "./words.js";

/** A JavaScript expression with no effects, usually an identifier. */
export type Js = string;

/** The JavaScript function, called `id`, that runs a unit on `arity` arguments. */
export interface CompiledFunction {
  readonly id: Js;
  /** No other function of the module has this number. */
  readonly number: number;
  readonly unit: Unit;
  readonly arity: number;
}

export class JsModule {
  readonly analysis: Analysis;
  readonly allocation: Allocation;
  /** Whether a function can be a value. If not, the generated code never checks that a value is data. */
  readonly hasFunctionValues: boolean;
  readonly truth: Js;
  readonly falsity: Js;
  readonly nil: Js;
  private readonly constants = new Map<SExpr, Js>();
  private readonly values = new Map<Js, SExpr>();
  private readonly slots: ReadonlyMap<Name, Js>;
  private readonly compiledFunctions = new Map<Unit, Map<number, CompiledFunction>>();
  private readonly unwritten: CompiledFunction[] = [];
  /** The units that can be called through a binding, and the numbers of arguments with which any such call is made. */
  private readonly tables = new Map<Unit, number>();
  private readonly indirectArities = new Set<number>();
  private count = 0;
  private functionCount = 0;

  constructor(
    private readonly root: Fn | Form,
    alist: readonly Binding[],
    readonly dialect: Dialect,
    private readonly runtime: Runtime,
    /** Whether calls are kept on the heap, which is slower, but can go deeper than a browser's stack. */
    private readonly isOnHeap: boolean,
  ) {
    this.analysis = new Analysis(root, alist);
    this.hasFunctionValues = dialect.funarg && this.analysis.mayMakeFunction();
    this.allocation = new Allocation(this.analysis, this.hasFunctionValues);
    this.slots = new Map([...this.analysis.dynamic].map((name, i) => [name, `d${i}`]));
    this.truth = this.constant("T");
    this.nil = this.constant(NIL);
    this.falsity = dialect.lenient ? this.nil : this.constant("F");
  }

  /** Whether the code tells of each call that it makes. */
  get isWatched(): boolean {
    return this.runtime.watcher !== undefined;
  }

  /** A function's declaration, up to its body. Every function is told the top of the stack of roots. */
  heading(id: Js, own: readonly Js[]): string {
    const params = ["top", ...own];
    return `const ${id} = ${this.isOnHeap ? `function* (${params})` : `(${params}) =>`}`;
  }

  /** An expression for the value of a call. On the heap, the call is yielded to a trampoline. */
  made(call: Js): Js {
    return this.isOnHeap ? `(yield ${call})` : call;
  }

  /** The test of whether a value is an atom. */
  isAtom(x: Js): Js {
    return `${x} < ${this.hasFunctionValues ? FUNCTIONS : 0}`;
  }

  isFunction(x: Js): Js {
    return `(${x} < 0 && ${x} >= ${FUNCTIONS})`;
  }

  /** The `Callable` in a function's box. */
  callable(x: Js): Js {
    return `boxes[${x} - ${FUNCTIONS}]`;
  }

  fresh(prefix: string): Js {
    return `${prefix}${this.count++}`;
  }

  constant(value: SExpr): Js {
    let word = this.constants.get(value);
    if (word === undefined) {
      word = String(this.runtime.constants.add(value));
      this.constants.set(value, word);
      this.values.set(word, value);
    }
    return word;
  }

  /** A part of the program's text, for the runtime to print or report. */
  node(fn: Fn): Js {
    return `nodes[${this.runtime.nodes.push(fn) - 1}]`;
  }

  /** The value of an expression, if it is a constant. */
  known(value: Js): SExpr | undefined {
    return this.values.get(value);
  }

  /** The variable that holds a dynamic name's current binding. Binders save it and restore it. */
  slot(name: Name): Js | undefined {
    return this.slots.get(name);
  }

  /** The current bindings of all dynamic names: what a closure keeps. */
  get snapshot(): Js {
    return `[${[...this.slots.values()]}]`;
  }

  site(site: Site): number {
    return this.runtime.sites.push(site) - 1;
  }

  /** The function for a unit and a number of arguments. A new function is queued, for `source` to write. */
  functionFor(unit: Unit, arity: number): CompiledFunction {
    const byArity = this.compiledFunctions.get(unit) ?? new Map<number, CompiledFunction>();
    let compiled = byArity.get(arity);
    if (!compiled) {
      const number = this.functionCount++;
      compiled = { id: `f${number}`, number, unit, arity };
      this.compiledFunctions.set(unit, byArity.set(arity, compiled));
      this.unwritten.push(compiled);
    }
    return compiled;
  }

  private tableOf(unit: Unit): number {
    const index = this.tables.get(unit) ?? this.tables.size;
    this.tables.set(unit, index);
    return index;
  }

  /** A unit's code, for each number of arguments. */
  table = (unit: Unit): Js => `t${this.tableOf(unit)}`;

  /** A unit as a label or the alist binds it. */
  definition = (unit: Unit): Js => `c${this.tableOf(unit)}`;

  /** The code of a `Callable` for this many arguments. */
  entryOf(callable: Js, arity: number): Js {
    this.indirectArities.add(arity);
    return `${callable}.entries[${arity}]`;
  }

  /** The body of a function of the runtime `R`, which gives the function that runs `root`. */
  source(arity: number, write: (compiled: CompiledFunction) => string): string {
    const main = this.functionFor(this.analysis.unit(this.root, this.root), arity);
    const initial = [...this.slots].map(([name, slot]) => {
      const global = this.analysis.global(name);
      if (!global) return `${slot} = ${UNBOUND};`;
      return `${slot} = ${"code" in global ? this.definition(global) : this.constant(global.value)};`;
    });
    const functions: string[] = [];
    const tableText = (unit: Unit): string =>
      `{${[...this.indirectArities].map((n) => `${n}: ${this.functionFor(unit, n).id}`)}}`;
    while (this.unwritten.length > 0) {
      for (let compiled = this.unwritten.pop(); compiled; compiled = this.unwritten.pop())
        functions.push(write(compiled));
      for (const unit of this.tables.keys()) tableText(unit); // which may ask for more functions
    }
    const slots = [...this.slots.values()];
    return [
      '"use strict";',
      PRELUDE,
      ...slots.map((slot) => `let ${slot};`),
      `const restore = (bindings) => { ${slots.map((slot, i) => `${slot} = bindings[${i}];`).join(" ")} };`,
      `const install = (bindings) => { const saved = ${this.snapshot}; restore(bindings); return saved; };`,
      ...functions,
      ...[...this.tables].map(
        ([unit, i]) =>
          `const t${i} = ${tableText(unit)}, c${i} = constants.addBox(new Callable(t${i}, ${Number(unit.isFixedPoint)}));`,
      ),
      `return (...args) => { ${initial.join(" ")} return ${this.isOnHeap ? "runOnHeap" : ""}(${main.id}(0, ...args)); };`,
    ].join("\n");
  }
}
