// The ways to compile a function other than the plain one. Each is a subclass of the plain writer.
//
//   constant   memoisation of a function of no arguments
//   lookup     memoisation of a search along a list
//   builder    tail recursion modulo cons
//   stack      a loop with an explicit stack of defunctionalised continuations
import type { Form } from "../../syntax/tree.js";
import { recursiveArguments } from "./analysis.js";
import { MEMO, MEMO_PLACES, offsetFor, placeFor } from "./memos.js";
import type { CompiledFunction, Js, JsModule } from "./module.js";
import { UNBOUND, ZERO } from "./words.js";
import { FLUSH, FunctionWriter } from "./writer.js";

type Strategy =
  | { readonly kind: "plain" | "constant" | "builder" }
  | { readonly kind: "lookup"; readonly walked: number }
  | { readonly kind: "stack"; readonly recursive: ReadonlySet<Form> };

/** Without `remembers`, nothing is memoised. */
export function strategyFor(
  { analysis, hasFunctionValues, isWatched }: JsModule,
  { unit, arity, number }: Omit<CompiledFunction, "id">,
  remembers: boolean,
): Strategy {
  // A watcher must hear of every call, and of every return.
  if (isWatched || unit.code.kind !== "lambda" || unit.code.params.length !== arity) return { kind: "plain" };
  if (remembers && analysis.isConstant(unit)) return { kind: "constant" };
  // A builder and a lookup count on every value being data.
  if (!hasFunctionValues && analysis.buildsList(unit)) return { kind: "builder" };
  const recursive = recursiveArguments(unit);
  if (recursive.size > 0) return { kind: "stack", recursive };
  const walked = remembers && !hasFunctionValues && number < MEMO_PLACES ? analysis.walkedParameter(unit) : undefined;
  return walked === undefined ? { kind: "plain" } : { kind: "lookup", walked };
}

export function writerFor(module: JsModule, compiled: CompiledFunction, strategy: Strategy): FunctionWriter {
  switch (strategy.kind) {
    case "plain":
      return new FunctionWriter(module, compiled);
    case "constant":
      return new ConstantWriter(module, compiled);
    case "lookup":
      return new LookupWriter(module, compiled, strategy.walked);
    case "builder":
      return new BuilderWriter(module, compiled);
    case "stack":
      return new StackWriter(module, compiled, strategy.recursive);
  }
}

const STEPS_SO_FAR = "ledger[0] - allowance[0] + n";

/** A constant function is computed once in a run. A later call gives the same value, and counts the same steps. */
class ConstantWriter extends FunctionWriter {
  protected override readonly locals = "n = 0, start = ledger[0] - allowance[0]";
  protected override readonly worksOnReturn = true;
  private readonly kept: Js;

  constructor(module: JsModule, compiled: CompiledFunction) {
    super(module, compiled);
    this.kept = `kept[${compiled.number}]`;
    this.emit(`if (${this.kept} !== undefined) { ledger[0] += ${this.kept}.steps; return ${this.kept}.value; }`);
  }

  protected override giveBack(value: Js): void {
    this.emit(`${this.kept} = { value: ${value}, steps: ${STEPS_SO_FAR} - start }; heap.pinned.push(${value});`);
    super.giveBack(value);
  }
}

/** A lookup leaves a memo on this cell of its list, and then on the cell twice as far along, and so on. */
const FIRST_MEMO = 4;

/**
 * A lookup, such as `assoc`, walks down the list in one parameter, and has its key in the other, if there is another.
 * Each lap returns what a memo on its cell says, or else may plan to leave a memo there once the result is known.
 */
class LookupWriter extends FunctionWriter {
  protected override readonly locals = "n = 0, walked = 0, planned = 0, start = 0";
  protected override readonly worksOnReturn = true;
  private readonly key: Js;

  constructor(module: JsModule, compiled: CompiledFunction, walked: number) {
    super(module, compiled);
    const cell = this.params[walked] as Js;
    const key = this.params[1 - walked] ?? module.nil;
    this.key = key;
    this.emit(`if (++walked >= ${FIRST_MEMO}) {`);
    const place = this.hold(placeFor(offsetFor(compiled.number, key), cell));
    const field = (name: keyof typeof MEMO): Js => `memos[${place} + ${MEMO[name]}]`;
    this.emit(`if (${field("cell")} === ${cell} && ${field("key")} === ${key}) { ledger[0] += ${field("steps")};`);
    this.giveBack(this.hold(field("value")));
    this.emit(`} if (walked === ${FIRST_MEMO} << planned) { if (planned++ === 0) start = ${STEPS_SO_FAR};`);
    this.emit(`plan(${place}, ${cell}, ${STEPS_SO_FAR} - start); } }`);
  }

