// The text of one JavaScript function, and how it counts steps, sticks and hands on values.
//
// Steps gather in the local `n`, which V8 keeps in a register and mostly folds into constants.
// They are moved to the shared counter only before a real call, on return, and on sticking.

import { machine } from "../../../core/limits.js";
import type { Span } from "../../../core/text/source.js";
import type { Form, FunctionName } from "../../syntax/tree.js";
import type { CompiledFunction, Js, JsModule } from "./module.js";
import type { Site } from "./runtime.js";

/** Where a value goes. Handing it on always ends in a jump. */
export type Destination =
  | { readonly kind: "return" }
  | { readonly kind: "assign"; readonly variable: Js; readonly exit: Js }
  | { readonly kind: "test"; readonly yes: Js; readonly no: Js; readonly test: Form };

/**
 * How a function is compiled. A `lookup` walks down the list in parameter `walked`, and memoises its result on the list's
 * cells. A `builder` makes a list front to back in a loop (tail recursion modulo cons). A `constant` is computed once.
 */
export type Strategy =
  { readonly kind: "plain" | "builder" | "constant" } | { readonly kind: "lookup"; readonly walked: number };

/** A function, or one written out in place, that starts again with new values in its variables. */
export interface Loop {
  readonly label: Js;
  readonly variables: readonly Js[];
}

const LOCALS = {
  plain: "n = 0, looped = false",
  constant: "n = 0, start = ledger[0] - allowance[0]",
  lookup: "n = 0, cells = 0, start = 0, memos = null",
  builder: "n = 0, cells = 0, first = null, last = null",
};

/** A lookup leaves a memo on its `FIRST_MEMO`th cell, and then on every `MEMO_SPACING`th, which is a power of two. */
const FIRST_MEMO = 4;
const MEMO_SPACING = 8;
const STEPS_SO_FAR = "ledger[0] - allowance[0] + n";
const FLUSH = "allowance[0] -= n; n = 0;";
const STEPS_PER_LAP = 65_536;

export class FunctionWriter {
  readonly params: readonly Js[];
  /** The loops that are open, of which the first is the function itself. */
  private readonly loops: [Loop, ...Loop[]];
  private readonly lines: string[] = [];

  constructor(
    private readonly module: JsModule,
    readonly compiled: CompiledFunction,
    readonly strategy: Strategy,
  ) {
    this.params = Array.from({ length: compiled.arity }, (_, i) => `p${i}`);
    this.loops = [{ label: "again", variables: this.params }];
    if (strategy.kind === "lookup") this.recall(strategy.walked);
    if (strategy.kind === "constant")
      this.emit(`if (${this.kept} !== undefined) { ledger[0] += ${this.kept}.steps; return ${this.kept}.value; }`);
  }

  private get kept(): Js {
    return `kept[${this.compiled.id.slice(1)}]`;
  }

  /** A statement that polls the limits. On a sealed machine it also passes the values that this call holds, to be weighed. */
  private get poll(): string {
    const roots = [
      ...this.loops.flatMap(({ variables }) => variables),
      ...(this.strategy.kind === "builder" ? ["first"] : []),
    ];
    return `poll(${machine.isSealed ? `${this.module.snapshot}.concat([${roots}])` : ""});`;
  }

  /** Every endless run makes endless calls or laps, so limits are polled on entering a function, and in `repeat`. */
  private get check(): string {
    return machine.isSealed ? `if (allowance[0] < 0) ${this.poll}` : "check();";
  }

  private recall(walked: number): void {
    const [cell, key = this.module.nil] = [this.params[walked], this.params[1 - walked]];
    const memo = this.module.dialect.extended ? `${cell}.memo ?? null` : `${cell}.memo`;
    const walker = this.compiled.id.slice(1);
    this.emit(`for (let m = ${memo}; m !== null; m = m.next) if (m.key === ${key} && m.walker === ${walker}) {`);
    this.emit("ledger[0] += m.steps;");
    this.deliver("m.value", { kind: "return" });
    this.emit(
      `} if ((++cells & ${MEMO_SPACING - 1}) === ${FIRST_MEMO}) { if (memos === null) start = ${STEPS_SO_FAR};`,
    );
    this.emit(
      `memos = { walker: ${walker}, key: ${key}, value: ${cell}, steps: ${STEPS_SO_FAR} - start, length: 0, next: memos }; }`,
    );
  }

  text(): string {
    return `${this.module.heading(this.compiled.id, this.params)} { let ${LOCALS[this.strategy.kind]}; ${this.check} again: for (;;) {\n${this.lines.join("\n")}\n} };`;
  }

  emit(line: string): void {
    this.lines.push(line);
  }

  /** Computes an expression now, and gives the name of its value. */
  hold(expression: Js): Js {
    const name = this.module.fresh("v");
    this.emit(`const ${name} = ${expression};`);
    return name;
  }

  /** The name of the value that `write` hands on. */
  capture(write: (to: Destination) => void): Js {
    const variable = this.module.fresh("v");
    const exit = this.module.fresh("L");
    this.emit(`let ${variable}; ${exit}: {`);
    write({ kind: "assign", variable, exit });
    this.emit("}");
    return variable;
  }

  step(count: Js | number = 1): void {
    this.emit(`n += ${count};`);
  }

