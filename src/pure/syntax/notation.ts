// Which notation a text is in, by its looks.
import type { Notation } from "../../core/request.js";
import { hint } from "../../core/text/hints.js";
import type { Source } from "../../core/text/source.js";

const COMMENTS = /#\|[\s\S]*?(?:\|#|$)|#(?!').*|;.*/g;
const COMMENTS_AND_STRINGS =
  /#\|[\s\S]*?(?:\|#|$)|#\\.|#(?!['(]|(?:[tf]|true|false)(?![\w-])).*|;.*|"[^"\\]*(?:\\[\s\S][^"\\]*)*"/gi;

/** S-expressions if, outside comments and strings, there is no `[` and some line starts with `(` or `'`. */
export function detectNotation({ text }: Source, isExtended = false): Notation {
  const code = text.replace(isExtended || text.includes('"') ? COMMENTS_AND_STRINGS : COMMENTS, "");
  // `x =` can only start M-expressions, though the lines of its constant may well start with a parenthesis.
  if (/^\s*[^\s()'‘’=]+\s*=(?=[\s('])/.test(code)) return "m";
  if (isExtended) {
    if (/^[^\S\n]*DEFINE\s*\(\s*\(/m.test(code) && !/^\s*\(/.test(code)) return "doublets";
    // Here square brackets may be round ones. In M-expressions they follow a name, or hold an arrow.
    const isInfix = /^\s*\([^()]*\) *[-+*/×<>]/.test(code);
    if (/^\s*(?:['(`‘’]|#['tf])/i.test(code))
      return isInfix || /[\p{L}\d]\[|\[[^\]]*(?:→| -> )/u.test(code) ? "m" : "s";
  }
  return !code.includes("[") && /^[^\S\n]*['(‘’]/m.test(code) ? "s" : "m";
}

export const AS_DOUBLETS = hint("to read the manual's pairs of a function and its arguments", "from", "doublets");
