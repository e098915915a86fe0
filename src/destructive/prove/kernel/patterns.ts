// Matches the left side of a rewrite rule against what a run is about to do. A pattern is a call, an operation on a
// call, or a seq of two calls. Its arguments are variables, atoms or further calls. Inner calls have been made already,
// so they are matched against the run's opaque calls: f(g(x)) matches a call of f on the result of an opaque call of g.
import { areIdentical, type Symbolic } from "../../equivalence/partial-memory.js";
import type { Expr, Name } from "../../syntax/tree.js";
import type { OpaqueCall, OpaqueRun, VisibleMemory } from "./opaque.js";

/** A call or an operation that a run is about to do. */
export interface Redex {
  readonly kind: "call" | "operation";
  readonly name: Name;
  readonly args: readonly Symbolic[];
}

export interface RuleMatch {
  readonly values: ReadonlyMap<Name, Symbolic>;
  /** The earlier opaque calls that the pattern covers. If there are several, all are read-only. */
  readonly taken: readonly OpaqueCall[];
}

const isSameView = (a: VisibleMemory, b: VisibleMemory): boolean =>
  a.after === b.after &&
  a.cells.size === b.cells.size &&
  a.changes.length === b.changes.length &&
  [...a.cells].every(([cell, contents]) => b.cells.get(cell)?.every((content, i) => content === contents[i])) &&
  a.changes.every(({ cell, field, content }) =>
    b.changes.some((other) => other.cell === cell && other.field === field && other.content === content),
  );

/**
 * Whether an earlier call would do the same if it were made now, which the rule assumes. A read-only call must see the
 * same memory, and a call that writes must be the last thing that the run did.
 */
const canBeMadeNow = (run: OpaqueRun, opaqueCall: OpaqueCall): boolean =>
  run.proofCase.analysis.isReadOnly(opaqueCall.name)
    ? isSameView(opaqueCall.view, run.viewOf(opaqueCall.args, opaqueCall.name))
    : opaqueCall === run.opaqueCalls.at(-1) && opaqueCall.writes === run.writes;

/** Matches a pattern at a redex. The caller must still check the rule's premises. */
export function matchAt(run: OpaqueRun, pattern: Expr, { kind, name, args }: Redex): RuleMatch | undefined {
  const [last, first] = pattern.kind === "seq" && pattern.args.length === 2 ? pattern.args.toReversed() : [pattern];
  if (last?.kind !== kind || last.name !== name) return undefined;
  const values = new Map<Name, Symbolic>();
  const taken: OpaqueCall[] = [];
  /** `uses` is how many calls the value has been passed to within the pattern. */
  function matches(part: Expr, value: Symbolic, uses: number): boolean {
    if (part.kind === "constant") return areIdentical(value, part.value as Symbolic);
    if (part.kind === "variable") {
      if (!values.has(part.name)) values.set(part.name, value);
      return areIdentical(values.get(part.name) as Symbolic, value);
    }
    const opaqueCall = run.callThatGave(value);
    if (part.kind !== "call" || opaqueCall?.name !== part.name || taken.includes(opaqueCall)) return false;
    // The rewrite removes this call, so nothing outside the pattern may have used its result.
    if (run.usesOf(value) !== uses || !canBeMadeNow(run, opaqueCall)) return false;
    taken.push(opaqueCall);
    return part.args.every((arg, i) => matches(arg, opaqueCall.args[i] as Symbolic, 1));
  }
  const latest = run.opaqueCalls.at(-1);
  if (first && !(first.kind === "call" && latest && matches(first, latest.result, 0))) return undefined;
  if (!last.args.every((arg, i) => matches(arg, args[i] as Symbolic, 0))) return undefined;
  if (taken.length === 0 && kind === "operation") return undefined;
  if (taken.length > 1 && !taken.every((opaqueCall) => run.proofCase.analysis.isReadOnly(opaqueCall.name)))
    return undefined;
  return { values, taken };
}
