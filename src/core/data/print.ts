// Prints S-expressions as text.
import { TextBuilder } from "../text/text-builder.js";
import { clip } from "../text/words.js";
import { isAtom, NIL, type SExpr } from "./sexpr.js";

/**
 * Prints `x` in canonical form (list notation, one line), giving up past `limit` characters.
 * The limit matters because a small shared structure can print exponentially large. Each part is printed as `view` gives it.
 */
export function showUpTo(
  x: SExpr,
  limit: number,
  view = (part: SExpr): SExpr => part,
): { text: string; whole: boolean } {
  const out = new TextBuilder();
  const tails: SExpr[] = []; // what remains of each list that is open
  let next: SExpr | undefined = view(x);
  while (out.length <= limit) {
    if (next === undefined) {
      const tail = tails.pop();
      if (tail === undefined) break;
      if (isAtom(tail)) out.put(tail === NIL ? ")" : ` . ${tail})`);
      else {
        out.put(" ");
        tails.push(view(tail.cdr));
        next = view(tail.car);
      }
    } else if (isAtom(next)) {
      out.put(next);
      next = undefined;
    } else {
      out.put("(");
      tails.push(view(next.cdr));
      next = view(next.car);
    }
  }
  return { text: out.text(), whole: out.length <= limit };
}

/** The canonical form of `x`. */
export const show = (x: SExpr): string => showUpTo(x, Infinity).text;

/** Enough of `x` for a message. */
export const brief = (x: SExpr, width = 60): string => clip(showUpTo(x, width).text, width);
