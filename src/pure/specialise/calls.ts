// What becomes of each of the interpreter's calls. Most are unfolded. One that recurs inside itself, or that is large
// and is made from two places, is marked, and becomes a call of a residual function.

import { isAtom } from "../../core/data/sexpr.js";
import type { Meter } from "../../core/limits.js";
import { NOWHERE } from "../../core/text/source.js";
import { call as callOf, type Name } from "../syntax/tree.js";
import type { Quotation } from "./quotation.js";
import { type Residual, Sticks } from "./residual.js";
import { entryFor, standIn, Trial } from "./searches.js";
import {
  codeIn,
  differences,
  identityOf,
  type Lessons,
  partsIn,
  type Shape,
  shaper,
  sizeOf,
  textOf,
} from "./shapes.js";
import type { Call } from "./unfold.js";
import { entriesIn, GaveUp, hasCode, isData, type Procedure, StartAgain, Touched, type Value } from "./values.js";

/** What one pass learns for the next. */
export class Experience {
  readonly marked = new Set<string>();
  readonly lessons = new Map<string, Lessons>();
  /** Tables stand for every alist; or for all but the program's own, which the interpreter reads in some other way; or for none. */
  tables: "all" | "inner" | "none" = "all";
}

/** Past this much of the program's work, a function is shared and not copied. */
const SMALL = 8;
/** How often a call's shape may outgrow that of the same call around it, if no data can be blamed. */
const MOST_GROWTHS = 12;
const MOST_PILED = 6;

interface Frame {
  readonly shapes: readonly Shape[];
  readonly text: string;
  readonly size: number;
  /** The length of its alists. A search recurs on a shorter one, and is no loop of the program's. */
  readonly entries: number;
  readonly growths: number;
}

/** The calls that are under way at each point of the program, outermost first. */
type Open = Map<string, Frame[]>;

export class Calls {
  private unfolding: Open = new Map();
  private readonly defining: Open = new Map();
  private readonly functions = new Map<string, Name>();
  /** For each large call, the call that it was first made from. */
  private readonly callers = new Map<string, string>();
  /** The functions that only call themselves, as a search for an unbound name may. Nothing comes after them. */
  private readonly endless = new Set<Name>();
  /** How much more code came with the calls under way that start with one piece of it. */
  private readonly piles = new Map<string, number[]>();
  private caller = "";
  private comparing = 0;
  private trial: Trial | undefined;

  constructor(
    private readonly experience: Experience,
    private readonly quotation: Quotation,
    private readonly residual: Residual,
    /** The entries of the program's own functions. */
    private readonly globals: ReadonlySet<Value>,
    private readonly meter: Meter,
  ) {}

  readonly perform = (call: Call): Value => {
    this.meter.step();
    if (this.trial) return this.trial.perform(call);
    // Most calls only compare two names. Unless those start to nest, they are not worth a second look.
    if (this.comparing < 3 && call.values.every(isName)) {
      this.comparing++;
      try {
        return call.unfold(call.values);
      } finally {
        this.comparing--;
      }
    }
    const [head, ...others] = codeIn(call.values, this.meter);
    const start = `${identityOf(call.fn)} ${identityOf(head ?? "")}`;
    // An interpreter with its own stack of work never comes back to a point. Unchecked, it would run the program.
    const piles = this.piles.get(start) ?? [];
    if (others.length <= (piles.at(-1) ?? 0)) return this.performAt([start, ...others.map(identityOf)].join(" "), call);
    if (piles.length >= MOST_PILED)
      throw new GaveUp("the code that the interpreter carries grows with every call of the program's");
    return opened(this.piles, start, others.length, () =>
      this.performAt([start, ...others.map(identityOf)].join(" "), call),
    );
  };

  private performAt(point: string, call: Call): Value {
    const { marked, lessons, tables } = this.experience;
    const learnt = lessons.get(point) ?? { widened: new Set(), wanted: new Map() };
    lessons.set(point, learnt);
    const shapesWith = (alistsAs: "nothing" | "tables"): Shape[] =>
      shaper(learnt, tables === "none" ? "lists" : alistsAs, entryFor, this.globals, this.meter)(call.values);
    const outline = shapesWith("nothing");
    const frame = this.frameOf(call, outline, this.unfolding.get(point), learnt);
    const { text } = frame;
    const same = this.unfolding.get(point)?.findLast((outer) => outer.text === text);
    if ((same && same.entries <= frame.entries) || (this.callers.get(text) ?? this.caller) !== this.caller)
      marked.add(text);
    if (marked.has(text)) return this.within(text, () => this.residualCall(call, point, shapesWith("tables"), learnt));

    const { work } = this.residual;
    const value = this.within(text, () => opened(this.unfolding, point, frame, () => this.unfoldOrSearch(call)));
    const isPlain = isData(value) || (value.kind === "known" && !hasCode(value));
    if (isPlain && this.residual.work - work > SMALL) this.callers.set(text, this.caller);
    return value;
  }

