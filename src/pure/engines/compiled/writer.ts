// The text of one JavaScript function, and how it counts steps, sticks and hands on values.
//
// Steps gather in the local `n`, which V8 keeps in a register and mostly folds into constants.
// They are moved to the shared counter only before a real call, on return, and on sticking.
//
// A function's values are safe from the garbage collector while it runs, because its caller keeps them on the stack of
// roots. So it needs roots only for the values that it makes itself, and for its variables if it loops.

import type { Span } from "../../../core/text/source.js";
import type { Form, FunctionName } from "../../syntax/tree.js";
import type { Unit } from "./analysis.js";
import { MEMO, offsetFor, placeFor } from "./memos.js";
import type { CompiledFunction, Js, JsModule } from "./module.js";
import { ARRAYS, sharedArray } from "./prelude.js";
import type { Site } from "./runtime.js";
import { UNBOUND } from "./words.js";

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
  | { readonly kind: "plain" | "builder" | "constant" }
  | { readonly kind: "stack"; readonly recursive: ReadonlySet<Form> }
  | Lookup;

interface Lookup {
  readonly kind: "lookup";
  readonly walked: number;
  /** Each lookup function of a program has a number of its own. */
  readonly number: number;
}

/** A function, or one written out in place, that starts again with new values in its variables. */
export interface Loop {
  readonly label: Js;
  readonly variables: readonly Js[];
  /** The place of each variable on the stack of roots. A loop that allocates nothing has none. */
  readonly roots: readonly Js[];
}

const LOCALS = {
  plain: "n = 0, looped = false",
  constant: "n = 0, start = ledger[0] - allowance[0]",
  lookup: "n = 0, walked = 0, planned = 0, start = 0",
  stack: "n = 0, base = top, result = 0",
  builder: "n = 0, built = 0, first = 0, last = 0",
};

/** A lookup leaves a memo on this cell of its list, and then on the cell twice as far along, and so on. */
const FIRST_MEMO = 4;
const STEPS_SO_FAR = "ledger[0] - allowance[0] + n";
const FLUSH = "allowance[0] -= n; n = 0;";
const STEPS_PER_LAP = 65_536;

export class FunctionWriter {
  readonly params: readonly Js[];
  /** The function itself, as a loop. */
  private readonly ownLoop: Loop;
  private lines: string[] = [];
  /** The code that a `stack` function has postponed. A frame on its stack ends with the number of one of these. */
  private readonly continuations: string[][] = [];
  /** How many places on the stack of roots the function is using, at this point of its text. */
  private rootCount = 0;
  /** The place on the stack of roots of the list that a builder is making. */
  private readonly listRoot: Js;

  constructor(
    private readonly module: JsModule,
    readonly compiled: CompiledFunction,
    readonly strategy: Strategy,
  ) {
    this.params = Array.from({ length: compiled.arity }, (_, i) => `p${i}`);
    this.listRoot = strategy.kind === "builder" ? this.reserveRoot() : "";
    this.ownLoop = this.loopOf(compiled.unit, "again", this.params);
    if (strategy.kind === "lookup") this.recall(strategy);
    if (strategy.kind === "constant")
      this.emit(`if (${this.kept} !== undefined) { ledger[0] += ${this.kept}.steps; return ${this.kept}.value; }`);
  }

  private get kept(): Js {
    return `kept[${this.compiled.number}]`;
  }

  private keyOf({ walked }: Lookup): Js {
    return this.params[1 - walked] ?? this.module.nil;
  }

  /** The start of each lap of a lookup: it returns what a memo on this cell says, or else may plan to leave one. */
  private recall(lookup: Lookup): void {
    const cell = this.params[lookup.walked] as Js;
    const key = this.keyOf(lookup);
    this.emit(`if (++walked >= ${FIRST_MEMO}) {`);
    const place = this.hold(placeFor(offsetFor(lookup.number, key), cell));
    const field = (name: keyof typeof MEMO): Js => `memos[${place} + ${MEMO[name]}]`;
    this.emit(`if (${field("cell")} === ${cell} && ${field("key")} === ${key}) { ledger[0] += ${field("steps")};`);
    this.deliver(this.hold(field("value")), { kind: "return" });
    this.emit(`} if (walked === ${FIRST_MEMO} << planned) { if (planned++ === 0) start = ${STEPS_SO_FAR};`);
    this.emit(`plan(${place}, ${cell}, ${STEPS_SO_FAR} - start); } }`);
  }

