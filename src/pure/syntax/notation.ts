import type { Notation } from "../../core/request.js";
import { hint } from "../../core/text/hints.js";
import type { Source } from "../../core/text/source.js";

/** S-expressions if, outside comments, there is no `[` and some line starts with `(` or `'`. */
export function detectNotation({ text }: Source): Notation {
  const code = text.replace(/#\|[\s\S]*?(?:\|#|$)|#(?!').*|;.*/g, "");
  // `x =` can only start M-expressions, though the lines of its constant may well start with a parenthesis.
  if (/^\s*[^\s()'‘’=]+\s*=(?=[\s('])/.test(code)) return "m";
  return !code.includes("[") && /^[^\S\n]*['(‘’]/m.test(code) ? "s" : "m";
}

export const AS_DOUBLETS = hint("to read the manual's pairs of a function and its arguments", "from", "doublets");