  /** A statement that sticks. */
  failure(span: Span, reason: Site["reason"], culprit?: Js): string {
    return `throw fail(${this.module.site({ span, reason })}, n${culprit ? `, ${culprit}` : ""});`;
  }

  /** A real call. */
  call(call: Js, to: Destination): void {
    const expression = this.module.made(call);
    this.emit(FLUSH);
    if (to.kind === "return" && this.strategy.kind === "plain" && !this.module.isWatched)
      this.emit(`return ${expression};`);
    else this.deliver(this.hold(expression), to);
  }

  /** Writes a call of a name. If there is a watcher, the code reports the call and its return, with exact step counts. */
  announce(
    site: FunctionName,
    args: readonly Js[],
    isLoop: boolean,
    to: Destination,
    write: (to: Destination) => void,
  ): void {
    if (!this.module.isWatched) {
      write(to);
      return;
    }
    const told = `(${this.module.constant(site)}, [${args}])`;
    this.emit(`${FLUSH} ${this.check}`);
    if (isLoop) {
      // The first turn is a call, and the others follow it. All end when this function returns.
      this.emit(`if (looped) watcher.follow${told}; else watcher.enter${told}; looped = true;`);
      write(to);
      return;
    }
    this.emit(`watcher.enter${told};`);
    const value = this.capture(write);
    this.emit(`${FLUSH} ${this.check} watcher.leave(${value});`);
    this.deliver(value, to);
  }

  /** Puts an element on the builder's list. Whatever the function returns from now on is the rest of that list. */
  append(element: Js): void {
    const cell = this.hold(`{ car: ${element}, cdr: ${this.module.nil}, memo: null }`);
    this.emit(`if (last === null) first = ${cell}; else last.cdr = ${cell}; last = ${cell};`);
    this.emit("if (++cells > deepest) tooDeep();");
  }

  /** A loop inside this function, whose variables start as `args`. */
  innerLoop(args: readonly Js[], write: (loop: Loop) => void): void {
    const loop = { label: this.module.fresh("L"), variables: args.map(() => this.module.fresh("v")) };
    this.emit(`${loop.variables.map((name, i) => `let ${name} = ${args[i]};`).join(" ")} ${loop.label}: for (;;) {`);
    this.loops.push(loop);
    write(loop);
    this.loops.pop();
    this.emit("}");
  }

  /** A function's call of itself, in last place. */
  repeat(args: readonly Js[], { label, variables } = this.loops[0]): void {
    const values = args.map((arg, i) => (arg === variables[i] ? arg : this.hold(arg)));
    this.emit(values.map((value, i) => (value === variables[i] ? "" : `${variables[i]} = ${value};`)).join(""));
    this.emit(`if (n > ${STEPS_PER_LAP}) { ${FLUSH} ${this.poll} } continue ${label};`);
  }

  deliver(value: Js, to: Destination): void {
    if (to.kind === "assign") this.emit(`${to.variable} = ${value}; break ${to.exit};`);
    else if (to.kind === "test") this.decide(value, to);
    else {
      if (this.strategy.kind === "lookup")
        this.emit(`if (memos !== null) settle(memos, ${value}, ${STEPS_SO_FAR} - start);`);
      if (this.strategy.kind === "constant")
        this.emit(`${this.kept} = { value: ${value}, steps: ${STEPS_SO_FAR} - start };`);
      this.emit("allowance[0] -= n;");
      if (this.module.isWatched) this.emit(`if (looped) watcher.leave(${value});`);
      if (this.strategy.kind === "builder") this.emit(`if (last !== null) { last.cdr = ${value}; return first; }`);
      this.emit(`return ${value};`);
    }
  }

  /** Hands on the truth of a JavaScript condition. A test jumps on it directly. */
  deliverTruth(condition: Js, to: Destination): void {
    const { truth, falsity } = this.module;
    if (to.kind === "test") this.emit(`if (${condition}) break ${to.yes}; break ${to.no};`);
    else this.deliver(this.hold(`${condition} ? ${truth} : ${falsity}`), to);
  }

  private decide(value: Js, { yes, no, test }: Extract<Destination, { kind: "test" }>): void {
    const { truth, falsity, dialect } = this.module;
    if (value === truth || value === falsity) {
      this.emit(`break ${value === truth ? yes : no};`);
      return;
    }
    this.requireData(value, "COND", test.span);
    this.emit(`if (${value} === ${falsity}) break ${no};`);
    if (dialect.lenient) this.emit(`break ${yes};`);
    else {
      const stuck = this.failure(test.span, (culprit) => ({ kind: "not-a-truth-value", value: culprit }), value);
      this.emit(`if (${value} === ${truth}) break ${yes}; ${stuck}`);
    }
  }

  /** Refuses a function where data is needed. In the extended dialect only car and cdr refuse a closure. */
  requireData(value: Js, user: string, span: Span): void {
    const { dialect, hasFunctionValues } = this.module;
    if (!hasFunctionValues || this.module.known(value) !== undefined) return;
    const isFluid = dialect.extended && user !== "CAR" && user !== "CDR" ? ` && ${value}.bindings === undefined` : "";
    this.emit(
      `if (${value} instanceof Callable${isFluid}) ${this.failure(span, () => ({ kind: "function-as-data", user }))}`,
    );
  }
}
