// Online partial evaluation of an interpreter with respect to a program (the first Futamura projection). The result is
// a residual program, which does what the interpreter would do with the program and interprets nothing.
// docs/collapse.md has examples.
//
// A value is static if it is known now, and dynamic if only the residual program will know it. That is its binding
// time. "Online" means that binding times are found while the interpreter runs, and by no analysis beforehand.
//
// What happens, in order:
//  1. Above level 1, the tower of interpreters is collapsed into one interpreter, by steps 2 to 7 (this file).
//  2. The program becomes the S-expressions that the interpreter takes, each marked as code or data (quotation.ts).
//  3. The interpreter runs on values that are partly static (unfold.ts, values.ts, scope.ts). A static operation is
//     done now. A dynamic operation is written into the residual program (residual.ts).
//  4. Each call in the interpreter is unfolded, or becomes a call of a residual function (calls.ts). Specialisation is
//     polyvariant: a function of the interpreter gets one residual function for each shape of its arguments. A shape
//     is the static part of an argument, with a hole for each parameter of the residual function (shapes.ts).
//  5. An alist grows with every call of the program, so in a shape it is cut down to a table of the keys that are
//     looked up. That is sound only if the interpreter just extends the alist and looks keys up in it (lookups.ts).
//  6. Steps 3 to 5 are one pass. A pass may learn that a call needs a residual function, that an argument needs
//     generalisation (to be made dynamic), or that a table needs another key. Passes are repeated until a pass learns
//     nothing (passes.ts).
//  7. The residual program is simplified (tidy.ts) and given readable names (naming.ts). What an eval with
//     another convention leaves behind is removed first (branches.ts, parameters.ts).
//
// Why it stops: a program has finitely many pieces of code, and data is a hole in a shape, so a loop normally comes
// back to a shape that it has had, and becomes a residual function. termination.ts deals with the loops that do not,
// by heuristics. What guarantees an end is fuel: all passes share one budget, and the specialiser gives up without it.
import { equal } from "../../core/data/sexpr.js";
import { type Limits, limitMet } from "../../core/limits.js";
import { sayingLacks } from "../conventions/foreign.js";
import { binding, call, lambda, named, primitivesOf, variable } from "../syntax/tree.js";
import { codeAlist } from "../translate/code.js";
import type { Interpreter } from "../translate/interpreter.js";
import type { Term } from "../translate/program.js";
import { namesIn, usageOf } from "../translate/usage.js";
import { type EntryArguments, type SpecialiseOptions, specialiseInterpreter } from "./passes.js";
import { GaveUp } from "./values.js";

/** The interpreter that does what `outer` does when it runs the source of `inner` on a dynamic form and alist. */
function composed(outer: Interpreter, inner: Interpreter, limits: Limits): Interpreter {
  const entry = "TOWER";
  const inputs = ["THE-FORM", "THE-ALIST"];
  const args = inputs.map((name) => variable(name));
  const source = { form: call(named(inner.entry), args), alist: inner.alist, dialect: inner.dialect };
  const options = { inputs, quoted: true, taken: [entry] };
  const { form, alist, dialect } = sayingLacks(outer, inner, () =>
    specialiseInterpreter(outer, source, ({ form }) => ({ form }), limits, options),
  );
  const { name, foreign } = inner;
  const described = { ...(name !== undefined && { name }), ...(foreign && { foreign }) };
  return { alist: [binding(entry, lambda(inputs, form)), ...alist], dialect, entry, ...described };
}

/** The levels of one interpreter's tower that have been collapsed so far. */
interface CollapsedTower {
  /** `levels[n - 1]` is a single interpreter that behaves as level n does. */
  readonly levels: Interpreter[];
  /** Whether the last two levels have the same code, so that every higher level has that code too. */
  hasFixedPoint: boolean;
  /** Why the next level could not be collapsed. */
  failure?: GaveUp;
}

const towers = new WeakMap<Interpreter, CollapsedTower>();

/** One interpreter that behaves as `level` of them do. Level n + 1 is level n, specialised to the interpreter's source. */
function collapsedTower(interpreter: Interpreter, level: number, limitsLeft: () => Limits): Interpreter {
  if (interpreter.beneath && level > 1)
    return composed(collapsedTower(interpreter.beneath, level - 1, limitsLeft), interpreter, limitsLeft());
  const tower = towers.get(interpreter) ?? { levels: [interpreter], hasFixedPoint: false };
  towers.set(interpreter, tower);
  const { levels } = tower;
  while (levels.length < level && !tower.hasFixedPoint) {
    if (tower.failure) throw tower.failure;
    const last = levels.at(-1) as Interpreter;
    try {
      const next = composed(last, interpreter, limitsLeft());
      tower.hasFixedPoint = last !== interpreter && equal(codeAlist(next.alist), codeAlist(last.alist));
      levels.push(next);
    } catch (error) {
      tower.failure = new GaveUp(`on the interpreter's own source, ${reasonFor(error)}`);
    }
  }
  return levels[Math.min(level, levels.length) - 1] as Interpreter;
}

function reasonFor(error: unknown): string {
  if (error instanceof GaveUp) return error.reason;
  const limit = limitMet(error);
  return limit === "fuel" ? "unfolding the interpreter came to no end" : `specialising reached the ${limit} limit`;
}

/**
 * A residual program that has the outcome of `term` at a level, once its `inputs` are bound; or the reason why none was
 * found. The residual program binds no input, no name that is `taken`, and no function name that `term` leaves unbound.
 */
export function specialise(
  term: Term,
  interpreter: Interpreter,
  level: number,
  limits: Limits,
  { inputs = [], taken = [], quoted = false }: SpecialiseOptions = {},
): Term | string {
  if (level === 0) return term;
  const deadline = performance.now() + 1000 * limits.seconds;
  const limitsLeft = (): Limits => ({ ...limits, seconds: (deadline - performance.now()) / 1000 });
  const entryArguments: EntryArguments = ({ form, placeholders }, input) => ({
    form,
    firstEntries: inputs.filter((name) => !placeholders.has(name)).map((name) => [name, input(name)]),
  });
  const usages = [term.form, ...term.alist].map(usageOf);
  const defined = namesIn(usages, "defined");
  const unbound = [...namesIn(usages, "freeFunctions")].filter((name) => !defined.has(name));
  const options = { inputs, quoted, taken: [...taken, ...unbound, ...primitivesOf(term.dialect)] };
  try {
    const collapsed = collapsedTower(interpreter, level, limitsLeft);
    return sayingLacks(interpreter, undefined, () =>
      specialiseInterpreter(collapsed, term, entryArguments, limitsLeft(), options),
    );
  } catch (error) {
    return reasonFor(error);
  }
}
