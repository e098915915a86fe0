// Symbolic execution with uninterpreted calls. An opaque call is not followed: it is recorded with all the memory that
// it can see, and its value is a new unknown. It may be undefined, allocate, and read whatever its arguments reach.
// Unless it is read-only, it may write there too. So the run may touch a cell after such a call only under a frame
// condition, which shows that the call cannot have written that field.
import { reject } from "../../../core/proof/rejection.js";
import { NIL } from "../../data/memory.js";
import type { Operation } from "../../engines/operations.js";
import { areIdentical, FIELDS, type Field, known, Location, type Symbolic } from "../../equivalence/partial-memory.js";
import { type Change, type SymbolicEnvironment, SymbolicRun } from "../../equivalence/symbolic.js";
import { type Name, spell } from "../../syntax/tree.js";
import { fieldOf } from "./analysis.js";
import { mayBeCell, type ProofCase } from "./cases.js";
import { expressionsOf, type Premise } from "./claims.js";
import { isInDomain, isMarked, isOffCurrentSpine, type Spine, seesNoWrite, spineOf } from "./current-memory.js";

/**
 * A function's footprint: the only old cells that it may touch. A number stands for the spine of the argument at that
 * position, "unmarked" for the unmarked cells, and undefined for all that the arguments reach.
 */
export type Region = number | "unmarked" | undefined;

/** The memory that can be reached from some values at one moment. It may include too much, but never too little. */
export interface VisibleMemory {
  /** The new cells that are reached, with their contents. */
  readonly cells: ReadonlyMap<Location, readonly Symbolic[]>;
  /** The run's writes to old cells that may be among those reached. */
  readonly changes: readonly Change[];
  /** The values through which the old memory is reached. */
  readonly old: readonly Symbolic[];
  /** The last opaque call that may have written. */
  readonly after: OpaqueCall | undefined;
  /** For a call that keeps to a spine: that spine. */
  readonly spine: Spine | undefined;
}

/** The record of a call that was left opaque. */
export interface OpaqueCall {
  readonly name: Name;
  readonly args: readonly Symbolic[];
  readonly view: VisibleMemory;
  readonly result: Symbolic;
  /** How many writes the run had made before this call. */
  readonly writes: number;
  /**
   * Whether the call is part of the side's own computation, or came from the right side of the hypothesis or a lemma.
   */
  readonly origin: "own" | "hypothesis" | "lemma";
}

/** Whether a call sees only old cells, as they were at the start. */
export const isPristine = (view: VisibleMemory): boolean => view.cells.size === 0 && seesNoWrite(view);

export class OpaqueRun extends SymbolicRun {
  readonly opaqueCalls: OpaqueCall[] = [];
  /**
   * Values that may be put in a pair, but never inspected or passed to an opaque call: the results of calls that a rule
   * has replaced, and the stand-ins for values that are known only up to ≡.
   */
  readonly unusable = new Set<Symbolic>();
  /** The values that an operation has inspected. */
  private readonly inspected = new Set<Symbolic>();
  /** The fields that the run has read or written itself, outside opaque calls. */
  readonly touched: { readonly cell: Location; readonly field: Field }[] = [];
  protected origin: OpaqueCall["origin"] = "own";

  constructor(
    readonly proofCase: ProofCase,
    private readonly regionOf: (name: Name) => Region = () => undefined,
  ) {
    super(proofCase.memory, proofCase.analysis.definitions, () => proofCase.meter.tick());
  }

  /** The opaque call whose result is this value, if there is one. */
  callThatGave(value: Symbolic): OpaqueCall | undefined {
    return this.opaqueCalls.find(({ result }) => result === value);
  }

  /** The run's writes to old cells, except those that have put back what was there at the start. */
  effects(): Change[] {
    return this.changes.filter(({ cell, field, content }) => !areIdentical(content, cell.first[field]));
  }

  /** The opaque calls that may have written this field, or any field if none is given. */
  writersOf(field?: Field): OpaqueCall[] {
    const { fieldsOf } = this.proofCase.analysis;
    return this.opaqueCalls.filter(({ name }) => fieldsOf(name).written.some((each) => each === (field ?? each)));
  }

  /** An opaque call that may have written this field of this cell. If there is none, the frame condition holds. */
  writerAt(cell: Location, field: Field): OpaqueCall | undefined {
    return this.writersOf(field).find(({ view }) => {
      if (view.spine) return !isOffCurrentSpine(this.proofCase, cell, view.spine);
      return cell.isOld ? !this.isAvoided(view, cell) : view.cells.has(cell);
    });
  }

