// The program feature as the LISP 1.5 manual writes it: prog[[u; v]; u := x; A [p → go[A]]; return[v]].
// Its tokens are rewritten as those of ordinary calls, which translate to the S-expression of the same PROG.
import { isAtom } from "../../core/data/sexpr.js";
import { matchBrackets } from "../../core/text/items.js";
import type { MToken } from "./m-tokens.js";

/** The rewritten tokens of one item. */
export function withProgs(tokens: readonly MToken[]): readonly MToken[] {
  const startsProg = (i: number): boolean =>
    tokens[i]?.value === "PROG" && tokens[i + 1]?.type === "open" && tokens[i + 2]?.type === "open";
  if (!tokens.some((_, i) => startsProg(i))) return tokens;
  const closers = matchBrackets(tokens);
  const typeAt = (i: number): string | undefined => tokens[i]?.type;

  /** The tokens from `start` up to `end`, which lie within one pair of brackets. */
  function rewritten(start: number, end: number, areStatements: boolean): MToken[] {
    const result: MToken[] = [];
    let assignments = 0;
    for (let i = start, startsStatement = areStatements; i <= end; i++) {
      const token = tokens[Math.min(i, end - 1)] as MToken;
      const made = (type: "name" | "open" | "close" | "semicolon", value = ""): MToken => ({
        type,
        value,
        span: token.span,
      });
      if (i === end || token.type === "semicolon") for (; assignments > 0; assignments--) result.push(made("close"));
      if (i === end) break;
      const word = String(token.value);
      const isAtomic = token.type === "constant" && isAtom(token.value);
      const isLabel = startsStatement && isAtomic && i + 1 < end;
      let colon: number | undefined;
      if (word.endsWith(":")) colon = i;
      else if (tokens[i + 1]?.value === ":") colon = i + 1;
      const close = closers.get(i);
      if (token.type === "name" && colon !== undefined && typeAt(colon + 1) === "equals") {
        // x := e is setq[x; e].
        result.push(made("name", "setq"), made("open"), made("name", word.replace(/:$/, "")), made("semicolon"));
        assignments++;
        i = colon + 1;
      } else if (isLabel) {
        result.push(
          made("name", word.replace(/:$/, "")),
          ...(typeAt(i + 1) === "semicolon" ? [] : [made("semicolon")]),
        );
      } else if (isAtomic && tokens[i - 2]?.value === "GO" && typeAt(i - 1) === "open") {
        result.push(made("name", word));
      } else if (close !== undefined && startsProg(i - 2)) {
        // [u; v] is u[v], which translates to (U V).
        const [first, , ...others] = tokens.slice(i + 1, close);
        result.push(...(first ? [first, token, ...others, made("close")] : [made("name", "NIL")]));
        i = close;
      } else if (close !== undefined) {
        result.push(token, ...rewritten(i + 1, close, startsProg(i - 1)), tokens[close] as MToken);
        i = close;
      } else result.push(token);
      startsStatement = areStatements && (isLabel || token.type === "semicolon");
    }
    return result;
  }
  return rewritten(0, tokens.length, false);
}
