// The unfolding strategy: what becomes of each call in the interpreter. Most calls are unfolded, which is to say that the
// function's body is specialised in place. A call is residualised instead, and becomes a call of a residual function, if
//  - it recurs inside itself with the same shapes, and so is a loop of the program; or
//  - it is large and is made from two places, so that unfolding would copy it.
// Residual functions are memoised by signature: the function and the shapes of its arguments (polyvariant specialisation).
// termination.ts explains program points, and what is done when a recursion never repeats a signature.
import { isAtom } from "../../core/data/sexpr.js";
import type { Meter } from "../../core/limits.js";
import { NOWHERE } from "../../core/text/source.js";
import { call as callOf, type Name } from "../syntax/tree.js";
import { alistForLookup, entryFor, LookupProbe } from "./lookups.js";
import type { QuotedProgram } from "./quotation.js";
import { CertainlyStuck, type Residual } from "./residual.js";
import {
  type AlistTreatment,
  type ArgumentShape,
  allShapesIn,
  codeIn,
  differences,
  identityOf,
  type PointDecisions,
  shaper,
  signatureOf,
  sizeOf,
} from "./shapes.js";
import { checkCodeGrowth, checkGrowth, fuelForShapes, generalise, type MeasuredCall } from "./termination.js";
import type { InterpreterCall } from "./unfold.js";
import { alistLengthOf, hasCode, isData, OpaqueValueUsed, type PartialValue, type Procedure } from "./values.js";

/** What earlier passes have decided. The decisions only accumulate, except in `useFewerTables`, which runs at most twice. */
export class Decisions {
  /** The signatures of the calls that become calls of residual functions. */
  readonly residualised = new Set<string>();
  private readonly points = new Map<string, PointDecisions>();
  /** Which alists are tables: the initial alist and those passed to residual functions, only the latter, or none. */
  tables: "all" | "parameters" | "none" = "all";

  at(point: string): PointDecisions {
    const atPoint = this.points.get(point) ?? { generalised: new Set(), lookedUp: new Map() };
    this.points.set(point, atPoint);
    return atPoint;
  }

  /** For when the interpreter has used a table other than by a lookup. Shapes change, so the other decisions are dropped. */
  useFewerTables(): void {
    this.tables = this.tables === "all" ? "parameters" : "none";
    this.residualised.clear();
    this.points.clear();
  }
}

/** A call that does more of the program's operations than this is shared between its callers, and not copied. */
const MAX_COPIED_WORK = 8;
/** How deeply calls on names alone may nest unchecked. Deeper ones are checked like other calls, since they may be a loop. */
const MAX_UNCHECKED_DEPTH = 3;

/** A call that is under way. */
interface ActiveCall extends MeasuredCall {
  readonly signature: string;
  /** The total length of the alists among its arguments. */
  readonly alistLength: number;
}

/** Decides and carries out the calls of one pass. */
export class CallHandler {
  /** For each point, the calls that are being unfolded in the current residual function, outermost first. */
  private unfolding = new Map<string, ActiveCall[]>();
  /** For each point, the calls whose residual functions are being written, outermost first. */
  private readonly defining = new Map<string, ActiveCall[]>();
  /** The residual function for each signature. */
  private readonly functions = new Map<string, Name>();
  /** For the signature of each large call, the signature of the call from which it was first made. */
  private readonly firstCallers = new Map<string, string>();
  /** The residual functions that only call themselves, as a lookup of an unbound name may. They never return. */
  private readonly endless = new Set<Name>();
  /** For a function and a first piece of code: the rising numbers of further pieces that the calls under way have had. */
  private readonly codeCounts = new Map<string, number[]>();
  /** The signature of the innermost call under way. */
  private caller = "";
  private uncheckedDepth = 0;
  /** While a function is being tested for being a lookup, the probe takes over every call. */
  private probe: LookupProbe | undefined;

  constructor(
    private readonly decisions: Decisions,
    private readonly program: QuotedProgram,
    private readonly residual: Residual,
    /** The entries of the initial alist that hold the program's functions. */
    private readonly functionEntries: ReadonlySet<PartialValue>,
    private readonly meter: Meter,
  ) {}

