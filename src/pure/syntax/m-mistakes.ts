// Says what to change when an M-expression does not parse.
import { fail, placeOf } from "../../core/text/diagnostic.js";
import type { Expected } from "../../core/text/earley.js";
import { matchBrackets, startsLine } from "../../core/text/items.js";
import { matchAt, textOf } from "../../core/text/source.js";
import { clip, oneOf } from "../../core/text/words.js";
import { ARITHMETIC, NO_ARITHMETIC } from "./m-lexer.js";
import type { MToken } from "./m-tokens.js";
import { AS_DOUBLETS } from "./notation.js";

const isOperator = (token: MToken | undefined): token is MToken =>
  token?.type === "constant" && /^(?:[-+*/<>^%×÷≤≥≠−]+|[-+]\d+|\d+[-+*/]\d+)$/.test(textOf(token.span));

const AS_A_LAW = "for the law that r has l's value whenever l has one, write l << r or l ⊑ r";

export function explainMistake(tokens: readonly MToken[], index: number, expected: Expected): never {
  const previous = tokens[index - 1];
  const token = tokens[index];
  const open = enclosingBracket(tokens, index);
  const written = token ? textOf(token.span) : "";
  if (token && !open && matchAt(/:=|[≡≔≜⇐]/y, token.span.source.text, token.span.start)) {
    fail(token.span, "a definition is written with a plain =", "as in f[x] = …");
  }
  if (token && expected.has("arrow") && /^(?:&&?|\^|v|and|or)$/.test(written)) {
    fail(token.span, `${written} cannot stand between two forms`, "write p ∧ q or and[p; q], and p ∨ q or or[p; q]");
  }
  if (token?.type === "compare") fail(token.span, "a comparison cannot be compared", "write a < b ∧ b < c");
  const operator = [token, previous].find(isOperator);
  if (operator && !open && /^[<>≤≥]/.test(textOf(operator.span))) fail(operator.span, NO_ARITHMETIC, AS_A_LAW);
  if (operator && (ARITHMETIC.test(textOf(operator.span)) || operator === token)) fail(operator.span, NO_ARITHMETIC);
  if (!token) {
    const last = previous?.span ?? tokens[0]?.span;
    if (!last) throw new Error("an item has at least one token");
    fail(last, `${describe(expected)} must follow ${clip(textOf(last), 30)}`);
  }

  const text = clip(textOf(token.span), 30);
  const before = previous ? clip(textOf(previous.span), 30) : "";
  if (index === 1 && previous?.type === "constant" && /^\p{L}/u.test(before) && text.startsWith("(")) {
    fail(token.span, "arguments go in square brackets", `write ${before.toLowerCase()}[…]`, AS_DOUBLETS);
  }
  if (tokens[index - 2]?.type === "lambda" && expected.has("open")) {
    fail(token.span, "the parameters of a λ have brackets of their own", "write λ[[x; y]; …]");
  }
  if (token.type === "open" && previous?.type === "constant" && /^\p{L}/u.test(before)) {
    fail(previous.span, "function names are in lower case", `write ${before.toLowerCase()}[…]`);
  }
  if (token.type === "constant" && expected.has("name") && !expected.has("constant")) {
    fail(token.span, `a name is expected here, and names are in lower case; ${text} is a constant`);
  }
  if (token.type === "constant" && text.startsWith("(") && previous?.type === "name") {
    fail(token.span, "arguments go in square brackets", `write ${before}[…]`);
  }
  if (token.type === "equals" && open) fail(token.span, "= cannot stand inside brackets", "to compare, use eq[x; y]");
  if (token.type === "close" && !open) fail(token.span, "this ] closes nothing");
  if (token.type === "arrow" && !open) fail(token.span, "a conditional goes in square brackets: [p → e; …]");
  if (token.type === "semicolon" && !open) {
    fail(token.span, `${text} cannot stand outside brackets`, "each item goes on its own line; # starts a comment");
  }
  if (token.type === "open" && previous?.type === "close" && !expected.has("open")) {
    const advice =
      "to apply a function that is a result, bind it first: λ[[g]; g[…]][…]; clauses need a ; between them";
    fail(token.span, "only a function can take arguments", advice);
  }
  const place = open && startsLine(tokens, index) ? placeOf(open.span) : undefined;
  fail(
    token.span,
    `expected ${open || expected.has("constant") ? describe(expected) : "the end of the line"}, but found ${text}`,
    ...(place ? [`the [ at line ${place.line}, column ${place.column} is still open`] : []),
  );
}

function enclosingBracket(tokens: readonly MToken[], index: number): MToken | undefined {
  const closers = matchBrackets(tokens.slice(0, index));
  return tokens.findLast((token, i) => i < index && token.type === "open" && !closers.has(i));
}

function describe(expected: Expected): string {
  const words: string[] = [];
  if (expected.has("constant")) words.push("a form");
  else if (expected.has("name")) words.push(expected.has("lambda") ? "a function" : "a name");
  if (expected.has("arrow")) words.push("→");
  if (expected.has("semicolon")) words.push(";");
  if (expected.has("close")) words.push("]");
  return oneOf(words.length > 0 ? words : ["["]);
}
