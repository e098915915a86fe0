// Reads and prints the small S-expressions of which probes and spellings are made, such as `(cond ('t 'a))`.
import { showUpTo } from "../../core/data/print.js";
import { list, NIL, type SExpr } from "../../core/data/sexpr.js";
import { clip } from "../../core/text/words.js";
import type { Reply, SentProgram } from "./convention.js";

/** The text is the project's own, or a single word, so it is known to be well formed. Atoms get upper case. */
export function template(text: string): SExpr {
  const tokens = (text.toUpperCase().match(/[()']|[^\s()']+/g) ?? []).reverse();
  const read = (): SExpr => {
    const token = tokens.pop() ?? NIL;
    if (token === "'") return list(["QUOTE", read()]);
    if (token !== "(") return token;
    const items: SExpr[] = [];
    while (tokens.length > 0 && tokens.at(-1) !== ")") items.push(read());
    tokens.pop();
    return items.at(-2) === "." ? list(items.slice(0, -2), items.at(-1)) : list(items);
  };
  return read();
}

const LONGEST_SHOWN = 200;

/** An S-expression as other Lisps write it: in lower case, with `()` for NIL. */
export const inLowerCase = (x: SExpr): string =>
  clip(showUpTo(x, LONGEST_SHOWN).text, LONGEST_SHOWN)
    .replace(/(?<![^\s(])NIL(?![^\s)])/g, "()")
    .toLowerCase();

/** A short program, for a person to read. A quoted atom or flat list is abbreviated with a quote mark. */
export const programText = ({ definitions = [], form }: SentProgram): string =>
  [...definitions, form]
    .map(inLowerCase)
    .join(" ")
    .replace(/\(quote ([^\s()]+|\([^()]*\))\)/g, "'$1");

export const replyText = (reply: Reply): string =>
  "value" in reply ? inLowerCase(reply.value) : `no value: ${reply.failure}`;