  /** The value of a call, whether it is unfolded or residualised. */
  readonly perform = (call: InterpreterCall): PartialValue => {
    this.meter.step();
    if (this.probe) return this.probe.perform(call);
    // Most calls only compare two names, and are not worth the cost of working out shapes.
    if (this.uncheckedDepth < MAX_UNCHECKED_DEPTH && call.values.every(isName)) return this.unfoldUnchecked(call);

    const [firstCode, ...furtherCode] = codeIn(call.values, this.meter);
    const pointPrefix = `${identityOf(call.fn)} ${identityOf(firstCode ?? "")}`;
    const point = [pointPrefix, ...furtherCode.map(identityOf)].join(" ");
    const counts = this.codeCounts.get(pointPrefix) ?? [];
    if (furtherCode.length <= (counts.at(-1) ?? 0)) return this.performAt(point, call);
    checkCodeGrowth(counts.length);
    return whilePushed(this.codeCounts, pointPrefix, furtherCode.length, () => this.performAt(point, call));
  };

  private unfoldUnchecked(call: InterpreterCall): PartialValue {
    this.uncheckedDepth++;
    try {
      return call.unfold(call.values);
    } finally {
      this.uncheckedDepth--;
    }
  }

  private performAt(point: string, call: InterpreterCall): PartialValue {
    const { residualised, tables } = this.decisions;
    const atPoint = this.decisions.at(point);
    const shapesWith = (alists: AlistTreatment): ArgumentShape[] =>
      shaper(atPoint, tables === "none" ? "lists" : alists, entryFor, this.functionEntries, this.meter)(call.values);
    const enclosing = this.unfolding.get(point) ?? [];
    // An alist is longer on each turn of a loop, so alists are ignored in asking whether a call has recurred.
    const active = this.measure(call, shapesWith("ignored"), enclosing, atPoint);
    const { signature } = active;

    const sameCall = enclosing.findLast((outer) => outer.signature === signature);
    // A recursion on a shorter alist is a lookup, which ends by itself.
    const isLoop = sameCall !== undefined && sameCall.alistLength <= active.alistLength;
    const firstCaller = this.firstCallers.get(signature);
    const isShared = firstCaller !== undefined && firstCaller !== this.caller;
    if (isLoop || isShared) residualised.add(signature);
    if (residualised.has(signature))
      return this.asCaller(signature, () => this.residualCall(call, point, shapesWith("tables"), atPoint));

    const workBefore = this.residual.work;
    const value = this.asCaller(signature, () => whilePushed(this.unfolding, point, active, () => this.unfold(call)));
    // A residual function's result is dynamic, so a call is shared only if its result has no structure to be lost.
    const mayBeDynamic = isData(value) || (value.kind === "static" && !hasCode(value));
    if (mayBeDynamic && this.residual.work - workBefore > MAX_COPIED_WORK)
      this.firstCallers.set(signature, this.caller);
    return value;
  }

  private asCaller(signature: string, work: () => PartialValue): PartialValue {
    const outer = this.caller;
    this.caller = signature;
    try {
      return work();
    } finally {
      this.caller = outer;
    }
  }

  /** Describes a call and checks it for growth, which may restart the pass or give up. */
  private measure(
    { fn, values }: InterpreterCall,
    shapes: readonly ArgumentShape[],
    enclosing: readonly ActiveCall[],
    atPoint: PointDecisions,
  ): ActiveCall {
    const size = sizeOf(shapes);
    this.meter.steps += fuelForShapes(size);
    const { growths } = checkGrowth(shapes, size, enclosing, atPoint);
    const alistLength = values.reduce((sum, value) => sum + alistLengthOf(value), 0);
    return { shapes, size, growths, alistLength, signature: `${identityOf(fn)} ${signatureOf(shapes)}` };
  }

  /** Unfolds a call. If the call looks inside a table and proves to be a lookup, it is run on just the entry that it needs. */
  private unfold(call: InterpreterCall): PartialValue {
    const rollBack = this.residual.checkpoint();
    try {
      return call.unfold(call.values);
    } catch (error) {
      const table = error instanceof OpaqueValueUsed ? error.value : undefined;
      if (table?.kind !== "table") throw error;
      rollBack();
      for (const [position, value] of call.values.entries()) {
        if (value !== table) continue;
        const keys = this.keysLookedUp(new LookupProbe(call, position));
        if (keys && keys.length <= 1) return call.unfold(call.values.with(position, alistForLookup(table, keys[0])));
      }
      // This call is no lookup, but a call around it may be.
      throw error;
    }
  }

