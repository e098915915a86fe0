// Where a run has come to the left side of a rule. A pattern is a call, or an operation on a call, whose arguments are
// variables, atoms, or calls that were made for it alone; or it is a seq of two such calls.
import { areIdentical, type Symbolic } from "../../equivalence/partial-memory.js";
import type { Expr, Name } from "../../syntax/tree.js";
import type { Event, OpaqueRun, View } from "./opaque.js";

/** A call or an operation that a run is about to do. */
export interface Redex {
  readonly kind: "call" | "operation";
  readonly name: Name;
  readonly args: readonly Symbolic[];
}

export interface Match {
  readonly values: ReadonlyMap<Name, Symbolic>;
  /** The earlier calls that are part of it. One that writes is never taken with another. */
  readonly taken: readonly Event[];
}

const isSameView = (a: View, b: View): boolean =>
  a.after === b.after &&
  a.cells.size === b.cells.size &&
  a.changes.length === b.changes.length &&
  [...a.cells].every(([cell, contents]) => b.cells.get(cell)?.every((content, i) => content === contents[i])) &&
  a.changes.every(({ cell, field, content }) =>
    b.changes.some((other) => other.cell === cell && other.field === field && other.content === content),
  );

/** Whether a call could as well be made now. One that writes must be the last thing that was done. */
const isFresh = (run: OpaqueRun, event: Event): boolean =>
  run.ground.theory.isReadOnly(event.name)
    ? isSameView(event.view, run.viewOf(event.args, event.name))
    : event === run.events.at(-1) && event.writes === run.writes;

export function matchAt(run: OpaqueRun, pattern: Expr, { kind, name, args }: Redex): Match | undefined {
  const [last, first] = pattern.kind === "seq" && pattern.args.length === 2 ? pattern.args.toReversed() : [pattern];
  if (last?.kind !== kind || last.name !== name) return undefined;
  const [values, taken] = [new Map<Name, Symbolic>(), [] as Event[]];
  /** `uses` is how many calls the value has been passed to within the pattern. */
  function matches(part: Expr, value: Symbolic, uses: number): boolean {
    if (part.kind === "constant") return areIdentical(value, part.value as Symbolic);
    if (part.kind === "variable") {
      if (!values.has(part.name)) values.set(part.name, value);
      return areIdentical(values.get(part.name) as Symbolic, value);
    }
    const event = run.eventOf(value);
    if (part.kind !== "call" || event?.name !== part.name || taken.includes(event)) return false;
    if (run.usesOf(value) !== uses || !isFresh(run, event)) return false;
    taken.push(event);
    return part.args.every((arg, i) => matches(arg, event.args[i] as Symbolic, 1));
  }
  const latest = run.events.at(-1);
  if (first && !(first.kind === "call" && latest && matches(first, latest.result, 0))) return undefined;
  if (!last.args.every((arg, i) => matches(arg, args[i] as Symbolic, 0))) return undefined;
  if (taken.length === 0 && kind === "operation") return undefined;
  return taken.length < 2 || taken.every((event) => run.ground.theory.isReadOnly(event.name))
    ? { values, taken }
    : undefined;
}
