// A symbolic run in which some calls are not followed. Such a call is noted, with all the memory that it can see, and gives
// an unknown. It may be undefined, allocate, and read whatever its arguments reach; unless it is read-only, it may write there too.
import { reject } from "../../../core/proof/rejection.js";
import { NIL } from "../../data/memory.js";
import type { Operation } from "../../engines/operations.js";
import { areIdentical, FIELDS, type Field, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import { type Change, type Environment, SymbolicRun } from "../../equivalence/symbolic.js";
import { type Name, spell } from "../../syntax/tree.js";
import { type Ground, mayBeCell } from "./ground.js";
import { isIn, isMarked, isOff, type Spine, seesNoWrite, spineOf } from "./now.js";
import { expressionsOf, fieldOf, type Premise } from "./theory.js";

/** The cells that a function keeps to, if not all that it can reach: the spine of the list at this position, or the unmarked. */
export type Region = number | "unmarked" | undefined;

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
  /** For a call that keeps to a spine: that spine. */
  readonly spine: Spine | undefined;
}

export interface Event {
  readonly name: Name;
  readonly args: readonly Symbolic[];
  readonly view: View;
  readonly result: Symbolic;
  /** How many writes the run had made before it. */
  readonly writes: number;
  /** Whether it is part of the side's own computation, or came of using the hypothesis, or a lemma. */
  readonly origin: "own" | "hypothesis" | "lemma";
}

/** Whether a call sees only old cells, as they were at the start. */
export const isPristine = (view: View): boolean => view.cells.size === 0 && seesNoWrite(view);

export class OpaqueRun extends SymbolicRun {
  readonly events: Event[] = [];
  /** Values that nothing may look at any more: the results of calls that a rule has taken away, or has only matched up to ≡. */
  readonly spent = new Set<Symbolic>();
  private readonly looked = new Set<Symbolic>();
  /** The fields that it has read or written itself. */
  readonly touched: { readonly cell: Location; readonly field: Field }[] = [];
  protected origin: Event["origin"] = "own";

  constructor(
    readonly ground: Ground,
    private readonly regionOf: (name: Name) => Region = () => undefined,
  ) {
    super(ground.memory, ground.theory.definitions, () => ground.meter.tick());
  }

  eventOf(value: Symbolic): Event | undefined {
    return this.events.find(({ result }) => result === value);
  }

  /** Its changes, but for those that have put back what was there. */
  effects(): Change[] {
    return this.changes.filter(({ cell, field, content }) => !areIdentical(content, cell.first[field]));
  }

  /** The calls that may have written: this field, or any. */
  writersOf(field?: Field): Event[] {
    const { fieldsOf } = this.ground.theory;
    return this.events.filter(({ name }) => fieldsOf(name).written.some((each) => each === (field ?? each)));
  }

  /** A call that may have written this field of this cell. */
  writerAt(cell: Location, field: Field): Event | undefined {
    return this.writersOf(field).find(({ view }) => {
      if (view.spine) return !isOff(this.ground, cell, view.spine);
      return cell.isOld ? !this.isAvoided(view, cell) : view.cells.has(cell);
    });
  }

  isAvoided({ old }: Pick<View, "old">, cell: Symbolic): boolean {
    return old.length > 0 && old.every((value) => this.ground.says("avoids", value, cell));
  }

  /** With a function's name, changes that it is known never to touch are left out. */
  viewOf(values: readonly Symbolic[], name?: Name): View {
    const [cells, old, changes] = [new Map<Location, Symbolic[]>(), [] as Symbolic[], [] as Change[]];
    const [after, region] = [this.writersOf().at(-1), name === undefined ? undefined : this.regionOf(name)];
    const spine = typeof region === "number" ? spineOf(this, values[region] as Symbolic) : undefined;
    const pending = new Set(
      this.effects().filter(
        ({ cell, field }) =>
          (name === undefined || this.ground.theory.fieldsOf(name).touched.includes(field)) &&
          !(spine && isOff(this.ground, cell, spine)) &&
          !(region === "unmarked" && field !== "m" && isMarked(this, cell)),
      ),
    );
    // A call that wrote may have linked anything that it saw to anything else.
    const reached = new Set([...values, ...(after ? [after.result] : [])]);
    let isOpen = false;
    for (let size = -1; size < reached.size + changes.length; ) {
      size = reached.size + changes.length;
      for (const value of reached) {
        this.ground.meter.tick();
        this.demandLive(value);
        const [view, cell] = [this.eventOf(value)?.view, known(value)];
        isOpen ||= view !== undefined;
        if (view) for (const part of [...view.cells.keys(), ...view.old]) reached.add(part);
        else if (cell instanceof Location && !cell.isOld)
          cells.set(
            cell,
            FIELDS.map((field) => cell.first[field]),
          );
        else if (mayBeCell(cell) && !old.includes(value)) old.push(value);
        for (const part of (cell instanceof Location && cells.get(cell)) || []) reached.add(part);
      }
      for (const change of pending) {
        if (old.length > 0 ? this.isAvoided({ old }, change.cell) : !isOpen) continue;
        pending.delete(change);
        changes.push({ ...change });
        reached.add(change.content);
      }
    }
    return { cells, changes, old, after, spine };
  }

  protected leaveOpaque(name: Name, args: readonly Symbolic[]): Symbolic {
    const { origin, writes } = this;
    const event = { name, args, view: this.viewOf(args, name), result: this.memory.unknown(), origin, writes };
    this.events.push(event);
    return event.result;
  }

  /** How often a result has been passed to a call, or was in its sight. One that has been looked at is used past counting. */
  usesOf(result: Symbolic): number {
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
    if (this.spent.has(value)) reject("a value is used again after a rule has replaced its call");
  }

  protected override isTrue(value: Symbolic): boolean {
    // This shows nothing of the value that a second call would not, so it does not count as a use.
    this.demandLive(value);
    return super.isTrue(value);
  }

  protected override operate(name: Operation, x: Symbolic, y: Symbolic): Symbolic | undefined {
    if (name === "CONS") return super.operate(name, x, y);
    const field = fieldOf(name);
    const operands = name === "RPLACA" || name === "RPLACD" ? [x] : [x, y];
    for (const value of operands) {
      this.demandLive(value);
      this.looked.add(value);
      // The partial memory takes an unknown to be none of the run's own cells.
      const mayBeOwn = (this.eventOf(value)?.view.cells.size ?? 0) > 0;
      if (mayBeOwn && (field || (name === "EQ" && operands.every(mayBeCell))))
        reject("it looks inside the value of a call that was given new cells");
    }
    const cell = field && this.memory.settle(x);
    if (field && cell instanceof Location) {
      const writer = this.writerAt(cell, field);
      if (writer) reject(`it touches a cell that ${spell(writer.name)} may have written`);
      this.touched.push({ cell, field });
    }
    return super.operate(name, x, y);
  }

  /** Whether a premise is so in the memory as it is now. */
  meets(premise: Premise, environment: Environment): boolean {
    const values = expressionsOf(premise).map((e) => this.evaluate(e, environment));
    const [value = NIL, other = NIL] = values;
    if (values.includes(undefined)) return false;
    const { kind } = premise;
    return kind === "test" || kind === "recursive test" ? this.isTrue(value) : isIn(this, kind, value, other);
  }
}