  private within(text: string, work: () => Value): Value {
    const outer = this.caller;
    this.caller = text;
    try {
      return work();
    } finally {
      this.caller = outer;
    }
  }

  /** Whatever keeps growing from one call to the next must be data, and is taken for that from now on. */
  private frameOf(
    { fn, values }: Call,
    shapes: readonly Shape[],
    around: readonly Frame[] = [],
    { widened }: Lessons,
  ): Frame {
    const [first, last, size] = [around[0], around.at(-1), sizeOf(shapes)];
    // A large shape takes long to compare, so it costs more of the allowance.
    this.meter.steps += size >> 4;
    const growths = last ? last.growths + Number(size > last.size) : 0;
    if (first && growths >= 2) widen(widened, differences(first.shapes, shapes));
    if (growths > MOST_GROWTHS)
      throw new GaveUp(
        "what the interpreter carries grows with every call of the program's, and is not an alist that it only searches",
      );
    const entries = values.reduce((sum, value) => sum + entriesIn(value), 0);
    return { shapes, size, growths, entries, text: `${identityOf(fn)} ${textOf(shapes)}` };
  }

  private unfoldOrSearch(call: Call): Value {
    const takeBack = this.residual.checkpoint();
    try {
      return call.unfold(call.values);
    } catch (error) {
      const table = error instanceof Touched ? error.value : undefined;
      if (table?.kind !== "table") throw error;
      takeBack();
      for (const [position, value] of call.values.entries()) {
        const compared = value === table && this.comparedBy(new Trial(call, position));
        if (compared && compared.length <= 1)
          return call.unfold(call.values.with(position, standIn(table, compared[0])));
      }
      throw error;
    }
  }

  /** The keys that a call looks for, if it is a search. A search leaves nothing for the residual program to do. */
  private comparedBy(trial: Trial): Name[] | undefined {
    const { computed } = this.residual;
    const takeBack = this.residual.checkpoint();
    this.trial = trial;
    const isSearch = trial.passesOver() && this.residual.computed === computed;
    this.trial = undefined;
    takeBack();
    return isSearch ? [...trial.compared] : undefined;
  }

  private residualCall(call: Call, point: string, shapes: readonly Shape[], learnt: Lessons): Value {
    const { residual } = this;
    const around = this.defining.get(point) ?? [];
    // A place that holds data in one call holds it in all, even where the interpreter supplied it, as it may NIL.
    for (const outer of around)
      widen(
        learnt.widened,
        differences(outer.shapes, shapes).filter((pair) => pair.some(({ kind }) => kind === "hole")),
      );
    const frame = this.frameOf(call, shapes, around, learnt);
    const args = partsIn(shapes).flatMap(({ kind, value }) => (kind === "hole" ? [residual.formOf(value)] : []));
    let name = this.functions.get(frame.text);
    if (name === undefined) {
      name = residual.fresh().variable;
      this.functions.set(frame.text, name);
      const users = codeIn(call.values, this.meter).flatMap((piece) => this.quotation.functionOf(piece) ?? []);
      residual.hints.set(name, users[0] ?? call.name);
      const [params, outer] = [[] as Name[], this.unfolding];
      this.unfolding = new Map();
      const body = opened(this.defining, point, frame, () =>
        residual.block(() =>
          this.unfoldOrSearch({ ...call, values: shapes.map((shape) => this.instance(shape, params)) }),
        ),
      );
      this.unfolding = outer;
      residual.functions.push({ name, params, body });
      if (body.kind === "call" && body.fn.kind === "name" && body.fn.name === name) this.endless.add(name);
    }
    const form = callOf({ kind: "name", name, span: NOWHERE }, args);
    if (this.endless.has(name)) throw new Sticks(form);
    return residual.compute(form);
  }

  /** A value of this shape, with a new parameter in each hole. */
  private instance(shape: Shape, params: Name[]): Value {
    const parts = shape.parts.map((part) => this.instance(part, params));
    const [first, ...others] = parts as [Value, Value];
    switch (shape.kind) {
      case "hole": {
        const param = this.residual.fresh();
        params.push(param.variable);
        return param;
      }
      case "pair":
        return this.residual.cons(first, others[0]);
      case "closure":
        return { ...(shape.value as Procedure), held: parts };
      case "table": {
        const entries = new Map([...shape.kept, ...shape.keys.map((key, i) => [key, others[i]] as const)]);
        return { kind: "table", entries, end: first, wanted: shape.wanted };
      }
      default:
        return shape.value;
    }
  }
}

const isName = (value: Value): boolean => value.kind === "known" && value.origin !== "data" && isAtom(value.value);

function widen(widened: Set<string>, places: readonly (readonly [Shape, Shape])[]): void {
  const { size } = widened;
  for (const [{ path }] of places) widened.add(path);
  if (widened.size > size) throw new StartAgain();
}

function opened<Each, T>(open: Map<string, Each[]>, point: string, frame: Each, work: () => T): T {
  const frames = open.get(point) ?? [];
  open.set(point, frames);
  frames.push(frame);
  try {
    return work();
  } finally {
    frames.pop();
  }
}