  /** Whether the premises say that none of a view's old values reaches this cell. */
  isAvoided({ old }: Pick<VisibleMemory, "old">, cell: Symbolic): boolean {
    return old.length > 0 && old.every((value) => this.proofCase.says("avoids", value, cell));
  }

  /**
   * The memory that these values can reach now. Given the name of a function that is called on the values, it leaves
   * out the writes that the function is known never to touch.
   */
  viewOf(values: readonly Symbolic[], name?: Name): VisibleMemory {
    const [cells, old, changes] = [new Map<Location, Symbolic[]>(), [] as Symbolic[], [] as Change[]];
    const after = this.writersOf().at(-1);
    const region = name === undefined ? undefined : this.regionOf(name);
    const spine = typeof region === "number" ? spineOf(this, values[region] as Symbolic) : undefined;
    const pending = new Set(
      this.effects().filter(
        ({ cell, field }) =>
          (name === undefined || this.proofCase.analysis.fieldsOf(name).touched.includes(field)) &&
          !(spine && isOffCurrentSpine(this.proofCase, cell, spine)) &&
          !(region === "unmarked" && field !== "m" && isMarked(this, cell)),
      ),
    );
    // A call that wrote may have linked anything that it saw to anything else, so all that it saw counts as reached.
    const reached = new Set([...values, ...(after ? [after.result] : [])]);
    let reachesCallResult = false;
    // A fixed point: reached values bring writes into view, and the contents of those writes are reached in turn.
    for (let size = -1; size < reached.size + changes.length; ) {
      size = reached.size + changes.length;
      for (const value of reached) {
        this.proofCase.meter.tick();
        this.demandUsable(value);
        const view = this.callThatGave(value)?.view;
        const cell = known(value);
        reachesCallResult ||= view !== undefined;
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
        if (old.length > 0 ? this.isAvoided({ old }, change.cell) : !reachesCallResult) continue;
        pending.delete(change);
        changes.push({ ...change });
        reached.add(change.content);
      }
    }
    return { cells, changes, old, after, spine };
  }

  protected leaveOpaque(name: Name, args: readonly Symbolic[]): Symbolic {
    const { origin, writes } = this;
    const opaqueCall = { name, args, view: this.viewOf(args, name), result: this.memory.unknown(), origin, writes };
    this.opaqueCalls.push(opaqueCall);
    return opaqueCall.result;
  }

  /**
   * How often a result has been passed to an opaque call or was visible to one; infinite if an operation inspected it.
   */
  usesOf(result: Symbolic): number {
    const seen = this.opaqueCalls.flatMap(({ args, view }) => [
      ...args,
      ...[...view.cells.values()].flat(),
      ...view.changes.map(({ content }) => content),
    ]);
    return this.inspected.has(result) ? Infinity : seen.filter((value) => value === result).length;
  }

  /** Removes a call that a rule replaces. The call no longer happens, so its result must not be used. */
  protected withdraw(opaqueCall: OpaqueCall): void {
    this.opaqueCalls.splice(this.opaqueCalls.indexOf(opaqueCall), 1);
    this.unusable.add(opaqueCall.result);
  }

  private demandUsable(value: Symbolic): void {
    if (this.unusable.has(value)) reject("a value is used again after a rule has replaced its call");
  }

  protected override isTrue(value: Symbolic): boolean {
    // A test for NIL shows nothing that a second call would not, so it does not count as a use of the value.
    this.demandUsable(value);
    return super.isTrue(value);
  }

  protected override operate(name: Operation, x: Symbolic, y: Symbolic): Symbolic | undefined {
    if (name === "CONS") return super.operate(name, x, y);
    const field = fieldOf(name);
    const operands = name === "RPLACA" || name === "RPLACD" ? [x] : [x, y];
    for (const value of operands) {
      this.demandUsable(value);
      this.inspected.add(value);
      // The partial memory assumes that an unknown is none of the run's new cells. That may be false of the result of a
      // call that could see new cells, so such a result may not be opened or compared with a cell.
      const mayBeOwn = (this.callThatGave(value)?.view.cells.size ?? 0) > 0;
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

  /** Whether a premise is shown to hold in the memory as it is now. */
  meets(premise: Premise, environment: SymbolicEnvironment): boolean {
    const values = expressionsOf(premise).map((e) => this.evaluate(e, environment));
    const [value = NIL, other = NIL] = values;
    if (values.includes(undefined)) return false;
    const { kind } = premise;
    return kind === "test" || kind === "recursive test" ? this.isTrue(value) : isInDomain(this, kind, value, other);
  }
}
