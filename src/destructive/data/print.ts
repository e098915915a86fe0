// Prints values, with Common Lisp's labels #1= and #1# for cycles and, if asked, for all sharing.
import { TextBuilder } from "../../core/text/text-builder.js";
import { clip } from "../../core/text/words.js";
import { type Cell, isCell, NIL, revisited, type Value } from "./memory.js";

export interface Printing {
  readonly sharing?: boolean | undefined;
  /** The most characters. Without `sharing`, a small structure can print exponentially large. */
  readonly limit?: number;
}

export interface Printed {
  readonly text: string;
  readonly whole: boolean;
}

/** The most cells that are searched for sharing. A JavaScript map cannot hold many more entries. */
const MOST_CELLS = 16_000_000;

export function showUpTo(value: Value, { sharing, limit = Infinity }: Printing = {}): Printed {
  // A cell takes two characters at least, so those that the walk does not reach are never printed.
  const { shared, looping, count } = revisited([value], Math.min(limit / 2 + 1, MOST_CELLS));
  return printer(sharing ? shared : looping, count < MOST_CELLS ? limit : Math.min(limit, MOST_CELLS))(value);
}

export const show = (value: Value): string => showUpTo(value).text;

/** The text that reads back as the same graph. */
export const showGraph = (value: Value): string => showUpTo(value, { sharing: true }).text;

/** Several values of one memory. A label means the same cell in all of them. */
export function showTogether(values: readonly Value[]): string[] {
  const print = printer(revisited(values).shared, Infinity);
  return values.map((value) => print(value).text);
}

/** Enough of a value for a message. */
export const brief = (value: Value, width = 60): string => clip(showUpTo(value, { limit: width }).text, width);

/** Labels are numbered in order of appearance, over all the calls of one printer. */
function printer(labelled: ReadonlySet<Cell>, limit: number): (value: Value) => Printed {
  const labels = new Map<Cell, number>();
  return (value) => {
    const out = new TextBuilder();
    const tails: Value[] = []; // what remains of each list that is open
    let next: Value | undefined = value;
    while (out.length <= limit) {
      if (next === undefined) {
        const tail = tails.pop();
        if (tail === undefined) break;
        const goesOn = isCell(tail) && !labelled.has(tail);
        if (tail === NIL) {
          out.put(")");
          continue;
        }
        out.put(goesOn ? " " : " . ");
        tails.push(goesOn ? tail.cdr : NIL);
        next = goesOn ? tail.car : tail;
      } else if (!isCell(next) || labels.has(next)) {
        out.put(isCell(next) ? `#${labels.get(next)}#` : String(next));
        next = undefined;
      } else {
        if (labelled.has(next)) out.put(`#${labels.set(next, labels.size + 1).size}=`);
        out.put("(");
        tails.push(next.cdr);
        next = next.car;
      }
    }
    return { text: out.text(), whole: out.length <= limit };
  };
}
