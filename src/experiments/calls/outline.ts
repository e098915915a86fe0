// Finds the roles of an interpreter's functions from its call graph. Only the name of its entry point is known.
import { memoised } from "../../core/lazy.js";
import type { CallGraph, WatchedForm } from "../../core/watching.js";

function reachedFrom(name: string, outline: CallGraph): Set<string> {
  const reached = new Set(outline.get(name)?.calls.map((call) => call.name));
  for (const next of reached) for (const call of outline.get(next)?.calls ?? []) reached.add(call.name);
  return reached;
}

/**
 * The entry point and the functions that are mutually recursive with it, such as apply and evlis. If the entry point
 * is not recursive, the largest group of mutually recursive functions that it reaches is taken instead.
 */
export function heartOf(entry: string, { outline, added = [] }: WatchedForm): Set<string> {
  const reach = memoised((name: string) => reachedFrom(name, outline));
  const circleOf = (name: string): string[] => [...reach(name)].filter((other) => reach(other).has(name));
  const own = circleOf(entry);
  const [circle = []] = own.length > 0 ? [own] : [...reach(entry)].map(circleOf).sort((a, b) => b.length - a.length);
  return new Set([entry, ...circle.filter((name) => !added.includes(name))]);
}

/** For each function, which of its arguments is the alist: eval's second, and wherever that is passed on. */
export function alistPositions(entry: string, { outline, added = [] }: WatchedForm): Map<string, number> {
  const positions = new Map([[added[0] ?? entry, 1]]);
  for (const [name, position] of positions) {
    const { params = [], calls = [] } = outline.get(name) ?? {};
    for (const call of calls) {
      const passed = call.args.findIndex((arg) => arg !== undefined && arg === params[position]);
      if (passed >= 0 && !positions.has(call.name)) positions.set(call.name, passed);
    }
  }
  return positions;
}
