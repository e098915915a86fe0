// Puts a moment into words. A sentence says only what the run was seen to do, so it is true of anybody's eval.
import { isAtom, Pair } from "../../core/data/sexpr.js";
import { memoised } from "../../core/lazy.js";
import { NOWHERE, type Span } from "../../core/text/source.js";
import { clip } from "../../core/text/words.js";
import { rangeOf, type WatchedForm } from "../../core/watching.js";
import { wording } from "../calls/wording.js";
import { type Entry, entriesOf, lookUp } from "./alist.js";
import type { Frame, Layer } from "./follower.js";
import type { Moment } from "./moments.js";

const MOST_ENTRIES = 24;
const MOST_WAITING = 8;
const MOST_NAMED = 3;
/** How many callers are looked through for an alist, or for a place in the text. */
const MOST_CALLERS = 20;
const WIDTH = 44;

type Call = Pick<Frame, "site" | "args">;

const rangeAt = (span: Span | undefined) => (span && span.source !== NOWHERE.source ? rangeOf(span) : undefined);

/** `whole` is the form at the level that runs, which knows where all coded text came from. `form` is the program's form. */
export function describer(layer: Layer, whole: WatchedForm, form: Span) {
  const { spell, outline, environment, entry } = layer.watched;
  const isInterpreter = entry !== undefined;
  const words = wording(whole, {}, WIDTH);
  const data = memoised((value: unknown) => words.value(value));
  const code = memoised((value: unknown) => clip(whole.asCode(value) ?? data(value), WIDTH));
  const alistAt = ({ site }: Call): number => layer.alistAt.get(site.name) ?? -1;

  /** A call's arguments as its caller wrote them. */
  function argsOf({ site, args }: Call): readonly unknown[] {
    if (!isInterpreter || !layer.watched.reading?.takesList(site.name)) return args;
    const unpacked: unknown[] = [];
    for (let rest = args[0]; rest instanceof Pair; rest = rest.cdr) unpacked.push(rest.car);
    return unpacked;
  }

  function alistOf(frame: Frame | undefined, left = MOST_CALLERS): unknown {
    if (!frame || left === 0) return undefined;
    return argsOf(frame)[alistAt(frame)] ?? alistOf(frame.caller, left - 1);
  }

  /** Where a call's first argument was written. An atom has no identity, so it is looked for in the caller's code. */
  function placeOf(frame: Frame | undefined, left = MOST_CALLERS): Span | undefined {
    if (!frame || left === 0) return undefined;
    if (!isInterpreter) return frame.site.span;
    const [given] = argsOf(frame);
    const own = isAtom(given)
      ? whole.reading?.placeIn(frame.caller && argsOf(frame.caller)[0], given)
      : whole.placeOf(given, undefined);
    if (!own && !frame.caller && frame.row === 0) return form;
    return own ?? placeOf(frame.caller, left - 1);
  }

  /** What a call works on, as the program has it. */
  function subjectOf(call: Call): string {
    const [given] = argsOf(call);
    return isAtom(given) && given !== "NIL" ? spell(String(given)) : code(given);
  }

  const written = memoised((call: Call): string => {
    const texts = argsOf(call).map((arg, i) => {
      if (i === alistAt(call)) return "…";
      return i === 0 && isInterpreter ? subjectOf(call) : data(arg);
    });
    return whole.written(spell(call.site.name), texts);
  });

  /** The entries of an alist that come before the first cell of an older alist. */
  function addedTo(older: unknown, entries: readonly Entry[]): readonly Entry[] {
    if (older === undefined) return [];
    const shared = entries.findIndex(({ cell }) => cell === older);
    if (shared >= 0) return entries.slice(0, shared);
    const olderEntries = new Set(entriesOf(older, environment)?.map(({ cell }) => cell?.car));
    return entries.filter(({ cell }) => !olderEntries.has(cell?.car));
  }

  function alistFor(frame: Frame): Pick<Moment, "alist" | "moreEntries" | "environment"> {
    const params = outline.get(frame.site.name)?.params ?? [];
    const own = alistOf(frame);
    const entries = isInterpreter
      ? entriesOf(own, environment)
      : params.map((name, i): Entry => ({ name, value: frame.args[i] }));
    if (!entries) return { alist: [], moreEntries: 0, environment: own === undefined ? undefined : data(own) };
    const added = isInterpreter ? addedTo(alistOf(frame.caller), entries) : entries;
    const alist = entries.slice(0, MOST_ENTRIES).map((each, i) => ({
      name: spell(each.name),
      value: code(each.value),
      isNew: added.includes(each),
      isHidden: entries.findIndex(({ name }) => name === each.name) < i,
    }));
    return { alist, moreEntries: entries.length - alist.length };
  }

  function sentenceForCall(frame: Frame): string {
    const { first, value, caller } = frame;
    const args = argsOf(frame);
    const name = spell(frame.site.name);
    if (!isInterpreter) return `${caller ? spell(caller.site.name) : "The form"} calls ${written(frame)}.`;
    const [given] = args;
    const subject = subjectOf(frame);
    if (first) {
      const next = `${argsOf(first)[0] === given ? "it" : subjectOf(first)} to ${spell(first.site.name)}`;
      const added = addedTo(alistOf(frame), entriesOf(argsOf(first)[alistAt(first)], environment) ?? []);
      const bound = added.slice(0, MOST_NAMED).map((each) => `${spell(each.name)} to ${code(each.value)}`);
      if (added.length > MOST_NAMED) bound.push("more");
      if (bound.length > 0) return `${name} binds ${bound.join(" and ")}, and hands ${next}.`;
      return `${name} is given ${subject}, and first hands ${next}.`;
    }
    if (value === undefined) return `${name} is given ${subject}, and the run stops before it has a value.`;
    if (given === "NIL") return `${name} is given NIL, the empty list, and answers ${code(value)}.`;
    if (isAtom(given) && lookUp(given, alistOf(frame), environment) === value && args.length === 2)
      return `${subject} is an atom, so ${name} looks it up.`;
    if (whole.reading?.isQuotation(given) && given instanceof Pair && (given.cdr as Pair).car === value)
      return `${subject} is a constant, so ${name} gives it as it stands.`;
    return `${name} works out ${subjectWithValues(frame)} at once.`;
  }

  /** `car on ((A B))`, for a function that is given values besides code. */
  function subjectWithValues(frame: Frame): string {
    const values = argsOf(frame).filter((_, i) => i > 0 && i !== alistAt(frame));
    return values.length === 1 && alistAt(frame) >= 0 ? `${subjectOf(frame)} on ${data(values[0])}` : subjectOf(frame);
  }

  function sentenceForReturn(frame: Frame): string {
    const receiver = frame.caller ? `to ${spell(frame.caller.site.name)}` : "to the top level";
    if (!isInterpreter) return `${written(frame)} returns ${data(frame.value)} ${receiver}.`;
    return `${spell(frame.site.name)} has finished with ${subjectOf(frame)}, and returns ${code(frame.value)} ${receiver}.`;
  }

  return (frame: Frame, isCall: boolean): Omit<Moment, "position" | "latest"> => {
    const waiting: string[] = [];
    for (let each = frame.caller; each && waiting.length < MOST_WAITING; each = each.caller)
      waiting.push(written(each));
    return {
      row: frame.row,
      kind: isCall ? "call" : "return",
      depth: frame.depth,
      call: written(frame),
      sentence: isCall ? sentenceForCall(frame) : sentenceForReturn(frame),
      subject: rangeAt(placeOf(frame)),
      clause: rangeAt(layer.clauseOf(frame.site.name, frame.args)),
      ...alistFor(frame),
      waiting,
      value: isCall ? undefined : code(frame.value),
    };
  };
}