  protected override giveBack(value: Js): void {
    this.emit(`if (planned > 0) settle(planned, ${this.key}, ${value}, ${STEPS_SO_FAR} - start);`);
    super.giveBack(value);
  }
}

/**
 * A builder, such as `append`, ends with `cons[e; f[…]]`. It makes the cell before the call, and fills in the cdr
 * afterwards. So the call is in last place, and the list grows front to back in a loop.
 */
export class BuilderWriter extends FunctionWriter {
  protected override readonly locals = "n = 0, built = 0, first = 0, last = 0";
  protected override readonly worksOnReturn = true;

  /** The function's first root, `roots[top]`, holds the list. */
  constructor(module: JsModule, compiled: CompiledFunction) {
    super(module, compiled, 1);
  }

  /** Puts an element on the list. Whatever the function returns from now on is the rest of that list. */
  append(element: Js): void {
    const cell = this.cons(element, String(UNBOUND));
    this.emit(`if (last === 0) roots[top] = first = ${cell}; else cdrs[last] = ${cell}; last = ${cell};`);
    this.emit("if (++built > deepest) tooDeep(n);");
  }

  protected override giveBack(value: Js): void {
    this.emit("allowance[0] -= n;");
    this.emit(`if (last !== 0) { cdrs[last] = ${value}; return first; }`);
    this.emit(`return ${value};`);
  }
}

/**
 * A recursion such as `plus[1; length[cdr[l]]]` becomes a loop. It pushes a frame that says what is left to do, which is
 * the continuation `plus[1; …]`, and starts its next lap. The frames are on the stack of roots, so the collector sees them.
 */
export class StackWriter extends FunctionWriter {
  protected override readonly locals = "n = 0, base = top, result = 0";
  protected override readonly worksOnReturn = true;
  /** The code of each continuation. A frame ends with the number of one of these, as the word for that integer. */
  private readonly continuations: string[][] = [];

  constructor(
    module: JsModule,
    compiled: CompiledFunction,
    /** The arguments before which a frame is pushed. */
    readonly recursive: ReadonlySet<Form>,
  ) {
    super(module, compiled);
  }

  /**
   * Pushes a frame that holds some values, and writes `now`. Whatever the function returns from there on goes to the code
   * that `later` writes, which has those values back.
   */
  postpone(values: readonly Js[], now: () => void, later: (result: Js) => void): void {
    const saved = [...new Set(values)].filter((value) => this.module.known(value) === undefined);
    const { lines, rootCount } = this;
    const places = saved.map(() => this.reserveRoot());
    const frameSize = this.rootCount + 1;
    const continuation = [`top = (top - ${frameSize}) | 0;`];
    this.emit(`if (top > roots.length - ${frameSize}) tooDeep(n);`);
    for (const [i, value] of saved.entries()) {
      this.emit(`${places[i]} = ${value};`);
      continuation.push(`${this.params.includes(value) ? "" : "const"} ${value} = ${places[i]};`);
    }
    const number = this.continuations.push(continuation) - 1;
    this.emit(`roots[${this.top}] = ${ZERO + number}; top = (top + ${frameSize}) | 0;`);

    // Every root that was in use is now below `top`.
    this.rootCount = 0;
    now();
    this.rootCount = frameSize - 1;
    this.lines = continuation;
    later(this.hold("result"));
    this.lines = lines;
    this.rootCount = rootCount;
  }

  protected override giveBack(value: Js): void {
    this.emit(`result = ${value}; break unwind;`);
  }

  /** The function's own code, followed by the loop that hands each result to the continuation that waits for it. */
  protected override body(): readonly string[] {
    return [
      "unwind: {",
      ...this.lines,
      `} for (;;) { if (${this.isCheckDue}) { ${FLUSH} check(); } unwind: {`,
      "if (top === base) { allowance[0] -= n; return result; }",
      "switch (roots[top - 1]) {",
      ...this.continuations.flatMap((lines, number) => [`case ${ZERO + number}: {`, ...lines, "}"]),
      "} } }",
    ];
  }
}
