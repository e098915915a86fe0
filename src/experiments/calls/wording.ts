// How the arguments and the value of a call are written for people.
import { NIL } from "../../core/data/sexpr.js";
import { clip } from "../../core/text/words.js";
import type { WatchedForm } from "../../core/watching.js";

export interface CallOptions {
  /** Cut no value, and fold no alist. */
  readonly full?: boolean | undefined;
  /** Write coded programs as they were written. */
  readonly asCode?: boolean | undefined;
}

const WIDTH = 44;
/** The most new entries that are looked through for the caller's alist. */
const MOST_ENTRIES = 12;

const isPair = (x: unknown): x is { car: unknown; cdr: unknown } => typeof x === "object" && x !== null;

/** `size` bounds even a full text. */
export function wording(
  { text, asCode: codeOf, spell, environment }: WatchedForm,
  { full, asCode }: CallOptions,
  size: number,
) {
  const width = full ? size : WIDTH;
  const value = (x: unknown, most = width): string => clip((asCode ? codeOf(x) : undefined) ?? text(x, most), most);

  function entry(x: unknown): string {
    if (!isPair(x) || isPair(x.car)) return value(x, WIDTH / 2);
    const bound = environment === "lists" && isPair(x.cdr) ? x.cdr.car : x.cdr;
    return `${spell(String(x.car))}=${value(bound, WIDTH / 2)}`;
  }

  /** An alist as what it adds to the caller's, which is `…`. */
  function alist(a: unknown, callers: unknown): string {
    if (full) return value(a);
    const added: string[] = [];
    let rest = a;
    for (; rest !== callers && isPair(rest) && added.length < MOST_ENTRIES; rest = rest.cdr)
      added.push(entry(rest.car));
    if (rest === callers && (isPair(rest) || added.length === 0))
      return added.length > 0 ? `{${added.join(" ")} …}` : "…";
    if (added.length === 0) return value(a);
    return clip(`{${added.join(" ")}${rest === NIL ? "" : " ⋯"}}`, 2 * WIDTH);
  }

  return { value, alist };
}

/** Past this, indenting further would only push the text off the page. */
const DEEPEST_INDENT = 30;

export const indentFor = (depth: number, unit = "  "): string =>
  unit.repeat(Math.min(depth, DEEPEST_INDENT)) + (depth > DEEPEST_INDENT ? `(${depth}) ` : "");
