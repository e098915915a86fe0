// The call stack that an engine reports to, and the stack trace that an error message makes from it.
import type { RunLimits } from "./request.js";
import { placeOf, showPlace } from "./text/diagnostic.js";
import { NOWHERE, type Span } from "./text/source.js";
import { clip, counted } from "./text/words.js";

/** The name of a function, where it is called. */
export interface CallSite {
  readonly name: string;
  readonly span: Span;
}

export interface OpenCall<V> {
  readonly site: CallSite;
  readonly args: readonly V[];
  /** A tail call ends when its caller does. */
  readonly isTail?: boolean;
  /** For a loop: how many earlier turns it has replaced. */
  readonly turns?: number;
}

/** An engine reports each call of a named function here. The call tree and the profile are subclasses. */
export class CallStack<V> {
  /** Outermost first. When a run sticks or meets a limit, they stay as they were. */
  readonly open: OpenCall<V>[] = [];
  /** The engine sets these: how many steps it has taken, and how to see one of its values as atoms and pairs. */
  steps = (): number => 0;
  dataOf = (value: V): unknown => value;

  enter(site: CallSite, args: readonly V[]): void {
    this.open.push({ site, args });
  }

  /** A tail call. A loop may be endless, so a tail call replaces the earlier tail call from the same place. */
  follow(site: CallSite, args: readonly V[]): void {
    const { open } = this;
    let same = open.length - 1;
    while (open[same]?.isTail && open[same]?.site !== site) same--;
    const [replaced] = open[same]?.isTail ? open.splice(same, 1) : [];
    open.push({ site, args, isTail: true, turns: replaced ? (replaced.turns ?? 0) + 1 : 0 });
  }

  /** Ends the last call that was entered, and all that followed it. */
  leave(_value: V): void {
    while (this.open.pop()?.isTail);
  }
}

const countOf = (calls: readonly OpenCall<unknown>[]): number =>
  calls.reduce((sum, { turns = 0 }) => sum + 1 + turns, 0);

/** How many functions a message names as recurring. Ties may double the number. */
const MOST_NAMED = 4;
/** A function counts as recurring only with this many open calls, and with 1/20 as many as the commonest function. */
const FEWEST_RECURRING_CALLS = 3;
const MOST_TIMES_RARER = 20;

/** The functions that make up most of a deep stack, in the order in which they were first called. */
export function recurringIn(calls: readonly OpenCall<unknown>[]): string[] {
  const counts = new Map<string, number>();
  for (const { site, turns = 0 } of calls) counts.set(site.name, (counts.get(site.name) ?? 0) + 1 + turns);
  const ranked = [...counts.values()].sort((a, b) => b - a);
  const least = Math.max(FEWEST_RECURRING_CALLS, (ranked[0] ?? 0) / MOST_TIMES_RARER, ranked[MOST_NAMED - 1] ?? 0);
  return [...counts].flatMap(([name, count]) => (count >= least ? [name] : [])).slice(0, 2 * MOST_NAMED);
}

const SECONDS_TO_EXPLAIN = 0.5;

/** The limits for repeating a run with a call stack, in order to explain it. An error message must not take long. */
export const forAMoment = (limits: RunLimits): RunLimits => ({
  ...limits,
  seconds: Math.min(limits.seconds, SECONDS_TO_EXPLAIN),
  onProgress: undefined,
});

export const isInLibrary = ({ source }: Span): boolean => source.isBundled === true;

/** The innermost place that the user wrote. `calls` are innermost first. */
export const usersPlace = (stuckAt: Span, calls: readonly OpenCall<unknown>[]): Span | undefined => {
  const isUsers = (span: Span): boolean => span !== NOWHERE && !isInLibrary(span);
  return isUsers(stuckAt) ? stuckAt : calls.find(({ site }) => isUsers(site.span))?.site.span;
};

const CALLS_SHOWN = 5;
/** How many of a recursion's calls from one place get a line each. */
const ALIKE_SHOWN = 2;

/** How many of `count` calls from one place get a line each, given the innermost of those calls. */
function howManyToShow(innermost: OpenCall<unknown>, count: number): number {
  if (innermost.turns) return 1;
  // A line that says "and 1 more call" would take as much room as the call itself.
  return count === ALIKE_SHOWN + 1 ? count : ALIKE_SHOWN;
}

/** A line for each of the innermost calls, which come first. The library's own are folded, and so is a long recursion. */
export function chainOf<V>(
  calls: readonly OpenCall<V>[],
  spell: (name: string) => string,
  written: (args: readonly V[]) => string,
): string[] {
  const lines: string[] = [];
  let next = 0;
  const takeWhile = (goesOn: (site: CallSite) => boolean): readonly OpenCall<V>[] => {
    const start = next;
    for (let call = calls[next]; call && goesOn(call.site); call = calls[next]) next++;
    return calls.slice(start, next);
  };
  for (let call = calls[0], shown = 0; call && shown < CALLS_SHOWN; call = calls[next]) {
    const { name, span } = call.site;
    if (isInLibrary(span)) {
      const folded = takeWhile((site) => isInLibrary(site.span));
      const names = [...new Set(folded.map(({ site }) => spell(site.name)))];
      lines.push(`through ${counted(countOf(folded), "call")} within the library: ${clip(names.join(", "), 80)}`);
      continue;
    }
    const alike = takeWhile((site) => site.span === span && site.name === name);
    const some = alike.slice(0, howManyToShow(call, countOf(alike)));
    const place = placeOf(span);
    for (const { args } of some)
      lines.push(`in ${spell(name)}${written(args)}${place ? `, called at ${showPlace(place)}` : ""}`);
    if (countOf(alike) > some.length)
      lines.push(`and ${counted(countOf(alike) - some.length, "more call")} of ${spell(name)}`);
    shown += some.length;
  }
  return next < calls.length ? [...lines, `and ${counted(countOf(calls.slice(next)), "more call")}`] : lines;
}
