// A symbolic run in which some calls are not followed. Such a call is noted, with all the memory that it can see, and gives
// an unknown. It may be undefined, allocate, and read whatever its arguments reach; unless it is read-only, it may write there too.
import { NIL } from "../../data/memory.js";
import { FIELD_SET, type Operation } from "../../engines/operations.js";
import {
  areIdentical,
  CELL,
  FIELDS,
  kindsOf,
  known,
  Location,
  type Symbolic,
} from "../../equivalence/partial-memory.js";
import { type Change, type Environment, SymbolicRun } from "../../equivalence/symbolic.js";
import type { Name } from "../../syntax/tree.js";
import { FIELDS_OF, type Ground } from "./ground.js";
import { type Premise, unproved } from "./theory.js";

/** What can be reached from some values now. */
export interface View {
  /** The run's own cells, with their contents. */
  readonly cells: ReadonlyMap<Location, readonly Symbolic[]>;
  /** What it has written in old cells that may be among those reached. */
  readonly changes: readonly Change[];
  /** The old values at which it passes into the old memory. */
  readonly old: readonly Symbolic[];
  /** The last call that may have written. */
  readonly after: Event | undefined;
}

export interface Event {
  readonly name: Name;
  readonly args: readonly Symbolic[];
  readonly view: View;
  readonly result: Symbolic;
  /** Whether it is part of the side's own computation, or came of using the hypothesis, or a lemma. */
  readonly origin: "own" | "hypothesis" | "lemma";
}

/** Whether a call sees only old cells, as they were at the start. */
export const isPristine = ({ cells, changes, after }: View): boolean => cells.size + changes.length === 0 && !after;

export class OpaqueRun extends SymbolicRun {
  readonly events: Event[] = [];
  /** Values that nothing may look at any more: the results of calls that a rule has taken away, or has only matched up to ≡. */
  readonly spent = new Set<Symbolic>();
  private readonly looked = new Set<Symbolic>();
  protected origin: Event["origin"] = "own";
  private writer: Event | undefined;

  constructor(readonly ground: Ground) {
    super(ground.memory, ground.theory.definitions, () => ground.meter.tick());
  }

  protected eventOf(value: Symbolic): Event | undefined {
    return this.events.find(({ result }) => result === value);
  }

  viewOf(values: readonly Symbolic[]): View {
    const [cells, old, changes] = [new Map<Location, Symbolic[]>(), [] as Symbolic[], [] as Change[]];
    // A call that wrote may have linked anything that it saw to anything else.
    const reached = new Set([...values, ...(this.writer ? [this.writer.result] : [])]);
    let isOpen = false;
    for (let size = -1; size < reached.size + changes.length; ) {
      size = reached.size + changes.length;
      for (const value of reached) {
        this.demandLive(value);
        const [view, cell] = [this.eventOf(value)?.view, known(value)];
        isOpen ||= view !== undefined;
        if (view) for (const part of [...view.cells.keys(), ...view.old]) reached.add(part);
        else if (cell instanceof Location && !cell.isOld)
          cells.set(
            cell,
            FIELDS.map((field) => cell.first[field]),
          );
        else if (kindsOf(cell) & CELL && !old.includes(value)) old.push(value);
        for (const part of (cell instanceof Location && cells.get(cell)) || []) reached.add(part);
      }
      for (const change of this.changes) {
        const isAvoided = (value: Symbolic): boolean => this.ground.says("avoids", value, change.cell);
        const isHidden = old.length > 0 ? old.every(isAvoided) : !isOpen;
        if (isHidden || changes.some(({ cell, field }) => cell === change.cell && field === change.field)) continue;
        changes.push({ ...change });
        reached.add(change.content);
      }
    }
    return { cells, changes, old, after: this.writer };
  }

