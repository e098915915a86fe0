// The kinds of token in an M-expression. m-lexer.ts reads the tokens, and m-infix.ts reads the operators among them.
import type { SExpr } from "../../core/data/sexpr.js";
import type { Token } from "../../core/text/earley.js";

export type Operator = "compare" | "add" | "multiply" | "negate";
export type Punctuation =
  "open" | "close" | "semicolon" | "arrow" | "equals" | "and" | "or" | "not" | "bottom" | "law" | "when";
export type Keyword = "lambda" | "label" | "mu";
export type MToken = Token<Punctuation | Keyword | Operator | "name", string> | Token<"constant", SExpr>;
