// Which code may allocate, and so may collect garbage or give a new value. Other code needs no roots, which makes a
// function such as `tak` as fast as if there were no collector. The answer errs only towards "it may".
import { type Fn, type Form, type Name, nodesOf, type Primitive, partsOf } from "../../syntax/tree.js";
import type { Analysis } from "./analysis.js";

/** Arithmetic allocates when its result is a large integer. */
const ALLOCATING: readonly Primitive[] = ["CONS", "PLUS", "DIFFERENCE", "TIMES", "QUOTIENT", "REMAINDER"];

export class Allocation {
  /** The names that may be bound to a function that allocates. */
  private readonly names: Set<Name>;
  private readonly answers = new Map<Form | Fn, boolean>();

  constructor(
    private readonly analysis: Analysis,
    private readonly hasFunctionValues: boolean,
  ) {
    // A name that a λ or a label binds may stand for any function. From those, allocation spreads to the callers.
    this.names = new Set(analysis.bound);
    const callers = new Map<Name, Name[]>();
    for (const { self, code } of analysis.units.values()) {
      if (self === undefined) continue;
      for (const node of nodesOf(code)) {
        if (this.allocatesItself(node)) this.names.add(self);
        if (node.kind !== "name") continue;
        if (!callers.has(node.name)) callers.set(node.name, []);
        callers.get(node.name)?.push(self);
      }
    }
    for (const name of this.names) for (const caller of callers.get(name) ?? []) this.names.add(caller);
  }

  /** Whether evaluating a form, or applying a function, may allocate. */
  in(node: Form | Fn): boolean {
    let answer = this.answers.get(node);
    if (answer === undefined) {
      answer = this.allocatesItself(node) || partsOf(node).some((part) => this.in(part));
      this.answers.set(node, answer);
    }
    return answer;
  }

  private allocatesItself(node: Form | Fn): boolean {
    if (node.kind === "primitive") return ALLOCATING.includes(node.name);
    if (node.kind === "name") return this.names.has(node.name);
    // A variable that finds a definition makes a closure of it.
    if (node.kind === "variable") return this.hasFunctionValues && this.analysis.mayNameFunction(node.name);
    return node.kind === "funarg";
  }
}
