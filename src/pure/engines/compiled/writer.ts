// The text of one JavaScript function, and how it counts steps, sticks and hands on values. strategies.ts has variants.
//
// The function's body is a loop, so that a call of itself in last place is a jump. A lap is one pass through such a loop.
//
// Steps gather in the local `n`, which V8 keeps in a register and mostly folds into constants. They are moved to the shared
// counter before a real call, on return, on sticking, and now and then between laps.
//
// A root is a value that the garbage collector must keep (heap.ts). A function's arguments are safe while it runs, because
// its caller has roots for them. So it needs roots only for the values that it makes itself, and for its variables if it loops.

import type { Span } from "../../../core/text/source.js";
import type { Form, FunctionName } from "../../syntax/tree.js";
import type { Unit } from "./analysis.js";
import type { CompiledFunction, Js, JsModule } from "./module.js";
import { ARRAYS, sharedArray } from "./prelude.js";
import type { Site } from "./runtime.js";

/** Where a value goes. Handing it on always ends in a jump. */
export type Destination =
  | { readonly kind: "return" }
  | { readonly kind: "assign"; readonly variable: Js; readonly exit: Js }
  | { readonly kind: "test"; readonly yes: Js; readonly no: Js; readonly test: Form };

/** A function, or one written out in place, that starts again with new values in its variables. */
export interface Loop {
  readonly label: Js;
  readonly variables: readonly Js[];
  /** The place of each variable on the stack of roots. A loop that allocates nothing has none. */
  readonly roots: readonly Js[];
}

/** Moves the steps in `n` to the shared counter. */
export const FLUSH = "allowance[0] -= n; n = 0;";
/** A loop checks the limits after this many steps, which take well under a millisecond. */
const STEPS_BETWEEN_CHECKS = 65_536;

export class FunctionWriter {
  readonly params: readonly Js[];
  /** The JavaScript variables that last from one lap to the next. */
  protected readonly locals: string = "n = 0, looped = false";
  /** Whether `giveBack` has more to do than count the steps and return. */
  protected readonly worksOnReturn: boolean;
  /** The function itself, as a loop. */
  private readonly ownLoop: Loop;
  protected lines: string[] = [];
  /** Whether the text so far has a real call after which the function goes on. */
  private hasCalled = false;

  constructor(
    protected readonly module: JsModule,
    private readonly compiled: CompiledFunction,
    /** How many places on the stack of roots the function is using, at this point of its text. */
    protected rootCount = 0,
  ) {
    this.params = Array.from({ length: compiled.arity }, (_, i) => `p${i}`);
    this.worksOnReturn = module.isWatched;
    this.ownLoop = this.loopOf(compiled.unit, "again", this.params);
  }

  /**
   * The function's text. Every endless run makes endless calls or laps, so the limits are checked on entering, and again
   * whenever `repeat` breaks out of the inner loop. `| 0` tells V8 that a word is an integer, to be kept in a register.
   */
  text(): string {
    const body = this.body().join("\n");
    const arrays = ARRAYS.filter((name) => `${this.locals} ${FLUSH} ${body}`.includes(`${name}[`));
    return `${this.module.heading(this.compiled.id, this.params)} {
      ${["top", ...this.params].map((param) => `${param} |= 0;`).join(" ")}
      const ${arrays.map((name) => `${name} = ${sharedArray(name)}`)}; let ${this.locals};
      for (;;) { check(); again: for (;;) {\n${body}\n} ${FLUSH} } };`;
  }

  protected body(): readonly string[] {
    return this.lines;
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

  protected reserveRoot(): Js {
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

  /** Puts a new `Callable` in a box (words.ts), and gives the name of its word. */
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

  /** A real call: one that takes a JavaScript frame. */
  call(callee: Js, args: readonly Js[], to: Destination): void {
    const expression = this.module.made(`${callee}(${[this.top, ...args]})`);
    this.emit(FLUSH);
    if (to.kind === "return" && !this.worksOnReturn) this.emit(`return ${expression};`);
    else {
      this.hasCalled = true;
      this.deliver(this.hold(`${expression} | 0`), to);
    }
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
      // The first lap is a call, and the others follow it. All end when this function returns.
      this.emit(`if (looped) watcher.follow${told}; else watcher.enter${told}; looped = true;`);
      write(to);
      return;
    }
    this.emit(`watcher.enter${told};`);
    const value = this.capture(write);
    this.emit(`${FLUSH} check(); watcher.leave(sexprOf(${value}));`);
    this.deliver(value, to);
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
    this.emit(`if (${this.isCheckDue}) break ${label}; continue ${label};`);
  }

  /**
   * The test of whether a loop must stop to check the limits. After a real call it looks at the shared counter too. Otherwise
   * each return from a deep recursion could be followed by a short loop, and together those would overflow the counter.
   */
  protected get isCheckDue(): Js {
    return `n > ${STEPS_BETWEEN_CHECKS}${this.hasCalled ? " || allowance[0] < 0" : ""}`;
  }

  deliver(value: Js, to: Destination): void {
    if (to.kind === "assign") this.emit(`${to.variable} = ${value}; break ${to.exit};`);
    else if (to.kind === "test") this.decide(value, to);
    else this.giveBack(value);
  }

  /** Returns a value from the function. */
  protected giveBack(value: Js): void {
    this.emit("allowance[0] -= n;");
    if (this.module.isWatched) this.emit(`if (looped) watcher.leave(sexprOf(${value}));`);
    this.emit(`return ${value};`);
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