  /** The keys that the probed call looks for, or `undefined` if it is no lookup. A lookup writes no residual code. */
  private keysLookedUp(probe: LookupProbe): Name[] | undefined {
    const computationsBefore = this.residual.computations;
    const rollBack = this.residual.checkpoint();
    this.probe = probe;
    const isLookup = probe.skipsUnmatchedEntry() && this.residual.computations === computationsBefore;
    this.probe = undefined;
    rollBack();
    return isLookup ? [...probe.comparedKeys] : undefined;
  }

  /** Writes a call of the residual function for these shapes, and the function too if it is new. */
  private residualCall(
    call: InterpreterCall,
    point: string,
    shapes: readonly ArgumentShape[],
    atPoint: PointDecisions,
  ): PartialValue {
    const { residual } = this;
    const enclosing = this.defining.get(point) ?? [];
    // A place that is a hole in one call becomes a hole in all, even where the interpreter put a constant such as NIL.
    for (const outer of enclosing) {
      const holeInOne = differences(outer.shapes, shapes).filter((pair) => pair.some(({ kind }) => kind === "hole"));
      generalise(atPoint, holeInOne);
    }
    const active = this.measure(call, shapes, enclosing, atPoint);
    const holes = allShapesIn(shapes).filter(({ kind }) => kind === "hole");
    const args = holes.map(({ value }) => residual.formOf(value));
    const name = this.functions.get(active.signature) ?? this.defineFunction(call, point, active);
    const form = callOf({ kind: "name", name, span: NOWHERE }, args);
    if (this.endless.has(name)) throw new CertainlyStuck(form);
    return residual.compute(form);
  }

  /** Writes a new residual function, and gives its name. */
  private defineFunction(call: InterpreterCall, point: string, active: ActiveCall): Name {
    const { residual } = this;
    const name = residual.fresh().variable;
    // The name is recorded before the body is written, so that a recursive call finds it. This is what ties the loop.
    this.functions.set(active.signature, name);
    const programFunctions = codeIn(call.values, this.meter).flatMap((piece) => this.program.functionOf(piece) ?? []);
    residual.nameHints.set(name, this.program.encodedFunctionIn(call.values) ?? programFunctions[0] ?? call.name);

    const params: Name[] = [];
    const outerUnfolding = this.unfolding;
    this.unfolding = new Map();
    const body = whilePushed(this.defining, point, active, () =>
      residual.block(() =>
        this.unfold({ ...call, values: active.shapes.map((shape) => this.instantiate(shape, params)) }),
      ),
    );
    this.unfolding = outerUnfolding;
    residual.functions.push({ name, params, body });
    if (body.kind === "call" && body.fn.kind === "name" && body.fn.name === name) this.endless.add(name);
    return name;
  }

  /** A value of this shape with a new variable in each hole. The variables are added to `params`. */
  private instantiate(shape: ArgumentShape, params: Name[]): PartialValue {
    const parts = shape.parts.map((part) => this.instantiate(part, params));
    const [first, ...others] = parts as [PartialValue, PartialValue];
    switch (shape.kind) {
      case "hole": {
        const param = this.residual.fresh();
        params.push(param.variable);
        return param;
      }
      case "pair":
        return this.residual.cons(first, others[0]);
      case "closure":
        return { ...(shape.value as Procedure), captured: parts };
      case "table": {
        const entries = new Map([...shape.fixedEntries, ...shape.keys.map((key, i) => [key, others[i]] as const)]);
        return { kind: "table", entries, end: first, requestedKeys: shape.requestedKeys };
      }
      default:
        return shape.value;
    }
  }
}

/** Whether a value is a static atom from the program's code or from the interpreter's text. */
const isName = (value: PartialValue): boolean =>
  value.kind === "static" && value.origin !== "data" && isAtom(value.value);

/** Does `work` with `item` on top of the stack for `key`. */
function whilePushed<Item, T>(stacks: Map<string, Item[]>, key: string, item: Item, work: () => T): T {
  const stack = stacks.get(key) ?? [];
  stacks.set(key, stack);
  stack.push(item);
  try {
    return work();
  } finally {
    stack.pop();
  }
}