  /**
   * The function's text. Every endless run makes endless calls or laps, so the limits are checked on entering, and again
   * whenever `repeat` breaks out of the inner loop. `| 0` tells V8 that a word is an integer, to be kept in a register.
   */
  text(): string {
    const body = (this.strategy.kind === "stack" ? this.unwinding() : this.lines).join("\n");
    const arrays = ARRAYS.filter((name) => `${LOCALS[this.strategy.kind]} ${FLUSH} ${body}`.includes(`${name}[`));
    return `${this.module.heading(this.compiled.id, this.params)} {
      ${["top", ...this.params].map((param) => `${param} |= 0;`).join(" ")}
      const ${arrays.map((name) => `${name} = ${sharedArray(name)}`)}; let ${LOCALS[this.strategy.kind]};
      for (;;) { check(); again: for (;;) {\n${body}\n} ${FLUSH} } };`;
  }

  /** The body of a `stack` function, followed by the loop that hands each result to the continuation that waits for it. */
  private unwinding(): string[] {
    return [
      "unwind: {",
      ...this.lines,
      "} for (;;) { unwind: {",
      "if (top === base) { allowance[0] -= n; return result; }",
      "switch (roots[top - 1]) {",
      ...this.continuations.flatMap((lines, number) => [`case ${number}: {`, ...lines, "}"]),
      `} } if (n > ${STEPS_PER_LAP}) { ${FLUSH} check(); } }`,
    ];
  }