  protected leaveOpaque(name: Name, args: readonly Symbolic[]): Symbolic {
    const event = { name, args, view: this.viewOf(args), result: this.memory.unknown(), origin: this.origin };
    this.events.push(event);
    if (!this.ground.theory.isReadOnly(name)) this.writer = event;
    return event.result;
  }

  /** How often a result has been passed to a call, or was in its sight. One that has been looked at is used past counting. */
  protected usesOf(result: Symbolic): number {
    const seen = this.events.flatMap(({ args, view }) => [
      ...args,
      ...[...view.cells.values()].flat(),
      ...view.changes.map(({ content }) => content),
    ]);
    return this.looked.has(result) ? Infinity : seen.filter((value) => value === result).length;
  }

  protected withdraw(event: Event): void {
    this.events.splice(this.events.indexOf(event), 1);
    this.spent.add(event.result);
  }

  private demandLive(value: Symbolic): void {
    if (this.spent.has(value)) unproved("a value is used again after a rule has replaced its call");
  }

  protected override isTrue(value: Symbolic): boolean {
    // This shows nothing of the value that a second call would not, so it does not count as a use.
    this.demandLive(value);
    return super.isTrue(value);
  }

  protected override operate(name: Operation, x: Symbolic, y: Symbolic): Symbolic | undefined {
    if (name === "CONS") return super.operate(name, x, y);
    const touches = name in FIELD_SET || ["CAR", "CDR", "M", "F"].includes(name);
    const operands = name === "RPLACA" || name === "RPLACD" ? [x] : [x, y];
    for (const value of operands) {
      this.demandLive(value);
      this.looked.add(value);
      // The partial memory takes an unknown to be none of the run's own cells.
      const mayBeOwn = (this.eventOf(value)?.view.cells.size ?? 0) > 0;
      if (mayBeOwn && (touches || (name === "EQ" && operands.every((each) => kindsOf(known(each)) & CELL))))
        unproved("it looks inside the value of a call that was given new cells");
    }
    if (touches && this.writer) {
      const cell = known(x);
      const isApart = cell instanceof Location && !cell.isOld && !this.viewOf([]).cells.has(cell);
      if (!isApart && kindsOf(cell) & CELL)
        unproved(`it touches a cell that ${this.writer.name.toLowerCase()} may have written`);
    }
    return super.operate(name, x, y);
  }

  /** Whether a premise is so in the memory as it is now. */
  meets(premise: Premise, environment: Environment): boolean {
    const value = this.evaluate(premise.of, environment);
    if (value === undefined) return false;
    if (premise.kind === "list" || premise.kind === "well-founded") return this.isFiniteNow(premise.kind, value, []);
    if (premise.kind !== "avoids") return this.isTrue(value);
    if (!(kindsOf(known(value)) & CELL)) return true;
    const given = this.evaluate(premise.cell, environment);
    if (given === undefined || this.eventOf(given)) return false;
    const [cell, view] = [known(given), this.viewOf([value])];
    if (cell instanceof Location && !cell.isOld) return !view.cells.has(cell);
    return (
      !(kindsOf(cell) & CELL) || (view.old.length > 0 && view.old.every((old) => this.ground.says("avoids", old, cell)))
    );
  }

  /** Whether all that a value reaches is as it was at the start. */
  isUntouched(value: Symbolic): boolean {
    const { changes, after } = this.viewOf([value]);
    return changes.length === 0 && !after;
  }

  private isFiniteNow(kind: "list" | "well-founded", given: Symbolic, path: readonly Symbolic[]): boolean {
    const value = known(given);
    if (value instanceof Location && !value.isOld)
      return (
        !this.writer &&
        !path.includes(value) &&
        FIELDS_OF[kind].every((field) => this.isFiniteNow(kind, value.first[field], [...path, value]))
      );
    if (areIdentical(value, NIL) || (kind === "well-founded" && !(kindsOf(value) & CELL))) return true;
    return this.ground.says(kind, value) && this.isUntouched(given);
  }
}