  /**
   * Pushes a frame that holds some values, and writes `now`. Whatever the function returns from there on goes to the code
   * that `later` writes, which has those values back. The frames are on the stack of roots, so the collector sees them.
   */
  postpone(values: readonly Js[], now: () => void, later: (result: Js) => void): void {
    const saved = [...new Set(values)].filter((value) => this.module.known(value) === undefined);
    const { lines, rootCount } = this;
    const places = saved.map(() => this.reserveRoot());
    const frameSize = this.rootCount + 1;
    const continuation = [`top = (top - ${frameSize}) | 0;`];
    this.emit(`if (top > roots.length - ${frameSize}) tooDeep();`);
    for (const [i, value] of saved.entries()) {
      this.emit(`${places[i]} = ${value};`);
      continuation.push(`${this.params.includes(value) ? "" : "const"} ${value} = ${places[i]};`);
    }
    this.emit(`roots[${this.top}] = ${this.continuations.push(continuation) - 1}; top = (top + ${frameSize}) | 0;`);

    this.rootCount = this.ownLoop.roots.length;
    now();
    this.rootCount = frameSize - 1;
    this.lines = continuation;
    later(this.hold("result"));
    this.lines = lines;
    this.rootCount = rootCount;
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

  /** The top of the stack of roots, which the code passes to whatever may collect garbage. */
  get top(): Js {
    return this.rootCount === 0 ? "top" : `top + ${this.rootCount}`;
  }

  private reserveRoot(): Js {
    const place = `roots[${this.top}]`;
    this.rootCount++;
    return place;
  }

  /** Keeps a value from the garbage collector, until the end of the enclosing `withRoots`. */
  root(value: Js): void {
    this.emit(`${this.reserveRoot()} = ${value};`);
  }

  withRoots(write: () => void): void {
    const { rootCount } = this;
    write();
    this.rootCount = rootCount;
  }

  cons(car: Js, cdr: Js): Js {
    return this.hold(`cons(${this.top}, ${car}, ${cdr})`);
  }

  /** The word for a new `Callable`. */
  box(callable: Js): Js {
    return this.hold(`heap.addBox(${this.top}, ${callable})`);
  }

  step(count: Js | number = 1): void {
    this.emit(`n = (n + ${count}) | 0;`);
  }

  /** A statement that sticks. */
  failure(span: Span, reason: Site["reason"], culprit?: Js): string {
    return `throw fail(${this.module.site({ span, reason })}, n${culprit ? `, ${culprit}` : ""});`;
  }

  /** A real call. */
  call(callee: Js, args: readonly Js[], to: Destination): void {
    const expression = this.module.made(`${callee}(${[this.top, ...args]})`);
    this.emit(FLUSH);
    if (to.kind === "return" && this.strategy.kind === "plain" && !this.module.isWatched)
      this.emit(`return ${expression};`);
    else this.deliver(this.hold(`${expression} | 0`), to);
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
    const told = `(${this.module.node(site)}, [${args.map((arg) => `sexprOf(${arg})`)}])`;
    this.emit(`${FLUSH} check();`);
    if (isLoop) {
      // The first turn is a call, and the others follow it. All end when this function returns.
      this.emit(`if (looped) watcher.follow${told}; else watcher.enter${told}; looped = true;`);
      write(to);
      return;
    }
    this.emit(`watcher.enter${told};`);
    const value = this.capture(write);
    this.emit(`${FLUSH} check(); watcher.leave(sexprOf(${value}));`);
    this.deliver(value, to);
  }

  /** Puts an element on the builder's list. Whatever the function returns from now on is the rest of that list. */
  append(element: Js): void {
    const cell = this.cons(element, String(UNBOUND));
    this.emit(`if (last === 0) ${this.listRoot} = first = ${cell}; else cdrs[last] = ${cell}; last = ${cell};`);
    this.emit("if (++built > deepest) tooDeep();");
  }

  private loopOf(unit: Unit, label: Js, variables: readonly Js[]): Loop {
    const roots = this.module.allocation.in(unit.code) ? variables.map(() => this.reserveRoot()) : [];
    return { label, variables, roots };
  }

  /** A unit as a loop inside this function, whose variables start as `args`. */
  innerLoop(unit: Unit, args: readonly Js[], write: (loop: Loop) => void): void {
    this.withRoots(() => {
      const variables = args.map(() => this.module.fresh("v"));
      const loop = this.loopOf(unit, this.module.fresh("L"), variables);
      this.emit(
        `${variables.map((name, i) => `let ${name} = ${args[i]};`).join(" ")} for (;;) { ${loop.label}: for (;;) {`,
      );
      write(loop);
      this.emit(`} ${FLUSH} check(); }`);
    });
  }

  /** A function's call of itself, in last place. */
  repeat(args: readonly Js[], { label, variables, roots } = this.ownLoop): void {
    const values = args.map((arg, i) => (arg === variables[i] ? arg : this.hold(arg)));
    for (const [i, value] of values.entries()) {
      if (value === variables[i]) continue;
      this.emit(`${variables[i]} = ${value};`);
      if (roots[i]) this.emit(`${roots[i]} = ${value};`);
    }
    this.emit(`if (n > ${STEPS_PER_LAP}) break ${label}; continue ${label};`);
  }

  deliver(value: Js, to: Destination): void {
    if (to.kind === "assign") this.emit(`${to.variable} = ${value}; break ${to.exit};`);
    else if (to.kind === "test") this.decide(value, to);
    else if (this.strategy.kind === "stack") this.emit(`result = ${value}; break unwind;`);
    else {
      if (this.strategy.kind === "lookup")
        this.emit(`if (planned > 0) settle(planned, ${this.keyOf(this.strategy)}, ${value}, ${STEPS_SO_FAR} - start);`);
      if (this.strategy.kind === "constant")
        this.emit(`${this.kept} = { value: ${value}, steps: ${STEPS_SO_FAR} - start }; heap.pinned.push(${value});`);
      this.emit("allowance[0] -= n;");
      if (this.module.isWatched) this.emit(`if (looped) watcher.leave(sexprOf(${value}));`);
      if (this.strategy.kind === "builder") this.emit(`if (last !== 0) { cdrs[last] = ${value}; return first; }`);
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
    const takesClosures = dialect.extended && user !== "CAR" && user !== "CDR";
    const isRefused = takesClosures ? ` && ${this.module.callable(value)}.bindings === undefined` : "";
    const stuck = this.failure(span, () => ({ kind: "function-as-data", user }));
    this.emit(`if (${this.module.isFunction(value)}${isRefused}) ${stuck}`);
  }
}
